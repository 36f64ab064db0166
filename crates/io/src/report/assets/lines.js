// A drawing of lines on one pair of axes, and the card that shows it.

/**
 * @typedef {object} ChartAxis See chart.rs.
 * @property {string} name
 * @property {number} least_span
 * @property {ScaleKind} scale
 * @property {string[]} [categories] The names of the values 0, 1, 2 and so on.
 * @property {Span | null} [span] What it must show, if not the lines' values.
 */
/**
 * @typedef {object} Drawing
 * @property {string} name Of its files.
 * @property {Line[]} lines
 * @property {ChartAxis} across
 * @property {ChartAxis} up
 * @property {() => Rows} rows
 * @property {string} [legendTitle]
 * @property {boolean} [hasLegendElsewhere] On the page; a file always has its own.
 * @property {string} [caption]
 * @property {number} [height] On the page.
 * @property {boolean} [isToScale] Whether a unit is as long across as up.
 * @property {ColourScale | null} [colourBar]
 * @property {(plot: Plot) => void} [underlay]
 */

const CHART_HEIGHT = 260;
const LEAST_CHART_HEIGHT = 200;
const MAX_LEGEND_ENTRIES = { screen: 12, print: 64 };
/** The room beyond the data, as a share of their span. */
const AXIS_MARGIN = 0.06;

/** @param {string} name @returns {ChartAxis} */
function linearAxis(name) {
  return { name, least_span: 0, scale: "linear" };
}

/** @param {Line[]} lines @returns {number[][]} Their values, and the ends of their error bars. */
function heightsOf(lines) {
  return lines.flatMap(({ y, errors, marks }) => {
    if (marks === "crosses") return [];
    return errors ? [y, ...[-1, 1].map((sign) => y.map((value, index) => value + sign * errors[index]))] : [y];
  });
}

/** @param {ChartAxis} axis @param {number[][]} values @param {number} margin @returns {Quantity} */
function fitAxis({ name, least_span, scale, categories, span }, values, margin) {
  if (categories) return { label: name, categories, span: [-0.5, categories.length - 0.5] };
  if (scale !== "log") return { label: name, scale, span: drawable(span ?? spanOf(values), margin, least_span) };
  const [min, max] = drawable(spanOf(values.map((array) => array.map(Math.log10))), margin);
  return { label: name, scale, span: [10 ** min, 10 ** max] };
}

/** @param {Drawing} drawing @param {boolean} isPrint @returns {Legend} */
function legendOf({ lines, legendTitle = "", hasLegendElsewhere, up }, isPrint) {
  const named = lines.filter(({ label, marks }) => label && label !== up.name && marks !== "hidden");
  const most = MAX_LEGEND_ENTRIES[isPrint ? "print" : "screen"];
  if (!isPrint && (hasLegendElsewhere || named.length > most)) return { title: "", lines: [] };
  const title = named.length > most ? `${legendTitle} (the first ${most} of ${named.length})` : legendTitle;
  return { title, lines: named.slice(0, most) };
}

/** @param {Sheet} sheet @param {Drawing} drawing @returns {Plot} */
function drawLines({ width, medium, open }, drawing) {
  const { lines, colourBar, isToScale } = drawing;
  const hasEdgeRoom = isToScale || lines.some(({ marks }) => marks !== "line");
  const across = fitAxis(drawing.across, lines.map(({ x }) => x), hasEdgeRoom ? AXIS_MARGIN : 0);
  const up = fitAxis(drawing.up, heightsOf(lines), AXIS_MARGIN);

  const margin = { ...MARGIN, left: Math.max(MARGIN.left, widestCategory(up) + 30) };
  const extra = uprightRoom(across, innerArea(width, 0, Boolean(colourBar), margin).width);
  const legend = layOutLegend(legendOf(drawing, medium.isPrint), width);
  // On the page the legend takes its room from the plot, so that the card holds still.
  const onPage = Math.max((drawing.height ?? CHART_HEIGHT) - legend.height, LEAST_CHART_HEIGHT);
  const height = medium.isPrint ? CHART_HEIGHT : onPage;
  const area = innerArea(width, height, Boolean(colourBar), margin);
  if (isToScale) {
    const unit = Math.max(extent(across.span) / area.width, extent(up.span) / area.height);
    [across.span, up.span] = [widened(across.span, unit * area.width), widened(up.span, unit * area.height)];
  }

  const plot = makePlot(open(Math.ceil(height + extra + legend.height)), area, across, up);
  drawing.underlay?.(plot);
  drawAxes(plot, !drawing.underlay);
  for (const line of lines) drawLine(plot, placed(line, up));
  if (colourBar) drawColourBar(plot.pen, area, colourBar);
  legend.draw(plot.pen, height + extra);
  return plot;
}

