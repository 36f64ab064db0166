// Labelled axes and colour bars.

/**
 * @typedef {object} Plot An area with a quantity along each side.
 * @property {Pen} pen
 * @property {Area} area
 * @property {Quantity} across
 * @property {Quantity} up
 * @property {(value: number) => number} x The pixel of a value along `across`.
 * @property {(value: number) => number} y The pixel of a value along `up`.
 */

const MARGIN = { left: 70, right: 14, top: 10, bottom: 42 };
const COLOUR_BAR_WIDTH = 78;
const TICK_SPACING = { across: 65, up: 44 };
/** The least room for a category along an axis, and the most for its name. */
const CATEGORY = { spacing: 15, width: 120 };

/**
 * The room within the margins.
 * @param {number} width @param {number} height @param {boolean} hasBar @returns {Area}
 */
function innerArea(width, height, hasBar = false, { left, right, top, bottom } = MARGIN) {
  const room = width - left - right - (hasBar ? COLOUR_BAR_WIDTH : 0);
  return { left, top, width: Math.max(room, 20), height: height - top - bottom };
}

/** @param {Pen} pen @param {Area} area @param {Quantity} across @param {Quantity} up @returns {Plot} */
function makePlot(pen, area, across, up) {
  const x = (/** @type {number} */ value) => area.left + area.width * shareOf(across, value);
  const y = (/** @type {number} */ value) => area.top + area.height * (1 - shareOf(up, value));
  return { pen, area, across, up, x, y };
}

/** @param {Quantity} quantity The width of the longest name of a category. */
function widestCategory({ categories = [] }) {
  return Math.min(Math.max(0, ...categories.map((name) => textWidth(name))), CATEGORY.width);
}

/** @param {Quantity} across @param {number} width The extra height of names that must stand upright. */
function uprightRoom(across, width) {
  const widest = widestCategory(across);
  return widest && widest + 6 > width / extent(across.span) ? Math.max(widest - FONT_SIZE, 1) : 0;
}

/** @param {Quantity} quantity @param {number} length @param {number} spacing @returns {Scale} */
function scaleAlong(quantity, length, spacing) {
  const { label, ticks } = makeScale(quantity, length / (quantity.categories ? CATEGORY.spacing : spacing));
  return { label, ticks: ticks.map(({ value, text }) => ({ value, text: shortened(text, CATEGORY.width) })) };
}

/** @param {Plot} plot @param {boolean} hasGrid A printed figure never has one. */
function drawAxes({ pen, area, across, up, x, y }, hasGrid) {
  const { left, top, width, height } = area;
  const [right, bottom] = [left + width, top + height];
  const { isPrint, frame, title } = pen.medium;
  /** On the screen a thin line is blurred unless it runs through the middle of pixels. */
  const sharp = (/** @type {number} */ pixel) => (isPrint ? pixel : Math.round(pixel) + 0.5);
  const [rule, grid] = [{ colour: frame }, hasGrid && !isPrint && { colour: RULE }];

  const [horizontal, extra] = [scaleAlong(across, width, TICK_SPACING.across), uprightRoom(across, width)];
  for (const { value, text } of horizontal.ticks) {
    const at = sharp(x(value));
    if (grid) pen.stroke([[at, top], [at, bottom]], grid);
    pen.stroke([[at, bottom], [at, bottom + 4]], rule);
    if (extra) drawText(pen, text, at, bottom + 7, { align: "right", upright: true });
    else drawText(pen, text, Math.min(at, right + MARGIN.right - 1 - textWidth(text) / 2), bottom + 14);
  }
  const room = Math.max(width + 2 * MARGIN.right, 160);
  drawText(pen, horizontal.label, left + width / 2, bottom + 32 + extra, { colour: title, room });

  const vertical = scaleAlong(up, height, TICK_SPACING.up);
  for (const { value, text } of vertical.ticks) {
    const at = sharp(y(value));
    if (grid) pen.stroke([[left, at], [right, at]], grid);
    pen.stroke([[left - 4, at], [left, at]], rule);
    drawText(pen, text, left - 7, at, { align: "right" });
  }
  const widest = Math.max(0, ...vertical.ticks.map(({ text }) => textWidth(text)));
  const style = { colour: title, upright: true, room: 2 * top + height - 4 };
  drawText(pen, vertical.label, Math.max(left - widest - 21, 10), top + height / 2, style);

  strokeAround(pen, cornersOf(area).map((corner) => corner.map(sharp)), rule);
}

/** @param {Pen} pen @param {Area} beside @param {ColourScale} scale */
function drawColourBar(pen, beside, scale) {
  const height = clamp(beside.height, 130, 300);
  const [left, top] = [beside.left + beside.width + 14, beside.top + (beside.height - height) / 2];
  const [bar, colour] = [{ left, top, width: 12, height }, pen.medium.frame];
  // Each strip reaches under the next, so that no seam shows.
  for (let index = 0; index < 256; index += 2) {
    const bottom = height * (1 - index / 256);
    const strip = Math.min(height / 32, bottom);
    pen.fill(cornersOf({ ...bar, top: top + bottom - strip, height: strip }), cssColour(scale.map[index]));
  }
  strokeAround(pen, cornersOf(bar), { colour, width: 0.7 });

  const { label, ticks } = makeScale(scale, height / TICK_SPACING.up);
  for (const { value, text } of ticks) {
    const at = top + height * (1 - shareOf(scale, value));
    pen.stroke([[left + 12, at], [left + 15, at]], { colour });
    drawText(pen, text, left + 18, at, { align: "left" });
  }
  const widest = Math.max(0, ...ticks.map(({ text }) => textWidth(text)));
  const style = { colour: pen.medium.title, upright: true, room: 2 * top + height - 4 };
  drawText(pen, label, left + Math.min(widest + 31, 70), top + height / 2, style);
}
