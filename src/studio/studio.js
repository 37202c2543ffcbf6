// The studio's page. Text from the program only ever goes into textContent.

import { GlassPainter } from "./glass.js";

/** @typedef {{id: string, serial: number, title: string, resolution: string, keys: string[]}} Names */
/** @typedef {import("./glass.js").Faceplate & Names} Plate */
/** @typedef {{serial: number, text: ?string, showing: ?string, traffic: ?[number, number]}} Caption */
/** @typedef {import("./glass.js").Light & Caption} Glass */
/** @typedef {{kind: string, sizes: ?string[]}} Kind */
/**
 * @typedef {object} View
 * @property {number} version
 * @property {Glass[]} panels
 * @property {boolean} follows_config
 * @property {{screens: string[], themes: string[]}} choices
 * @property {string} screen
 * @property {string} theme
 * @property {boolean} live
 * @property {string[]} problems
 */
/** @typedef {Record<string, Record<string, unknown>>} Data */

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} within
 * @returns {T}
 */
function find(selector, type, within = document) {
  const element = within.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`the page has no ${selector}`);
  return element;
}

const status = find("#status", HTMLElement);
const madeUp = find("#made-up", HTMLFieldSetElement);
const dataView = find("#data", HTMLDetailsElement);
const panelList = find("#panels", HTMLElement);
const kindChoice = find("#kind", HTMLSelectElement);
const sizeInput = find("#size", HTMLInputElement);
const resetButton = find("#reset-panels", HTMLButtonElement);
const [screens, themes, feed] = [
  find("#screen", HTMLSelectElement),
  find("#theme", HTMLSelectElement),
  find("#feed", HTMLSelectElement),
];

