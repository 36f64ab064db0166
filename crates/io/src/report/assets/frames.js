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
/** @typedef {{time: number, contour: PackedContour, slice: PackedSlice, finer?: PackedSlice[], levels?: PackedLevels}} PackedFrame */
/**
 * @typedef {object} Contour
 * @property {number[][]} position An array per axis.
 * @property {number[]} gamma
 * @property {number[]} drop
 * @property {number[][]} curves The point numbers along each.
 * @property {number[]} triangles Three point numbers each.
 */
/** @typedef {Pick<Contour, "position" | "curves" | "triangles">} Mesh */
/**
 * @typedef {object} Frame
 * @property {number} time
 * @property {Contour} contour
 * @property {Slice} slice That of the whole box.
 * @property {Slice[]} finer Of parts of a refined grid, coarse to fine.
 * @property {LevelEdge[][]} levels The outline of each of its levels, from 1.
 * @property {Span[] | null} bounds
 */
/**
 * @typedef {object} Space The domain as it is shown.
 * @property {Axis[]} axes
 * @property {(number | null)[]} planes Where each axis is mirrored, if it is.
 * @property {boolean[][]} images For the domain and each of its images, which axes are reversed.
 * @property {Span[]} box What they fill together.
 * @property {Solids | null} solids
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

/** @param {Mesh} mesh @returns {Span[] | null} */
function boundsOf({ position }) {
  const bounds = position.map((values) => spanOf([values]));
  return bounds.every((span) => span !== null) ? bounds : null;
}

/** @param {Axis[]} axes @param {boolean} isMirrored @param {Solids | null} solids @returns {Space} */
function makeSpace(axes, isMirrored, solids = null) {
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
  return { axes, planes, images, box: withImages(axes.map(({ range }) => range), planes), solids };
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
