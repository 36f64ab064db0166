// A result over two parameters, with a cell for each member.

/** A count with no more values than this is drawn as regimes, with a marker each. */
const MAX_REGIMES = 7;

/**
 * @param {SweepPage} sweep @param {Result} result @param {number[]} keys Those across and up.
 * @param {number[]} shown The numbers of the members. @returns {Drawing}
 */
function mapDrawing(sweep, result, keys, shown) {
  const { axis, values } = result;
  const [across, up] = keys.map((key) => categoriesOf(sweep, key));
  const sound = shown.filter((number) => sweep.members[number].status === "completed" && Number.isFinite(values[number]));
  /** @param {number[]} numbers */
  const pointsOf = (numbers) => ({
    x: numbers.map((number) => across.values[number]),
    y: numbers.map((number) => up.values[number]),
    readouts: numbers.map((number) => memberReadout(sweep, result, number)),
  });

  const levels = [...new Set(sound.map((number) => values[number]))].sort((a, b) => a - b);
  const hasRegimes = axis.scale === "count" && levels.length <= MAX_REGIMES;
  const scale = { ...fitAxis(axis, [levels], 0), map: RESULT_MAP };
  /** @type {Line[]} */
  const lines = hasRegimes
    ? levels.map((level, style) => {
        const points = pointsOf(sound.filter((number) => values[number] === level));
        return { label: `${axis.name} = ${level}`, colour: lineColour(style), style, marks: "markers", ...points };
      })
    : [{ label: "", colour: INK, style: 0, marks: "hidden", ...pointsOf(sound) }];

  /** @param {Plot} plot */
  function underlay({ pen, x, y }) {
    for (const number of sound.filter((number) => Number.isFinite(shareOf(scale, values[number])))) {
      const [column, row, value] = [across.values[number], up.values[number], values[number]];
      const cell = cornersOf({ left: column - 0.5, top: row - 0.5, width: 1, height: 1 }).map(([i, j]) => [x(i), y(j)]);
      const colour = hasRegimes ? tint(lineColour(levels.indexOf(value))) : cssColour(colourAt(scale, value));
      pen.fill(cell, colour);
      strokeAround(pen, cell, { colour: "#ffffff", width: 0.6 });
    }
  }
  return {
    name: `map of ${axis.name}`,
    lines: [...lines, ...doubtfulLines(sweep.members, shown, pointsOf)],
    across: across.axis,
    up: up.axis,
    rows: () => resultRows(sweep, result, shown),
    height: RESULT_HEIGHT,
    colourBar: hasRegimes ? null : scale,
    underlay,
  };
}

/**
 * The card of the map. Menus choose the key that runs up, and a value of any further parameter.
 * @param {SweepPage} sweep @param {() => void} redraw
 * @returns {{node: HTMLElement, show: (result: Result, key: number) => void}}
 */
function mapCard(sweep, redraw) {
  const { keys, members, parameters } = sweep;
  const upward = menu("Up", parameters.flat().map((key) => keys[key]), redraw);
  const fixed = parameters.map(([key]) => {
    const select = menu(keys[key], distinctValues(members, key), redraw);
    return { key, select, label: element("label", {}, `${keys[key]} = `, select) };
  });
  const { node, draw } = lineCard("Map", [upward, ...fixed.map(({ label }) => label)]);
  return {
    node,
    show(result, key) {
      const offered = otherParameters(sweep, key).flat();
      for (const option of upward.options) option.disabled = !offered.includes(keys.indexOf(option.value));
      if (upward.selectedOptions[0].disabled) upward.value = keys[offered[0]];
      const axes = [key, keys.indexOf(upward.value)];
      for (const [number, { label }] of fixed.entries()) label.hidden = axes.some((axis) => parameters[number].includes(axis));

      const held = fixed.filter(({ label }) => !label.hidden).map(({ key, select }) => {
        return { key, value: distinctValues(members, key)[select.selectedIndex] };
      });
      const shown = [...members.keys()].filter((number) => held.every(({ key, value }) => members[number].values[key] === value));
      const caption = held.map(({ key, value }) => `${keys[key]} = ${value}`).join(", ");
      draw({ ...mapDrawing(sweep, result, axes, shown), caption });
    },
  };
}