/** @param {Line} line @param {Quantity} up A cross without a value stands on the horizontal axis. */
function placed(line, up) {
  return line.marks === "crosses" ? { ...line, y: line.y.map((y) => (Number.isNaN(y) ? up.span[0] : y)) } : line;
}

/** @param {Plot} plot @param {Line[]} lines @param {number} x @param {number} y A pixel. */
function nearestPoint(plot, lines, x, y) {
  /** @type {{distance: number, line: Line, index: number} | null} */
  let nearest = null;
  for (const line of lines.map((line) => placed(line, plot.up))) {
    for (const [index, value] of line.x.entries()) {
      const distance = Math.hypot(plot.x(value) - x, plot.y(line.y[index]) - y);
      if (distance < (nearest?.distance ?? 40)) nearest = { distance, line, index };
    }
  }
  return nearest;
}

/**
 * Has the pointer tell the values of the nearest point.
 * @param {HTMLCanvasElement} canvas @param {HTMLElement} readout @param {Plot} plot @param {Line[]} lines
 */
function followPointer(canvas, readout, plot, lines) {
  canvas.onpointerleave = () => (readout.hidden = true);
  canvas.onpointermove = ({ offsetX, offsetY }) => {
    const nearest = nearestPoint(plot, lines, offsetX, offsetY);
    readout.hidden = !nearest;
    if (!nearest) return;
    const { line, index } = nearest;
    const [x, y] = [line.x[index], line.y[index]];
    const numbers = `${line.label}: ${formatNumber(y, 5)}\n${plot.across.label} = ${formatNumber(x)}`;
    readout.textContent = line.readouts?.[index] ?? numbers;
    readout.style.left = "0";
    readout.style.left = `${clamp(plot.x(x), 0, canvas.clientWidth - readout.offsetWidth)}px`;
    readout.style.top = `${canvas.offsetTop + plot.y(y) - readout.offsetHeight - 8}px`;
  };
}

/**
 * A card that can be given a drawing, and later another. Where a least span flattens the lines, it
 * offers to magnify them.
 * @param {string} title @param {Child[]} controls
 * @returns {{node: HTMLElement, draw: (drawing: Drawing) => void}}
 */
function lineCard(title, controls = []) {
  const [canvas, readout] = [figure(title), element("div", { className: "readout", hidden: true })];
  /** @type {Drawing} */
  let given;
  const magnify = checkbox("magnify", false, () => draw(given));
  const variation = element("span");
  const flatness = element("p", { className: "note", hidden: true }, variation, magnify.label);
  const shown = () => (magnify.input.checked ? { ...given, up: { ...given.up, least_span: 0 } } : given);

  /** @param {Drawing} drawing */
  function draw(drawing) {
    given = drawing;
    const span = drawing.up.span ?? spanOf(heightsOf(drawing.lines)) ?? [0, 0];
    const isFlattened = drawing.up.scale === "linear" && extent(span) < drawing.up.least_span / 2;
    flatness.hidden = !(isFlattened && isResolved(span));
    if (flatness.hidden) magnify.input.checked = false;
    variation.textContent = `Varies by only ${formatNumber(extent(span), 2)}. `;
    followPointer(canvas, readout, drawLines(screenSheet(canvas), shown()), drawing.lines);
  }
  const downloads = downloadButtons(() => ({ ...given, draw: (sheet) => drawLines(sheet, shown()) }));
  return { node: card(title, [...controls, downloads], canvas, readout, flatness), draw };
}

/**
 * The points of some lines, each with the values that tell its line from the others.
 * @param {string[]} header @param {Line[]} lines @param {(line: Line) => Rows[0]} labelsOf @returns {Rows}
 */
function pointRows(header, lines, labelsOf) {
  const rows = lines.flatMap((line) => {
    // A row without numbers parts two pieces of a line.
    const points = line.x.map((x, index) => (Number.isFinite(line.y[index]) ? [x, line.y[index]] : [null, null]));
    if (points.at(-1)?.[0] === null) points.pop();
    return points.map((point) => [...labelsOf(line), ...point]);
  });
  return [header, ...rows];
}
