import "./chart.css";
import { type ScaleLinear, scaleLinear } from "d3-scale";
import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import { button, type Child, html } from "./dom";
import { Pen } from "./pen";

export type Scale = ScaleLinear<number, number>;
export type Range = [from: number, to: number];

export interface Tick {
  at: number;
  label: string;
  /** Names of classes. Only a tick without any has a grid line. */
  look?: string;
}

export interface Frame {
  pen: Pen;
  x: Scale;
  /** The values at the two edges. */
  range: Range;
  /** The rows in sight, and the top of any row. */
  first: number;
  last: number;
  top(row: number): number;
}

/** Where the pointer is. `pixel` is the width of one, in units of the axis. */
export interface Spot {
  row: number;
  at: number;
  pixel: number;
}

export interface Subject {
  readonly rowHeight: number;
  label(row: number): HTMLElement;
  ticks(x: Scale): Tick[];
  paint(frame: Frame): void;
  /** Empty for no tooltip. */
  describe(spot: Spot): Child[];
  choose(spot: Spot): void;
}

const margin = 20;
/** Beyond this, doubles no longer place a mark to the pixel. */
const maxZoom = 1e11;

export function roundTicks(x: Scale): Tick[] {
  const longest = Math.max(...x.ticks(8).map((at) => String(at).length));
  const count = (x.range()[1] ?? 0) / (60 + 9 * longest);
  return x.ticks(Math.max(2, count)).map((at) => ({ at, label: String(at) }));
}

/** Labelled rows against an axis that zooms. It draws only the rows in sight. */
export class Chart {
  readonly axis = html("div", { class: "axis" });
  readonly corner = html("div", { class: "corner" });
  private readonly labels = html("div", { class: "labels" });
  private readonly canvas = html("canvas");
  private readonly sheet = html("div", { class: "sheet" }, this.labels, this.canvas);
  private readonly scroller = html("div", { class: "rows", tabindex: 0 }, this.sheet);
  private readonly tip = html("div", { class: "tip", role: "tooltip", hidden: "" });
  readonly element = html(
    "div",
    { class: "chart" },
    this.corner,
    this.axis,
    this.scroller,
    this.tip,
  );
  readonly buttons = [
    button("−", () => this.magnify(1 / 2), { "aria-label": "Zoom out", title: "Zoom out" }),
    button("+", () => this.magnify(2), { "aria-label": "Zoom in", title: "Zoom in" }),
    button("Fit", () => this.show(this.domain)),
  ];

  private readonly zoom = zoom<HTMLCanvasElement, unknown>()
    .scaleExtent([1, maxZoom])
    .clickDistance(3);
  private transform = zoomIdentity;
  private domain: Range = [0, 1];
  private width = 1000;
  private rows = 0;
  private readonly shownLabels = new Map<number, HTMLElement>();
  private isDue = false;

