// The flow in a slice: a field in colour, under streamlines or arrows.

/** @typedef {(x: number, y: number) => {along: number[], speed: number}} Flow At a pixel: a unit vector, and the share of the top speed. */
/** @typedef {keyof typeof FIELD_MAPS} FieldName */

const FIELD_MAPS = { speed: SPEED_MAP, pressure: PRESSURE_MAP, concentration: CONCENTRATION_MAP };
const NO_VALUE = [226, 229, 234];
const FLOW_INK = "#1d2733a0";

/** In pixels. */
const FIELD_GRAIN = { screen: 2, print: 0.35 };
const ARROW_SPACING = 24;
const STREAMLINE_SPACING = 11;
const STREAMLINE_STEP = 2;

/** Below this share of the top speed, the rounding of a frame hides the direction. */
const SLOWEST = 0.003;

/** @param {Plane} plane @param {(x: number, y: number) => number} sample @param {ColourScale} scale */
function drawField({ pen, area, point }, sample, scale) {
  const grain = FIELD_GRAIN[pen.medium.isPrint ? "print" : "screen"];
  const [width, height] = [area.width, area.height].map((size) => Math.ceil(size / grain) || 1);
  const image = new ImageData(width, height);
  image.data.fill(255);
  for (let row = 0; row < height; row++) {
    const down = area.top + ((row + 0.5) * area.height) / height;
    for (let column = 0; column < width; column++) {
      const [x, y] = point(area.left + ((column + 0.5) * area.width) / width, down);
      const value = sample(x, y);
      image.data.set(Number.isNaN(value) ? NO_VALUE : colourAt(scale, value), 4 * (row * width + column));
    }
  }
  pen.image(image, area);
}

/** @param {Plane} plane @param {Space} space @param {Frame} frame @param {number} leastSpeed @returns {Flow} */
function screenFlow(plane, space, frame, leastSpeed) {
  const [u, v] = [0, 1].map((axis) => sampler(space, frame, (slice) => slice.velocity[axis], axis));
  const fastest = Math.max(fieldSpan([frame], "speed")?.[1] ?? NaN, leastSpeed);
  return (across, down) => {
    const [x, y] = plane.point(across, down);
    const velocity = [u(x, y), v(x, y)];
    const direction = plane.direction(velocity);
    const length = Math.hypot(...direction);
    return { along: direction.map((part) => part / length), speed: Math.hypot(...velocity) / fastest };
  };
}

/** @param {Pen} pen @param {number[]} tip @param {number[]} along @param {number} size */
function drawArrowhead(pen, [x, y], [dx, dy], size) {
  /** @param {number} side */
  const barb = (side) => [x - size * (dx + side * dy), y - size * (dy - side * dx)];
  pen.stroke([barb(0.5), [x, y], barb(-0.5)], { colour: FLOW_INK });
}

/** @param {Area} area @param {number} spacing @returns {number[][]} Pixels spread over the area. */
function lattice({ left, top, width, height }, spacing) {
  const [columns, rows] = [width, height].map((size) => Math.max(Math.round(size / spacing), 1));
  return Array.from({ length: columns * rows }, (_, index) => [
    left + (((index % columns) + 0.5) * width) / columns,
    top + ((Math.floor(index / columns) + 0.5) * height) / rows,
  ]);
}

/** @param {Plane} plane @param {Flow} flow */
function drawArrows({ pen, area }, flow) {
  for (const [x, y] of lattice(area, ARROW_SPACING)) {
    const { along, speed } = flow(x, y);
    const half = 0.5 * ARROW_SPACING * speed;
    if (!(half > 0.4)) continue;
    const [tail, tip] = [-half, half].map((reach) => [x + reach * along[0], y + reach * along[1]]);
    pen.stroke([tail, tip], { colour: FLOW_INK });
    drawArrowhead(pen, tip, along, Math.min(half, 4.5));
  }
}

/**
 * Follows the flow by the midpoint rule until it stalls, leaves the area or enters a square that
 * a line has crossed, which keeps the lines evenly spaced.
 * @param {Area} area @param {Flow} flow @param {number[]} seed @param {number} step
 * @param {(point: number[]) => boolean} enter Claims a point's square; false if it is taken.
 */
function follow({ left, top, width, height }, flow, seed, step, enter) {
  const points = [];
  let [x, y] = seed;
  while (points.length < 2000) {
    const [dx, dy] = flow(x, y).along;
    const { along, speed } = flow(x + (step * dx) / 2, y + (step * dy) / 2);
    [x, y] = [x + step * along[0], y + step * along[1]];
    const isInside = x >= left && x <= left + width && y >= top && y <= top + height;
    const isOnward = dx * along[0] + dy * along[1] > 0;
    if (!(speed > SLOWEST && isInside && isOnward && enter([x, y]))) break;
    points.push([x, y]);
  }
  return points;
}

/** @param {Plane} plane @param {Flow} flow */
function drawStreamlines({ pen, area }, flow) {
  const [centreX, centreY] = [area.left + area.width / 2, area.top + area.height / 2];
  /** @param {number[]} pixel */
  const squareOf = ([x, y]) => {
    return Math.round((x - centreX) / STREAMLINE_SPACING) + 4096 * Math.round((y - centreY) / STREAMLINE_SPACING);
  };
  /** @param {number[]} pixel */
  const remoteness = ([x, y]) => Math.hypot(x - centreX, y - centreY);
  /** @type {Set<number>} */
  const taken = new Set();
  for (const seed of lattice(area, 1.5 * STREAMLINE_SPACING).sort((a, b) => remoteness(a) - remoteness(b))) {
    if (taken.has(squareOf(seed))) continue;
    const crossed = new Set([squareOf(seed)]);
    const [behind, ahead] = [-STREAMLINE_STEP, STREAMLINE_STEP].map((step) => {
      let current = squareOf(seed);
      return follow(area, flow, seed, step, (point) => {
        const square = squareOf(point);
        if (square !== current && (taken.has(square) || crossed.has(square))) return false;
        crossed.add(square);
        current = square;
        return true;
      });
    });
    const points = [...behind.reverse(), seed, ...ahead];
    if (points.length * STREAMLINE_STEP < 4 * STREAMLINE_SPACING) continue;
    for (const square of crossed) taken.add(square);
    pen.stroke(points, { colour: FLOW_INK, width: 0.7 });
    const middle = points[points.length >> 1];
    drawArrowhead(pen, middle, flow(middle[0], middle[1]).along, 5);
  }
}

/**
 * @param {Plane} plane @param {Space} space @param {Frame} frame
 * @param {{field: FieldName, scale: ColourScale, marks: string, leastSpeed: number, hasLevels: boolean}} choices
 */
function drawFlow(plane, space, frame, { field, scale, marks, leastSpeed, hasLevels }) {
  plane.pen.clipped(plane.area, () => {
    drawField(plane, sampler(space, frame, (slice) => slice[field]), scale);
    const flow = screenFlow(plane, space, frame, leastSpeed);
    if (marks === "streamlines") drawStreamlines(plane, flow);
    if (marks === "arrows") drawArrows(plane, flow);
    drawSolids(plane, space, frame.slice.depth);
    if (hasLevels) drawLevels(plane, space, frame);
    drawOutline(plane, space, frame, plane.pen.medium.title, 2);
  });
}
