// The pen that writes SVG 1.1, with every style as an attribute so that any editor reads it.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
const XLINK_NAMESPACE = "http://www.w3.org/1999/xlink";

/** @param {Element} parent @param {string} tag @param {Record<string, string | number>} attributes */
function addSvg(parent, tag, attributes = {}) {
  const node = parent.ownerDocument.createElementNS(SVG_NAMESPACE, tag);
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, typeof value === "number" ? hundredths(value) : value);
  }
  return parent.appendChild(node);
}

/** @param {number} value */
function hundredths(value) {
  return String(Math.round(100 * value) / 100);
}

/** @param {number[][][]} lines */
function pathData(lines) {
  return lines.map((line) => `M${line.map(([x, y]) => `${hundredths(x)},${hundredths(y)}`).join(" ")}`).join("");
}

/** @param {"fill" | "stroke"} part @param {string} colour SVG 1.1 has no colours with an opacity. */
function paint(part, colour) {
  const opacity = colour.length > 7 ? { [`${part}-opacity`]: parseInt(colour.slice(7), 16) / 255 } : {};
  return { [part]: colour.slice(0, 7), ...opacity };
}

/** @param {Area} area */
function placement({ left, top, width, height }) {
  return { x: left, y: top, width, height };
}

/** @param {Element} root An empty `svg` element. @param {Medium} medium @returns {Pen} */
function svgPen(root, medium) {
  let parent = addSvg(root, "g", { fill: "none", "stroke-linejoin": "round", "font-family": FONT });
  let clips = 0;
  return {
    medium,
    stroke(points, { colour, width = 1, dashes = [] }) {
      const d = pathData(stretches(points));
      if (!d) return;
      const path = addSvg(parent, "path", { d, ...paint("stroke", colour), "stroke-width": width });
      if (dashes.length) path.setAttribute("stroke-dasharray", dashes.join(" "));
      else path.setAttribute("stroke-linecap", "round");
    },
    fill(corners, colour) {
      addSvg(parent, "path", { d: `${pathData(stretches(corners))}Z`, ...paint("fill", colour) });
    },
    text(text, x, y, { align, colour, upright, size }) {
      const node = addSvg(parent, "text", {
        transform: `translate(${hundredths(x)} ${hundredths(y)})${upright ? " rotate(-90)" : ""}`,
        y: BASELINE * size,
        "font-size": size,
        "text-anchor": { left: "start", center: "middle", right: "end" }[align],
        ...paint("fill", colour),
      });
      let level = 0;
      for (const run of textRuns(text)) {
        const [wanted, share] = run.isRaised ? [-EXPONENT.rise * size, EXPONENT.size] : [0, 1];
        const holder = wanted === level ? node : addSvg(node, "tspan", { dy: wanted - level, "font-size": share * size });
        // XML allows no control characters.
        holder.append(run.text.replace(/\p{Cc}/gu, " "));
        level = wanted;
      }
    },
    image(image, area) {
      const node = addSvg(parent, "image", { ...placement(area), preserveAspectRatio: "none" });
      node.setAttributeNS(XLINK_NAMESPACE, "xlink:href", canvasOf(image).toDataURL());
    },
    clipped(area, draw) {
      const [outer, id] = [parent, `clip${clips++}`];
      addSvg(addSvg(outer, "clipPath", { id }), "rect", placement(area));
      parent = addSvg(outer, "g", { "clip-path": `url(#${id})` });
      draw();
      parent = outer;
    },
  };
}
