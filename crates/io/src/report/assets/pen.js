// What a figure is drawn with, and the pen for a canvas. One function draws a figure on the screen,
// in a PNG file and in an SVG file. Lengths are CSS pixels.

/** @typedef {{left: number, top: number, width: number, height: number}} Area */
/** @typedef {{colour: string, width?: number, dashes?: number[]}} Stroke Colours are #rrggbb or #rrggbbaa. */
/** @typedef {{align: "left" | "center" | "right", colour: string, upright: boolean, size: number}} Lettering */
/** @typedef {{isPrint: boolean, density: number, frame: string, title: string}} Medium `density` is pixels of an image per unit of length. */
/**
 * @typedef {object} Pen
 * @property {Medium} medium
 * @property {(points: number[][], stroke: Stroke) => void} stroke With a gap at each point that is not finite.
 * @property {(corners: number[][], colour: string) => void} fill Such gaps part its outlines. One that runs the other way round is a hole.
 * @property {(text: string, x: number, y: number, lettering: Lettering) => void} text `y` is its middle.
 * @property {(image: ImageData, area: Area) => void} image Scaled to fill the area.
 * @property {(area: Area, draw: () => void) => void} clipped
 */
/** @typedef {{width: number, medium: Medium, open: (height: number) => Pen}} Sheet A figure chooses its height, and gets a pen. */

const FONT = "Helvetica, Arial, sans-serif";
const FONT_SIZE = 12;
/** As shares of the font's size: the baseline below the middle, and an exponent's size and rise. */
const BASELINE = 0.35;
const EXPONENT = { size: 0.75, rise: 0.4 };

/** @param {HTMLCanvasElement} canvas */
function contextOf(canvas) {
  return required(canvas.getContext("2d"), "a browser that draws on a canvas");
}

const RULER = contextOf(element("canvas"));

/**
 * Few fonts have all the raised digits, so exponents are set in small ordinary ones.
 * @param {string} text @returns {{text: string, isRaised: boolean}[]}
 */
function textRuns(text) {
  const runs = text.split(/([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)/).map((run, index) => {
    return index % 2 ? { text: run.normalize("NFKC"), isRaised: true } : { text: run, isRaised: false };
  });
  return runs.filter((run) => run.text);
}

/** @param {string} text */
function textWidth(text, size = FONT_SIZE) {
  RULER.font = `${size}px ${FONT}`;
  const widths = textRuns(text).map((run) => RULER.measureText(run.text).width * (run.isRaised ? EXPONENT.size : 1));
  return widths.reduce((sum, width) => sum + width, 0);
}

/** @param {number[][]} points @returns {number[][][]} The stretches between gaps. A lone point is a dot. */
function stretches(points) {
  /** @type {number[][][]} */
  const found = [[]];
  for (const point of points) {
    if (Number.isFinite(point[0] + point[1])) found[found.length - 1].push(point);
    else found.push([]);
  }
  const drawn = found.filter(({ length }) => length);
  return drawn.map((line) => (line.length > 1 ? line : [line[0], [line[0][0] + 0.02, line[0][1]]]));
}

/** @param {ImageData} image */
function canvasOf(image) {
  const canvas = element("canvas", { width: image.width, height: image.height });
  contextOf(canvas).putImageData(image, 0, 0);
  return canvas;
}

/**
 * Clears a canvas and gives it this size.
 * @param {HTMLCanvasElement} canvas @param {number} width @param {number} height @param {Medium} medium
 * @returns {Pen}
 */
function canvasPen(canvas, width, height, medium) {
  canvas.width = Math.round(width * medium.density);
  canvas.height = Math.round(height * medium.density);
  const context = contextOf(canvas);
  context.scale(medium.density, medium.density);
  context.lineJoin = "round";
  /** @param {number[][][]} lines */
  const trace = (lines) => {
    context.beginPath();
    for (const line of lines) {
      for (const [index, [x, y]] of line.entries()) context[index ? "lineTo" : "moveTo"](x, y);
    }
  };
  return {
    medium,
    stroke(points, { colour, width = 1, dashes = [] }) {
      trace(stretches(points));
      Object.assign(context, { strokeStyle: colour, lineWidth: width, lineCap: dashes.length ? "butt" : "round" });
      context.setLineDash(dashes);
      context.stroke();
    },
    fill(corners, colour) {
      trace(stretches(corners));
      context.fillStyle = colour;
      context.fill();
    },
    text(text, x, y, { align, colour, upright, size }) {
      context.save();
      context.translate(x, y);
      if (upright) context.rotate(-Math.PI / 2);
      context.fillStyle = colour;
      let start = -textWidth(text, size) * { left: 0, center: 0.5, right: 1 }[align];
      for (const run of textRuns(text)) {
        context.font = `${size * (run.isRaised ? EXPONENT.size : 1)}px ${FONT}`;
        context.fillText(run.text, start, size * (BASELINE - (run.isRaised ? EXPONENT.rise : 0)));
        start += context.measureText(run.text).width;
      }
      context.restore();
    },
    image(image, { left, top, width, height }) {
      context.drawImage(canvasOf(image), left, top, width, height);
    },
    clipped(area, draw) {
      context.save();
      trace([cornersOf(area)]);
      context.clip();
      draw();
      context.restore();
    },
  };
}

/** @param {HTMLCanvasElement} canvas On the page. @returns {Sheet} */
function screenSheet(canvas) {
  const medium = { isPrint: false, density: Math.max(devicePixelRatio, 1), frame: FAINT, title: INK };
  const width = canvas.clientWidth || 1;
  /** @param {number} height */
  const open = (height) => {
    canvas.style.height = `${height}px`;
    return canvasPen(canvas, width, height, medium);
  };
  return { width, medium, open };
}

/** @param {Area} area */
function cornersOf({ left, top, width, height }) {
  return [[left, top], [left + width, top], [left + width, top + height], [left, top + height]];
}

/** @param {Pen} pen @param {number[][]} corners @param {Stroke} stroke */
function strokeAround(pen, corners, stroke) {
  pen.stroke([...corners, corners[0]], stroke);
}

/**
 * A text that is longer than `room` is set smaller.
 * @param {Pen} pen @param {string} text @param {number} x @param {number} y
 * @param {Partial<Lettering> & {room?: number}} style
 */
function drawText(pen, text, x, y, { align = "center", colour = pen.medium.frame, upright = false, room } = {}) {
  const size = FONT_SIZE * (room ? Math.min(room / textWidth(text), 1) : 1);
  pen.text(text, x, y, { align, colour, upright, size });
}

/** @param {string} text @param {number} room It loses its middle until it fits. */
function shortened(text, room) {
  const letters = [...text];
  let short = text;
  for (let kept = Math.min(letters.length >> 1, 60); kept > 1 && textWidth(short) > room; kept--) {
    short = `${letters.slice(0, kept).join("")}…${letters.slice(-kept).join("")}`;
  }
  return short;
}
