// The animation: the arrangement of its views, and the controls that they share.

const FRAME_MILLISECONDS = 110;

/** A picture wider than this, over its height, gets a row of its own. */
const WIDEST_IN_A_PAIR = { flow: 1.9, interface: 3 };

/**
 * Sets the views in two columns, but for those that are too wide or left over.
 * @param {{shape: View | null, flow: View, profile: View | null}} views
 * @param {Space} space @param {Frame[]} frames @returns {HTMLElement}
 */
function arrange({ shape, flow, profile }, space, frames) {
  const isFlowWide = aspectOf(space, space.box) > WIDEST_IN_A_PAIR.flow;
  const isShapeWide = space.axes.length < 3 && aspectOf(space, boxAround(space, frames)) > WIDEST_IN_A_PAIR.interface;
  const partner = !shape || isShapeWide ? null : isFlowWide ? profile : flow;
  const views = [...new Set([shape, partner, flow, profile])].filter((view) => view !== null);
  for (const view of views.slice(partner ? 2 : 0)) view.node.classList.add("full");
  return element("div", { className: "grid pair" }, ...views.map(({ node }) => node));
}

/** @param {number} count The frame that the address names, counted from 0; otherwise the last. */
function requestedFrame(count) {
  const match = /^#frame=(\d+)$/.exec(location.hash);
  return Math.min(match ? Number(match[1]) : Infinity, count - 1);
}

/**
 * A button that steps the slider to its end, from the start if it is there already.
 * @param {HTMLInputElement} slider @param {() => void} redraw
 */
function playButton(slider, redraw) {
  const button = element("button", { disabled: slider.max === "0" }, "Play");
  /** @type {number | undefined} */
  let timer;
  const stop = () => {
    clearInterval(timer);
    [timer, button.textContent] = [undefined, "Play"];
  };
  const advance = () => {
    slider.valueAsNumber = slider.value === slider.max ? 0 : slider.valueAsNumber + 1;
    redraw();
    if (slider.value === slider.max) stop();
  };
  button.onclick = () => {
    if (timer !== undefined) return stop();
    [timer, button.textContent] = [setInterval(advance, FRAME_MILLISECONDS), "Pause"];
  };
  slider.addEventListener("input", stop);
  return button;
}

/** @param {Frame[]} frames At least one. @param {RunPage} run */
function player(frames, { axes, levels, has_surfactant, least_spans: least, solids: packed }) {
  const solids = packed ? readSolids(packed) : null;
  const max = String(frames.length - 1);
  const slider = element("input", { type: "range", min: "0", max, ariaLabel: "Frame", oninput: redraw });
  const clock = element("output");
  const mirror = checkbox("mirror", true, redraw);
  const outlined = checkbox("levels", false, redraw);
  const mirrored = makeSpace(axes, true);

  const hasInterface = frames.some(({ bounds }) => bounds);
  const span = spanOf(frames.map(({ contour }) => contour.gamma));
  const gamma = { ...linearAxis("gamma"), least_span: least.gamma, span };
  const coverage = has_surfactant && hasInterface ? { ...fitAxis(gamma, [], 0), map: COVERAGE_MAP } : null;
  const views = {
    shape: hasInterface || (solids && axes.length === 3) ? interfaceView(frames, axes, coverage, redraw) : null,
    flow: flowView(frames, axes, least, redraw),
    profile: coverage && profileView(frames, axes, gamma),
  };

  function redraw() {
    const [frame, space] = [frames[slider.valueAsNumber], makeSpace(axes, mirror.input.checked, solids)];
    clock.textContent = `t = ${formatNumber(frame.time)}`;
    clock.title = `#frame=${slider.value}`;
    for (const view of Object.values(views)) view?.show(frame, space, outlined.input.checked ? levels : 0);
  }

  slider.valueAsNumber = requestedFrame(frames.length);
  addEventListener("hashchange", () => {
    slider.valueAsNumber = requestedFrame(frames.length);
    redraw();
  });
  painters.push(redraw);
  const controls = [playButton(slider, redraw), slider, clock, mirrored.images.length > 1 && mirror.label, levels > 0 && outlined.label];
  return element("div", {}, element("div", { className: "card bar" }, ...controls), arrange(views, mirrored, frames));
}
