// Painting the glass of one panel.

/** @typedef {{polygons: [number, number][][], red: boolean}} Shape */
/** @typedef {{left: number, top: number, columns: number, rows: number, cell: ?[number, number]}} Dots */
/** @typedef {{size: [number, number], dots: ?Dots, shapes: Shape[]}} Faceplate */
/** @typedef {{levels: string, lit: number[], background: number[]}} Light */

/** In CSS pixels: the most for one dot, and the height that a panel with many dots keeps to. */
const MAX_PITCH = 6;
const MAX_HEIGHT = 360;
const DOT_GAP = 0.17;
const FULL = 9;
const UNLIT = 0.075;
const RED = [255, 90, 72];
const DIGIT_ZERO = 48;

/** @param {number[]} colour @param {number} opacity @returns {string} */
function css(colour, opacity = 1) {
  return `rgb(${colour.join(" ")} / ${opacity})`;
}

export class GlassPainter {
  /** @param {HTMLCanvasElement} canvas @param {Faceplate} plate */
  constructor(canvas, plate) {
    this.canvas = canvas;
    this.plate = plate;
    this.paths = plate.shapes.map(({ polygons }) => new Path2D(polygons.map((it) => `M${it.join(" ")}Z`).join("")));
    /** One pixel for each dot. */
    this.dotLayer = new OffscreenCanvas(plate.dots?.columns ?? 1, plate.dots?.rows ?? 1);
    this.painted = "";
  }

  /** @param {Light} light @param {number} freeWidth in CSS pixels @returns {void} */
  paint(light, freeWidth) {
    const [width, height] = this.plate.size;
    // A whole number of the screen's pixels for each dot, so that all dots look alike.
    const fitting = Math.min(MAX_PITCH, freeWidth / width, MAX_HEIGHT / height);
    const pitch = Math.max(1, Math.floor(fitting * devicePixelRatio));
    const picture = [light.levels, light.lit, light.background, pitch, devicePixelRatio].join();
    const context = this.canvas.getContext("2d");
    if (picture === this.painted || !context) return;
    this.painted = picture;

    this.canvas.width = width * pitch;
    this.canvas.height = height * pitch;
    this.canvas.style.width = `${this.canvas.width / devicePixelRatio}px`;
    context.fillStyle = css(light.background);
    context.fillRect(0, 0, this.canvas.width, this.canvas.height);
    if (this.plate.dots) this.paintDots(context, this.plate.dots, light, pitch);
    this.paintShapes(context, light, pitch);
  }

  /**
   * An enlarged image with a grid over it, which is far quicker than a shape for each dot.
   * @param {CanvasRenderingContext2D} context @param {Dots} dots @param {Light} light @param {number} pitch
   * @returns {void}
   */
  paintDots(context, { left, top, columns, rows, cell }, light, pitch) {
    const image = new ImageData(columns, rows);
    for (let dot = 0; dot < columns * rows; dot++) {
      const level = light.levels.charCodeAt(dot) - DIGIT_ZERO;
      if (level === 0) continue;
      image.data.set(light.lit, dot * 4);
      image.data[dot * 4 + 3] = (level / FULL) * 255;
    }
    this.dotLayer.getContext("2d")?.putImageData(image, 0, 0);

    const [width, height] = [columns * pitch, rows * pitch];
    context.save();
    context.translate(Math.round(left * pitch), Math.round(top * pitch));
    context.fillStyle = css(light.lit, UNLIT);
    context.fillRect(0, 0, width, height);
    context.imageSmoothingEnabled = false;
    context.shadowColor = css(light.lit, 0.7);
    context.shadowBlur = pitch * 1.2;
    context.drawImage(this.dotLayer, 0, 0, width, height);
    context.shadowBlur = 0;
    context.shadowColor = "transparent";
    context.fillStyle = css(light.background, 0.8);
    const gap = pitch > 1 ? pitch * DOT_GAP : 0;
    for (let x = 1; x <= columns; x++) context.fillRect(x * pitch - gap, 0, gap, height);
    for (let y = 1; y <= rows; y++) context.fillRect(0, y * pitch - gap, width, gap);
    if (cell) {
      // There are no dots between characters.
      const [across, down] = cell;
      context.fillStyle = css(light.background);
      for (let x = across; x < columns; x += across + 1) context.fillRect(x * pitch, 0, pitch, height);
      for (let y = down; y < rows; y += down + 1) context.fillRect(0, y * pitch, width, pitch);
    }
    context.restore();
  }

  /** @param {CanvasRenderingContext2D} context @param {Light} light @param {number} pitch @returns {void} */
  paintShapes(context, light, pitch) {
    const levels = light.levels.slice(light.levels.length - this.paths.length);
    context.scale(pitch, pitch);
    // One fill for each shade, because a glow costs as much for one shape as for a thousand.
    const shades = Map.groupBy(this.paths, (_, at) => Number(levels[at]) * 2 + Number(this.plate.shapes[at]?.red));
    for (const [shade, paths] of [...shades].sort(([one], [other]) => one - other)) {
      const level = shade >> 1;
      const all = new Path2D();
      for (const path of paths) all.addPath(path);
      context.fillStyle = context.shadowColor = css(shade & 1 ? RED : light.lit, Math.max(level / FULL, UNLIT));
      context.shadowBlur = level > 0 ? pitch * 1.2 : 0;
      context.fill(all);
    }
  }
}
