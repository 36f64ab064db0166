// The page of a sweep.

/** @param {string} directory The address of its report, which is relative whatever its name. */
function reportAddress(directory) {
  return `./${directory.split("/").map(encodeURIComponent).join("/")}/report.html`;
}

/** @param {Member} member @param {string} colour @returns {Child[]} */
function memberRow({ directory, values, status, error, t, steps, wall_seconds, warnings, has_report }, colour) {
  const name = has_report ? element("a", { href: reportAddress(directory) }, directory) : directory;
  const reason = error && element("span", { className: "error" }, error);
  const doubts = warnings.map((warning) => element("span", { className: "warning" }, `Warning: ${warning}`));
  return [
    element("span", {}, swatch(colour), name),
    ...values,
    element("span", {}, statusBadge(status ?? "not started"), reason, ...doubts),
    formatNumber(t),
    steps?.toLocaleString("en") ?? "–",
    formatNumber(wall_seconds, 3),
  ];
}

/** @param {Chart} chart @param {Member[]} members So that its CSV file tells which runs are sound. @returns {Chart} */
function withStatus(chart, members) {
  const datasets = chart.datasets.map((set) => ({ ...set, labels: [...set.labels, members[set.style].status ?? ""] }));
  return { ...chart, keys: [...chart.keys, "status"], datasets };
}

/** @param {SweepPage} sweep @param {Legend} shared */
function seriesSection({ members, series }, shared) {
  if (!series.length) return section("Series", note("No run has recorded a series."));
  const entries = shared.lines.filter(({ style }) => members[style].t !== null);
  const key = element("div", { className: "card bar" }, element("b", {}, shared.title), legend(entries));
  const cards = series.map((chart) => chartCard(withStatus(chart, members), shared));
  return section("Series", key, element("div", { className: "grid" }, ...cards));
}

/** @param {Member[]} members @returns {Child} */
function outdatedNotice(members) {
  const count = members.filter(({ status }) => status === "outdated").length;
  const text =
    `Outdated: ${count} of the runs, whose case differs in more than the varied keys; the table says how. ` +
    "List their values again, with --force unless only the end is later, or delete their directories.";
  return count > 0 && element("p", { className: "notice" }, text);
}

/** @param {string[]} others @returns {Child} */
function othersNote(others) {
  const links = others.flatMap((name, index) => [index ? ", " : "", element("a", { href: reportAddress(name) }, name)]);
  return others.length > 0 && element("p", { className: "note" }, "Other runs in this directory: ", ...links);
}

/** @param {SweepPage} sweep */
function showSweep(sweep) {
  const { keys, members, parameters, results, shapes } = sweep;
  /** @type {Line[]} */
  const lines = members.map((member, style) => {
    return { label: memberLabel(member), colour: lineColour(style, members.length), style, marks: "line", x: [], y: [] };
  });
  const shared = { title: keys.join(", "), lines };
  const completed = members.filter(({ status }) => status === "completed").length;
  const warned = members.filter(({ warnings }) => warnings.length > 0).length;
  const facts = `Sweep: ${completed} of ${members.length} runs completed${warned ? ` · ${warned} with warnings` : ""}`;
  const header = ["run", ...keys, "status", "t", "steps", "wall seconds"];
  const rows = members.map((member, index) => memberRow(member, lines[index].colour));
  showPage(
    element("p", { className: "facts" }, facts),
    outdatedNotice(members),
    results.length > 0 && parameters.length > 0 && resultsSection(sweep),
    shapes.some(({ frame }) => frame.contour.drop) && shapesSection(sweep, shared),
    section("Runs", element("div", { className: "card" }, table(header, rows), othersNote(sweep.others))),
    seriesSection(sweep, shared),
  );
}

showSweep(/** @type {SweepPage} */ (pageData()));
