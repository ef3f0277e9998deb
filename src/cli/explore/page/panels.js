// Everything around the picture. Words from the server only ever become text nodes.

import { interfaceStyle, isInView, locusColour, shape, smoothnessName, vertexOfPoints } from "./canvas.js";
import { lociAtPoint, model, span, tableRanges } from "./model.js";

export const byId = (id) => document.getElementById(id);

function html(name, properties, ...children) {
  const node = Object.assign(document.createElement(name), properties);
  children.forEach((child) => child && node.append(child));
  return node;
}

const fill = (id, ...children) => byId(id).replaceChildren(...children.filter(Boolean));
const WAITING = "…";
const sentence = (text) => text[0].toUpperCase() + text.slice(1);
const failure = ({ message, remedy }, className = "fault") =>
  html("p", { className }, `${sentence(message)}; ${remedy}.`);
const pair = (exact) => `(${exact.join(", ")})`;

/** The library's plain notation, with Greek letters, indices and powers. */
function typeset(plain) {
  const signs = { "alpha~": "α̃", beta: "β", ">=": "≥", "!=": "≠", "*": " ", "-": "−" };
  const parts = plain.replace(/alpha~|beta|>=|!=|\*|-/g, (word) => signs[word]).split(/([\^_]\w+)/);
  return html(
    "span",
    {},
    ...parts.map((part, k) => (k % 2 ? html(part[0] === "^" ? "sup" : "sub", {}, part.slice(1)) : part)),
  );
}

/** Lists are only rebuilt when they change, since that closes one that is open. */
function options(id, key, make) {
  if (byId(id).dataset.key !== key) fill(id, ...make());
  byId(id).dataset.key = key;
}

const group = (label, entries) =>
  html("optgroup", { label }, ...entries.map(([text, value]) => new Option(text, value)));

function paintHeader() {
  const { scene, source } = model.mesh;
  const title = scene.title ?? source.name;
  Object.assign(byId("title"), { textContent: title, title });
  document.title = `${title} · isoglue`;
  options("cases", "all", () => {
    const folders = [...new Set(["paper", ...model.cases.map((name) => name.split("/")[0])])];
    const within = (folder) => model.cases.filter((name) => name.startsWith(`${folder}/`)).map((name) => [name, name]);
    return [new Option("Built-in case…", ""), ...folders.map((folder) => group(folder, within(folder)))];
  });
  byId("undo").disabled = model.past.length === 0;
  byId("redo").disabled = model.future.length === 0;
  const interfaces = scene.edges.filter((edge) => edge.interface !== null);
  const entry = (branch) => {
    const all = interfaces.filter((edge) => edge.branch === branch);
    const sample = shape("svg", {});
    sample.append(
      shape("path", { d: "M2 5H26", "stroke-width": 3.5, "stroke-linecap": "round", ...interfaceStyle(all[0]) }),
    );
    return html("li", {}, sample, interfaces.length > 1 ? `${all.length} × ${branch}` : branch);
  };
  fill("legend", ...[...new Set(interfaces.map((edge) => edge.branch))].sort().map(entry));
}

/** The edge or vertex whose rule the inspector shows. */
export function ruleOwner() {
  const { chosen, mesh } = model;
  if (chosen?.kind !== "points") return chosen;
  const index = vertexOfPoints(mesh.scene)[chosen.index];
  return index === null ? null : { kind: "vertices", index };
}

function paintRule() {
  const owner = ruleOwner();
  byId("rule-field").hidden = !owner;
  if (!owner) return;
  const { rule, interface: number } = model.mesh.scene[owner.kind][owner.index];
  const [name, none, each] =
    owner.kind === "vertices"
      ? ["At the vertex", "no rule", smoothnessName]
      : number === null
        ? ["Along it", "no rule", (order) => `zero to order ${order}`]
        : ["Across it", "as the space", smoothnessName];
  const highest = Math.max(8, rule ?? 0);
  byId("rule-name").textContent = name;
  options("rule", name + highest, () => [
    new Option(none, ""),
    name === "Across it" && new Option("cut", -1),
    ...span([0, highest]).map((order) => new Option(each(order), order)),
  ]);
  byId("rule").value = rule ?? "";
}

function paintInspector() {
  const {
    chosen,
    mesh: { scene, source },
  } = model;
  options("chosen", String(source.number), () => [
    new Option("Choose a point or an edge…", ""),
    group(
      "Control points",
      scene.points.map(({ name }, k) => [name, `points ${k}`]),
    ),
    group(
      "Edges",
      scene.edges.map((edge, k) => [`edge ${k}, ${edge.interface === null ? "boundary" : "inside"}`, `edges ${k}`]),
    ),
    group(
      "Vertices",
      scene.vertices.map((_, k) => [`vertex ${k}`, `vertices ${k}`]),
    ),
  ]);
  byId("chosen").value = chosen ? `${chosen.kind} ${chosen.index}` : "";
  byId("coordinates").hidden = chosen?.kind !== "points";
  // What is being typed stays, until the point is another or has moved.
  const exact = chosen?.kind === "points" ? scene.points[chosen.index].exact : ["", ""];
  const key = JSON.stringify([chosen, exact]);
  if (byId("coordinates").dataset.key !== key || !byId("coordinates").matches(":focus-within")) {
    [byId("x").value, byId("y").value] = exact;
  }
  byId("coordinates").dataset.key = key;
  paintRule();
}

