// The last interfaces of a sweep's members, on one pair of axes.

/**
 * @typedef {object} Shape See sweep/shapes.rs.
 * @property {number} member
 * @property {Axis[]} axes
 * @property {{time: number, contour: PackedContour, slice: Section}} frame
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

/** @param {SweepPage} sweep @param {Legend} legend With a line for each member. */
function shapesSection({ keys, members, shapes }, legend) {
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
    draw({ name: "shapes", lines, across, up, rows, legendTitle: legend.title, caption, height: 460, isToScale: true });
  }
  painters.push(redraw);
  const begun = members.filter(({ t }) => t !== null).length;
  node.append(note(`At ${caption}.${shapes.length < begun ? ` Of ${begun} runs, ${shapes.length} are shown.` : ""}`));
  return section("Shapes", node);
}
