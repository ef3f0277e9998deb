// What the page shows, and the calls that change it. Every number in it comes from the server.
//
// Changes run one after another. Answers are kept in an object that belongs to one mesh and one space, and that is
// replaced with them, so a late answer has nowhere to go.

export const model = {
  /** The opened mesh, all edits since, and their picture. It is always valid. */
  mesh: null,
  space: { degree: 6, smoothness: 1, regularity: null },
  /** `{ kind, index }`, where the kind is a list of the scene. */
  chosen: null,
  /** The worked example is that of an edge, since interfaces are numbered anew when a polygon is cut anew. */
  detail: { tab: "example", edge: null, function: 0, dual: false },
  /** By name: `{ value }` or `{ error }`. One that is missing is on its way. */
  results: {},
  loci: null,
  /** The last change, if it was refused. */
  refusal: null,
  cases: [],
  past: [],
  future: [],
};

/** The page sets what it draws with, and the ranges of x and y in view. */
export const hooks = { paint() {}, paintResults() {}, window: () => null };

/** Hanging up stops the server's work on a call. */
export async function call(name, fields, { signal, file } = {}) {
  const body = file ? new Blob([JSON.stringify(fields), "\n", file]) : JSON.stringify(fields);
  let answer;
  try {
    answer = await (await fetch(name, { method: "POST", body, signal })).json();
  } catch {
    answer = { error: { message: "the server does not answer", remedy: "start isoglue explore again" } };
  }
  signal?.throwIfAborted();
  if (answer.error) throw Object.assign(new Error(answer.error.message), answer.error);
  return answer;
}

const about = (mesh) => ({ source: mesh.source.number, ...mesh.edits });

/** What a command writes for the mesh and the space that are shown. */
export const result = (command, format, more, signal) =>
  call("result", { ...about(model.mesh), ...model.space, command, format, ...more }, { signal });

/** The first and last degree and order of the table. */
export function tableRanges() {
  const { degree, smoothness } = model.space;
  const first = Math.max(Math.min(model.mesh.scene.geometry_degree, degree), degree - 7);
  const lowest = Math.max(0, smoothness - 2);
  return { degrees: [first, first + 7], orders: [lowest, lowest + 2] };
}

export const span = ([first, last]) => Array.from({ length: last - first + 1 }, (_, k) => first + k);

/** The command and the options of the tab that is open. */
export function detailCall(tab = model.detail.tab) {
  const { detail, mesh } = model;
  if (tab === "example") return ["classify", "text", { interface: mesh.scene.edges[detail.edge]?.interface }];
  if (tab === "set") return ["basis", "svg", { basis: "mds" }];
  return ["basis", "svg", { basis: detail.dual ? "mds" : null, function: detail.function }];
}

const running = new Map();

/** Computes one result, in place of any that has the same name. */
async function compute(name, ask) {
  running.get(name)?.abort();
  const [controller, results] = [new AbortController(), model.results];
  running.set(name, controller);
  delete results[name];
  const outcome = await ask(controller.signal).then(
    (value) => ({ value }),
    (error) => ({ error }),
  );
  if (controller.signal.aborted) return;
  results[name] = outcome;
  if (!isHeld) hooks.paintResults();
}

export const computeDetail = () => compute("detail", (signal) => result(...detailCall(), signal));

export async function computeTable() {
  const results = model.results;
  results.hasTable = true;
  const formula = compute("formula", (signal) => result("hilbert", "text", {}, signal));
  const { degrees, orders } = tableRanges();
  for (const order of span(orders)) {
    if (results !== model.results) break;
    await compute(`row ${order}`, (signal) => result("dim", "json", { degrees, orders: [order, order] }, signal));
  }
  await formula;
}

/** The loci of a point depend on everything but its own place. */
function lociKey() {
  if (model.chosen?.kind !== "points") return null;
  const { source, edits } = model.mesh;
  const others = { ...edits.points, [model.chosen.index]: undefined };
  return JSON.stringify([source.number, model.chosen.index, others, edits.edges, edits.vertices]);
}

let findingLoci = null;

/** Finds the loci of the chosen point, unless they are known and the view is the same. */
export async function updateLoci(hasViewChanged = false) {
  const key = lociKey();
  const fields = () => ({ ...about(model.mesh), point: model.chosen.index });
  if (key !== (model.loci?.key ?? null) || hasViewChanged) {
    findingLoci?.abort();
    const { signal } = (findingLoci = new AbortController());
    if (key !== model.loci?.key) model.loci = key && { key };
    if (!key) return;
    const found = call("loci", { ...fields(), window: hooks.window() }, { signal });
    const outcome = await found.then(
      (value) => ({ value }),
      (error) => ({ error }),
    );
    if (signal.aborted) return;
    model.loci = { key, ...outcome };
    hooks.paint();
  }
  if (model.loci?.value) {
    await compute("on", async (signal) => ({ key, ...(await call("loci", fields(), { signal })) }));
  }
}

/** The numbers of the loci on which the chosen point lies. */
export function lociAtPoint() {
  const known = model.results.on?.value;
  return known && known.key === model.loci?.key ? known.on : [];
}

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
let isHeld = false;

