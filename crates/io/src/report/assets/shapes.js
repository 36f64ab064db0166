// The last interfaces of a sweep's members, on one pair of axes.

/**
 * @typedef {object} Shape See sweep/shapes.rs.
 * @property {number} member
 * @property {Axis[]} axes
 * @property {{time: number, contour: PackedContour, slice: Section}} frame
 * @property {number} [solids] Their number among the page's.
 */

/**
 * A shape with its mirror images, as one line with gaps.
 * @param {Shape} shape @param {boolean} isMirrored @param {boolean} isCentred
 */
function shapePoints({ axes, frame }, isMirrored, isCentred) {
  const contour = readContour(frame.contour, axes.length);
  const paths = outlines(makeSpace(axes, isMirrored), { contour, slice: frame.slice, bounds: boundsOf(contour) });
  const [x, y] = [0, 1].map((axis) => {
    const values = paths.flatMap((path) => [...path.map((point) => point[axis]), NaN]);
    const [min, max] = (isCentred && spanOf([values])) || [0, 0];
    return values.map((value) => asStored(value - (min + max) / 2));
  });
  return { x, y };
}

/**
 * Draws the solids in grey if all shapes have the same, and otherwise each one's walls in a pale shade of its colour.
 * @param {Plot} plot @param {Shape[]} shapes @param {Solids[]} solids @param {Legend} legend @param {boolean} isMirrored
 */
function drawSweptSolids({ pen, area, x, y }, shapes, solids, legend, isMirrored) {
  const pixel = (/** @type {number[]} */ point) => [x(point[0]), y(point[1])];
  const spaces = shapes.map((shape) => makeSpace(shape.axes, isMirrored, solids[shape.solids ?? -1] ?? null));
  const [first] = shapes;
  /** @param {Shape} shape */
  const isLikeFirst = ({ solids: number, axes, frame: { slice } }) => {
    return number === first.solids && (axes.length < 3 || Math.abs(slice.depth - first.frame.slice.depth) < slice.spacing / 2);
  };
  if (shapes.every(isLikeFirst)) return drawSolids({ pen, area, pixel }, spaces[0], first.frame.slice.depth);
  pen.clipped(area, () => {
    shapes.forEach(({ member, frame }, index) => {
      const { walls } = solidSection(spaces[index], frame.slice.depth);
      pen.stroke(walls.map(pixel), { colour: tint(legend.lines[member].colour), width: 3 });
    });
  });
}

/** @param {SweepPage} sweep @param {Legend} legend With a line for each member. */
function shapesSection({ keys, members, shapes, solids: packed = [] }, legend) {
  const solids = packed.map(readSolids);
  const [mirror, centre] = [checkbox("mirror", true, redraw), checkbox("centre", false, redraw)];
  const canMirror = shapes.some(({ axes }) => makeSpace(axes, true).images.length > 1);
  const { node, draw } = lineCard("Last shapes", [canMirror && mirror.label, centre.label]);
  const times = spanOf([shapes.map(({ frame }) => frame.time)]) ?? [0, 0];
  const isCut = shapes.some(({ axes }) => axes.length === 3);
  const when = isResolved(times) ? `t = ${formatNumber(times[0])} to ${formatNumber(times[1])}` : `t = ${formatNumber(times[0])}`;
  const caption = isCut ? `${when}, in the plane z = centroid_z` : when;

  function redraw() {
    const lines = shapes.map((shape) => {
      const { x, y } = shapePoints(shape, mirror.input.checked, centre.input.checked);
      const line = legend.lines[shape.member];
      return { ...line, x, y, readouts: x.map(() => `${line.label}\nt = ${formatNumber(shape.frame.time)}`) };
    });
    const [across, up] = ["x", "y"].map((name) => linearAxis(centre.input.checked ? `${name}, centred` : name));
    const labelsOf = (/** @type {Line} */ { style }) => [...members[style].values, members[style].status];
    const rows = () => pointRows([...keys, "status", "x", "y"], lines, labelsOf);
    // Centred shapes have each moved by their own distance, and the solids would fit none of them.
    const hasSolids = solids.length > 0 && !centre.input.checked;
    const underlay = hasSolids ? (/** @type {Plot} */ plot) => drawSweptSolids(plot, shapes, solids, legend, mirror.input.checked) : undefined;
    draw({ name: "shapes", lines, across, up, rows, legendTitle: legend.title, caption, height: 460, isToScale: true, underlay });
  }
  painters.push(redraw);
  const begun = members.filter(({ t }) => t !== null).length;
  node.append(note(`At ${caption}.${shapes.length < begun ? ` Of ${begun} runs, ${shapes.length} are shown.` : ""}`));
  return section("Shapes", node);
}
