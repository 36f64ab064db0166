// The members of a sweep, and the values of its keys along an axis.

/**
 * @typedef {object} Member See sweep/member.rs.
 * @property {string} directory
 * @property {string[]} values
 * @property {string | null} status
 * @property {string | null} error
 * @property {number | null} t
 * @property {number | null} steps
 * @property {number | null} wall_seconds
 * @property {string[]} warnings
 * @property {boolean} has_report
 */
/** @typedef {{axis: ChartAxis, last: Numbers, ranges: (Span | null)[] | null}} Column See sweep/results.rs. */
/**
 * @typedef {object} SweepPage See sweep/mod.rs.
 * @property {string} title
 * @property {string[]} keys
 * @property {number[][]} parameters
 * @property {Member[]} members
 * @property {string[]} others
 * @property {Column[]} results
 * @property {Shape[]} shapes
 * @property {PackedSolids[]} [solids]
 * @property {Chart[]} series
 */
/** @typedef {{axis: ChartAxis, values: number[]}} Result A value for each member; NaN if it has none. */

/** @type {{label: string, statuses: string[], marks: Marks, style: number, colour: string}[]} */
const DOUBTFUL = [
  { label: "unfinished", statuses: ["running", "interrupted"], marks: "open_markers", style: 0, colour: FAINT },
  { label: "outdated", statuses: ["outdated"], marks: "open_markers", style: 1, colour: INK },
  { label: "failed", statuses: ["failed"], marks: "crosses", style: 0, colour: "#c9382c" },
];

/** @param {Member} member Its values, and its status unless it is a sound result. */
function memberLabel({ directory, values, status }) {
  return (values.join(", ") || directory) + (status === "completed" ? "" : ` (${status ?? "not started"})`);
}

/** @param {string[]} values @returns {number[] | null} If all are numbers. */
function asNumbers(values) {
  const numbers = values.map((value) => (value.trim() ? Number(value.replaceAll("_", "")) : NaN));
  return numbers.every(Number.isFinite) ? numbers : null;
}

/** @param {Member[]} members @param {number} key Its values, each once: numbers by size, others as listed. */
function distinctValues(members, key) {
  const values = [...new Set(members.map((member) => member.values[key]))];
  const numbers = asNumbers(values);
  return numbers ? [...values.keys()].sort((a, b) => numbers[a] - numbers[b]).map((index) => values[index]) : values;
}

/** @param {number[]} sorted Whether they span a factor of 8, and are spaced more evenly in their logarithms. */
function callsForLog(sorted) {
  const ratio = sorted[sorted.length - 1] / sorted[0];
  if (!(sorted[0] > 0 && ratio >= 8)) return false;
  /** @param {number[]} values The widest gap's share of the whole. */
  const unevenness = (values) => {
    return Math.max(...values.slice(1).map((value, index) => value - values[index])) / (values[values.length - 1] - values[0]);
  };
  return sorted.length === 2 ? ratio >= 100 : unevenness(sorted.map(Math.log)) < unevenness(sorted);
}

/**
 * An axis with a place for each of a key's values, and each member's place.
 * @param {SweepPage} sweep @param {number} key @returns {Result}
 */
function categoriesOf({ keys, members }, key) {
  const categories = distinctValues(members, key);
  return { axis: { ...linearAxis(keys[key]), categories }, values: members.map(({ values }) => categories.indexOf(values[key])) };
}

/** @param {SweepPage} sweep @param {number} key The numbers of the parameters that it is not part of. */
function otherParameters({ parameters }, key) {
  return parameters.filter((keys) => !keys.includes(key));
}

/**
 * What the pointer tells of a member.
 * @param {SweepPage} sweep @param {Result} result @param {number} number
 */
function memberReadout({ keys, members }, { axis, values }, number) {
  const { status, values: settings } = members[number];
  const lines = [`${axis.name}: ${formatNumber(values[number], 5)}`, ...keys.map((key, index) => `${key} = ${settings[index]}`)];
  return [...lines, ...(status === "completed" ? [] : [status])].join("\n");
}

/**
 * A line of marks for each kind of member that has no sound result.
 * @param {Member[]} members @param {number[]} shown Their numbers.
 * @param {(numbers: number[]) => Pick<Line, "x" | "y" | "readouts">} pointsOf @returns {Line[]}
 */
function doubtfulLines(members, shown, pointsOf) {
  return DOUBTFUL.flatMap(({ statuses, ...look }) => {
    const numbers = shown.filter((number) => statuses.includes(members[number].status ?? ""));
    return numbers.length ? [{ ...look, ...pointsOf(numbers) }] : [];
  });
}

/** @param {SweepPage} sweep @param {Result} result @param {number[]} shown Members' numbers. @returns {Rows} */
function resultRows({ keys, members }, { axis, values }, shown) {
  const rows = shown.map((number) => [...members[number].values, members[number].status, values[number]]);
  return [[...keys, "status", axis.name], ...rows];
}
