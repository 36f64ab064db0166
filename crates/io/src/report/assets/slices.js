// The flow of a frame: a slice of the whole box, and on a refined grid finer ones of its parts.

/**
 * @typedef {object} PackedSlice See packed_slice.rs.
 * @property {[number, number]} lower
 * @property {number} depth
 * @property {number} spacing
 * @property {[number, number]} counts
 * @property {[Packed, Packed]} velocity
 * @property {Packed} pressure
 * @property {Packed | null} concentration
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

/** @param {PackedSlice} slice @returns {Slice} */
function readSlice(slice) {
  const velocity = slice.velocity.map(unpack);
  return {
    ...slice,
    velocity,
    speed: velocity[0].map((u, index) => Math.hypot(u, velocity[1][index])),
    pressure: unpack(slice.pressure),
    concentration: slice.concentration ? unpack(slice.concentration) : [],
  };
}

/** @param {Frame[]} frames @param {FieldName} field The span of its samples in all their slices. */
function fieldSpan(frames, field) {
  return spanOf(frames.flatMap(({ slice, finer }) => [slice, ...finer]).map((slice) => slice[field]));
}

/** @param {Frame} frame @param {number} x @param {number} y @returns {Slice} The finest that holds this place of the domain. */
function sliceAt({ slice, finer }, x, y) {
  for (let index = finer.length - 1; index >= 0; index--) {
    const { lower, spacing, counts } = finer[index];
    const column = (x - lower[0]) / spacing;
    const row = (y - lower[1]) / spacing;
    if (column >= 0 && column < counts[0] && row >= 0 && row < counts[1]) return finer[index];
  }
  return slice;
}

/**
 * Interpolates an array of a slice from those of the four nearest samples that are numbers. Those in
 * solids, which have no pressure, do not count against a place, so that a field reaches the wall.
 * @param {Slice} slice @param {number[]} values @param {number} x @param {number} y
 */
function interpolate({ lower, spacing, counts, pressure }, values, x, y) {
  const column = clamp((x - lower[0]) / spacing - 0.5, 0, counts[0] - 1);
  const row = clamp((y - lower[1]) / spacing - 0.5, 0, counts[1] - 1);
  let sum = 0;
  let weights = 0;
  let inFluid = 1;
  for (let corner = 0; corner < 4; corner++) {
    const i = Math.floor(column) + (corner & 1);
    const j = Math.floor(row) + (corner >> 1);
    const weight = (1 - Math.abs(column - i)) * (1 - Math.abs(row - j));
    const value = values[j * counts[0] + i];
    if (!Number.isFinite(value)) {
      if (Number.isNaN(pressure[j * counts[0] + i])) inFluid -= weight;
      continue;
    }
    sum += weight * value;
    weights += weight;
  }
  return weights > 0.25 * inFluid ? sum / weights : NaN;
}

/**
 * A field at any place in the space.
 * @param {Space} space @param {Frame} frame @param {(slice: Slice) => number[]} valuesOf
 * @param {number} [component] The axis of a vector's component, which its mirror reverses.
 * @returns {(x: number, y: number) => number}
 */
function sampler({ axes, planes }, frame, valuesOf, component) {
  /** @param {number} value @param {number} axis */
  const isImage = (value, axis) => {
    const plane = planes[axis];
    return plane !== null && (plane === axes[axis].range[0] ? value < plane : value > plane);
  };
  /** @param {number} value @param {number} axis */
  const original = (value, axis) => {
    const plane = planes[axis];
    return plane !== null && isImage(value, axis) ? 2 * plane - value : value;
  };
  return (x, y) => {
    const sign = component !== undefined && isImage(component ? y : x, component) ? -1 : 1;
    const originalX = original(x, 0);
    const originalY = original(y, 1);
    const slice = sliceAt(frame, originalX, originalY);
    return sign * interpolate(slice, valuesOf(slice), originalX, originalY);
  };
}
