// Building the page. Strings only ever become text nodes, so a user's text is never markup.

/** @typedef {Node | string | null | false} Child Nothing is added for null and false. */

/** @type {(() => void)[]} What draws the figures, once they have their size and when it changes. */
const painters = [];

/**
 * What the page or the browser is known to have.
 * @template Value @param {Value | null} value @param {string} name @returns {Value}
 */
function required(value, name) {
  if (value === null) throw new Error(`The report needs ${name}.`);
  return value;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  for (const child of children) if (child) node.append(child);
  return node;
}

/** @param {string} title @param {...Child} children */
function section(title, ...children) {
  return element("section", {}, element("h2", {}, title), ...children);
}

/** @param {string} title @param {Child[]} controls @param {...Child} children */
function card(title, controls, ...children) {
  const header = element("header", {}, element("h3", {}, title), ...controls);
  return element("div", { className: "card" }, header, ...children);
}

/** @param {string} description */
function figure(description) {
  return element("canvas", { role: "img", ariaLabel: description });
}

/** @param {string} text */
function note(text) {
  return element("p", { className: "note" }, text);
}

/** @param {string} status */
function statusBadge(status) {
  const kind = status === "completed" || status === "failed" ? status : "";
  return element("span", { className: `status ${kind}` }, status);
}

/** @param {string} colour */
function swatch(colour) {
  const node = element("span", { className: "swatch" });
  node.style.background = colour;
  return node;
}

/** @param {{label: string, colour: string}[]} entries */
function legend(entries) {
  const items = entries.map(({ label, colour }) => element("span", {}, swatch(colour), label));
  return element("div", { className: "legend" }, ...items);
}

/** @param {string[]} header @param {Child[][]} rows */
function table(header, rows) {
  const head = element("tr", {}, ...header.map((name) => element("th", {}, name)));
  const body = rows.map((row) => element("tr", {}, ...row.map((cell) => element("td", {}, cell))));
  return element("div", { className: "scroll" }, element("table", {}, head, ...body));
}

/** @param {string} description @param {string[]} options @param {() => void} onchange */
function menu(description, options, onchange) {
  const entries = options.map((option) => element("option", {}, option));
  return element("select", { ariaLabel: description, title: description, onchange }, ...entries);
}

/** @param {string} text @param {boolean} checked @param {() => void} onchange */
function checkbox(text, checked, onchange) {
  const input = element("input", { type: "checkbox", checked, onchange });
  return { input, label: element("label", {}, input, ` ${text}`) };
}

/** @param {HTMLElement} node @param {(from: PointerEvent, to: PointerEvent) => unknown} onMove Called for each step of a drag. */
function followDrags(node, onMove) {
  /** @type {PointerEvent | null} */
  let last = null;
  node.onpointerdown = (event) => {
    node.setPointerCapture(event.pointerId);
    last = event;
  };
  node.onpointerup = node.onpointercancel = () => (last = null);
  node.onpointermove = (event) => {
    if (!last) return;
    onMove(last, event);
    last = event;
  };
}

/** @returns {unknown} The data that the page was written with. */
function pageData() {
  return JSON.parse(required(document.getElementById("data"), "its data").textContent);
}

/**
 * Adds the parts below the title, and draws their figures.
 * @param {...Child} parts
 */
function showPage(...parts) {
  required(document.querySelector("main"), "a main element").append(element("div", {}, ...parts));
  const paint = () => {
    for (const painter of painters) painter();
  };
  addEventListener("resize", paint);
  paint();
}
