// Pictures of the x-y plane, and the interface in them.

/**
 * @typedef {Plot & {
 *   box: Span[],
 *   pixel: (point: number[]) => number[],
 *   point: (x: number, y: number) => number[],
 *   direction: (vector: number[]) => number[],
 * }} Plane A plot with what it shows along x and y, and the maps from points to pixels and back, and from vectors to the screen's.
 */

/** A space taller than this, over its width, is laid on its side. */
const TALLEST_UPRIGHT = 3;
/** A picture longer than this, over its breadth, is stretched. */
const LONGEST_TO_SCALE = 20;
const PLANE_HEIGHTS = [190, 480];
const WALLS = ["NoSlip", "MovingWall", "Slip"];

/** @param {Space} space @returns {number[]} The axes that run across and up the screen. */
function screenAxes({ box }) {
  return extent(box[1]) > TALLEST_UPRIGHT * extent(box[0]) ? [1, 0] : [0, 1];
}

/** @param {Space} space @param {Span[]} box Its width over its height on the screen. */
function aspectOf(space, box) {
  const [across, up] = screenAxes(space);
  return extent(box[across]) / extent(box[up]);
}

/**
 * Opens a sheet for a picture of `box`, and of as much of the space around it as fits.
 * @param {Sheet} sheet @param {Space} space @param {Span[]} box
 * @param {Span[]} steady On the page this sets the height, which must not change from frame to frame.
 * @param {ColourScale | null} scale @returns {Plane}
 */
function openPlane(sheet, space, box, steady, scale) {
  const order = screenAxes(space);
  const aspect = aspectOf(space, sheet.medium.isPrint ? box : steady);
  const needed = innerArea(sheet.width, 0, Boolean(scale)).width / aspect + MARGIN.top + MARGIN.bottom;
  const height = Math.round(clamp(needed, PLANE_HEIGHTS[0], PLANE_HEIGHTS[1]));
  const room = innerArea(sheet.width, height, Boolean(scale));
  const pixels = [room.width, room.height];
  const zoom = Math.min(...order.map((axis, side) => pixels[side] / extent(box[axis])));
  /** @type {Span[]} */
  const spans = order.map((axis, side) => {
    const [lower, upper] = space.box[axis];
    const size = Math.min(pixels[side] / zoom, upper - lower);
    const from = clamp((box[axis][0] + box[axis][1] - size) / 2, lower, upper - size);
    return [from, from + size];
  });
  const toScale = spans.map((span) => extent(span) * zoom);
  const isThin = toScale.map((size) => size * LONGEST_TO_SCALE < Math.max(...toScale));
  const [width, breadth] = toScale.map((size, side) => (isThin[side] ? Math.min(pixels[side], 120) : size));
  const [left, top] = [room.left + (room.width - width) / 2, room.top + (room.height - breadth) / 2];
  const area = { left, top, width, height: breadth };

  const [across, up] = order.map((axis, side) => {
    return { span: spans[side], label: space.axes[axis].name + (isThin[side] ? ", stretched" : "") };
  });
  const plot = makePlot(sheet.open(height), area, across, up);
  if (scale) drawColourBar(plot.pen, area, scale);
  const [perX, perY] = [extent(across.span) / width, extent(up.span) / breadth];
  return {
    ...plot,
    box: order.map((side) => spans[side]),
    pixel: (point) => [plot.x(point[order[0]]), plot.y(point[order[1]])],
    point: (x, y) => {
      const values = [across.span[0] + (x - left) * perX, up.span[1] - (y - top) * perY];
      return order[0] ? values.reverse() : values;
    },
    direction: (vector) => [vector[order[0]] / perX, -vector[order[1]] / perY],
  };
}

/**
 * Finishes a picture with its mirror planes, walls and axes.
 * @param {Plane} plane @param {Space} space
 */
function closePlane(plane, { axes, planes, box }) {
  const { pen } = plane;
  /** @param {number} axis @param {number} value */
  const lineAt = (axis, value) => plane.box[1 - axis].map((end) => plane.pixel(axis ? [end, value] : [value, end]));
  pen.clipped(plane.area, () => {
    for (const axis of [0, 1]) {
      const { range, sides } = axes[axis];
      for (const side of [0, 1].filter((side) => WALLS.includes(sides[side]))) {
        const ends = planes[axis] === null ? [range[side]] : box[axis];
        for (const end of ends) pen.stroke(lineAt(axis, end), { colour: pen.medium.frame, width: pen.medium.isPrint ? 5 : 7 });
      }
      if (planes[axis] === null) continue;
      pen.stroke(lineAt(axis, planes[axis]), { colour: "#1d273360", dashes: [9, 4, 1, 4] });
    }
  });
  drawAxes(plane, false);
}

/**
 * Draws the interface and its images in one colour.
 * @param {Plane} plane @param {Space} space @param {Frame} frame @param {string} colour @param {number} width
 */
function drawOutline(plane, space, frame, colour, width) {
  for (const path of outlines(space, frame)) plane.pen.stroke(path.map(plane.pixel), { colour, width });
}

/**
 * Draws the interface coloured by its coverage, over the outline that it had at first.
 * @param {Plane} plane @param {Space} space @param {Frame} frame @param {Frame} first
 * @param {ColourScale | null} scale
 */
function drawInterface(plane, space, frame, first, scale) {
  const { curves, gamma } = frame.contour;
  const [width, faint] = plane.pen.medium.isPrint ? [3.5, "#8c8c8c"] : [4.5, "#c3ccd6"];
  plane.pen.clipped(plane.area, () => {
    drawOutline(plane, space, first, faint, 1);
    if (!scale) return drawOutline(plane, space, frame, cssColour(CLEAN_INTERFACE), 3);
    curvePoints(frame.contour).forEach((points, number) => {
      for (const image of space.images) {
        const pixels = points.map((point) => plane.pixel(reflect(space, image, point)));
        for (let end = 1; end < pixels.length; end++) {
          const mean = (gamma[curves[number][end - 1]] + gamma[curves[number][end]]) / 2;
          plane.pen.stroke(pixels.slice(end - 1, end + 1), { colour: cssColour(colourAt(scale, mean)), width });
        }
      }
    });
  });
  if (frame.bounds) return;
  const { area } = plane;
  drawText(plane.pen, "no interface", area.left + area.width / 2, area.top + area.height / 2);
}