/** @param {string} tag @param {string} text @returns {HTMLElement} */
function element(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

/** @template T @param {string} path @returns {Promise<T>} */
async function get(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** Changes go one after the other, so that the last one typed is the one that holds. */
let sending = Promise.resolve();

/** @param {object | string} change @returns {void} */
function send(change) {
  const post = async () => {
    const response = await fetch("/change", { method: "POST", body: JSON.stringify(change) });
    status.textContent = await response.text();
  };
  sending = sending.then(post).catch(showLoss);
}

/** @returns {void} */
function showLoss() {
  status.textContent = "vfdash studio is not running. This page carries on when it is back.";
}

class Panel {
  /** @param {Plate} plate */
  constructor(plate) {
    const copy = document.importNode(find("#panel", HTMLTemplateElement).content, true);
    this.plate = plate;
    this.figure = find("figure", HTMLElement, copy);
    this.figure.id = plate.id;
    this.canvas = find("canvas", HTMLCanvasElement, copy);
    this.painter = new GlassPainter(this.canvas, plate);
    /** @type {?Glass} */
    this.glass = null;
    find("strong", HTMLElement, copy).textContent = plate.title;
    find(".resolution", HTMLElement, copy).textContent = plate.resolution;
    for (const format of ["png", "gif"]) {
      find(`.${format}`, HTMLAnchorElement, copy).href = `/picture/${plate.id}.${format}`;
    }
    const remove = find(".remove", HTMLButtonElement, copy);
    remove.ariaLabel = `Remove ${plate.title} ${plate.resolution}`;
    remove.addEventListener("click", () => send({ remove_panel: plate.id }));
  }

  /** @param {Glass} glass @returns {void} */
  show(glass) {
    this.glass = glass;
    const showing = glass.showing ?? "no screen applies";
    const [writes, bytes] = (glass.traffic ?? [0, 0]).map((count) => count.toLocaleString());
    find(".showing", HTMLElement, this.figure).textContent = showing;
    find(".traffic", HTMLElement, this.figure).textContent = `${writes} writes, ${bytes} bytes`;
    this.canvas.ariaLabel = `${this.plate.title}: ${glass.text ?? showing}`;
    this.paint();
  }

  /** @returns {void} */
  paint() {
    if (this.glass) this.painter.paint(this.glass, panelList.clientWidth);
  }
}

/** @type {Panel[]} */
let panels = [];
/** @type {Kind[]} */
let kinds = [];

/** @returns {Promise<void>} */
async function loadPanels() {
  const plates = await /** @type {Promise<Plate[]>} */ (get("/panels"));
  panels = plates.map((plate) => new Panel(plate));
  panelList.replaceChildren(...panels.map((panel) => panel.figure));
  const keys = [...new Set(plates.flatMap((plate) => plate.keys))];
  find("#key-list", HTMLElement).replaceChildren(...keys.map((key) => element("button", key)));
  find("#keys", HTMLElement).hidden = keys.length === 0;
}

/** @param {Glass[]} glasses @returns {Promise<void>} */
async function showPanels(glasses) {
  const shown = panels.map((panel) => panel.plate.serial);
  if (glasses.map((glass) => glass.serial).join() !== shown.join()) await loadPanels();
  for (const glass of glasses) panels.find((panel) => panel.plate.serial === glass.serial)?.show(glass);
}

/** @returns {void} */
function offerSizes() {
  const sizes = kinds.find(({ kind }) => kind === kindChoice.value)?.sizes;
  find("#size-row", HTMLElement).hidden = !sizes;
  find("#sizes", HTMLElement).replaceChildren(...(sizes ?? []).map((size) => new Option(size)));
  sizeInput.value = "";
}

/** @param {HTMLSelectElement} select @param {string[]} names @param {string} chosen @returns {void} */
function offer(select, names, chosen) {
  const offered = JSON.stringify([names, chosen]);
  // Left alone otherwise, so that a list which is open stays open.
  if (select.dataset.offered === offered) return;
  select.dataset.offered = offered;
  select.replaceChildren(...names.map((name) => new Option(name || "Whole rotation", name, false, name === chosen)));
}

/** @returns {Promise<void>} */
async function fillMadeUp() {
  const data = await /** @type {Promise<Data>} */ (get("/data"));
  for (const input of madeUp.querySelectorAll("input, select")) {
    if (!(input instanceof HTMLInputElement || input instanceof HTMLSelectElement)) continue;
    const [group = "", field = ""] = input.name.split(".");
    const clock = [data.time?.hour, data.time?.minute].map((part) => String(part).padStart(2, "0")).join(":");
    if (input instanceof HTMLInputElement) input.checked = data[group]?.[field] === true;
    input.value = input.name ? String(data[group]?.[field]) : clock;
  }
  madeUp.hidden = false;
}

/** @param {View} view @param {?View} before @returns {Promise<void>} */
async function showControls(view, before) {
  offer(screens, ["", ...view.choices.screens], view.screen);
  offer(themes, view.choices.themes, view.theme);
  resetButton.disabled = view.follows_config;
  const problems = find("#problems", HTMLElement);
  const text = view.problems.join("\n\n");
  if (problems.textContent !== text) problems.textContent = text;
  problems.hidden = text === "";
  if (view.live === before?.live) return;
  feed.value = view.live ? "live" : "made-up";
  madeUp.hidden = true;
  if (!view.live) await fillMadeUp();
}

/** @returns {Promise<void>} */
async function showData() {
  if (!dataView.open || document.hidden) return;
  const groups = Object.entries(await /** @type {Promise<Data>} */ (get("/data")));
  const rows = groups.flatMap(([group, fields]) =>
    Object.entries(fields).flatMap(([field, value]) => [
      element("dt", `${group}.${field}`),
      element("dd", value === null ? "()" : JSON.stringify(value)),
    ]),
  );
  find("#data-list", HTMLElement).replaceChildren(...rows);
}

/** @param {HTMLInputElement | HTMLSelectElement} input @returns {object} */
function madeUpChange(input) {
  if (input.type === "time") return { time: (input.value || "0:0").split(":").map(Number) };
  const typed = input.type === "range" ? Number(input.value) : input.value;
  const value = input instanceof HTMLInputElement && input.type === "checkbox" ? input.checked : typed;
  const history = input.name === "cpu.load" ? { "cpu.history": Array(256).fill(value) } : {};
  return { values: { [input.name]: value, ...history } };
}

/** @returns {Promise<never>} */
async function follow() {
  kinds = await /** @type {Promise<Kind[]>} */ (get("/kinds"));
  kindChoice.replaceChildren(...kinds.map(({ kind }) => new Option(kind)));
  offerSizes();
  await loadPanels();
  status.textContent = "";
  for (let before = /** @type {?View} */ (null); ; ) {
    /** @type {View} */
    const view = await get(`/frame?${before?.version ?? 0}`);
    await showPanels(view.panels);
    await showControls(view, before);
    before = view;
    // A tab that is out of sight gets no animation frames, and so asks for nothing.
    await new Promise(requestAnimationFrame);
  }
}

kindChoice.addEventListener("change", offerSizes);
find("#picker", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  send({ add_panel: { kind: kindChoice.value, size: sizeInput.value.trim() || null } });
});
resetButton.addEventListener("click", () => send("reset_panels"));
addEventListener("resize", () => {
  for (const panel of panels) panel.paint();
});
screens.addEventListener("change", () => send({ screen: screens.value }));
themes.addEventListener("change", () => send({ theme: themes.value }));
feed.addEventListener("change", () => send({ live: feed.value === "live" }));
for (const type of ["input", "change"]) {
  madeUp.addEventListener(type, ({ target }) => {
    if (target instanceof HTMLInputElement || target instanceof HTMLSelectElement) send(madeUpChange(target));
  });
}
find("#key-list", HTMLElement).addEventListener("click", ({ target }) => {
  if (target instanceof HTMLButtonElement) send({ key: target.textContent });
});
dataView.addEventListener("toggle", () => showData().catch(showLoss));
setInterval(() => showData().catch(showLoss), 1000);

for (;;) {
  await follow().catch(showLoss);
  await new Promise((resume) => setTimeout(resume, 1000));
}
