// Zooming into a picture of the x-y plane, and moving it about.

/**
 * @typedef {object} Zoom
 * @property {Span[] | null} box What the reader has chosen to see, along x and y.
 * @property {{plane: Plane, space: Space} | null} shown What the canvas holds now.
 */

const ZOOM_HINT = "Ctrl and the wheel zoom; then drag to move, and double-click to go back.";
/** The zoom's logarithm for each pixel that the wheel turns, and the most for one of its events. */
const WHEEL = { rate: 0.01, most: 0.4 };
/** The least share of the space that a picture shows. */
const CLOSEST = 1e-6;

/**
 * The wheel alone still scrolls the page. A pinch on a touchpad arrives as the wheel with Ctrl.
 * @param {HTMLCanvasElement} canvas @param {() => void} redraw @returns {Zoom} Its box is kept up to date.
 */
function makeZoomable(canvas, redraw) {
  /** @type {Zoom} */
  const zoom = { box: null, shown: null };
  /** Scales the picture by `factor`, and brings the point at the pixel `from` to the pixel `to`. */
  const move = (/** @type {MouseEvent} */ from, /** @type {MouseEvent} */ to, factor = 1) => {
    if (!zoom.shown) return;
    const { plane, space } = zoom.shown;
    const { left, top } = canvas.getBoundingClientRect();
    const [held, target] = [from, to].map((event) => plane.point(event.clientX - left, event.clientY - top));
    const least = CLOSEST * Math.max(...space.box.map(extent));
    const scale = Math.max(factor, least / Math.max(...plane.box.map(extent)));
    zoom.box = plane.box.map(([lower, upper], axis) => {
      const start = held[axis] + scale * (lower - target[axis]);
      return [start, start + scale * (upper - lower)];
    });
    redraw();
  };
  /** @param {WheelEvent} event */
  const turnWheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    move(event, event, Math.exp(clamp(WHEEL.rate * event.deltaY, -WHEEL.most, WHEEL.most)));
  };
  canvas.addEventListener("wheel", turnWheel, { passive: false });
  followDrags(canvas, (from, to) => zoom.box && move(from, to));
  canvas.ondblclick = () => {
    zoom.box = null;
    redraw();
  };
  return zoom;
}

/** @param {Zoom} zoom @param {Space} space @returns {Span[] | null} The reader's box, no larger than the space. */
function zoomedBox({ box }, space) {
  return box?.map((span, axis) => widened(span, Math.min(extent(span), extent(space.box[axis])))) ?? null;
}
