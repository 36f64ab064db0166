// The interface as lines in the x-y plane.

/** @typedef {{depth: number, spacing: number}} Section The z of a plane, and the size of the cells in it. */
/** @typedef {{contour: Mesh, slice: Section, bounds: Span[] | null}} Outlined A frame, whose flow is not needed. */

/** @param {Mesh} mesh @returns {number[][][]} The points along each curve. */
function curvePoints({ curves, position }) {
  return curves.map((curve) => curve.map((point) => [position[0][point], position[1][point]]));
}

/**
 * The curves in which the plane of the slice cuts a surface.
 * @param {Outlined} frame @returns {number[][][]}
 */
function cutSurface({ contour: { position, triangles }, slice, bounds }) {
  if (!bounds) return [];
  const [x, y, z] = position;
  // A surface that ends on the plane, as it does at a symmetry side, is cut just inside.
  const inset = 1e-4 * extent(bounds[2]);
  const depth = clamp(slice.depth, bounds[2][0] + inset, bounds[2][1] - inset);
  if (Math.abs(depth - slice.depth) > slice.spacing / 2) return [];
  const segments = [];
  for (let first = 0; first < triangles.length; first += 3) {
    const ends = [];
    for (let corner = 0; corner < 3; corner++) {
      const [a, b] = [triangles[first + corner], triangles[first + ((corner + 1) % 3)]];
      if (z[a] > depth === z[b] > depth) continue;
      // Both triangles at an edge get the same bits, and all segments run the same way round.
      const [below, above] = z[a] > depth ? [b, a] : [a, b];
      const share = (depth - z[below]) / (z[above] - z[below]);
      ends[Number(a === below)] = [x, y].map((values) => values[below] + share * (values[above] - values[below]));
    }
    if (ends.length) segments.push(ends);
  }
  return chained(segments);
}

/** @param {number[][][]} segments @returns {number[][][]} Joined end to start, so that dashes run on. */
function chained(segments) {
  const [byStart, ends] = [grouped(segments, ([start]) => String(start)), new Set(segments.map(([, end]) => String(end)))];
  const starts = [...byStart.keys()];
  const curves = [];
  // Open curves first, each from its beginning.
  for (const start of [...starts.filter((start) => !ends.has(start)), ...starts]) {
    while (byStart.get(start)?.length) {
      const curve = [];
      for (let next = byStart.get(start)?.pop(); next; next = byStart.get(String(next[1]))?.pop()) {
        curve.push(...next.slice(curve.length ? 1 : 0));
      }
      curves.push(curve);
    }
  }
  return curves;
}

/** @param {Space} space @param {Outlined} frame @returns {number[][][]} The curves, and their mirror images. */
function outlines(space, frame) {
  const paths = space.axes.length === 3 ? cutSurface(frame) : curvePoints(frame.contour);
  const images = space.images.filter((image) => !image[2]);
  return images.flatMap((image) => paths.map((path) => path.map((point) => reflect(space, image, point))));
}
