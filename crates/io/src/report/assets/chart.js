// The charts that a page is given as data. See chart.rs.

/** @typedef {(number | null)[]} Numbers JSON has null for a number that is not finite. */
/** @typedef {{name: string, values: Numbers, errors: Numbers | null}} Curve */
/** @typedef {{labels: string[], style: number, marks: Marks, x: Numbers, curves: Curve[], is_thinned: boolean}} Dataset */
/** @typedef {{title: string, across: ChartAxis, up: ChartAxis, keys: string[], datasets: Dataset[]}} Chart */

const THINNED = "Thinned, here and in the download. The run's own CSV file has every row.";

/** @param {Numbers} numbers */
function withGaps(numbers) {
  return numbers.map((value) => value ?? NaN);
}

/** @param {Chart} chart @returns {Rows} */
function chartRows({ across, keys, datasets }) {
  const names = (datasets[0]?.curves ?? []).map(({ name }) => name);
  const hasErrors = names.map((_, number) => datasets.some(({ curves }) => curves[number].errors));
  const header = names.flatMap((name, number) => (hasErrors[number] ? [name, `${name}_error`] : [name]));
  const rows = datasets.flatMap(({ labels, x, curves }) => {
    const columns = curves.flatMap(({ values, errors }, number) => (hasErrors[number] ? [values, errors ?? []] : [values]));
    return x.map((place, row) => [...labels, place, ...columns.map((values) => values[row] ?? null)]);
  });
  return [[...keys, across.name, ...header], ...rows];
}

/**
 * @param {Chart} chart
 * @param {Legend} [shared] A legend that the page shows for several charts, with a line for each style.
 */
function chartCard(chart, shared) {
  const { title, across, up, keys, datasets } = chart;
  const lines = datasets.flatMap(({ labels, style: first, marks, x, curves }) => {
    return curves.map(({ name, values, errors }, number) => {
      const style = first + number;
      const own = [...labels, ...(curves.length > 1 || !labels.length ? [name] : [])].join(", ");
      const { label, colour } = shared?.lines[style] ?? { label: own, colour: lineColour(style) };
      return { label, colour, style, marks, x: withGaps(x), y: withGaps(values), errors: errors ? withGaps(errors) : undefined };
    });
  });
  const isThinned = datasets.some(({ is_thinned }) => is_thinned);
  const name = isThinned ? `${title} thinned` : title;
  const legend = { legendTitle: shared?.title ?? keys.join(", "), hasLegendElsewhere: Boolean(shared) };
  const { node, draw } = lineCard(title);
  painters.push(() => draw({ name, lines, across, up, rows: () => chartRows(chart), ...legend }));
  if (isThinned) node.append(note(THINNED));
  return node;
}
