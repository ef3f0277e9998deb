// The page in Chromium, as a user meets it. The numbers are those of the paper's Example 1, or of the command line.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, afterEach, before, beforeEach, test } from "node:test";

import {
  click,
  coordinates,
  download,
  hover,
  isoglue,
  launch,
  sees,
  seesDimension,
  serve,
  settled,
  type,
} from "./support.js";

let server, browser, page, faults;

before(async () => ([server, browser] = await Promise.all([serve("paper/example1-generic"), launch()])));

after(async () => {
  server?.stop();
  await browser?.close();
});

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1360, height: 820 } });
  page.setDefaultTimeout(60000);
  faults = [];
  page.on("pageerror", (error) => faults.push(error));
  page.on("console", (message) => message.text().includes("Content Security") && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(server.address) || faults.push(request.url()));
  await page.goto(server.address);
  await seesDimension(page, 61);
  await settled(page);
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(faults, []);
});

const dim = (path, ...words) => JSON.parse(isoglue("dim", path, "--format", "json", ...words)).results[0].dimension;

async function upload(name, text) {
  await page.setInputFiles("#file", { name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await settled(page);
}

async function setField(selector, value) {
  await page.fill(selector, value);
  await page.keyboard.press("Enter");
  await settled(page);
}

test("a point slides along the line of Lemma 9, drops where two functions appear, and folds its element", async () => {
  await sees(page, "#legend", "Lemma 8");
  await sees(page, "#formula", "dim = 3/2 d2 + 3/2 d − 2");
  await hover(page, [-1 / 2, 2 / 3]);
  await page.mouse.down();
  await sees(page, "#loci", "225 x + 300 y − 154 = 0");
  for (const place of [
    [-0.3, 0.75],
    [-0.1, 0.58],
  ]) {
    await hover(page, place, 3);
    await sees(page, "#legend", "Lemma 9");
    await sees(page, "#detail", "Lemma 9 applies");
    const [[a, b], [c, d]] = (await coordinates(page)).map((text) => `${text}/1`.split("/").map(BigInt));
    assert.equal(225n * a * d + 300n * c * b, 154n * b * d);
    await seesDimension(page, 61);
  }
  await hover(page, [0.06, 0.45], 3);
  await page.mouse.up();
  assert.deepEqual(await coordinates(page), ["11/180", "809/1800"]);
  await seesDimension(page, 63);
  await sees(page, "#table td.chosen", "63");
  await sees(page, ".locus.on", "dimension +2");

  await page.mouse.down();
  await hover(page, [1.3, 1.25]);
  await page.mouse.up();
  await sees(page, "#message", "the element folds");
  assert.equal(await page.locator("#canvas .cross").count(), 1);
  assert.deepEqual(await coordinates(page), ["11/180", "809/1800"]);
  await seesDimension(page, 63);
  assert.equal(dim(await download(page, "case"), "-d", "6"), 63);
});

test("the keyboard alone moves a point, and a whole gesture is undone", async () => {
  await page.focus("#canvas");
  for (let k = 0; k < 8; k++) await page.keyboard.press("n");
  assert.deepEqual(await coordinates(page), ["-1/2", "2/3"]);
  await sees(page, "#loci", "Lemma 9");
  for (let k = 0; k < 3; k++) await page.keyboard.press("Shift+ArrowRight");
  await settled(page);
  await sees(page, "#legend", "Lemma 9");
  await page.keyboard.press("Control+z");
  await settled(page);
  assert.deepEqual(await coordinates(page), ["-1/2", "2/3"]);
  await sees(page, "#legend", "Lemma 8");
  await page.getByLabel("Move onto locus 2").press("Enter");
  await seesDimension(page, 63);
  await type(page, "1/", "0");
  await sees(page, "#message", "to");
  await seesDimension(page, 63);
});

test("edges and vertices take rules, and every download is what the command line writes", async () => {
  await click(page, [0.094, 0.25]);
  await sees(page, "#loci", "Interface 0");
  await page.selectOption("#rule", "-1");
  await seesDimension(page, 28 + 49);
  await page.selectOption("#rule", "0");
  await seesDimension(page, 28 + 49 - 7);
  await click(page, [0, 1]);
  await page.selectOption("#rule", "1");
  await seesDimension(page, 28 + 49 - 7 - 1);
  await sees(page, "#loci", "own smoothness");
  await sees(page, "#detail", "for C¹ on its two elements alone, without rules");
  const path = await download(page, "case");
  const commands = {
    csv: ["dim", path, "-d", "2..9", "-r", "0..2", "--format", "csv"],
    table: ["dim", path, "-d", "2..9", "-r", "0..2", "--format", "latex"],
    example: ["classify", path, "--format", "latex"],
    basis: ["basis", path, "-d", "6", "--format", "json"],
    mesh: ["plot", path, "--format", "svg"],
  };
  for (const [what, words] of Object.entries(commands)) {
    assert.equal(readFileSync(await download(page, what), "utf8"), isoglue(...words), what);
  }
});

test("a basis function and the determining set are drawn", async () => {
  await page.getByLabel("Basis function").first().check();
  await page.locator("#detail img").waitFor();
  assert.equal(await page.locator("#function option").count(), 61);
  await page.selectOption("#function", "5");
  await page.locator("#detail img").evaluate((image) => image.decode());
  const expected = isoglue("plot", "paper/example1-generic", "-d", "6", "--function", "5", "--format", "svg");
  assert.equal(readFileSync(await download(page, "picture"), "utf8"), expected);
  await page.getByLabel("Determining set", { exact: true }).check();
  await page.getByAltText("determining set of 61").waitFor();
});

test("a slow request is cancelled by the next, and a late answer is never shown", async () => {
  const isSlow = (request) => request.postData()?.includes('"smoothness":30') && request.url().endsWith("result");
  await setField("#degree", "90");
  const [asked, cancelled] = [page.waitForRequest(isSlow), page.waitForEvent("requestfailed", isSlow)];
  await setField("#smoothness", "30");
  await asked;
  assert.equal(await page.textContent("#dimension"), "…");
  await setField("#smoothness", "1");
  await cancelled;
  await setField("#degree", "6");
  await seesDimension(page, 61);

  // The answers for degree 5 are held back until those for degree 4 are shown.
  await page.evaluate(() => {
    const [fetchNow, released] = [fetch, new Promise((resolve) => (window.release = resolve))];
    window.fetch = async (name, { body, ...rest }) => {
      if (name !== "result" || !body.includes('"degree":5')) return fetchNow(name, { body, ...rest });
      const answer = await (await fetchNow(name, { method: "POST", body })).json();
      window.isHeld = true;
      await released;
      return { json: async () => answer };
    };
  });
  await setField("#degree", "5");
  await page.waitForFunction(() => window.isHeld);
  assert.equal(await page.textContent("#dimension"), "…");
  await setField("#degree", "4");
  await seesDimension(page, 28);
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 50, window.release())));
  await page.selectOption("#chosen", "points 0");
  assert.equal(await page.textContent("#dimension"), "28");
});

