// The pointer, the keys and the controls.

import { canvas, fit, paintCanvas, ranges, toPlane, view, zoom } from "./canvas.js";
import * as calls from "./model.js";
import { byId, paintMessage, paintPanels, paintResults, ruleOwner } from "./panels.js";

const { model } = calls;
/** How near, in pixels, a locus catches a point. */
const REACH = 11;

/** Offers steps of the grid around a hundredth of the mesh's size. */
function offerGrids() {
  const extent = Math.max(...model.mesh.scene.bounds.map(([low, high]) => high - low));
  const exponent = Math.round(Math.log10(extent / 2));
  const option = (parts) => {
    const [above, below] = [
      10n ** BigInt(Math.max(exponent, 0)),
      BigInt(parts) * 10n ** BigInt(Math.max(-exponent, 0)),
    ];
    const text =
      above % below === 0n ? `${above / below}` : below % above === 0n ? `1/${below / above}` : `${above}/${below}`;
    return Object.assign(new Option(text, text, false, parts === 100), { step: 10 ** exponent / parts });
  };
  byId("grid").replaceChildren(...[4, 10, 20, 60, 100, 1000, 10000].map(option));
}

const gridStep = () => byId("grid").selectedOptions[0].step;
/** A multiple of the step, as an expression that the library evaluates. */
const multiple = (count) => `${BigInt(count)}*(${byId("grid").value})`;
const onGrid = (point) => point.map((x) => multiple(Math.round(x / gridStep())));
const snapping = (reach) => (byId("snap").checked ? reach : null);

let shownSource = null;

function paint() {
  paintMessage();
  if (!model.mesh) return;
  if (shownSource !== model.mesh.source) {
    shownSource = model.mesh.source;
    press = cursor = null;
    fit();
    offerGrids();
  }
  paintCanvas();
  paintPanels();
}

Object.assign(calls.hooks, { paint, paintResults, window: ranges });

let settling = null;

function changeView(change) {
  if (!model.mesh) return;
  change();
  paintCanvas();
  clearTimeout(settling);
  settling = setTimeout(() => calls.updateLoci(true), 150);
}

new ResizeObserver(() => changeView(() => {})).observe(canvas);
addEventListener("resize", () => changeView(fit));
byId("fit").onclick = () => changeView(fit);
byId("zoom-in").onclick = () => changeView(() => zoom(1.4));
byId("zoom-out").onclick = () => changeView(() => zoom(1 / 1.4));

function pixelOf(event) {
  const { left, top } = canvas.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

canvas.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    changeView(() => zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15, pixelOf(event)));
  },
  { passive: false },
);

/** What is under the pointer. A point is caught from a little further than it is drawn. */
function partAt(event) {
  const { kind, index } = event.target.dataset;
  if (kind === "points" || kind === "vertices") return { kind, index: Number(index) };
  const [x, y] = toPlane(pixelOf(event));
  const gaps = model.mesh.scene.points.map(({ at }) => Math.hypot(at[0] - x, at[1] - y) * view.scale);
  const near = gaps.reduce((best, gap, k) => (gap < gaps[best] ? k : best), 0);
  if (gaps[near] < 9) return { kind: "points", index: near };
  return kind ? { kind, index: Number(index) } : null;
}

let press = null;
for (const name of ["keydown", "blur"]) canvas.addEventListener(name, () => canvas.classList.remove("pointed"));

canvas.onpointerdown = (event) => {
  if (!model.mesh || event.button !== 0) return;
  const part = partAt(event);
  press = { part, start: pixelOf(event), held: toPlane(pixelOf(event)), hasMoved: false };
  canvas.setPointerCapture(event.pointerId);
  if (part) calls.choose(part);
  // The node under the pointer has just been replaced, so the browser would not focus the picture.
  event.preventDefault();
  canvas.focus({ preventScroll: true });
  canvas.classList.add("pointed");
};

