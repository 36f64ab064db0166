// The page of one run.

/**
 * @typedef {object} Outcome See outcome.rs.
 * @property {string | null} status
 * @property {string | null} error
 * @property {number | null} t
 * @property {number | null} steps
 * @property {number | null} wall_seconds
 * @property {number | null} mean_cells
 * @property {number | null} peak_cells
 * @property {number | null} threads
 * @property {string | null} version
 * @property {[string, string][]} parameters A name and its value.
 * @property {string[]} warnings
 */
/**
 * @typedef {object} Census See census.rs.
 * @property {number} time
 * @property {number} count
 * @property {string[]} columns
 * @property {(number | null)[][]} rows JSON has null for a number that is not finite.
 * @property {Chart | null} volumes
 */
/**
 * @typedef {object} RunPage See run.rs.
 * @property {string} title
 * @property {string} case
 * @property {string} geometry
 * @property {Axis[]} axes
 * @property {number} levels The finest; 0 on a uniform grid.
 * @property {boolean} has_surfactant
 * @property {LeastSpans} least_spans
 * @property {number} end
 * @property {Outcome} outcome
 * @property {Chart[]} series
 * @property {Chart[]} conservation
 * @property {Chart[]} budget
 * @property {boolean} is_following
 * @property {Census | null} census
 * @property {PackedFrame[]} frames
 * @property {PackedSolids} [solids]
 */

const AXISYMMETRIC = "x is the distance from the axis, and y runs along it.";
const FOLLOWING = "The picture moves with the box, and its axes are those of t = 0. Velocities are the laboratory's.";

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number} seconds */
function formatDuration(seconds) {
  const [size, unit] = seconds < 120 ? [1, "s"] : seconds < 7200 ? [60, "min"] : [3600, "h"];
  return `${formatNumber(seconds / size, 3)} ${unit}`;
}

/** @param {RunPage} run */
function factsLine({ outcome, geometry, axes, levels }) {
  const { status, t, steps, wall_seconds, mean_cells, peak_cells, threads, version } = outcome;
  const hasCounts = levels > 0 && mean_cells !== null && peak_cells !== null;
  const facts = [
    `${axes.length === 3 ? "3D" : geometry}, ${axes.map(({ cells }) => cells).join(" × ")} cells${levels ? ` and ${counted(levels, "finer level")}` : ""}`,
    hasCounts && `${counted(Math.round(mean_cells), "cell")} on average, ${peak_cells.toLocaleString("en")} at most`,
    t !== null && `t = ${formatNumber(t)}`,
    steps !== null && counted(steps, "step"),
    wall_seconds !== null && formatDuration(wall_seconds) + (threads ? ` on ${counted(threads, "thread")}` : ""),
    version && `version ${version}`,
  ];
  const badge = statusBadge(status && status !== "running" ? status : "unfinished");
  return element("p", { className: "facts" }, badge, facts.filter(Boolean).join(" · "));
}

/** @param {Outcome} outcome @param {number} end @returns {Child} */
function unfinishedNotice({ status, error, t }, end) {
  if (status === "completed") return null;
  const cause = status === "failed" ? "failed" : status === "interrupted" ? "was interrupted" : "is still going or was killed";
  const progress = t === null ? "It has recorded nothing yet." : `It reached t = ${formatNumber(t)} of ${formatNumber(end)}.`;
  const text = `This run is unfinished: it ${cause}. ${progress}${error ? `\n${error}` : ""}`;
  return element("p", { className: status === "failed" ? "notice failed" : "notice" }, text);
}

/** @param {string[][]} parameters @param {Axis[]} axes */
function parameterSection(parameters, axes) {
  const domain = axes.map(({ name, range, sides }) => {
    return [`${name} from ${formatNumber(range[0])} to ${formatNumber(range[1])}`, [...new Set(sides)].join(", ")];
  });
  const entries = [...parameters, ...domain].map(([name, value]) => {
    return element("div", {}, element("dt", {}, name), element("dd", {}, value));
  });
  return section("Parameters", element("div", { className: "card" }, element("dl", {}, ...entries)));
}

/** @param {Chart[]} charts */
function conservationSection(charts) {
  const cards = charts.map((chart) => {
    const largest = Math.max(...(spanOf([withGaps(chart.datasets[0].curves[0].values)]) ?? [NaN]).map(Math.abs));
    const node = chartCard(chart);
    node.append(note(`At most ${formatNumber(largest, 2)}.`));
    return node;
  });
  const meaning = note(
    "What the box holds plus what has left it, less the same at the start, over the most that it ever holds. The scheme " +
      "conserves the masses. The volume and the surfactant on the contour φ = 0.5 are measured, and show the grid's error.",
  );
  return section("Conservation", meaning, element("div", { className: "grid pair" }, ...cards));
}

/** @param {Chart[]} charts */
function budgetSection(charts) {
  const meaning = note(
    "The residual is the change of the kinetic, surface and potential energy, plus what was dissipated, less what " +
      "was supplied. It falls where the grid dissipates what it cannot resolve. If it rises, energy comes from nowhere.",
  );
  return section("Budget", meaning, element("div", { className: "grid pair" }, ...charts.map((chart) => chartCard(chart))));
}

/** @param {Census} census */
function censusSection({ time, count, columns, rows, volumes }) {
  const cells = rows.map((row) => row.map((value) => formatNumber(value)));
  const title = `${counted(count, "drop")} at t = ${formatNumber(time)}`;
  const list = card(count > rows.length ? `${title}: the largest ${rows.length}` : title, [], table(columns, cells));
  const cards = [volumes && chartCard(volumes), list].filter((node) => node !== null);
  for (const node of cards) node.classList.add("full");
  return section("Drops", element("div", { className: "grid" }, ...cards));
}

/** @param {PackedFrame} record @param {number} dimensions @returns {Frame} */
function readFrame({ time, contour: packed, slice, finer = [], levels }, dimensions) {
  const contour = readContour(packed, dimensions);
  const flow = { slice: readSlice(slice), finer: finer.map(readSlice) };
  return { time, contour, ...flow, levels: levels ? readLevels(levels) : [], bounds: boundsOf(contour) };
}

/** @param {RunPage} run */
function showRun(run) {
  const { outcome, axes } = run;
  const frames = run.frames.map((record) => readFrame(record, axes.length));
  const animation = frames.length ? player(frames, run) : note("The run has recorded no frames.");
  const charts = element("div", { className: "grid" }, ...run.series.map((chart) => chartCard(chart)));
  const text = element("details", { className: "card" }, element("summary", {}, "case.ron"), element("pre", {}, run.case));
  showPage(
    factsLine(run),
    unfinishedNotice(outcome, run.end),
    ...outcome.warnings.map((warning) => element("p", { className: "notice" }, `Warning: ${warning}`)),
    parameterSection(outcome.parameters, axes),
    section("Interface and flow", run.geometry === "Axisymmetric" && note(AXISYMMETRIC), run.is_following && note(FOLLOWING), animation),
    section("Series", run.series.length ? charts : note("The run has recorded no series.")),
    run.conservation.length > 0 && conservationSection(run.conservation),
    run.budget.length > 0 && budgetSection(run.budget),
    run.census && censusSection(run.census),
    section("The case as run", text),
  );
}

showRun(/** @type {RunPage} */ (pageData()));
