// The page of a convergence study. See convergence/write.rs.

/** @typedef {{column: string, value: number | null, error: number | null, order: number | null, verdict: string, values: Numbers}} Judged */
/** @typedef {{directory: string, cells: string, t: number | null, steps: number | null, wall_seconds: number | null, warnings: string[]}} GridRun */
/** @typedef {{warnings: string[], runs: GridRun[], rows: Judged[], limits: Chart[], series: Chart[]}} ConvergencePage */

/** @param {Judged} row @returns {Child[]} */
function judgedRow({ column, value, error, order, verdict, values }) {
  const tone = { converging: "completed", settled: "completed", "not converging": "failed" }[verdict] ?? "";
  const badge = element("span", { className: `status ${tone}` }, verdict);
  return [column, formatNumber(value, 7), formatNumber(error, 2), order?.toFixed(2) ?? "–", badge, ...values.map((own) => formatNumber(own, 7))];
}

/** @param {GridRun} run @returns {Child[]} */
function gridRow({ directory, cells, t, steps, wall_seconds, warnings }) {
  const doubts = warnings.map((warning) => element("span", { className: "warning" }, `Warning: ${warning}`));
  return [
    element("a", { href: `./${directory}/report.html` }, directory),
    element("span", {}, cells, ...doubts),
    formatNumber(t),
    steps?.toLocaleString("en") ?? "–",
    formatNumber(wall_seconds, 3),
  ];
}

/** @param {ConvergencePage} study */
function showConvergence({ warnings, runs, rows, limits, series }) {
  const header = ["column", "value", "± error", "order", "verdict", ...runs.map(({ cells }) => cells)];
  const meaning = note(
    "The value is extrapolated to infinitely fine cells where the runs converge, and is the finest grid's elsewhere. " +
      "The error is the grid's alone, not that of the model or of the box's size. convergence.csv has every digit.",
  );
  /** @param {Chart[]} charts */
  const grid = (charts) => element("div", { className: "grid" }, ...charts.map((chart) => chartCard(chart)));
  showPage(
    element("p", { className: "facts" }, `Convergence on three grids, to t = ${formatNumber(runs[2].t)}`),
    ...warnings.map((warning) => element("p", { className: "notice" }, `Warning: ${warning}.`)),
    section("Results in the last row", element("div", { className: "card" }, table(header, rows.map(judgedRow)), meaning)),
    limits.length > 0 && section("Against the cell size", grid(limits)),
    section("Runs", element("div", { className: "card" }, table(["run", "cells", "t", "steps", "wall seconds"], runs.map(gridRow)))),
    section("Series", grid(series)),
  );
}

showConvergence(/** @type {ConvergencePage} */ (pageData()));
