// Reading packed arrays, and writing numbers for people.

/** @typedef {[number, number]} Span The least and the greatest value. */
/** @typedef {{min: number, max: number, steps: number, digits: string}} Packed See packed.rs. */

const DIGIT_VALUES = new Uint8Array(128);
[..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"].forEach((digit, value) => {
  DIGIT_VALUES[digit.charCodeAt(0)] = value;
});

/** @param {string} digits @returns {number[]} */
function unpackIntegers(digits) {
  const values = [];
  let [value, folded, weight] = [0, 0, 1];
  for (let index = 0; index < digits.length; index++) {
    const digit = DIGIT_VALUES[digits.charCodeAt(index)];
    folded += (digit % 32) * weight;
    weight *= 32;
    if (digit < 32) {
      value += folded % 2 ? -(folded + 1) / 2 : folded / 2;
      values.push(value);
      [folded, weight] = [0, 1];
    }
  }
  return values;
}

/** @param {Packed} packed @returns {number[]} */
function unpack({ min, max, steps, digits }) {
  return unpackIntegers(digits).map((code) => (code ? min + ((code - 1) / steps) * (max - min) : NaN));
}

/** @param {number} value One that was unpacked, without the digits that packing made up. */
function asStored(value) {
  return Number(value.toPrecision(7));
}

/**
 * The items that share a key, in the order in which the keys first appear.
 * @template Item, Key
 * @param {Item[]} items @param {(item: Item) => Key} keyOf @returns {Map<Key, Item[]>}
 */
function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/** @param {number} value @param {number} least @param {number} most */
function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

/** @param {Span} span */
function extent([min, max]) {
  return max - min;
}

/** @param {Span} first @param {Span} second @returns {Span} The least span that holds both. */
function hull(first, second) {
  return [Math.min(first[0], second[0]), Math.max(first[1], second[1])];
}

/**
 * The span of the finite values in some arrays, if there are any.
 * @param {number[][]} arrays @returns {Span | null}
 */
function spanOf(arrays) {
  let [min, max] = [Infinity, -Infinity];
  for (const values of arrays) {
    for (const value of values) {
      if (!Number.isFinite(value)) continue;
      min = Math.min(min, value);
      max = Math.max(max, value);
    }
  }
  return min <= max ? [min, max] : null;
}

/** @param {number} exponent */
function powerOfTen(exponent) {
  const raised = [...String(exponent)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻");
  return `10${raised.join("")}`;
}

/** @param {number | null} value @param {number} digits Significant ones, at most. */
function formatNumber(value, digits = 4) {
  if (value === null || !Number.isFinite(value)) return "–";
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e").map(Number);
  const isPlain = exponent >= -3 && exponent < 6;
  const text = isPlain ? String(Number(value.toPrecision(digits))) : `${mantissa}×${powerOfTen(exponent)}`;
  return text.replace("-", "−");
}
