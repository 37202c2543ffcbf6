// The studio's page. Text from the program only ever goes into textContent.

/** @typedef {{polygons: [number, number][][], red: boolean}} Shape */
/** @typedef {{kind: string, title: string, keys: string[], size: [number, number], shapes: Shape[]}} Plate */
/** @typedef {{levels: string, text: ?string, showing: ?string, traffic: ?[number, number]}} Glass */
/**
 * @typedef {object} View
 * @property {number} version
 * @property {Glass[]} panels
 * @property {number[]} lit
 * @property {number[]} background
 * @property {{screens: string[], themes: string[]}} choices
 * @property {string} screen
 * @property {string} theme
 * @property {boolean} live
 * @property {string[]} problems
 */
/** @typedef {Record<string, Record<string, unknown>>} Data */

const SCALE = 12;
const FULL = 9;
const RED = [255, 90, 72];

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

/** @param {object} change @returns {void} */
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
    this.figure.id = plate.kind;
    this.canvas = find("canvas", HTMLCanvasElement, copy);
    this.canvas.width = plate.size[0] * SCALE;
    this.canvas.height = plate.size[1] * SCALE;
    this.painted = "";
    this.paths = plate.shapes.map(({ polygons }) => new Path2D(polygons.map((it) => `M${it.join(" ")}Z`).join("")));
    find("strong", HTMLElement, copy).textContent = plate.title;
    for (const format of ["png", "gif"]) {
      find(`.${format}`, HTMLAnchorElement, copy).href = `/picture/${plate.kind}.${format}`;
    }
  }

  /** @param {Glass} glass @param {View} view @returns {void} */
  show(glass, view) {
    const showing = glass.showing ?? "no screen applies";
    const [writes, bytes] = (glass.traffic ?? [0, 0]).map((count) => count.toLocaleString());
    find(".showing", HTMLElement, this.figure).textContent = showing;
    find(".traffic", HTMLElement, this.figure).textContent = `${writes} writes, ${bytes} bytes`;
    this.canvas.ariaLabel = `${this.plate.title}: ${glass.text ?? showing}`;
    const picture = [glass.levels, view.lit, view.background].join();
    if (picture !== this.painted) this.paint(glass.levels, view);
    this.painted = picture;
  }

  /** @param {string} levels @param {View} view @returns {void} */
  paint(levels, view) {
    const context = this.canvas.getContext("2d");
    if (!context) return;
    context.reset();
    context.fillStyle = `rgb(${view.background.join(" ")})`;
    context.fillRect(0, 0, this.canvas.width, this.canvas.height);
    context.scale(SCALE, SCALE);
    // One fill for each shade, because a glow costs as much for one dot as for a thousand.
    const shades = Map.groupBy(this.paths, (_, at) => Number(levels[at]) * 2 + Number(this.plate.shapes[at]?.red));
    for (const [shade, paths] of [...shades].sort(([one], [other]) => one - other)) {
      const level = shade >> 1;
      const all = new Path2D();
      for (const path of paths) all.addPath(path);
      const colour = (shade & 1 ? RED : view.lit).join(" ");
      context.fillStyle = context.shadowColor = `rgb(${colour} / ${Math.max(level / FULL, 0.075)})`;
      context.shadowBlur = level > 0 ? SCALE * 1.2 : 0;
      context.fill(all);
    }
  }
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
  const history = input.name === "cpu.load" ? { "cpu.history": Array(128).fill(value) } : {};
  return { values: { [input.name]: value, ...history } };
}

/** @returns {Promise<never>} */
async function follow() {
  const plates = await /** @type {Promise<Plate[]>} */ (get("/panels"));
  const panels = plates.map((plate) => new Panel(plate));
  const keys = plates.flatMap((plate) => plate.keys);
  find("#panels", HTMLElement).replaceChildren(...panels.map((panel) => panel.figure));
  find("#key-list", HTMLElement).replaceChildren(...keys.map((key) => element("button", key)));
  status.textContent = "";
  for (let before = /** @type {?View} */ (null); ; ) {
    /** @type {View} */
    const view = await get(`/frame?${before?.version ?? 0}`);
    view.panels.forEach((glass, at) => {
      panels[at]?.show(glass, view);
    });
    await showControls(view, before);
    before = view;
    // A tab that is out of sight gets no animation frames, and so asks for nothing.
    await new Promise(requestAnimationFrame);
  }
}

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
