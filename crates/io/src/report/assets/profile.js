// The coverage along the interface, drop by drop.

/**
 * @template Item
 * @param {Item[]} items @param {(item: Item) => number} dropOf @returns {[number, Item[]][]}
 */
function byDrop(items, dropOf) {
  return [...grouped(items, dropOf)].sort(([a], [b]) => a - b);
}

/** @param {number} drop @param {Marks} marks @param {number[]} x @param {number[]} y @returns {Line} */
function dropLine(drop, marks, x, y) {
  return { label: `drop ${drop}`, colour: lineColour(drop), style: drop, marks, x: x.map(asStored), y: y.map(asStored) };
}

/**
 * The distance between two points of a contour, the short way round periodic sides.
 * @param {Contour} contour @param {Axis[]} axes @param {number} a @param {number} b
 */
function gapBetween({ position }, axes, a, b) {
  const parts = axes.map(({ range, sides }, axis) => {
    const gap = Math.abs(position[axis][a] - position[axis][b]);
    return sides[0] === "Periodic" ? Math.min(gap, extent(range) - gap) : gap;
  });
  return Math.hypot(...parts);
}

/**
 * Whether a periodic side has cut out a segment between two points, as it does those that cross it.
 * @param {Contour} contour @param {Axis[]} axes @param {number} a @param {number} b
 */
function isCutBetween(contour, axes, a, b) {
  const gap = gapBetween(contour, axes, a, b);
  const direct = Math.hypot(...contour.position.map((values) => values[a] - values[b]));
  // A segment is no longer than the diagonal of a cell.
  return gap < direct && gap < 1.5 * interfaceCellSize(axes[0]);
}

/**
 * A closed curve, made to start to the right of its middle so that its profile holds still from
 * frame to frame. An open one is left as it is.
 * @param {Contour} contour @param {number[]} curve @returns {number[]}
 */
function fromTheRight({ position: [x, y] }, curve) {
  const [first, last] = [curve[0], curve[curve.length - 1]];
  if (x[first] !== x[last] || y[first] !== y[last]) return curve;
  const ring = curve.slice(1);
  const [middleX, middleY] = [x, y].map((values) => ring.reduce((sum, point) => sum + values[point], 0) / ring.length);
  const angles = ring.map((point) => Math.abs(Math.atan2(y[point] - middleY, x[point] - middleX)));
  const start = Math.max(angles.indexOf(Math.min(...angles)), 0);
  return [...ring.slice(start), ...ring.slice(0, start + 1)];
}

/**
 * The curves of one drop, the nearest next, with those joined again that a periodic side has cut.
 * @param {Contour} contour @param {Axis[]} axes @param {number[][]} pieces @returns {number[][]}
 */
function rejoined(contour, axes, pieces) {
  const remaining = [...pieces];
  const curves = [];
  /** @type {number[]} */
  let curve = [];
  let next = 0;
  while (remaining.length) {
    curve = curve.concat(fromTheRight(contour, remaining.splice(next, 1)[0]));
    const end = curve[curve.length - 1];
    const gaps = remaining.map(([first]) => gapBetween(contour, axes, end, first));
    next = Math.max(gaps.indexOf(Math.min(...gaps)), 0);
    if (remaining.length && isCutBetween(contour, axes, end, remaining[next][0])) continue;
    curves.push(isCutBetween(contour, axes, end, curve[0]) ? [...curve, curve[0]] : curve);
    curve = [];
  }
  return curves;
}

/**
 * Coverage against arc length. The curves of one drop follow one another.
 * @param {Contour} contour @param {Axis[]} axes @returns {Line[]}
 */
function arcProfiles(contour, axes) {
  return byDrop(contour.curves, ([first]) => contour.drop[first]).map(([drop, curves]) => {
    /** @type {number[][]} */
    const [x, y] = [[], []];
    let length = 0;
    for (const curve of rejoined(contour, axes, curves)) {
      curve.forEach((point, index) => {
        if (index) length += gapBetween(contour, axes, curve[index - 1], point) || 0;
        x.push(length);
        y.push(contour.gamma[point]);
      });
      x.push(length);
      y.push(NaN);
    }
    return dropLine(drop, "line", x, y);
  });
}

/** @param {Contour} contour @param {number} axis @returns {Line[]} Coverage against a coordinate. */
function axialProfiles({ position, gamma, drop }, axis) {
  return byDrop([...gamma.keys()], (point) => drop[point]).map(([number, points]) => {
    const [x, y] = [position[axis], gamma].map((values) => points.map((point) => values[point]));
    return dropLine(number, "dots", x, y);
  });
}

/**
 * The axis along which the surface grows longest. It is chosen once, for all frames.
 * @param {Frame[]} frames @param {Axis[]} axes
 */
function longestAxis(frames, axes) {
  const lengths = axes.map((_, axis) => Math.max(...frames.map(({ bounds }) => (bounds ? extent(bounds[axis]) : 0))));
  return lengths.indexOf(Math.max(...lengths));
}

/** @param {Frame[]} frames @param {Axis[]} axes @param {ChartAxis} up That of the coverage. @returns {View} */
function profileView(frames, axes, up) {
  const { node, draw } = lineCard("Coverage along the interface");
  const [isSurface, axis] = [axes.length === 3, longestAxis(frames, axes)];
  const across = linearAxis(isSurface ? axes[axis].name : "arc_length");
  if (!isSurface) node.append(note("With the inner fluid on the left; a closed curve starts to the right of its middle."));
  return {
    node,
    show(frame) {
      const profiles = isSurface ? axialProfiles(frame.contour, axis) : arcProfiles(frame.contour, axes);
      const lines = profiles.length === 1 ? [{ ...profiles[0], label: up.name }] : profiles;
      const rows = () => pointRows(["drop", across.name, up.name], lines, ({ style }) => [style]);
      // Beside the interface it is as tall as that picture.
      const neighbour = node.classList.contains("full") ? null : node.previousElementSibling;
      const height = Math.max(neighbour?.querySelector("canvas")?.clientHeight ?? 0, CHART_HEIGHT);
      draw({ name: nameAt("gamma", frame), caption: `t = ${formatNumber(frame.time)}`, lines, across, up, rows, height });
    },
  };
}
