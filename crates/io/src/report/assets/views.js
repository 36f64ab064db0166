// The pictures of the interface and of the flow, with their controls.

/** @typedef {{node: HTMLElement, show: (frame: Frame, space: Space, levels: number) => void}} View It outlines that many levels. */
/** @typedef {Record<FieldName | "gamma", number>} LeastSpans See noise.rs. */

/** @type {Record<string, (space: Space, frames: Frame[], frame: Frame) => Span[]>} */
const REGIONS = {
  "whole domain": (space) => space.box,
  "near the interface": (space, frames) => boxAround(space, frames),
  "follow the interface": (space, _, frame) => boxAround(space, [frame]),
};

/** @param {string} initial @param {Zoom | null} zoom A choice undoes it. @param {() => void} redraw */
function regionMenu(initial, zoom, redraw) {
  const choose = () => {
    if (zoom) zoom.box = null;
    redraw();
  };
  return Object.assign(menu("Region", Object.keys(REGIONS), choose), { value: initial });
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

/** @param {Frame} frame @returns {Rows} The samples that no finer slice hides. */
function flowRows(frame) {
  const hasConcentration = frame.slice.concentration.length > 0;
  const rows = [frame.slice, ...frame.finer].flatMap((slice) => {
    const { lower, spacing, counts, velocity, speed, pressure, concentration } = slice;
    const fields = [...velocity, speed, pressure, ...(hasConcentration ? [concentration] : [])];
    return speed.flatMap((_, sample) => {
      const [x, y] = [sample % counts[0], Math.floor(sample / counts[0])].map((index, axis) => lower[axis] + (index + 0.5) * spacing);
      return sliceAt(frame, x, y) === slice ? [[x, y, ...fields.map((values) => values[sample] ?? NaN)].map(asStored)] : [];
    });
  });
  return [["x", "y", "velocity_x", "velocity_y", "speed", "pressure", ...(hasConcentration ? ["concentration"] : [])], ...rows];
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
  const zoom = attitude ? null : makeZoomable(canvas, redraw);
  const region = regionMenu("near the interface", zoom, redraw);
  const hint = note(attitude ? "Drag to turn." : `The thin grey line is the interface in the first frame. ${ZOOM_HINT}`);
  return {
    node: card("Interface", [region, downloadButtons(() => shown)], canvas, hint),
    show(frame, space, levels) {
      const box = (zoom && zoomedBox(zoom, space)) ?? REGIONS[region.value](space, frames, frame);
      /** @param {Sheet} sheet */
      const draw = (sheet) => {
        if (attitude) return drawSurface(sheet, space, box, frame, attitude, coverage);
        const plane = openPlane(withLevelLegend(sheet, levels), space, box, boxAround(space, frames), coverage);
        if (zoom && !sheet.medium.isPrint) zoom.shown = { plane, space };
        drawSolids(plane, space, 0);
        if (levels) drawLevels(plane, space, frame);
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
  const spans = Object.fromEntries(names.map((name) => [name, fieldSpan(frames, name)]));
  const offered = names.filter((name) => name === "speed" || spans[name]);
  const field = menu("Field", offered, redraw);
  const marks = menu("Marks", ["streamlines", "arrows", "no marks"], redraw);
  const zoom = makeZoomable(canvas, redraw);
  const region = regionMenu("whole domain", zoom, redraw);
  const hasInterface = frames.some(({ bounds }) => bounds);
  const fixed = checkbox("one scale for all frames", false, redraw);
  const place = note(ZOOM_HINT);
  return {
    node: card("Flow", [field, marks, hasInterface && region, downloadButtons(() => shown)], canvas, fixed.label, place),
    show(frame, space, levels) {
      const name = offered[field.selectedIndex];
      const span = fixed.input.checked ? spans[name] : fieldSpan([frame], name);
      const scale = { span: drawable(span && name === "speed" ? [0, span[1]] : span, 0, least[name]), label: name, map: FIELD_MAPS[name] };
      const box = zoomedBox(zoom, space) ?? REGIONS[region.value](space, frames, frame);
      /** @param {Sheet} sheet */
      const draw = (sheet) => {
        const plane = openPlane(withLevelLegend(sheet, levels), space, box, space.box, scale);
        if (!sheet.medium.isPrint) zoom.shown = { plane, space };
        drawFlow(plane, space, frame, { field: name, scale, marks: marks.value, leastSpeed: least.speed, hasLevels: levels > 0 });
        closePlane(plane, space);
      };
      const depth = axes.length === 3 ? `z = ${formatNumber(Math.abs(frame.slice.depth) < 1e-3 * frame.slice.spacing ? 0 : frame.slice.depth)}` : "";
      if (depth) place.textContent = `In the plane ${depth}, with the velocity along it. ${ZOOM_HINT}`;
      const caption = [`t = ${formatNumber(frame.time)}`, depth].filter(Boolean).join(", ");
      shown = { name: nameAt(name, frame), caption, draw, rows: () => flowRows(frame) };
      draw(screenSheet(canvas));
    },
  };
}
