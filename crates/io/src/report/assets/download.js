// Saving a figure as SVG or PNG, one column of a journal wide, and its numbers as CSV.

/** @typedef {(string | number | null)[][]} Rows The first is the header. */
/**
 * @typedef {object} Figure
 * @property {string} name Of its files.
 * @property {(sheet: Sheet) => unknown} draw
 * @property {() => Rows} rows
 * @property {string} [caption] What the page says beside it, and a file must say itself.
 */

/** A figure of 360 pixels on 85 mm has text of 8 points. */
const PRINT_WIDTH = 360;
const PRINT_MILLIMETRES = 85;
const PRINT_DPI = 600;
const CAPTION_HEIGHT = 18;

/** @type {Medium} */
const PRINT = {
  isPrint: true,
  density: (PRINT_DPI * PRINT_MILLIMETRES) / 25.4 / PRINT_WIDTH,
  frame: "#000000",
  title: "#000000",
};

/** The signature and the header of a PNG file take this many bytes. */
const PNG_HEADER_BYTES = 33;
/** The chunk pHYs, with its length and checksum: 23622 pixels per metre each way, or PRINT_DPI. */
const PNG_RESOLUTION = [0, 0, 0, 9, 112, 72, 89, 115, 0, 0, 92, 70, 0, 0, 92, 70, 1, 20, 148, 67, 65];

/** @param {Figure} figure @param {(height: number) => Pen} makePen */
function printFigure({ draw, caption }, makePen) {
  /** @param {number} height */
  const open = (height) => {
    const whole = { left: 0, top: 0, width: PRINT_WIDTH, height: height + (caption ? CAPTION_HEIGHT : 0) };
    const pen = makePen(whole.height);
    // Past the edges, which may fall within a pixel.
    pen.fill(cornersOf({ ...whole, width: whole.width + 1, height: whole.height + 1 }), "#ffffff");
    if (caption) drawText(pen, caption, PRINT_WIDTH - MARGIN.right, height + CAPTION_HEIGHT / 2 - 1, { align: "right", room: PRINT_WIDTH - 20 });
    return pen;
  };
  draw({ width: PRINT_WIDTH, medium: PRINT, open });
}

/** @param {Figure} figure */
function svgFile(figure) {
  // In a document of its own, which does not try to load the images.
  const root = document.implementation.createDocument(SVG_NAMESPACE, "svg").documentElement;
  printFigure(figure, (height) => {
    root.setAttribute("width", `${PRINT_MILLIMETRES}mm`);
    root.setAttribute("height", `${hundredths((height * PRINT_MILLIMETRES) / PRINT_WIDTH)}mm`);
    root.setAttribute("viewBox", `0 0 ${PRINT_WIDTH} ${height}`);
    return svgPen(root, PRINT);
  });
  const text = `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(root)}\n`;
  return new Blob([text], { type: "image/svg+xml" });
}

/** @param {Figure} figure */
function pngFile(figure) {
  const canvas = element("canvas");
  printFigure(figure, (height) => canvasPen(canvas, PRINT_WIDTH, height, PRINT));
  const bytes = Uint8Array.from(atob(canvas.toDataURL().split(",")[1]), (letter) => letter.charCodeAt(0));
  const parts = [bytes.slice(0, PNG_HEADER_BYTES), new Uint8Array(PNG_RESOLUTION), bytes.slice(PNG_HEADER_BYTES)];
  return new Blob(parts, { type: "image/png" });
}

/** @param {string | number | null} value As in summary.csv, text that looks like a formula gets an apostrophe. */
function csvField(value) {
  if (typeof value !== "string") return Number.isFinite(value) ? String(value) : "";
  const text = /^\s*[=+\-@]/.test(value) && !Number.isFinite(Number(value)) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** @param {Figure} figure */
function csvFile({ rows }) {
  return new Blob(rows().map((row) => `${row.map(csvField).join(",")}\n`), { type: "text/csv" });
}

/** @param {() => Figure} current The figure as it is shown at the time of a click. */
function downloadButtons(current) {
  const buttons = Object.entries({ svg: svgFile, png: pngFile, csv: csvFile }).map(([ending, make]) => {
    const onclick = () => {
      const figure = current();
      const name = figure.name.toLowerCase().replace(/[^a-z0-9.=-]+/g, "_").replace(/^[_.]+|_$/g, "") || "figure";
      const href = URL.createObjectURL(make(figure));
      element("a", { href, download: `${name}.${ending}` }).click();
      // Some browsers read the file only after asking where to save it.
      setTimeout(() => URL.revokeObjectURL(href), 600_000);
    };
    return element("button", { title: `Download as ${ending.toUpperCase()}`, onclick }, ending.toUpperCase());
  });
  return element("span", { className: "downloads" }, ...buttons);
}
