// The span of an axis, and its ticks.

/** @typedef {"linear" | "count" | "log"} ScaleKind See chart.rs. */
/**
 * @typedef {object} Quantity What an axis or a colour bar shows.
 * @property {Span} span
 * @property {string} label
 * @property {ScaleKind} [scale] Linear unless given.
 * @property {string[]} [categories] The names of the values 0, 1, 2 and so on.
 */
/** @typedef {{label: string, ticks: {value: number, text: string}[]}} Scale */

/** @param {Span} span Whether it is wider than rounding error. */
function isResolved(span) {
  return extent(span) > 1e-11 * Math.max(Math.abs(span[0]), Math.abs(span[1]));
}

/** @param {Span} span @param {number} size @returns {Span} Of that size, with the same middle. */
function widened([min, max], size) {
  return [(min + max - size) / 2, (min + max + size) / 2];
}

/**
 * A span that an axis can show: at least `least`, wider than rounding error, and with a margin at
 * each end. It is not widened below zero for values that are not.
 * @param {Span | null} span @param {number} margin A fraction of the span. @returns {Span}
 */
function drawable(span, margin = 0, least = 0) {
  if (!span) return [0, 1];
  const fitted = Math.max(extent(span), least);
  const size = isResolved(widened(span, fitted)) ? fitted : 0.1 * Math.abs(span[0]) || 1;
  const [min, max] = size > extent(span) ? widened(span, size) : span;
  return span[0] >= 0 && min < 0 ? [-margin * size, (1 + margin) * size] : [min - margin * size, max + margin * size];
}

/** @param {Quantity} quantity @param {number} value Its place along the span, from 0 to 1. */
function shareOf({ span: [min, max], scale }, value) {
  if (scale !== "log") return (value - min) / (max - min);
  return value > 0 ? Math.log(value / min) / Math.log(max / min) : NaN;
}

/** @param {Quantity} quantity @param {number} count About this many ticks; of categories, at most. @returns {Scale} */
function makeScale({ span, label, scale, categories }, count) {
  if (categories) {
    const stride = Math.ceil(categories.length / Math.max(count, 1));
    return { label, ticks: categories.map((text, value) => ({ value, text })).filter(({ value }) => value % stride === 0) };
  }
  const ticks = scale === "log" ? logTicks(span, count) : [];
  return ticks.length > 1 ? { label, ticks } : linearScale(span, label, count, scale === "count" ? 1 : 0);
}

/** @param {Span} span @param {number} count Powers of ten, with their doubles and halves if those fit. */
function logTicks([min, max], count) {
  const decades = Math.log10(max / min);
  if (!(decades < 1000)) return [];
  const [factors, stride] = [decades * 3 <= count + 2.5 ? [1, 2, 5] : [1], Math.ceil(decades / Math.max(count + 1, 3))];
  const isPlain = min >= 1e-3 && max < 1e5;
  const ticks = [];
  for (let power = stride * Math.floor(Math.log10(min) / stride); power <= Math.log10(max) + 1e-9; power += stride) {
    for (const factor of factors) {
      const value = Number(`${factor}e${power}`);
      const text = isPlain ? String(value) : `${factor > 1 ? `${factor}×` : ""}${powerOfTen(power)}`;
      if (value >= min * (1 - 1e-9) && value <= max * (1 + 1e-9)) ticks.push({ value, text });
    }
  }
  return ticks;
}

/**
 * About `count` round ticks. So that their texts stay short, a common power of ten and the
 * leading digits of a nearly constant quantity move into the label.
 * @param {Span} span @param {string} name @param {number} count @param {number} leastStep @returns {Scale}
 */
function linearScale([min, max], name, count, leastStep) {
  const rough = Math.max((max - min) / Math.max(count, 2.5), leastStep);
  if (!(rough > 1e-300 && rough < 1e300)) return { label: name, ticks: [] };
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * 1.42 * decade >= rough) ?? 10);

  const isNarrow = Math.abs(min) > 2e3 * (max - min);
  const offset = isNarrow ? Math.round(min / (100 * decade)) * 100 * decade : 0;
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(min - offset), Math.abs(max - offset))));
  const exponent = magnitude < -2 || magnitude > 3 ? 3 * Math.floor(magnitude / 3) : 0;
  const decimals = clamp(exponent - Math.floor(Math.log10(step) + 1e-9), 0, 20);

  const first = Math.ceil((min - offset) / step - 1e-6);
  const length = Math.floor((max - offset) / step + 1e-6) - first + 1;
  const ticks = Array.from({ length }, (_, index) => {
    const value = (first + index) * step;
    return { value: offset + value, text: (value / 10 ** exponent).toFixed(decimals).replace("-", "−") };
  });
  const shift = offset ? ` ${offset > 0 ? "−" : "+"} ${formatNumber(Math.abs(offset), 13)}` : "";
  return { label: name + shift + (exponent ? ` (×${powerOfTen(exponent)})` : ""), ticks };
}
