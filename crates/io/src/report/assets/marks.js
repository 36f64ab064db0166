// How a line is drawn: its dashes, markers and error bars, and its entry in a legend.

/** @typedef {"line" | "dots" | "markers" | "joined_markers" | "open_markers" | "crosses" | "hidden"} Marks */
/**
 * @typedef {object} Line
 * @property {string} label
 * @property {string} colour
 * @property {number} style The number of its dashes and its marker.
 * @property {Marks} marks
 * @property {number[]} x
 * @property {number[]} y
 * @property {number[]} [errors] How far each point's bar reaches up and down.
 * @property {string[]} [readouts] What the pointer tells of each point, in place of its numbers.
 */
/** @typedef {{title: string, lines: Line[]}} Legend */

const DASHES = [[], [7, 3], [1.6, 2.2], [9, 2.5, 1.6, 2.5], [3.5, 3.5]];
/** Regular polygons: the number of corners, the first one's direction in turns, and the radius. */
const MARKERS = [[24, 0, 3.4], [4, 1 / 8, 4.3], [3, -1 / 4, 4.8], [4, 0, 4.5], [3, 1 / 4, 4.8], [3, 0, 4.8], [3, 1 / 2, 4.8]];
/** In print, lines beyond those that dashes tell apart also carry this many markers. */
const MARKERS_ALONG_A_LINE = 5;
const LEGEND = { row: 16, sample: 30, gap: 14 };

/** @param {Pen} pen @param {number[]} centre @param {number} shape @param {string} colour */
function drawMarker(pen, [x, y], shape, colour, { isOpen = false, zoom = 1 } = {}) {
  const [count, first, radius] = MARKERS[shape % MARKERS.length];
  const corners = Array.from({ length: count }, (_, corner) => {
    const angle = 2 * Math.PI * (first + corner / count);
    return [x + zoom * radius * Math.cos(angle), y + zoom * radius * Math.sin(angle)];
  });
  pen.fill(corners, isOpen ? "#ffffff" : colour);
  if (isOpen) strokeAround(pen, corners, { colour, width: 1.2 });
}

/**
 * @param {Pen} pen @param {Line} line @param {number[][]} pixels
 * @param {number[][]} marked The pixels that may get a marker.
 */
function drawMarks(pen, { colour, style, marks }, pixels, marked = pixels) {
  const { isPrint } = pen.medium;
  const places = marked.filter(([x, y]) => Number.isFinite(x + y));
  if (marks === "line" || marks === "joined_markers") {
    const dashes = isPrint && places.length > 0 ? DASHES[style % DASHES.length] : [];
    pen.stroke(pixels, { colour, width: isPrint ? 1.4 : 1.7, dashes });
  }
  if (marks === "line" && pixels.length === 1) for (const place of places) drawMarker(pen, place, style, colour);
  if (marks === "line" && isPrint && style >= DASHES.length) {
    const count = Math.min(MARKERS_ALONG_A_LINE, places.length);
    for (let index = 0; index < count; index++) {
      // Staggered, so that lines which coincide still show theirs.
      const place = places[Math.floor(((index + ((0.5 + 0.38 * style) % 1)) * places.length) / count)];
      drawMarker(pen, place, Math.floor(style / DASHES.length) - 1, colour, { zoom: 0.8 });
    }
  }
  if (marks === "dots" && isPrint && style > 0) {
    for (const place of places) drawMarker(pen, place, style, colour, { zoom: places.length > 500 ? 0.45 : 0.8 });
  } else if (marks === "dots") {
    pen.stroke(places.flatMap((place) => [place, [NaN, NaN]]), { colour, width: places.length > 500 ? 2.4 : 4.4 });
  }
  if (marks.endsWith("markers")) {
    for (const place of places) drawMarker(pen, place, style, colour, { isOpen: marks === "open_markers" });
  }
  if (marks === "crosses") {
    for (const [x, y] of places) {
      for (const slope of [-4, 4]) pen.stroke([[x - 4, y - slope], [x + 4, y + slope]], { colour, width: 1.8 });
    }
  }
}

/** @param {Plot} plot @param {Line} line */
function drawLine({ pen, area, x, y }, line) {
  const pixels = line.x.map((value, index) => [x(value), y(line.y[index])]);
  for (const [index, error] of (line.errors ?? []).entries()) {
    const [across, value] = [pixels[index][0], line.y[index]];
    if (!Number.isFinite(value + error)) continue;
    // On a logarithmic axis, a bar that reaches below zero runs to the edge.
    const [top, bottom] = [y(value + error), y(value - error) || area.top + area.height];
    pen.stroke([[across, top], [across, bottom]], { colour: line.colour, width: 1.2 });
    for (const end of [top, bottom]) pen.stroke([[across - 4, end], [across + 4, end]], { colour: line.colour, width: 1.2 });
  }
  drawMarks(pen, line, pixels);
}

/**
 * Sets a legend in as many columns as fit.
 * @param {Legend} legend @param {number} width
 * @returns {{height: number, draw: (pen: Pen, top: number) => void}}
 */
function layOutLegend({ title, lines }, width) {
  if (!lines.length) return { height: 0, draw() {} };
  const labels = lines.map(({ label }) => shortened(label, width - LEGEND.sample - 2 * LEGEND.gap));
  const pitch = LEGEND.sample + 5 + Math.max(...labels.map((label) => textWidth(label))) + LEGEND.gap;
  const rows = Math.ceil(lines.length / Math.max(Math.floor(width / pitch), 1));
  const [columns, first] = [Math.ceil(lines.length / rows), title ? 1 : 0];
  const left = (width - columns * pitch + LEGEND.gap) / 2;
  return {
    height: (first + rows) * LEGEND.row + 6,
    draw(pen, top) {
      const middleOf = (/** @type {number} */ row) => top + 3 + (row + 0.5) * LEGEND.row;
      if (title) drawText(pen, title, width / 2, middleOf(0), { colour: pen.medium.title, room: width - 8 });
      lines.forEach((line, index) => {
        const [x, y] = [left + (index % columns) * pitch, middleOf(first + Math.floor(index / columns))];
        const isLong = line.marks === "line" || line.marks === "joined_markers";
        drawMarks(pen, line, [[x, y], [x + LEGEND.sample, y]], [[x + LEGEND.sample * (isLong ? 0.5 : 0.8), y]]);
        drawText(pen, labels[index], x + LEGEND.sample + 5, y, { align: "left" });
      });
    },
  };
}
