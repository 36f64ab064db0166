// The walls of three-dimensional solids, through which the interface shows.

/** A wall in front of something has this share in its colour. */
const VEIL = 0.35;

/**
 * The part of a convex polygon in which a linear height is positive.
 * @param {number[][]} polygon @param {(point: number[]) => number} height @returns {number[][]}
 */
function cutPolygon(polygon, height) {
  if (polygon.every((point) => height(point) > 0)) return polygon;
  return polygon.flatMap((from, index) => {
    const to = polygon[(index + 1) % polygon.length];
    const [start, end] = [height(from), height(to)];
    const crossing = from.map((value, axis) => value + (start / (start - end)) * (to[axis] - value));
    return [...(start > 0 ? [from] : []), ...(start > 0 === end > 0 ? [] : [crossing])];
  });
}

/**
 * The walls within a box that is its own mirror image, without their images.
 * @param {Solids} solids @param {Axis[]} axes @param {Span[]} box @returns {{polygon: number[][], normal: number[]}[]}
 */
function wallFacets({ position, triangles }, axes, box) {
  const limits = axes.map(betweenSides).map(([min, max], axis) => [Math.max(min, box[axis][0]), Math.min(max, box[axis][1])]);
  const facets = [];
  for (let first = 0; first < triangles.length; first += 3) {
    let polygon = triangles.slice(first, first + 3).map((point) => position.map((values) => values[point]));
    const [u, v] = [1, 2].map((to) => polygon[to].map((value, axis) => value - polygon[0][axis]));
    const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    for (const [axis, [min, max]] of limits.entries()) {
      polygon = cutPolygon(cutPolygon(polygon, (point) => point[axis] - min), (point) => max - point[axis]);
    }
    const length = Math.hypot(...normal);
    if (polygon.length && length) facets.push({ polygon, normal: normal.map((part) => part / length) });
  }
  return facets;
}

/**
 * Adds the walls to a raster that holds the interface.
 * @param {Raster} raster @param {Camera} camera @param {Space} space
 * @param {ReturnType<typeof wallFacets>} facets @param {number} density The raster's pixels per unit of length.
 */
function fillWalls(raster, camera, space, facets, density) {
  // The walls that turn their backs are a layer of their own, so that a channel shows the bodies in it.
  const layers = [0, 1].map(() => makeRaster(raster.image.width, raster.image.height));
  for (const image of space.images) {
    for (const { polygon, normal } of facets) {
      const seen = camera.turn(normal.map((part, axis) => (image[axis] ? -part : part)));
      const [colour, walls] = [shadeWall(seen), layers[seen[2] > 0 ? 0 : 1]];
      const corners = polygon.map((point) => {
        const [x, y, depth] = camera.pixel(reflect(space, image, point));
        return { x: x * density, y: y * density, depth, colour };
      });
      for (let last = 2; last < corners.length; last++) fillTriangle(walls, corners[0], corners[last - 1], corners[last]);
    }
  }
  for (const walls of layers) veil(raster, walls);
}

/** @param {Raster} raster @param {Raster} walls All that the raster holds shows through them. */
function veil(raster, walls) {
  const [behind, front] = [raster.image.data, walls.image.data];
  for (let pixel = 0; pixel < walls.depths.length; pixel++) {
    if (walls.depths[pixel] <= raster.depths[pixel]) continue;
    raster.depths[pixel] = walls.depths[pixel];
    const share = behind[4 * pixel + 3] ? VEIL : 1;
    for (let at = 4 * pixel; at < 4 * pixel + 4; at++) behind[at] += share * (front[at] - behind[at]);
  }
}

/** @param {number[]} normal As the camera sees it. The face that looks at the viewer is lit, and has no glint. */
function shadeWall(normal) {
  const diffuse = 0.72 + 0.45 * Math.max(Math.sign(normal[2]) * dot(normal, LAMP), 0);
  return SOLID.map((channel) => channel * diffuse);
}
