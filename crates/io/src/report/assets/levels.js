// The outlines of a refined grid's levels, and their legend.

/** @typedef {{lines: [Packed, Packed], edges: [string, string][]}} PackedLevels See levels.rs. */
/** @typedef {{axis: number, place: number, ends: number[]}} LevelEdge It lies across `axis`, and its ends are along the other. */

/** An edge within this share of the domain from a mirror lies on it. */
const ON_MIRROR = 1e-9;

/** @param {PackedLevels} packed @returns {LevelEdge[][]} The edges of each level, from 1. */
function readLevels(packed) {
  const lines = packed.lines.map(unpack);
  return packed.edges.map((outline) => {
    return outline.flatMap((digits, axis) => {
      const numbers = unpackIntegers(digits);
      const count = Math.floor(numbers.length / 3);
      return numbers.slice(0, count).map((line, edge) => {
        const ends = [0, 1].map((end) => lines[1 - axis][numbers[count + 2 * edge + end]]);
        return { axis, place: lines[axis][line], ends };
      });
    });
  });
}

/** @param {number} level From 1. */
function levelColour(level) {
  return `#${LEVEL_COLOURS[(level - 1) % LEVEL_COLOURS.length]}`;
}

/** @param {Sheet} sheet @param {number} count @returns {Sheet} It has the legend of that many levels below its picture. */
function withLevelLegend(sheet, count) {
  /** @type {Line[]} */
  const lines = Array.from({ length: count }, (_, index) => {
    return { label: `level ${index + 1}`, colour: levelColour(index + 1), style: 0, marks: "line", x: [], y: [] };
  });
  const legend = layOutLegend({ title: "", lines }, sheet.width);
  /** @param {number} height */
  const open = (height) => {
    const pen = sheet.open(height + legend.height);
    legend.draw(pen, height);
    return pen;
  };
  return { ...sheet, open };
}

/**
 * Draws the outlines and their images. An edge on a mirror is none, since the level goes on in the image.
 * @param {Plane} plane @param {Space} space @param {Frame} frame
 */
function drawLevels({ pen, area, pixel }, space, { levels }) {
  /** @param {LevelEdge} edge */
  const isOnMirror = ({ axis, place }) => {
    const mirror = space.planes[axis];
    return mirror !== null && Math.abs(place - mirror) < ON_MIRROR * extent(space.axes[axis].range);
  };
  const images = space.images.filter((image) => !image[2]);
  pen.clipped(area, () => {
    levels.forEach((edges, index) => {
      const points = edges.filter((edge) => !isOnMirror(edge)).flatMap(({ axis, place, ends }) => {
        return [...ends.map((end) => (axis ? [end, place] : [place, end])), [NaN, NaN]];
      });
      const pixels = images.flatMap((image) => points.map((point) => pixel(reflect(space, image, point))));
      pen.stroke(pixels, { colour: levelColour(index + 1), width: pen.medium.isPrint ? 0.7 : 1.2 });
    });
  });
}
