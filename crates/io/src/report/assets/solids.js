// The solids, and their sections in the x-y plane.

/** @typedef {{position: Packed[], curves: string, triangles: string}} PackedSolids See solids.rs. */
/** @typedef {Mesh & {bounds: Span[] | null}} Solids Their boundary, which is closed along the sides of the domain. */

/** What lies within this share of the domain from a side only closes a solid there, and is no wall. */
const ON_SIDE = 1e-6;

/** @param {PackedSolids} packed @returns {Solids} */
function readSolids(packed) {
  const position = packed.position.map(unpack);
  const numbers = [...position[0].keys()];
  const curves = unpackIntegers(packed.curves).map((length) => numbers.splice(0, length));
  const mesh = { position, curves, triangles: unpackIntegers(packed.triangles) };
  return { ...mesh, bounds: boundsOf(mesh) };
}

/** @param {Axis} axis @returns {Span} Its range, less what lies on the sides. */
function betweenSides({ range }) {
  return [range[0] + ON_SIDE * extent(range), range[1] - ON_SIDE * extent(range)];
}

/**
 * The closed outlines of the solids and their images, and those parts of them that are walls, as two lines with gaps.
 * @param {Space} space @param {number} depth The z of the plane, in three dimensions.
 * @returns {{areas: number[][], walls: number[][]}}
 */
function solidSection(space, depth) {
  const { axes, solids } = space;
  if (!solids) return { areas: [], walls: [] };
  // A solid that ends on the plane is cut just inside, and one that ends further from it is not cut.
  const slice = { depth, spacing: axes.length === 3 ? 1e-3 * extent(axes[2].range) : 0 };
  const loops = axes.length === 3 ? cutSurface({ contour: solids, slice, bounds: solids.bounds }) : curvePoints(solids);
  const [gap, inside] = [[NaN, NaN], axes.slice(0, 2).map(betweenSides)];
  /** @param {number[]} from @param {number[]} to */
  const isWall = (from, to) => {
    return inside.every(([min, max], axis) => Math.max(from[axis], to[axis]) > min && Math.min(from[axis], to[axis]) < max);
  };
  const areas = loops.flatMap((loop) => [...loop, gap]);
  const walls = loops.flatMap((loop) => {
    return [...loop.flatMap((point, index) => (index && !isWall(loop[index - 1], point) ? [gap, point] : [point])), gap];
  });
  // A point between two gaps would be drawn as a dot.
  const joined = walls.filter((point, index) => point === gap || walls[index + 1] !== gap || (walls[index - 1] ?? gap) !== gap);
  /** @param {number[][]} line All images run the same way round, so that no seam shows between them. */
  const withMirrors = (line) => {
    return space.images.filter((image) => !image[2]).flatMap((image) => {
      const points = line.map((point) => reflect(space, image, point));
      return [...(image[0] === image[1] ? points : points.reverse()), gap];
    });
  };
  return { areas: withMirrors(areas), walls: withMirrors(joined) };
}

/**
 * @param {{pen: Pen, area: Area, pixel: (point: number[]) => number[]}} picture
 * @param {Space} space @param {number} depth
 */
function drawSolids({ pen, area, pixel }, space, depth) {
  const { areas, walls } = solidSection(space, depth);
  if (!areas.some(([x]) => Number.isFinite(x))) return;
  pen.clipped(area, () => {
    pen.fill(areas.map(pixel), cssColour(SOLID));
    pen.stroke(walls.map(pixel), { colour: FAINT, width: 1.2 });
  });
}