const effect = (gain) =>
  gain === null ? "the topology changes" : gain === 0 ? "same dimension" : `dimension +${gain}`;

const go = (value, where) => html("button", { value, ariaLabel: `Move ${where}` }, "Go");

/** A locus with a single rational point in view leads to that. */
function onlyPoint(locus) {
  const { points } = model.loci.value;
  const own = points.filter(({ at, on }) => on.includes(locus) && isInView(at));
  return own.length === 1 ? points.indexOf(own[0]) : null;
}

function trackRow(track, number) {
  const { locus, condition, equations, provisos, gain, rational, lines, irrational_points: irrational } = track;
  const [isDrawn, only] = [lines.length > 0, rational ? null : onlyPoint(locus)];
  const remark = track.no_real_point
    ? "It has no real point of its own."
    : rational === "absent"
      ? "It has no rational points to slide along."
      : rational === "unknown"
        ? "No rational parameterization is known, so only its marked points snap."
        : irrational.length > 0
          ? "Its dotted points are irrational, and cannot be reached."
          : rational && !isDrawn
            ? "It is not in view."
            : "";
  const all = equations.map((equation) => `${equation} = 0`).join(", ");
  const except = provisos.length > 0 ? ", under the provisos" : "";
  const title = [all, ...provisos.map((proviso) => `provided ${proviso} != 0`)].join("\n");
  const badge = html("span", { className: "badge" }, String(locus + 1));
  badge.style.borderColor = locusColour(locus);
  const words = html("span", {}, typeset(`Where ${condition}: `), html("b", {}, effect(gain)), `${except}. ${remark}`);
  words.append(html("span", { className: "equation", title }, typeset(title.replaceAll("\n", ", "))));
  const row = html(
    "div",
    { className: "locus" },
    badge,
    words,
    rational === "dense" && isDrawn && go(`tracks ${number}`, `onto locus ${locus + 1}`),
    only !== null && go(`points ${only}`, `onto locus ${locus + 1}`),
  );
  row.dataset.locus = locus;
  return row;
}

function pointRow({ exact, at, on }, number) {
  const tracks = on.map((locus) => model.loci.value.tracks.find((track) => track.locus === locus));
  if (!isInView(at) || tracks.some(({ locus, rational }) => !rational && onlyPoint(locus) === number)) return null;
  const words = tracks.map(({ locus, gain }) => `locus ${locus + 1}, ${effect(gain)}`).join("; ") || "where loci meet";
  const parts = [html("span", { className: "diamond" }, "◇"), html("span", {}, `${pair(exact)}: ${words}.`)];
  return html("div", { className: "locus" }, ...parts, go(`points ${number}`, `to ${pair(exact)}`));
}

let listed = null;

function paintLoci() {
  const {
    chosen,
    loci,
    mesh: { scene },
  } = model;
  if (loci?.value && listed === loci) return;
  listed = loci;
  const say = (words) => fill("loci", html("p", { className: "soft" }, words));
  if (!chosen)
    return say("Choose a control point to move it. On a pair, its loci show where the pair becomes special.");
  const part = scene[chosen.kind][chosen.index];
  if (chosen.kind === "vertices") return say(`The vertex at ${pair(part.exact)}.`);
  if (chosen.kind === "edges") {
    const name = part.interface === null ? "The boundary edge" : `Interface ${part.interface} (${part.branch}),`;
    return say(`${name} from ${pair(part.ends[0])} to ${pair(part.ends[1])}.`);
  }
  if (loci?.error) return fill("loci", failure(loci.error, "soft"));
  if (!loci?.value) return say("Finding the loci…");
  if (loci.value.tracks.length === 0)
    return say("This point has no loci: no place of it changes the case or the C¹ dimension.");
  const { tracks, points } = loci.value;
  // A factor without a curve in view needs no row beside one of the same locus that has one.
  const isDrawn = (locus) => tracks.some((track) => track.locus === locus && track.lines.length > 0);
  const rows = tracks.map((track, k) => (track.lines.length > 0 || !isDrawn(track.locus)) && trackRow(track, k));
  const [real, unreal] = [false, true].map((isUnreal) => rows.filter((_, k) => tracks[k].no_real_point === isUnreal));
  const heading = html(
    "p",
    { className: "soft" },
    "The loci of this point (x, y), for C¹ and d ≥ 2 on a regular pair:",
  );
  fill("loci", heading, ...real, ...points.map(pointRow), ...unreal);
}