canvas.onpointermove = (event) => {
  if (!press) return;
  const pixel = pixelOf(event);
  // A click must not take a point off its exact place.
  press.hasMoved ||= Math.hypot(pixel[0] - press.start[0], pixel[1] - press.start[1]) > 4;
  if (!press.hasMoved) return;
  const [place, tooLarge] = [toPlane(pixel), model.mesh.source.too_large];
  if (press.part?.kind !== "points") {
    changeView(() => (view.centre = view.centre.map((middle, c) => middle + press.held[c] - place[c])));
  } else if (tooLarge) {
    calls.refuse({ ...tooLarge, message: `the mesh is too large to drag: ${tooLarge.message}` });
    press = null;
  } else {
    const reach = snapping(Math.max(REACH / view.scale, 0.4 * gridStep()));
    calls.move(press.part.index, onGrid(place), { reach, gesture: press });
  }
};

canvas.onpointerup = canvas.onpointercancel = () => {
  if (press && !press.part && !press.hasMoved) calls.choose(null);
  press = null;
};

/** Where the arrows have led. Snapping moves the point and not this, or a locus would never let go. */
let cursor = null;
for (const name of ["pointerdown", "blur"]) canvas.addEventListener(name, () => (cursor = null));

function nudge(axis, steps) {
  if (model.chosen?.kind !== "points") return;
  const { index } = model.chosen;
  const { at, exact } = model.mesh.scene.points[index];
  if (cursor?.index !== index) cursor = { index, at: [...at], exact: [...exact] };
  const count = Math.round(cursor.at[axis] / gridStep()) + steps;
  [cursor.at[axis], cursor.exact[axis]] = [count * gridStep(), multiple(count)];
  calls.move(index, [...cursor.exact], { reach: snapping(0.75 * gridStep()), gesture: cursor });
}

function chooseNext(kind, steps) {
  const { length } = model.mesh.scene[kind];
  const from = model.chosen?.kind === kind ? model.chosen.index : Math.min(-steps, 0);
  calls.choose({ kind, index: (from + steps + length) % length });
}

