// A server, a browser, and a user's hands. ISOGLUE and CHROMIUM name the two programs.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

const binary = process.env.ISOGLUE ?? fileURLToPath(new URL("../../target/debug/isoglue", import.meta.url));

export const isoglue = (...words) => execFileSync(binary, words, { encoding: "utf8" });

export async function serve(...words) {
  const server = spawn(binary, ["explore", "--no-open", ...words], { stdio: ["ignore", "pipe", "ignore"] });
  const [address] = await once(createInterface(server.stdout), "line");
  return { address, stop: () => server.kill() };
}

export function launch() {
  const places = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? places.find(existsSync);
  assert(executablePath, "install chromium, or name it in CHROMIUM");
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  return chromium.launch({ executablePath, args });
}

/** Waits until every change has been answered. */
export const settled = (page) => page.locator("body[aria-busy=false]").waitFor();

/** Waits until an element has a text. */
export const sees = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

export const seesDimension = (page, dimension) => sees(page, "#dimension", new RegExp(`^${dimension}$`));

/** Moves the pointer to a point of the plane. */
export async function hover(page, [x, y], steps = 1) {
  const { centre, scale } = await page.evaluate(async () => (await import("./canvas.js")).view);
  const box = await page.locator("#canvas").boundingBox();
  const [right, up] = [(x - centre[0]) * scale, (y - centre[1]) * scale];
  await page.mouse.move(box.x + box.width / 2 + right, box.y + box.height / 2 - up, { steps });
  await settled(page);
}

export async function click(page, point) {
  await hover(page, point);
  await page.mouse.down();
  await page.mouse.up();
}

export const coordinates = (page) => Promise.all(["#x", "#y"].map((field) => page.inputValue(field)));

export async function type(page, x, y) {
  await page.fill("#x", x);
  await page.fill("#y", y);
  await page.keyboard.press("Enter");
  await settled(page);
}

export async function download(page, what) {
  await page.click("#downloads summary");
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(`[data-download=${what}]`)]);
  return file.path();
}
