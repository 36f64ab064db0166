// A result of each member against a varied key.

const RESULT_HEIGHT = 360;
const STATISTICS = ["last value", "largest", "least"];

/** @param {Column} column @param {string} statistic @returns {Result} */
function resultOf({ axis, last, ranges }, statistic) {
  if (!ranges || statistic === "last value") return { axis, values: withGaps(last) };
  const [name, end] = statistic === "largest" ? ["max", 1] : ["min", 0];
  return { axis: { ...axis, name: `${name}(${axis.name})` }, values: ranges.map((range) => range?.[end] ?? NaN) };
}

/**
 * A curve through the completed members for each value of the other parameters.
 * @param {SweepPage} sweep @param {Result} result @param {number} key @param {boolean} isLog @returns {Drawing}
 */
function resultDrawing(sweep, result, key, isLog) {
  const { keys, members } = sweep;
  const numbers = asNumbers(members.map(({ values }) => values[key]));
  /** @type {Result} */
  const across = numbers
    ? { axis: { ...linearAxis(keys[key]), scale: isLog ? "log" : "linear" }, values: numbers }
    : categoriesOf(sweep, key);
  /** @param {number[]} shown @param {string[]} plotted The statuses whose values count. */
  const pointsOf = (shown, plotted) => ({
    x: shown.map((number) => across.values[number]),
    y: shown.map((number) => (plotted.includes(members[number].status ?? "") ? result.values[number] : NaN)),
    readouts: shown.map((number) => memberReadout(sweep, result, number)),
  });

  const all = [...members.keys()];
  const others = otherParameters(sweep, key).flat();
  const families = grouped(all, (number) => others.map((other) => members[number].values[other]).join(", "));
  /** @type {Line[]} */
  const curves = [...families].map(([label, family], style) => {
    // A failed member breaks its curve, but one of another case is no part of it.
    const kin = family.filter((number) => members[number].status !== "outdated");
    const points = pointsOf(kin.sort((a, b) => across.values[a] - across.values[b]), ["completed"]);
    return { label, colour: lineColour(style, families.size), style, marks: "joined_markers", ...points };
  });
  const doubts = doubtfulLines(members, all, (shown) => pointsOf(shown, ["running", "interrupted", "outdated"]));
  return {
    name: `${result.axis.name} against ${keys[key]}`,
    lines: [...curves, ...doubts],
    across: across.axis,
    up: result.axis,
    rows: () => resultRows(sweep, result, all),
    legendTitle: others.map((other) => keys[other]).join(", "),
    height: RESULT_HEIGHT,
  };
}

/** @param {SweepPage} sweep The number of drops if that tells the members apart, or else the deformation. */
function firstResult({ results, members }) {
  /** @param {string} name */
  const find = (name) => results.find(({ axis }) => axis.name === name);
  const counts = find("drops")?.last.filter((_, number) => members[number].status === "completed");
  const fallback = find("deformation")?.last.some(Boolean) ? "deformation" : "max_speed";
  return (find(new Set(counts).size > 1 ? "drops" : fallback) ?? results[0]).axis.name;
}

/** @param {Member[]} members @returns {Child} */
function endsNote(members) {
  const ends = spanOf([members.filter(({ status }) => status === "completed").map(({ t }) => t ?? NaN)]);
  if (!ends || !isResolved(ends)) return null;
  return note(`The runs end at different times, from t = ${formatNumber(ends[0])} to ${formatNumber(ends[1])}.`);
}

/** @param {SweepPage} sweep With at least one result and one parameter. */
function resultsSection(sweep) {
  const { keys, members, parameters, results } = sweep;
  const varied = parameters.flat();
  const column = menu("Result", results.map(({ axis }) => axis.name), redraw);
  column.value = firstResult(sweep);
  const statistic = menu("Over the run", STATISTICS, redraw);
  const against = menu("Against", varied.map((key) => keys[key]), chooseKey);
  const [logAcross, logUp] = ["log key", "log result"].map((text) => checkbox(text, false, redraw));
  const plot = lineCard("Result", [logAcross.label]);
  const map = parameters.length > 1 ? mapCard(sweep, redraw) : null;

  function chooseKey() {
    const numbers = asNumbers(distinctValues(members, varied[against.selectedIndex]));
    logAcross.label.hidden = !(numbers && numbers[0] > 0);
    logAcross.input.checked = numbers !== null && callsForLog(numbers);
    redraw();
  }

  function redraw() {
    const [chosen, key] = [results[column.selectedIndex], varied[against.selectedIndex]];
    statistic.disabled = !chosen.ranges;
    const { axis, values } = resultOf(chosen, statistic.value);
    // A logarithmic axis would drop values in silence, and magnify what is flat.
    const [min, max] = spanOf([values]) ?? [0, 0];
    logUp.input.disabled = !(min > 0 && max > 1.1 * min);
    logUp.input.checked &&= !logUp.input.disabled;
    /** @type {Result} */
    const result = { axis: logUp.input.checked ? { ...axis, scale: "log" } : axis, values };
    plot.draw(resultDrawing(sweep, result, key, logAcross.input.checked));
    map?.show(result, key);
  }

  let paint = () => {
    chooseKey();
    paint = redraw;
  };
  painters.push(() => paint());
  if (!map) plot.node.classList.add("full");
  const bar = element("div", { className: "card choices" }, column, statistic, "against", against, logUp.label);
  const cards = element("div", { className: "grid pair" }, plot.node, map?.node ?? null);
  return section("Results", endsNote(members), bar, cards);
}