/** Shows a valid mesh. Answers that come at once are drawn with it, so that a drag does not flicker. */
async function show(mesh, space = model.space) {
  running.forEach((controller) => controller.abort());
  const isAnother = mesh.source !== model.mesh?.source;
  if (isAnother) {
    model.chosen = model.loci = null;
    Object.assign(model.detail, { edge: mesh.scene.edges.findIndex((edge) => edge.interface === 0), function: 0 });
  }
  Object.assign(model, { mesh, space, results: {}, refusal: null });
  // The numbers of points and edges on the screen must never be read as those of another mesh.
  if (isAnother) hooks.paint();
  const results = model.results;
  isHeld = true;
  const dimension = compute("dimension", (signal) => result("dim", "json", {}, signal));
  const rest = dimension.then(
    () => results === model.results && Promise.all([computeDetail(), mesh.source.too_large || computeTable()]),
  );
  const loci = updateLoci();
  await Promise.race([dimension, pause(120)]);
  await Promise.race([Promise.all([rest, loci]), pause(25)]);
  isHeld = false;
  hooks.paint();
}

const waiting = [];
let changing = null;

/** Runs a change after those before it. One with a `slot` replaces the last that waits, if that has the same. */
function enqueue(change, slot) {
  if (slot && waiting.at(-1)?.slot === slot) waiting.pop();
  waiting.push({ change, slot });
  if (!changing) work();
}

/** Starts an action on the mesh and the space that the changes so far lead to. Later ones do not wait for it. */
export const afterChanges = (action) => enqueue(() => void action());

async function work() {
  while (waiting.length > 0) {
    const { signal } = (changing = new AbortController());
    document.body.ariaBusy = "true";
    try {
      await waiting.shift().change(signal);
    } catch (error) {
      if (!signal.aborted) refuse(error);
    }
  }
  changing = null;
  document.body.ariaBusy = "false";
}

export function refuse({ message, remedy }, marks = {}) {
  model.refusal = { message, remedy, ...marks };
  hooks.paint();
}

/** The mesh with its picture, after any move. If the library refuses it, that is shown instead. */
async function drawn({ source, edits }, space, signal, move) {
  const answer = await call("scene", { ...about({ source, edits }), ...space, ...move }, { signal });
  if (answer.refusal) return refuse(answer.refusal, { folds: answer.folds, at: answer.at });
  const points = move ? { ...edits.points, [move.point]: answer.to } : edits.points;
  return { source, edits: { ...edits, points }, scene: JSON.parse(answer.scene) };
}

let lastGesture = null;

/** All steps of one gesture are undone together. */
async function accept(mesh, gesture, space) {
  if (!mesh) return;
  if (model.mesh && (!gesture || gesture !== lastGesture)) model.past.push(model.mesh);
  lastGesture = gesture;
  model.future = [];
  await show(mesh, space);
}

async function begin(source, signal) {
  const space = { ...model.space, regularity: null };
  await accept(await drawn({ source, edits: { points: {}, edges: {}, vertices: {} } }, space, signal), null, space);
}

export const start = () =>
  enqueue(async (signal) => {
    const answer = await call("start", {}, { signal });
    model.cases = answer.cases;
    await begin(answer.source, signal);
  });

/** Opens a built-in case, or a file that the user chose. */
export function open(name, file) {
  waiting.length = 0;
  changing?.abort();
  enqueue(async (signal) => begin(await call("open", { name }, { signal, file }), signal));
}

/** Changes the mesh that is shown now, unless another has been opened by then. */
function edit(change, slot) {
  const { source } = model.mesh;
  enqueue((signal) => source === model.mesh.source && change(signal), slot);
}

/** Moves a point to exact coordinates, or onto a locus that is drawn within `reach` of them. */
export function move(point, to, { reach, gesture } = {}) {
  edit(async (signal) => {
    const snaps = reach && model.loci?.value && model.chosen?.index === point;
    const step = { point, to, reach: snaps ? reach.toPrecision(3) : null };
    await accept(await drawn(model.mesh, model.space, signal, step), gesture);
  }, gesture);
}

/** `kind` is edges or vertices. */
export function setRule(kind, index, order) {
  edit(async (signal) => {
    const { source, edits } = model.mesh;
    const changed = { ...edits, [kind]: { ...edits[kind], [index]: order } };
    await accept(await drawn({ source, edits: changed }, model.space, signal));
  });
}

export function setSpace(space) {
  enqueue(async (signal) => {
    const mesh = await drawn(model.mesh, space, signal);
    if (mesh) await show(mesh, space);
  }, "space");
}

/** Goes one step into the past or the future. */
export function travel(from, to) {
  enqueue(async (signal) => {
    if (model[from].length === 0) return;
    const other = model[from].at(-1);
    const space = other.scene.has_knots ? model.space : { ...model.space, regularity: null };
    const mesh = await drawn(other, space, signal);
    if (!mesh) return;
    model[from].pop();
    model[to].push(model.mesh);
    lastGesture = null;
    await show(mesh, space);
  });
}

export function choose(chosen) {
  Object.assign(model, { chosen, refusal: null });
  const isInterface = chosen?.kind === "edges" && model.mesh.scene.edges[chosen.index].interface !== null;
  if (isInterface && chosen.index !== model.detail.edge) {
    model.detail.edge = chosen.index;
    if (model.detail.tab === "example") computeDetail();
  }
  updateLoci();
  hooks.paint();
}