canvas.onkeydown = (event) => {
  const far = event.shiftKey ? 10 : 1;
  const action = {
    arrowleft: () => nudge(0, -far),
    arrowright: () => nudge(0, far),
    arrowdown: () => nudge(1, -far),
    arrowup: () => nudge(1, far),
    n: () => chooseNext("points", 1),
    p: () => chooseNext("points", -1),
    e: () => chooseNext("edges", event.shiftKey ? -1 : 1),
    escape: () => calls.choose(null),
    "+": () => changeView(() => zoom(1.4)),
    "-": () => changeView(() => zoom(1 / 1.4)),
  }[event.key.toLowerCase()];
  if (!action || !model.mesh || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
};

function travel(isBack) {
  cursor = null;
  byId("cases").value = "";
  calls.travel(...(isBack ? ["past", "future"] : ["future", "past"]));
}

byId("undo").onclick = () => travel(true);
byId("redo").onclick = () => travel(false);
document.onkeydown = (event) => {
  if (event.key === "Escape") byId("downloads").open = false;
  const isTyping = event.target.matches("#x, #y, [type=number]");
  if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z" || isTyping) return;
  event.preventDefault();
  travel(!event.shiftKey);
};

byId("cases").onchange = ({ target }) => target.value && calls.open(target.value);
byId("cases").onblur = ({ target }) => (target.value = "");
byId("open").onclick = () => byId("file").click();
byId("file").onchange = ({ target }) => {
  const [file] = target.files;
  if (file) calls.open(file.name, file);
  target.value = "";
};

byId("chosen").onchange = ({ target }) => {
  const [kind, index] = target.value.split(" ");
  calls.choose(kind ? { kind, index: Number(index) } : null);
};

byId("coordinates").onsubmit = (event) => {
  event.preventDefault();
  calls.move(model.chosen.index, [byId("x").value, byId("y").value]);
};

byId("rule").onchange = ({ target }) => {
  const { kind, index } = ruleOwner();
  calls.setRule(kind, index, target.value === "" ? null : Number(target.value));
};

/** The nearest sample of a track from which neither a marked point nor another curve would catch the chosen point. */
function landing(track, reach) {
  const { points, tracks } = model.loci.value;
  const { at } = model.mesh.scene.points[model.chosen.index];
  const distance = ([a, b], [x, y]) => Math.hypot(x - a, y - b);
  const others = tracks.filter(({ equations }) => String(equations) !== String(track.equations));
  const rivals = [...points.map((point) => point.at), ...others.flatMap(({ lines }) => lines.flat())];
  const samples = track.lines.flat().sort((a, b) => distance(a, at) - distance(b, at));
  return samples.find((sample) => rivals.every((rival) => distance(sample, rival) > 1.1 * reach)) ?? samples[0];
}

byId("loci").onclick = ({ target }) => {
  if (!target.matches("button") || !model.loci?.value) return;
  const [[kind, number], { index }] = [target.value.split(" "), model.chosen];
  const goal = model.loci.value[kind][number];
  if (kind === "points") return calls.move(index, goal.exact);
  const reach = REACH / view.scale;
  calls.move(index, landing(goal, reach).map(String), { reach });
};

byId("options").onchange = byId("options").onsubmit = (event) => {
  event.preventDefault();
  if (!model.mesh || !byId("options").reportValidity()) return;
  const [degree, smoothness] = ["degree", "smoothness"].map((id) => byId(id).valueAsNumber);
  calls.setSpace({ degree, smoothness, regularity: byId("regularity").value || null });
};

byId("table").onclick = ({ target: { dataset } }) => {
  if (dataset.degree)
    calls.setSpace({ ...model.space, degree: Number(dataset.degree), smoothness: Number(dataset.order) });
};

byId("everything").onclick = () => {
  calls.computeTable();
  paintResults();
};

function changeDetail(change) {
  Object.assign(model.detail, change);
  calls.computeDetail();
  paintResults();
}

byId("tabs").onchange = ({ target }) => changeDetail({ tab: target.value });
byId("function").onchange = ({ target }) => changeDetail({ function: Number(target.value) });
byId("dual").onchange = ({ target }) => changeDetail({ dual: target.checked });

/** The end of each file's name, and the call that writes it. */
const DOWNLOADS = {
  case: () => [".toml", "convert", "toml"],
  csv: () => ["-dimensions.csv", "dim", "csv", calls.tableRanges()],
  table: () => ["-dimensions.tex", "dim", "latex", calls.tableRanges()],
  example: () => ["-example.tex", "classify", "latex", calls.detailCall("example")[2]],
  basis: () => ["-basis.json", "basis", "json", { basis: calls.detailCall()[2].basis }],
  mesh: () => [".svg", "plot", "svg"],
  picture: () => [`-${model.detail.tab}.svg`, ...calls.detailCall()],
};

let downloading = null;

async function download(what) {
  const [ending, command, format, more] = DOWNLOADS[what]();
  const { source, edits } = model.mesh;
  const stem = source.name
    .split(/[/\\]/)
    .at(-1)
    .replace(/\.\w+$/, "")
    .replace(/^-$/, "case");
  const isEdited = Object.values(edits).some((table) => Object.keys(table).length > 0);
  downloading?.abort();
  const { signal } = (downloading = new AbortController());
  try {
    const href = URL.createObjectURL(new Blob([(await calls.result(command, format, more, signal)).text]));
    Object.assign(document.createElement("a"), { href, download: stem + (isEdited ? "-edited" : "") + ending }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  } catch (error) {
    if (!signal.aborted) calls.refuse(error);
  }
}

byId("downloads").onclick = ({ target }) => {
  if (!target.dataset.download || !model.mesh) return;
  byId("downloads").open = false;
  byId("downloads").firstElementChild.focus();
  calls.afterChanges(() => download(target.dataset.download));
};

calls.start();
