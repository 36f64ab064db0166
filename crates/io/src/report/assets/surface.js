// A three-dimensional interface, shaded, in a box that can be turned. The y axis points up.

/** @typedef {{yaw: number, pitch: number}} Attitude In radians. */
/**
 * @typedef {object} Camera A parallel projection.
 * @property {(vector: number[]) => number[]} turn To right, up, and towards the viewer.
 * @property {(point: number[]) => number[]} pixel To a pixel and a depth.
 */

const SURFACE_HEIGHT = { screen: 440, print: 260 };
/** Pixels of the raster per pixel of the screen, which smooths the silhouette. */
const OVERSAMPLING = 2;
/** Towards the lamp, and half way between that and the viewer. */
const LAMP = [-0.36, 0.48, 0.8];
const GLINT = [-0.19, 0.253, 0.949];

/** @param {number[]} a @param {number[]} b */
function dot(a, b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** @param {Span[]} box @param {Attitude} attitude @param {Area} area @returns {Camera} */
function makeCamera(box, { yaw, pitch }, area) {
  const [cosYaw, sinYaw, cosPitch, sinPitch] = [yaw, pitch].flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
  const rows = [
    [cosYaw, 0, sinYaw],
    [sinPitch * sinYaw, cosPitch, -sinPitch * cosYaw],
    [-cosPitch * sinYaw, sinPitch, cosPitch * cosYaw],
  ];
  /** @type {Camera["turn"]} */
  const turn = (vector) => rows.map((row) => dot(row, vector));
  const [width, height] = rows.map((row) => dot(row.map(Math.abs), box.map(extent)));
  const zoom = Math.min(area.width / width, area.height / height);
  /** @type {Camera["pixel"]} */
  const pixel = (point) => {
    const [x, y, depth] = turn(box.map(([lower, upper], axis) => zoom * (point[axis] - (lower + upper) / 2)));
    return [area.left + area.width / 2 + x, area.top + area.height / 2 - y, depth];
  };
  return { turn, pixel };
}

/**
 * The unit normal at each point, as the mean of its triangles' by area. On a mirror plane the
 * image's triangles count too, so no seam shows.
 * @param {Contour} contour @param {Space} space @returns {number[][]}
 */
function pointNormals({ position, triangles }, { axes, planes }) {
  const normals = position[0].map(() => [0, 0, 0]);
  for (let first = 0; first < triangles.length; first += 3) {
    const corners = triangles.slice(first, first + 3);
    const [u, v] = [1, 2].map((to) => position.map((values) => values[corners[to]] - values[corners[0]]));
    const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
    for (const corner of corners) {
      normals[corner]?.forEach((_, axis, sum) => {
        sum[axis] += normal[axis];
      });
    }
  }
  return normals.map((sum, point) => {
    const normal = sum.map((part, axis) => {
      const near = 0.01 * interfaceCellSize(axes[axis]);
      return planes[axis] !== null && Math.abs(position[axis][point] - planes[axis]) < near ? 0 : part;
    });
    const length = Math.hypot(...normal) || 1;
    return normal.map((part) => part / length);
  });
}

/** @param {number[]} colour @param {number[]} normal As the camera sees it. Both faces are lit. */
function shade(colour, normal) {
  const facing = normal[2] < -0.3 ? -1 : 1;
  const diffuse = 0.55 + 0.48 * Math.max(facing * dot(normal, LAMP), 0);
  const glint = 50 * Math.abs(dot(normal, GLINT)) ** 40;
  return colour.map((channel) => channel * diffuse + glint);
}

/**
 * @param {Raster} raster @param {Camera} camera @param {Space} space @param {Contour} contour
 * @param {ColourScale | null} scale @param {number} density The raster's pixels per unit of length.
 */
function fillSurface(raster, camera, space, contour, scale, density) {
  const { position, gamma, triangles } = contour;
  const normals = pointNormals(contour, space);
  for (const image of space.images) {
    const vertices = normals.map((normal, point) => {
      const [x, y, depth] = camera.pixel(reflect(space, image, position.map((values) => values[point])));
      const seen = camera.turn(normal.map((part, axis) => (image[axis] ? -part : part)));
      const colour = shade(scale ? colourAt(scale, gamma[point]) : CLEAN_INTERFACE, seen);
      return { x: x * density, y: y * density, depth, colour };
    });
    for (let first = 0; first < triangles.length; first += 3) {
      const [a, b, c] = [vertices[triangles[first]], vertices[triangles[first + 1]], vertices[triangles[first + 2]]];
      if (a && b && c) fillTriangle(raster, a, b, c);
    }
  }
}

/**
 * The twelve edges of a box, each with the number of its two faces that look at the viewer.
 * @param {Span[]} box @param {Camera} camera
 */
function boxEdges(box, camera) {
  const towards = box.map((_, axis) => camera.turn(box.map((_, other) => Number(other === axis)))[2]);
  return box.flatMap((span, axis) => {
    const others = [(axis + 1) % 3, (axis + 2) % 3];
    return [[0, 0], [0, 1], [1, 0], [1, 1]].map((sides) => {
      /** @param {number} value */
      const at = (value) => {
        return camera.pixel(box.map((ends, of) => (of === axis ? value : ends[sides[others.indexOf(of)]])));
      };
      const facing = others.filter((other, which) => towards[other] > 0 === Boolean(sides[which])).length;
      return { axis, at, facing, ends: span.map(at), middle: at((span[0] + span[1]) / 2) };
    });
  });
}

/**
 * Puts each axis's scale on the lower or the left of its two edges in the box's silhouette.
 * @param {Pen} pen @param {ReturnType<typeof boxEdges>} edges @param {Span[]} box
 * @param {Axis[]} axes @param {number[]} centre The pixel of the box's centre.
 */
function labelEdges(pen, edges, box, axes, centre) {
  axes.forEach(({ name }, axis) => {
    /** @param {{middle: number[]}} edge */
    const rank = ({ middle }) => (axis === 1 ? -middle[0] : middle[1]);
    const outer = edges.filter((edge) => edge.axis === axis && edge.facing === 1);
    const { at, ends, middle } = outer.sort((a, b) => rank(b) - rank(a))[0];
    const [dx, dy] = [ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]];
    const length = Math.hypot(dx, dy);
    if (!(length > 25)) return;
    const sign = Math.sign(dx * (middle[1] - centre[1]) - dy * (middle[0] - centre[0])) / length;
    /** @type {(pixel: number[], distance: number) => [number, number]} */
    const outward = ([x, y], distance) => [x - sign * dy * distance, y + sign * dx * distance];
    const { label, ticks } = makeScale({ span: box[axis], label: name }, length / 65);
    for (const { value, text } of ticks) {
      pen.stroke([at(value), outward(at(value), 4)], { colour: pen.medium.frame });
      drawText(pen, text, ...outward(at(value), 17));
    }
    drawText(pen, label, ...outward(middle, 42), { colour: pen.medium.title, upright: Math.abs(dy) > 3 * Math.abs(dx) });
  });
}

