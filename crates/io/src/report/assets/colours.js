// Colours for lines and for values.

/** @typedef {number[][]} ColourMap 256 colours, as red, green and blue. */
/** @typedef {Quantity & {map: ColourMap}} ColourScale */

const INK = "#1d2733";
const FAINT = "#5d6b7a";
const RULE = "#e6eaef";
const CLEAN_INTERFACE = [74, 139, 201];
const SOLID = [184, 188, 194];

const PALETTE = [
  "#1f66b0", "#e0731d", "#23956b", "#c73e5a", "#7d5bb8",
  "#2aa7c4", "#8c6239", "#d873b6", "#98a022", "#5d6b7a",
];

/** @param {string[]} stops Evenly spaced, as rrggbb. @returns {ColourMap} */
function colourMap(stops) {
  const colours = stops.map((stop) => [0, 2, 4].map((at) => parseInt(stop.slice(at, at + 2), 16)));
  return Array.from({ length: 256 }, (_, index) => {
    const place = (index / 255) * (colours.length - 1);
    const below = Math.min(Math.floor(place), colours.length - 2);
    const [from, to] = [colours[below], colours[below + 1]];
    return from.map((channel, at) => Math.round(channel + (place - below) * (to[at] - channel)));
  });
}

// Lightness is monotonic in each, so they also read in grey. The coverage is never near white,
// and the fields are never near black, so that lines show on them.
const COVERAGE_MAP = colourMap(["251a86", "6d1fa3", "b03590", "e0635f", "f79b3a", "f2cf2c"]);
const SPEED_MAP = colourMap(["f8fcf4", "cdebd3", "8dd2ca", "52abd0", "3279bb"]);
const PRESSURE_MAP = colourMap(["fffaee", "fde0ae", "f9b173", "ea7c54", "c34a47"]);
const CONCENTRATION_MAP = colourMap(["fdfde8", "dcefad", "a2d687", "5bb36c", "278556"]);
const RESULT_MAP = colourMap(["1d2f6f", "24699b", "35a191", "94cc6b", "f5ea8c"]);
/** For more lines than the palette holds. */
const LINE_MAP = colourMap(["4b1d91", "1f66b0", "23956b", "b0a010", "e0731d", "b3203c"]);
/** For the outlines of a refined grid's levels, from 1. They repeat after the eighth. */
const LEVEL_COLOURS = ["8c6239", "23956b", "7d5bb8", "e0731d", "c2185b", "0f7f99", "7f8711", "d873b6"];

/** @param {ColourScale} scale @param {number} value @returns {number[]} */
function colourAt(scale, value) {
  return scale.map[clamp(Math.round(255 * shareOf(scale, value)), 0, 255) || 0];
}

/** @param {number[]} colour As #rrggbb. */
function cssColour(colour) {
  return `#${colour.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}

/** @param {string} colour As #rrggbb. A pale shade of it. */
function tint(colour) {
  return cssColour(colourMap([colour.slice(1), "ffffff"])[185]);
}

/** @param {number} index @param {number} count The colour of one line among `count`. */
function lineColour(index, count = 0) {
  if (count <= PALETTE.length) return PALETTE[index % PALETTE.length];
  return cssColour(LINE_MAP[Math.round((255 * index) / (count - 1))]);
}
