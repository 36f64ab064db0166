// The pictures of the interface and of the flow, with their controls.

/** @typedef {{node: HTMLElement, show: (frame: Frame, space: Space) => void}} View */
/** @typedef {Record<FieldName | "gamma", number>} LeastSpans See noise.rs. */

/** @type {Record<string, (space: Space, frames: Frame[], frame: Frame) => Span[]>} */
const REGIONS = {
  "whole domain": (space) => space.box,
  "near the interface": (space, frames) => boxAround(space, frames),
  "follow the interface": (space, _, frame) => boxAround(space, [frame]),
};

/** @param {string} initial @param {() => void} redraw */
function regionMenu(initial, redraw) {
  return Object.assign(menu("Region", Object.keys(REGIONS), redraw), { value: initial });
}

/** @param {string} subject @param {Frame} frame The name of a figure's files. */
function nameAt(subject, { time }) {
  return `${subject} t=${Number(time.toPrecision(4))}`;
}

/** @param {Frame} frame @param {Axis[]} axes @returns {Rows} As in interface.csv. */
function interfaceRows({ contour: { position, gamma, drop } }, axes) {
  const rows = gamma.map((_, point) => [drop[point], ...[...position, gamma].map((values) => asStored(values[point]))]);
  return [["drop", ...axes.map(({ name }) => name), "gamma"], ...rows];
}

/** @param {Frame} frame @returns {Rows} */
function flowRows({ slice: { lower, spacing, counts, velocity, speed, pressure, concentration } }) {
  const fields = Object.entries({ velocity_x: velocity[0], velocity_y: velocity[1], speed, pressure, concentration });
  const present = fields.filter(([, values]) => values.length);
  const rows = speed.map((_, sample) => {
    const place = [sample % counts[0], Math.floor(sample / counts[0])].map((index, axis) => lower[axis] + (index + 0.5) * spacing);
    return [...place, ...present.map(([, values]) => values[sample])].map(asStored);
  });
  return [["x", "y", ...present.map(([name]) => name)], ...rows];
}

/**
 * @param {Frame[]} frames @param {Axis[]} axes @param {ColourScale | null} coverage
 * @param {() => void} redraw @returns {View}
 */
function interfaceView(frames, axes, coverage, redraw) {
  const canvas = figure("The interface");
  /** @type {Figure} */
  let shown;
  const attitude = axes.length === 3 ? makeTurnable(canvas, () => shown.draw(screenSheet(canvas))) : null;
  const region = regionMenu("near the interface", redraw);
  const hint = note(attitude ? "Drag to turn." : "The thin grey line is the interface in the first frame.");
  return {
    node: card("Interface", [region, downloadButtons(() => shown)], canvas, hint),
    show(frame, space) {
      const box = REGIONS[region.value](space, frames, frame);
      /** @param {Sheet} sheet */
      const draw = (sheet) => {
        if (attitude) return drawSurface(sheet, space, box, frame, attitude, coverage);
        const plane = openPlane(sheet, space, box, boxAround(space, frames), coverage);
        drawInterface(plane, space, frame, frames[0], coverage);
        closePlane(plane, space);
      };
      const first = attitude || frame === frames[0] ? "" : `; thin grey line: t = ${formatNumber(frames[0].time)}`;
      const caption = `t = ${formatNumber(frame.time)}${first}`;
      shown = { name: nameAt("interface", frame), caption, draw, rows: () => interfaceRows(frame, axes) };
      draw(screenSheet(canvas));
    },
  };
}

/** @param {Frame[]} frames @param {Axis[]} axes @param {LeastSpans} least @param {() => void} redraw @returns {View} */
function flowView(frames, axes, least, redraw) {
  const canvas = figure("The flow");
  /** @type {Figure} */
  let shown;
  const names = /** @type {FieldName[]} */ (Object.keys(FIELD_MAPS));
  const spans = Object.fromEntries(names.map((name) => [name, spanOf(frames.map(({ slice }) => slice[name]))]));
  const offered = names.filter((name) => name === "speed" || spans[name]);
  const field = menu("Field", offered, redraw);
  const marks = menu("Marks", ["streamlines", "arrows", "no marks"], redraw);
  const region = regionMenu("whole domain", redraw);
  const hasInterface = frames.some(({ bounds }) => bounds);
  const fixed = checkbox("one scale for all frames", false, redraw);
  const place = note("");
  return {
    node: card("Flow", [field, marks, hasInterface && region, downloadButtons(() => shown)], canvas, fixed.label, place),
    show(frame, space) {
      const name = offered[field.selectedIndex];
      const span = fixed.input.checked ? spans[name] : spanOf([frame.slice[name]]);
      const scale = { span: drawable(span && name === "speed" ? [0, span[1]] : span, 0, least[name]), label: name, map: FIELD_MAPS[name] };
      const box = REGIONS[region.value](space, frames, frame);
      /** @param {Sheet} sheet */
      const draw = (sheet) => {
        const plane = openPlane(sheet, space, box, space.box, scale);
        drawFlow(plane, space, frame, { field: name, scale, marks: marks.value, leastSpeed: least.speed });
        closePlane(plane, space);
      };
      const depth = axes.length === 3 ? `z = ${formatNumber(Math.abs(frame.slice.depth) < 1e-3 * frame.slice.spacing ? 0 : frame.slice.depth)}` : "";
      if (depth) place.textContent = `In the plane ${depth}, with the velocity along it.`;
      const caption = [`t = ${formatNumber(frame.time)}`, depth].filter(Boolean).join(", ");
      shown = { name: nameAt(name, frame), caption, draw, rows: () => flowRows(frame) };
      draw(screenSheet(canvas));
    },
  };
}