test("cases and files open, titles stay text, and a large mesh is said to be so", async () => {
  await page.selectOption("#cases", "meshes/morgan-scott");
  await sees(page, "#title", "Morgan");
  await setField("#degree", "2");
  await seesDimension(page, 7);

  const title = "<img src=x onerror=alert(1)> & <b>more</b>";
  await upload("<i>.toml", `title = "${title}"\nvertices = [[0, 0], [1, 0], [0, 1]]\nfaces = [[0, 1, 2]]`);
  await seesDimension(page, 6);
  assert.equal(await page.textContent("#title"), title);
  await upload("<i>bad.toml", "[[element]]\npoints = 1");
  await sees(page, "#message", "<i>bad.toml");
  assert.equal(await page.locator("img, #title *, #message i").count(), 0);

  await upload("rounded.txt", readFileSync(new URL("../data/rounded/annulus_4x4.txt", import.meta.url)));
  await sees(page, "#notices", "snapping moved");
  await upload("large.toml", isoglue("convert", "domains/square-triangles", "--refine", "4"));
  await sees(page, "#notices", "too large to drag");
  await hover(page, [0.5, 0.5]);
  await page.mouse.down();
  await hover(page, [0.52, 0.52]);
  await page.mouse.up();
  await sees(page, "#message", "too large to drag");
  assert.deepEqual(await coordinates(page), ["1/2", "1/2"]);
  for (let k = 0; k < 3; k++) await page.click("#undo");
  await seesDimension(page, 7);
});

