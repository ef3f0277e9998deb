// The picture of the mesh, and the map between the plane and its pixels.

import { lociAtPoint, model } from "./model.js";

export const canvas = document.getElementById("canvas");

/** Okabe and Ito's colours. Each locus has its number beside it too. */
export const locusColour = (locus) => ["#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555"][locus % 6];

/** A branch differs by its dashes as well as by its colour. */
export function interfaceStyle({ colour, branch }) {
  const dashes = { "Proposition 3 (2)": "9 7", "Proposition 5 (2)": "1 7", "Lemma 9": "12 7 1 7" };
  return { stroke: colour, "stroke-dasharray": dashes[branch] ?? "none" };
}

export function shape(name, attributes, text) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  if (text !== undefined) node.textContent = text;
  return node;
}

/** The point of the plane in the middle, and the pixels in a unit. */
export const view = { centre: [0, 0], scale: 1 };

const size = () => [canvas.clientWidth, canvas.clientHeight];

export function toPlane([x, y]) {
  const [width, height] = size();
  return [view.centre[0] + (x - width / 2) / view.scale, view.centre[1] - (y - height / 2) / view.scale];
}

export function ranges() {
  const [[left, top], [right, bottom]] = [toPlane([0, 0]), toPlane(size())];
  return [
    [left, right],
    [bottom, top],
  ];
}

export const isInView = (point) => ranges().every(([low, high], c) => low <= point[c] && point[c] <= high);

export function fit() {
  const { bounds, points } = model.mesh.scene;
  // The control points of a patch may lie outside those of its elements.
  const all = bounds.map(([low, high], c) =>
    points.reduce(([a, b], { at }) => [Math.min(a, at[c]), Math.max(b, at[c])], [low, high]),
  );
  view.centre = all.map(([low, high]) => (low + high) / 2);
  view.scale = 0.8 * Math.min(...size().map((pixels, c) => pixels / (all[c][1] - all[c][0])));
}

/** Keeps the point under a pixel where it is. */
export function zoom(factor, pixel = size().map((length) => length / 2)) {
  const fixed = toPlane(pixel);
  view.centre = view.centre.map((middle, c) => fixed[c] + (middle - fixed[c]) / factor);
  view.scale *= factor;
}

/** For each point, the vertex that is there, unless two share the place, as on the lips of a slit. */
export function vertexOfPoints({ points, vertices }) {
  const byPlace = (all) => {
    const numbers = new Map();
    all.forEach(({ exact }, k) => numbers.set(String(exact), numbers.has(String(exact)) ? null : k));
    return numbers;
  };
  const [ofPoints, ofVertices] = [byPlace(points), byPlace(vertices)];
  return points.map(({ exact }) =>
    ofPoints.get(String(exact)) === null ? null : (ofVertices.get(String(exact)) ?? null),
  );
}

const superscript = (number) => [...String(number)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit]).join("");
export const smoothnessName = (order) => `C${superscript(order)}`;

function middle(line) {
  const [a, b] = [Math.floor(0.37 * (line.length - 1)), Math.ceil(0.37 * (line.length - 1))].map((k) => line[k]);
  return [0, 1].map((c) => (a[c] + b[c]) / 2);
}

