const colours = ["paper", "panel", "ink", "muted", "rule", "bad"] as const;
const hues = ["c0", "c1", "c2", "c3", "c4", "c5"] as const;
export type Colour = (typeof colours)[number] | (typeof hues)[number];

/** Draws on a cleared canvas in the colours of the style sheet. */
export class Pen {
  private readonly context: CanvasRenderingContext2D;
  private readonly palette: Map<Colour, string>;

  constructor(
    canvas: HTMLCanvasElement,
    readonly width: number,
    readonly height: number,
  ) {
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    const context = canvas.getContext("2d");
    if (context === null) throw new Error("This browser cannot draw on a canvas.");
    context.scale(devicePixelRatio, devicePixelRatio);
    context.textBaseline = "middle";
    context.font = "12px system-ui, sans-serif";
    this.context = context;
    const style = getComputedStyle(canvas);
    this.palette = new Map(
      [...colours, ...hues].map((name) => [name, style.getPropertyValue(`--${name}`)]),
    );
  }

  /** A canvas cannot draw what lies very far outside it. */
  clamp(x: number): number {
    return Math.max(-10, Math.min(this.width + 10, x));
  }

  use(colour: Colour, opacity = 1): this {
    this.context.fillStyle = this.context.strokeStyle = this.palette.get(colour) ?? "";
    this.context.globalAlpha = opacity;
    return this;
  }

  box(left: number, top: number, right: number, bottom: number): void {
    const x = this.clamp(left);
    this.context.fillRect(x, top, this.clamp(right) - x, bottom - top);
  }

  upright(x: number, from: number, to: number, width = 1): void {
    const left = Math.round(x - width / 2);
    const [top, bottom] = [Math.min(from, to), Math.max(from, to)];
    this.box(left, Math.max(0, top), left + width, Math.min(this.height, bottom));
  }

  dot(x: number, y: number, radius: number): void {
    this.context.beginPath();
    this.context.arc(this.clamp(x), y, radius, 0, 2 * Math.PI);
    this.context.fill();
  }

  /** With its tip at (x, y), pointing down if `direction` is 1 and up if it is −1. */
  arrowhead(x: number, y: number, direction: number): void {
    const middle = Math.round(this.clamp(x) - 0.5) + 0.5;
    this.context.beginPath();
    this.context.moveTo(middle, y);
    this.context.lineTo(middle - 4, y - 7 * direction);
    this.context.lineTo(middle + 4, y - 7 * direction);
    this.context.fill();
  }

  measure(text: string): number {
    return this.context.measureText(text).width;
  }

  /** Shortens the text to fit, or leaves it out. Returns the width that it took. */
  write(text: string, x: number, y: number, room: number): number {
    if (room < 8) return 0;
    let shown = text.slice(0, Math.ceil(room / 3));
    let width = this.measure(shown);
    for (let length = shown.length; width > room || (shown !== text && !shown.endsWith("…")); ) {
      length = Math.min(length - 1, Math.floor((length * room) / width));
      if (length < 4) return 0;
      shown = `${text.slice(0, length)}…`;
      width = this.measure(shown);
    }
    this.context.fillText(shown, x, y);
    return width;
  }
}