test("a point snaps onto a circle, and a locus without rational points says so", async () => {
  await page.selectOption("#cases", "strata/tt-c-8-dw-3-gcd0");
  await settled(page);
  await hover(page, [0, 0]);
  await page.mouse.down();
  await sees(page, "#loci", "150 x2 − 91 x + 150 y2 + 33 y + 3 = 0");
  await sees(page, "#loci", "no rational points to slide along");
  await hover(page, [0.02, -0.06], 2);
  await page.mouse.up();
  await sees(page, "#legend", "Lemma 9");
  const { interfaces } = JSON.parse(isoglue("classify", await download(page, "case"), "--format", "json"));
  assert.equal(interfaces[0].branch, "lemma9");
});

test("a patch moves by its own control points, and has a regularity", async () => {
  const patch = (point) =>
    `[[patch]]\nknots = [[0, 0, 0, 0, 1, 2, 2, 2, 2], [0, 0, 1, 1]]\n` +
    `points = "(0,0) (0,2); (1,0) (1,2); ${point} (2,2); (3,0) (3,2); (4,0) (4,2)"`;
  await upload("patch.toml", patch("(2,0)"));
  await click(page, [2, 0]);
  await type(page, "2", "-1/2");
  await page.selectOption("#regularity", "2");
  // Sextic splines with one knot of multiplicity 4, times the sextic polynomials.
  await seesDimension(page, 11 * 7);
  assert.equal(dim(await download(page, "case"), "-d", "6", "--regularity", "2"), 11 * 7);
  await page.selectOption("#regularity", "4");
  await sees(page, "#notices", "the geometry is only C^2");
});

test("the worked example stays with its edge when polygons are cut anew", async () => {
  await page.selectOption("#cases", "spaces/t-mesh");
  await settled(page);
  await page.selectOption("#chosen", "edges 5");
  await sees(page, "#detail", "Interface 2 joins");
  await page.selectOption("#chosen", "points 3");
  await type(page, "103/100", "197/100");
  await sees(page, "#detail", "Interface 3 joins");
  await page.selectOption("#chosen", "edges 5");
  await sees(page, "#loci", "Interface 3");
});

test("Go leads onto its own locus, and not onto a marked point beside it", async () => {
  await click(page, [-1 / 2, 2 / 3]);
  await type(page, "11/180", "809/1800");
  await seesDimension(page, 63);
  await page.locator(".locus", { hasText: "225 x + 300 y − 154 = 0" }).getByRole("button").click();
  await sees(page, "#legend", "Lemma 9");
  await seesDimension(page, 61);
});

test("a drag ends when another mesh appears", async () => {
  await hover(page, [-1 / 2, 2 / 3]);
  await page.mouse.down();
  await page.selectOption("#cases", "meshes/tensor-grid");
  await settled(page);
  const moves = [];
  page.on("request", (request) => request.postData()?.includes('"to":') && moves.push(request.postData()));
  await hover(page, [1, 1], 2);
  await page.mouse.up();
  assert.deepEqual(moves, []);
});

test("a download waits for a move that is on its way", async () => {
  await click(page, [-1 / 2, 2 / 3]);
  const clicked = page.locator("[data-download=case]").evaluate((node) => new Promise((done) => (node.onclick = done)));
  await page.route("**/scene", (route) => clicked.then(() => route.continue()));
  await page.fill("#x", "11/180");
  await page.fill("#y", "809/1800");
  await page.keyboard.press("Enter");
  assert.equal(dim(await download(page, "case"), "-d", "6"), 63);
});

test("a rounded file shows the proved number, and the estimate in a warning", async () => {
  await upload("turned.msh", readFileSync(new URL("../data/rounded/morgan-scott-turned.msh", import.meta.url)));
  await setField("#degree", "2");
  await seesDimension(page, 6);
  await sees(page, "#notices .warning", "6 is proved and 7 estimated at r = 1, d = 2");
});
