// Pictures made pixel by pixel, and smoothly shaded triangles with a depth buffer.

/** @typedef {{image: ImageData, depths: Float32Array}} Raster */
/** @typedef {{x: number, y: number, depth: number, colour: number[]}} Vertex The depth grows towards the viewer. */

/** @param {number} width @param {number} height @returns {Raster} A transparent one. */
function makeRaster(width, height) {
  return { image: new ImageData(width, height), depths: new Float32Array(width * height).fill(-Infinity) };
}

/**
 * Colours the pixels whose centres the triangle covers, unless something nearer does.
 * @param {Raster} raster @param {Vertex} a @param {Vertex} b @param {Vertex} c
 */
function fillTriangle({ image: { width, height, data }, depths }, a, b, c) {
  const area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
  if (!area) return;
  const left = Math.max(Math.ceil(Math.min(a.x, b.x, c.x)), 0);
  const right = Math.min(Math.max(a.x, b.x, c.x), width - 1);
  const top = Math.max(Math.ceil(Math.min(a.y, b.y, c.y)), 0);
  const bottom = Math.min(Math.max(a.y, b.y, c.y), height - 1);
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const ofA = ((b.x - x) * (c.y - y) - (c.x - x) * (b.y - y)) / area;
      const ofB = ((c.x - x) * (a.y - y) - (a.x - x) * (c.y - y)) / area;
      const ofC = 1 - ofA - ofB;
      const depth = ofA * a.depth + ofB * b.depth + ofC * c.depth;
      const pixel = y * width + x;
      if (Math.min(ofA, ofB, ofC) < -1e-9 || depth <= depths[pixel]) continue;
      depths[pixel] = depth;
      for (let channel = 0; channel < 3; channel++) {
        data[4 * pixel + channel] = ofA * a.colour[channel] + ofB * b.colour[channel] + ofC * c.colour[channel];
      }
      data[4 * pixel + 3] = 255;
    }
  }
}