function paintTable() {
  const { results, space } = model;
  const { degrees, orders } = tableRanges();
  const row = (order) => {
    const { value, error } = results[`row ${order}`] ?? {};
    const entries = value && JSON.parse(value.text).results;
    const cell = (degree, k) => {
      const className = degree === space.degree && order === space.smoothness ? "chosen" : "";
      const node = html(
        "td",
        { className, title: error?.message ?? "" },
        error ? "–" : String(entries?.[k].dimension ?? WAITING),
      );
      Object.assign(node.dataset, { degree, order });
      return node;
    };
    return html("tr", {}, html("th", { scope: "row" }, `r = ${order}`), ...span(degrees).map(cell));
  };
  const head = html(
    "tr",
    {},
    html("th", {}, "d"),
    ...span(degrees).map((degree) => html("th", { scope: "col" }, String(degree))),
  );
  const isWithheld = Boolean(model.mesh.source.too_large) && !results.hasTable;
  fill("table", head, ...span(orders).map(row));
  const { value, error } = results.formula ?? {};
  // The first line of `isoglue hilbert` is the space, a colon and the formula.
  fill(
    "formula",
    error ? failure(error, "soft") : value ? typeset(value.text.split("\n")[0].replace(/^.*: /, "")) : WAITING,
  );
  byId("table").hidden = byId("formula").hidden = isWithheld;
  byId("everything").hidden = !isWithheld;
}

let detailed = null;
let labelled = null;

function paintDetail() {
  const { detail, results, mesh } = model;
  const { value, error } = results.detail ?? {};
  byId("function-fields").hidden = detail.tab !== "function";
  byId("downloads").querySelector("[data-download=picture]").disabled = detail.tab === "example";
  if (detailed && detailed === results.detail) return;
  detailed = results.detail;
  if (!value) {
    // The list names the functions of one mesh and one space.
    if (error || results !== labelled) options("function", "", () => []);
    return fill("detail", error ? failure(error) : WAITING);
  }
  if (detail.tab === "example") {
    // The title is in the header already.
    const text = mesh.scene.title === null ? value.text : value.text.slice(value.text.indexOf("\n\n") + 2);
    const scope = "The dimension in this example is for C¹ on its two elements alone, without rules.";
    return fill("detail", detail.edge >= 0 && html("p", { className: "soft" }, scope), html("pre", {}, text));
  }
  options("function", value.labels.join("\n"), () => value.labels.map((label, k) => new Option(`${k}: ${label}`, k)));
  byId("function").value = value.function;
  labelled = results;
  if (detail.tab === "function" && value.function === null)
    return fill("detail", "The space holds no function but zero.");
  const alt =
    detail.tab === "set"
      ? `A minimal determining set of ${value.labels.length} domain points`
      : value.labels[value.function];
  fill("detail", html("img", { src: `data:image/svg+xml,${encodeURIComponent(value.text)}`, alt }));
}

export function paintResults() {
  const {
    results,
    space,
    mesh: { scene, source },
  } = model;
  const { value, error } = results.dimension ?? {};
  byId("dimension").textContent = error ? "–" : value ? JSON.parse(value.text).results[0].dimension : WAITING;
  const clauses = [
    `dimension\n${smoothnessName(space.smoothness)}, degree ${space.degree}`,
    space.regularity && `regularity ${space.regularity}`,
    scene.has_rules && "with its rules",
  ];
  byId("space").textContent = clauses.filter(Boolean).join(", ");
  paintTable();
  paintDetail();
  const warning = (text) => ({ kind: "warning", text });
  const notices = [
    error && warning(`${error.message}; ${error.remedy}`),
    source.too_large &&
      warning(`the mesh is too large to drag: ${source.too_large.message}; ${source.too_large.remedy}`),
    ...scene.warnings.map(warning),
    ...source.notices,
    ...Object.values(results).flatMap((each) => each.value?.notices ?? []),
  ];
  const distinct = new Map(notices.filter(Boolean).map(({ kind, text }) => [text, kind]));
  fill("notices", ...[...distinct].map(([text, kind]) => html("li", { className: kind }, `${kind}: ${text}`)));
  const on = lociAtPoint();
  for (const node of document.querySelectorAll("[data-locus]"))
    node.classList.toggle("on", on.includes(Number(node.dataset.locus)));
}

export function paintMessage() {
  const { refusal, mesh } = model;
  const stays = mesh ? " The last valid state stays." : "";
  fill(
    "message",
    ...(refusal
      ? [html("b", {}, sentence(refusal.message)), `${sentence(refusal.remedy ?? "reload the page")}.${stays}`]
      : []),
  );
}

export function paintPanels() {
  const { space, mesh, refusal } = model;
  paintHeader();
  paintInspector();
  paintLoci();
  for (const key of ["degree", "smoothness", "regularity"]) {
    if (refusal || document.activeElement !== byId(key)) byId(key).value = space[key] ?? "";
  }
  byId("regularity-field").hidden = !mesh.scene.has_knots;
  paintResults();
}