/**
 * @param {Sheet} sheet @param {Space} space @param {Span[]} box @param {Frame} frame
 * @param {Attitude} attitude @param {ColourScale | null} scale
 */
function drawSurface({ width, medium, open }, space, box, frame, attitude, scale) {
  const [height, density] = medium.isPrint ? [SURFACE_HEIGHT.print, medium.density] : [SURFACE_HEIGHT.screen, OVERSAMPLING];
  const [pen, room] = [open(height), innerArea(width, height, Boolean(scale))];
  const camera = makeCamera(box, attitude, { ...room, left: room.left - 10, width: room.width - 10 });
  const edges = boxEdges(box, camera);
  for (const { ends, facing } of edges) if (facing < 2) pen.stroke(ends, { colour: facing ? medium.frame : "#c3ccd6" });

  const raster = makeRaster(Math.ceil(width * density), Math.ceil(height * density));
  fillSurface(raster, camera, space, frame.contour, scale, density);
  if (space.solids) fillWalls(raster, camera, space, wallFacets(space.solids, space.axes, box), density);
  pen.image(raster.image, { left: 0, top: 0, width: raster.image.width / density, height: raster.image.height / density });

  for (const { ends, facing } of edges) if (facing === 2) pen.stroke(ends, { colour: "#5d6b7a50" });
  labelEdges(pen, edges, box, space.axes, camera.pixel(box.map(([lower, upper]) => (lower + upper) / 2)));
  if (scale) drawColourBar(pen, room, scale);
}

/**
 * Lets dragging turn the picture.
 * @param {HTMLCanvasElement} canvas @param {() => void} redraw @returns {Attitude} Kept up to date.
 */
function makeTurnable(canvas, redraw) {
  const attitude = { yaw: -0.5, pitch: 0.35 };
  canvas.className = "turnable";
  followDrags(canvas, (from, to) => {
    attitude.yaw += 0.01 * (to.clientX - from.clientX);
    attitude.pitch = clamp(attitude.pitch + 0.01 * (to.clientY - from.clientY), -Math.PI / 2, Math.PI / 2);
    redraw();
  });
  return attitude;
}
