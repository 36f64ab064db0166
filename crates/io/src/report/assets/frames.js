// The frames of a run, and the domain that they lie in with its mirror images.

/** @typedef {{name: string, range: Span, cells: number, interface_cells?: number, sides: [string, string]}} Axis See domain.rs. */
/**
 * @typedef {object} PackedContour See record.rs. Its strings are packed integers.
 * @property {Packed[]} position
 * @property {Packed} gamma
 * @property {string} drop
 * @property {string} curves The number of points in each.
 * @property {string} triangles
 */
/**
 * @typedef {object} PackedSlice See record.rs.
 * @property {[number, number]} lower
 * @property {number} depth
 * @property {number} spacing
 * @property {[number, number]} counts
 * @property {[Packed, Packed]} velocity
 * @property {Packed} pressure
 * @property {Packed | null} concentration
 */
/** @typedef {{time: number, contour: PackedContour, slice: PackedSlice}} PackedFrame */
/**
 * @typedef {object} Contour
 * @property {number[][]} position An array per axis.
 * @property {number[]} gamma
 * @property {number[]} drop
 * @property {number[][]} curves The point numbers along each.
 * @property {number[]} triangles Three point numbers each.
 */
/**
 * @typedef {object} Slice
 * @property {number[]} lower
 * @property {number} depth
 * @property {number} spacing
 * @property {number[]} counts
 * @property {number[][]} velocity An array per component.
 * @property {number[]} speed
 * @property {number[]} pressure
 * @property {number[]} concentration Empty if there is none.
 */
/** @typedef {{time: number, contour: Contour, slice: Slice, bounds: Span[] | null}} Frame */
/**
 * @typedef {object} Space The domain as it is shown.
 * @property {Axis[]} axes
 * @property {(number | null)[]} planes Where each axis is mirrored, if it is.
 * @property {boolean[][]} images For the domain and each of its images, which axes are reversed.
 * @property {Span[]} box What they fill together.
 */

/** @param {Axis} axis @returns {number} The side of the largest cell that the interface may lie in. */
function interfaceCellSize({ range, cells, interface_cells }) {
  return extent(range) / (interface_cells ?? cells);
}

/** @param {PackedContour} contour @param {number} dimensions @returns {Contour} */
function readContour(contour, dimensions) {
  const gamma = unpack(contour.gamma);
  const position = Array.from({ length: dimensions }, (_, axis) => {
    return contour.position[axis] ? unpack(contour.position[axis]) : [];
  });
  const numbers = [...gamma.keys()];
  const curves = unpackIntegers(contour.curves).map((length) => numbers.splice(0, length));
  const [drop, triangles] = [contour.drop, contour.triangles].map(unpackIntegers);
  return { position, gamma, drop, curves: curves.filter(({ length }) => length > 1), triangles };
}

/** @param {Contour} contour @returns {Span[] | null} */
function boundsOf({ position }) {
  const bounds = position.map((values) => spanOf([values]));
  return bounds.every((span) => span !== null) ? bounds : null;
}

/** @param {PackedFrame} record @param {number} dimensions @returns {Frame} */
function readFrame({ time, contour: packed, slice }, dimensions) {
  const contour = readContour(packed, dimensions);
  const velocity = slice.velocity.map(unpack);
  const fields = {
    velocity,
    speed: velocity[0].map((u, index) => Math.hypot(u, velocity[1][index])),
    pressure: unpack(slice.pressure),
    concentration: slice.concentration ? unpack(slice.concentration) : [],
  };
  return { time, contour, slice: { ...slice, ...fields }, bounds: boundsOf(contour) };
}

/** @param {Axis[]} axes @param {boolean} isMirrored @returns {Space} */
function makeSpace(axes, isMirrored) {
  const planes = axes.map(({ range, sides }) => {
    const side = sides.findIndex((kind) => kind === "Axis" || kind === "Symmetry");
    return isMirrored && side >= 0 ? range[side] : null;
  });
  /** @type {boolean[][]} */
  let images = [[]];
  for (const plane of planes) {
    const choices = plane === null ? [false] : [false, true];
    images = images.flatMap((image) => choices.map((isReversed) => [...image, isReversed]));
  }
  return { axes, planes, images, box: withImages(axes.map(({ range }) => range), planes) };
}

/** @param {Span[]} box @param {(number | null)[]} planes @returns {Span[]} */
function withImages(box, planes) {
  return box.map((span, axis) => {
    const plane = planes[axis];
    return plane === null ? span : hull(span, [2 * plane - span[1], 2 * plane - span[0]]);
  });
}

/** @param {Space} space @param {boolean[]} image @param {number[]} point @returns {number[]} */
function reflect({ planes }, image, point) {
  return point.map((value, axis) => {
    const plane = planes[axis];
    return image[axis] && plane !== null ? 2 * plane - value : value;
  });
}

/**
 * A box with some room around the interface in these frames; the whole space if there is none.
 * @param {Space} space @param {Frame[]} frames @returns {Span[]}
 */
function boxAround(space, frames) {
  const bounds = frames.map((frame) => frame.bounds).filter((box) => box !== null);
  if (!bounds.length) return space.box;
  const tight = withImages(space.axes.map((_, axis) => bounds.map((box) => box[axis]).reduce(hull)), space.planes);
  const sizes = tight.map(extent);
  const room = Math.max(0.2 * Math.min(...sizes), 0.06 * Math.max(...sizes));
  return tight.map((span, axis) => {
    const [lower, upper] = space.box[axis];
    const [from, to] = [Math.max(span[0] - room, lower), Math.min(span[1] + room, upper)];
    return from < to ? [from, to] : [lower, upper];
  });
}

/**
 * Interpolates an array of a slice at any place in the space, from those of the four nearest
 * samples that are numbers.
 * @param {Space} space @param {Slice} slice @param {number[]} values
 * @param {number} [component] The axis of a vector's component, which its mirror reverses.
 * @returns {(x: number, y: number) => number}
 */
function sampler({ axes, planes }, { lower, spacing, counts }, values, component) {
  /** @param {number} value @param {number} axis */
  const isImage = (value, axis) => {
    const plane = planes[axis];
    return plane !== null && (plane === axes[axis].range[0] ? value < plane : value > plane);
  };
  /** @param {number} value @param {number} axis */
  const place = (value, axis) => {
    const plane = planes[axis];
    const original = plane !== null && isImage(value, axis) ? 2 * plane - value : value;
    return clamp((original - lower[axis]) / spacing - 0.5, 0, counts[axis] - 1);
  };
  return (x, y) => {
    const column = place(x, 0);
    const row = place(y, 1);
    let sum = 0;
    let weights = 0;
    for (let corner = 0; corner < 4; corner++) {
      const i = Math.floor(column) + (corner & 1);
      const j = Math.floor(row) + (corner >> 1);
      const weight = (1 - Math.abs(column - i)) * (1 - Math.abs(row - j));
      const value = values[j * counts[0] + i];
      if (!Number.isFinite(value)) continue;
      sum += weight * value;
      weights += weight;
    }
    const sign = component !== undefined && isImage(component ? y : x, component) ? -1 : 1;
    return weights > 0.25 ? (sign * sum) / weights : NaN;
  };
}