  constructor(private readonly subject: Subject) {
    this.zoom
      .filter((event: MouseEvent) =>
        event.type === "wheel" ? event.ctrlKey || event.metaKey : !event.button,
      )
      // A pinch gives small steps, and a wheel large ones.
      .wheelDelta((event) =>
        Math.max(-0.5, Math.min(0.5, -event.deltaY / (event.deltaMode ? 4 : 50))),
      )
      .on("zoom", ({ transform, sourceEvent }: D3ZoomEvent<HTMLCanvasElement, unknown>) => {
        if (sourceEvent && transform.k === this.transform.k) {
          this.scroller.scrollTop -= transform.y - this.transform.y;
        }
        this.transform = transform;
        this.tip.hidden = true;
        this.redraw();
      });
    select(this.canvas).call(this.zoom);
    this.resize(this.width);
    this.canvas.addEventListener("click", (event) =>
      this.point(event, (spot) => subject.choose(spot)),
    );
    this.canvas.addEventListener("pointermove", (event) => this.hover(event));
    this.canvas.addEventListener("pointerleave", () => this.tip.toggleAttribute("hidden", true));
    this.scroller.addEventListener("scroll", () => this.redraw());
    this.scroller.addEventListener("keydown", (event) => this.press(event));
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.redraw());
    new ResizeObserver(() => this.resize(this.sheet.clientWidth - this.labels.offsetWidth)).observe(
      this.scroller,
    );
  }

  get x(): Scale {
    return this.transform.rescaleX(scaleLinear(this.domain, [margin, this.width - margin]));
  }

  get range(): Range {
    const x = this.x;
    return [x.invert(margin), x.invert(this.width - margin)];
  }

  setDomain([from, to]: Range, shown?: Range): void {
    this.domain = [from, to > from ? to : from + Math.max(1, from)];
    this.show(shown ?? this.domain);
  }

  /** Also makes the labels anew. */
  setRows(rows: number): void {
    this.rows = rows;
    this.sheet.style.height = `${rows * this.subject.rowHeight}px`;
    const focused = [...this.shownLabels].find(([, one]) => one.contains(document.activeElement));
    this.shownLabels.clear();
    this.labels.replaceChildren();
    this.draw();
    if (focused) this.shownLabels.get(focused[0])?.querySelector("button")?.focus();
  }

  show([from, to]: Range): void {
    const [start, end] = this.domain;
    const k = Math.max(1, Math.min(maxZoom, (end - start) / (to - from)));
    const span = (end - start) / k;
    const left = Math.max(start, Math.min(end - span, from));
    const shift = ((left - start) / span) * (this.width - 2 * margin);
    const transform = zoomIdentity.translate(margin * (1 - k) - shift, 0).scale(k);
    select(this.canvas).call(this.zoom.transform, transform);
  }

  /** Pans to the value unless it is in sight. */
  reveal(at: number): void {
    const [from, to] = this.range;
    if (at < from || at > to) this.show([at - (to - from) / 2, at + (to - from) / 2]);
  }

  revealRow(row: number): void {
    const { scrollTop, clientHeight } = this.scroller;
    const top = row * this.subject.rowHeight;
    if (top < scrollTop || top + this.subject.rowHeight > scrollTop + clientHeight) {
      this.scroller.scrollTop = top - clientHeight / 3;
    }
  }

  spotOf(event: MouseEvent): Spot {
    const { left, top } = this.canvas.getBoundingClientRect();
    const [from, to] = this.range;
    return {
      row: Math.floor((event.clientY - top + this.scroller.scrollTop) / this.subject.rowHeight),
      at: this.x.invert(event.clientX - left),
      pixel: (to - from) / (this.width - 2 * margin),
    };
  }

  redraw(): void {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      this.draw();
    });
  }

  private resize(width: number): void {
    const shown = this.range;
    this.width = Math.max(4 * margin, width);
    const right = this.width - margin;
    this.zoom
      .extent([
        [margin, 0],
        [right, 1],
      ])
      .translateExtent([
        [margin, -Infinity],
        [right, Infinity],
      ]);
    this.show(shown);
  }

  private magnify(factor: number): void {
    select(this.canvas).call(this.zoom.scaleBy, factor);
  }

  private press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const factor = { "+": 2, "=": 2, "-": 1 / 2 }[event.key];
    const shift = { ArrowLeft: 100, ArrowRight: -100 }[event.key];
    if (factor) this.magnify(factor);
    if (shift) select(this.canvas).call(this.zoom.translateBy, shift / this.transform.k, 0);
  }

  private point(event: MouseEvent, take: (spot: Spot) => void): void {
    const spot = this.spotOf(event);
    if (spot.row >= 0 && spot.row < this.rows) take(spot);
  }

  private hover(event: PointerEvent): void {
    this.tip.replaceChildren();
    this.point(event, (spot) => this.tip.append(...this.subject.describe(spot)));
    this.tip.hidden = !this.tip.hasChildNodes() || event.buttons !== 0;
    const { clientWidth, clientHeight } = document.documentElement;
    const beside = (at: number, size: number, limit: number): string =>
      `${Math.max(0, at + 14 + size > limit ? at - 14 - size : at + 14)}px`;
    this.tip.style.left = beside(event.clientX, this.tip.offsetWidth, clientWidth);
    this.tip.style.top = beside(event.clientY, this.tip.offsetHeight, clientHeight);
  }

  private draw(): void {
    const { scrollTop, clientHeight } = this.scroller;
    const { rowHeight } = this.subject;
    const first = Math.floor(scrollTop / rowHeight);
    const last = Math.min(this.rows, Math.ceil((scrollTop + clientHeight) / rowHeight));
    this.placeLabels(first, last);
    const height = Math.min(clientHeight, this.rows * rowHeight);
    this.canvas.style.width = `${this.width}px`;
    this.canvas.style.height = `${height}px`;
    const pen = new Pen(this.canvas, this.width, height);
    const x = this.x;
    const ticks = this.subject.ticks(x).filter(({ at }) => x(at) >= 0 && x(at) <= this.width);
    this.axis.replaceChildren(
      ...ticks.map(({ at, label, look }) => {
        if (look === undefined) pen.use("rule", 0.7).upright(x(at), 0, height);
        const tick = html("span", { class: look ?? "tick" }, label);
        tick.style.left = `${x(at)}px`;
        return tick;
      }),
    );
    const range: Range = [x.invert(0), x.invert(this.width)];
    this.subject.paint({ pen, x, range, first, last, top: (row) => row * rowHeight - scrollTop });
  }

  private placeLabels(first: number, last: number): void {
    for (const [row, label] of this.shownLabels) {
      if (row >= first && row < last) continue;
      label.remove();
      this.shownLabels.delete(row);
    }
    let previous: HTMLElement | undefined;
    for (let row = first; row < last; ++row) {
      const label = this.shownLabels.get(row) ?? this.subject.label(row);
      if (!this.shownLabels.has(row)) {
        label.style.top = `${row * this.subject.rowHeight}px`;
        label.style.height = `${this.subject.rowHeight}px`;
        this.shownLabels.set(row, label);
        previous ? previous.after(label) : this.labels.prepend(label);
      }
      previous = label;
    }
  }
}