export function paintCanvas() {
  const {
    mesh: { scene },
    chosen,
    loci,
    refusal,
  } = model;
  const [[width, height], nodes] = [size(), []];
  const pixel = ([x, y]) => [
    width / 2 + (x - view.centre[0]) * view.scale,
    height / 2 - (y - view.centre[1]) * view.scale,
  ];
  const add = (...parts) => nodes.push(shape(...parts));
  const path = (lines, attributes, end = "") => {
    const d = lines.map((line) => `M${line.map((point) => pixel(point).map((x) => x.toFixed(1))).join(" ")}${end}`);
    add("path", { d: d.join(""), ...attributes });
  };
  const text = (point, words, kind = "", [right, down] = [0, 0]) => {
    const [x, y] = pixel(point);
    add("text", { x: x + right, y: y + down, class: kind }, words);
  };
  const mark = (point, steps, kind) => add("path", { d: `M${pixel(point)}${steps}`, class: kind });
  const isChosen = (kind, index) => chosen?.kind === kind && chosen.index === index;
  const weight = Math.min(1, Math.max(0.35, 5 / Math.sqrt(scene.elements.length)));

  for (const kind of ["triangle", "quadrilateral", "polygon"]) {
    // One path each, since elements of opposite orientation would cancel where they touch.
    scene.elements.filter((each) => each.shape === kind).forEach((each) => path([each.outline], { class: kind }, "Z"));
  }
  const [xs, ys] = ranges();
  const power = 10 ** Math.floor(Math.log10(70 / view.scale));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((length) => length * view.scale >= 70);
  [xs, ys].forEach(([low, high], c) => {
    for (let k = 0; k < 60 && (Math.ceil(low / step) + k) * step < high; k++) {
      const at = Number(((Math.ceil(low / step) + k) * step).toPrecision(12));
      path([c === 0 ? ys.map((y) => [at, y]) : xs.map((x) => [x, at])], { class: "grid" });
      if (Math.min(at - low, high - at) * view.scale < 24) continue;
      text(c === 0 ? [at, ys[0]] : [xs[0], at], String(at).replace("-", "−"), "tick", c === 0 ? [0, -8] : [16, 0]);
    }
  });
  path(
    scene.links.map((link) => link.map((k) => scene.points[k].at)),
    { class: "net" },
  );
  if (scene.elements.length <= 40) scene.elements.forEach(({ label }, k) => label && text(label, k));

  scene.edges.forEach((edge, index) => {
    if (isChosen("edges", index)) path([edge.line], { class: "halo" });
    if (edge.interface === null) path([edge.line], { class: "boundary" });
    else
      path([edge.line], { ...interfaceStyle(edge), "stroke-width": 3.5 * weight, opacity: edge.order < 0 ? 0.3 : 1 });
    path([edge.line], { class: "hit", "data-kind": "edges", "data-index": index });
  });
  for (const { line, order, interface: number } of scene.edges) {
    if (number === null && order >= 0) text(middle(line), `zero to order ${order}`, "tag");
    if (number !== null && order !== model.space.smoothness)
      text(middle(line), order < 0 ? "cut" : smoothnessName(order), "tag");
  }

  const [on, tracks] = [lociAtPoint(), loci?.value?.tracks ?? []];
  const circle = (point, attributes, [right, down] = [0, 0]) =>
    add("circle", { cx: pixel(point)[0] + right, cy: pixel(point)[1] + down, ...attributes });
  const badge = (point, locus, offset) => {
    circle(point, { r: 9, class: "disc", stroke: locusColour(locus) }, offset);
    text(point, locus + 1, "number", offset);
  };
  for (const { locus, lines, rational } of tracks) {
    const kind = `track ${rational === "dense" ? "" : "unreachable"} ${on.includes(locus) ? "on" : ""}`;
    path(lines, { class: kind, stroke: locusColour(locus), "data-locus": locus });
  }
  // A curve's number goes where it is furthest from the points, the other numbers and the border.
  const taken = [...scene.points, ...(loci?.value?.points ?? [])].map(({ at }) => pixel(at));
  const room = ([x, y]) =>
    Math.min(
      ...[x, width - x, y - 30, height - y].map((gap) => gap * 1.5),
      ...taken.map(([a, b]) => Math.hypot(x - a, y - b)),
    );
  tracks.forEach(({ locus, lines, irrational_points: irrational }) => {
    const places = lines
      .flat()
      .filter((_, k) => k % 4 === 0)
      .map((point) => [room(pixel(point)), point]);
    const [, best] = places.reduce((a, b) => (b[0] > a[0] ? b : a), [0, null]);
    if (best) {
      taken.push(pixel(best));
      badge(best, locus);
    }
    for (const point of irrational) {
      circle(point, { r: 5, class: "disc", stroke: locusColour(locus), "stroke-dasharray": "2 2" });
      badge(point, locus, [-15, 15]);
    }
  });
  for (const { at, on: holding } of (loci?.value?.points ?? []).filter(({ at }) => isInView(at))) {
    mark(at, "m0 -8l8 8l-8 8l-8 -8z", "special");
    if (holding.length > 0) badge(at, holding[0], [-15, 15]);
  }

  const vertexOf = vertexOfPoints(scene);
  const isUnderPoint = new Set(vertexOf);
  scene.vertices.forEach(({ at, order }, index) => {
    const [[x, y], half] = [pixel(at), 4 * weight + (isChosen("vertices", index) ? 2 : 0)];
    const data = {
      class: `vertex ${isChosen("vertices", index) ? "chosen" : ""}`,
      "data-kind": "vertices",
      "data-index": index,
    };
    if (!isUnderPoint.has(index)) add("rect", { x: x - half, y: y - half, width: 2 * half, height: 2 * half, ...data });
    if (order !== null) text(at, smoothnessName(order), "tag", [15, -12]);
  });
  const point = (index) => {
    const [[cx, cy], isIt] = [pixel(scene.points[index].at), isChosen("points", index)];
    const r = isIt ? 7.5 : (vertexOf[index] === null ? 5 : 6) * weight;
    add("circle", { cx, cy, r, class: `point ${isIt ? "chosen" : ""}`, "data-kind": "points", "data-index": index });
  };
  scene.points.forEach((_, index) => isChosen("points", index) || point(index));
  if (chosen?.kind === "points") point(chosen.index);

  // Beyond the range of floats there is nothing to draw.
  const isFinite = (place) => place?.every(Number.isFinite);
  for (const { outline, regions, at } of (refusal?.folds ?? []).filter((fold) => fold.outline.every(isFinite))) {
    path([outline], { class: "ghost" }, "Z");
    path(regions, { class: "folded" }, "Z");
    mark(at, "m-6 -6l12 12m0 -12l-12 12", "cross");
  }
  if (isFinite(refusal?.at)) circle(refusal.at, { r: 7, fill: "none", class: "ghost" });
  canvas.replaceChildren();
  nodes.forEach((node) => canvas.append(node));
}
