import type { Frame } from "../common/chart";
import type { Colour, Pen } from "../common/pen";
import { type Axis, search } from "./axes";
import { type Event, type Instant, messageText, outside, type Run } from "./run";
import type { Sample, Series, Track } from "./tracks";

export const rowHeight = 62;
/** Above and below a model's states, for its messages. */
const strip = 17;
const stateColours: Colour[] = ["muted", "c0", "c4", "c3", "c5", "c2"];
/** More arrows than this would hide the lanes. */
const maxArrows = 400;
/** With fewer pixels than this for each mark, words between them would be clutter. */
const roomForWords = 45;

type Band = [top: number, bottom: number];

/** Paints one frame. What falls on one pixel is drawn once. */
export class Painter {
  private readonly pen: Pen;

  constructor(
    private readonly frame: Frame,
    private readonly run: Run,
    private readonly axis: Axis,
  ) {
    this.pen = frame.pen;
  }

  /** On the axis of steps, shades every other instant. */
  instants(chosen: Instant | undefined): void {
    const { frame, axis, pen, run } = this;
    const shade = ({ steps }: Instant): void => {
      const [first, last] = [steps[0], steps.at(-1)];
      if (!first || !last) return;
      const left = frame.x(axis.place(first) - axis.reach);
      const right = frame.x(axis.place(last) + axis.reach);
      const spare = right - left < 7 ? 3 : 0;
      pen.box(left - spare, 0, right + spare, pen.height);
    };
    if (axis.reach > 0) {
      const [from, to] = this.inSight(run.instants, ({ steps }) => steps[0]?.column ?? 0);
      pen.use("panel");
      for (let at = from - (from % 2); at < to && to - from < pen.width / 3; at += 2) {
        if (run.instants[at] !== chosen) shade(run.instants[at] as Instant);
      }
    }
    pen.use("c5", axis.reach > 0 ? 0.08 : 0.18);
    if (chosen) shade(chosen);
  }

  /** For messages that arrive in the step in which their sender sends. */
  arrows(rowOf: Map<number, number>): void {
    const { frame, pen } = this;
    const [from, to] = this.inSight(this.run.steps, this.axis.place);
    const arrows = new Map<string, [x: number, from: number, to: number]>();
    const places = new Set<number>();
    for (let column = from; column < to; ++column) {
      const step = this.run.steps[column];
      if (step === undefined) break;
      const x = frame.x(this.axis.place(step));
      if (places.add(x).size > pen.width / 15) return;
      const senders = new Set(
        step.events.filter((one) => one.sent.length > 0).map((one) => one.lane.id),
      );
      for (const { lane, received } of step.events) {
        for (const [, , sender] of received) {
          const [source, target] = [rowOf.get(sender), rowOf.get(lane.id)];
          if (source === undefined || target === undefined || !senders.has(sender)) continue;
          if (Math.max(source, target) < frame.first || Math.min(source, target) >= frame.last)
            continue;
          if (arrows.set(`${x} ${source} ${target}`, [x, source, target]).size > maxArrows) return;
        }
      }
    }
    pen.use("muted", 0.45);
    for (const [x, source, target] of arrows.values()) {
      const depth = target === rowOf.get(outside) ? rowHeight / 2 : strip - 7;
      pen.upright(x, frame.top(source + 1) - strip + 8, frame.top(target) + depth);
    }
  }

  track(track: Track, top: number): void {
    const { series } = track;
    const bottom = top + rowHeight;
    this.pen.use("rule").box(0, bottom - 1, this.pen.width, bottom);
    if (track.isPort) {
      const isInput = track.kind === "input" && track.lane.id !== outside;
      this.port(series, [top + 9, bottom - 7], isInput ? "c1" : "c2");
      return;
    }
    const inset = track.kind === "model" ? strip : 8;
    const band: Band = [top + inset, bottom - inset];
    series.isNumeric ? this.levels(series, band) : this.boxes(series, band);
    if (track.kind === "model") this.messages(track, band);
  }

  /** The items between the edges, and one more on each side. */
  private inSight<Item>(items: Item[], place: (item: Item) => number): [number, number] {
    const [from, to] = this.frame.range;
    return [
      Math.max(0, search(items, place, from) - 1),
      Math.min(items.length, search(items, place, to) + 1),
    ];
  }

  private readonly placeOf = ({ event }: Sample): number =>
    event ? this.axis.place(event.step) : this.axis.domain[0];

  /** Visits the samples in sight, each with its place and that of the next. */
  private stretches(
    { samples }: Series,
    visit: (sample: Sample, left: number, right: number, index: number) => void,
  ): void {
    const [from, to] = this.inSight(samples, this.placeOf);
    for (let index = from; index < to; ++index) {
      const [sample, next] = [samples[index] as Sample, samples[index + 1]];
      const end = next ? this.placeOf(next) : this.axis.domain[1];
      visit(sample, this.frame.x(this.placeOf(sample)), this.frame.x(end), index);
    }
  }

  private caption({ text, key }: Sample, left: number, right: number, y: number): void {
    const start = Math.max(0, left) + 5;
    const room = Math.min(right, this.pen.width) - start - 3;
    if (room < 8) return;
    const fits = text.length < room / 3 && this.pen.measure(text) <= room;
    this.pen.use("ink").write(fits || room > 250 ? text : key, start, y, room);
  }

  private boxes(series: Series, [top, bottom]: Band): void {
    let drawn = -Infinity;
    this.stretches(series, (sample, left, right, index) => {
      const [start, end] = [Math.max(drawn, Math.round(left)), Math.round(right)];
      if (end <= start) return;
      drawn = end;
      const number = series.keys.get(sample.key);
      const colour = number === undefined ? "c0" : stateColours[number % stateColours.length];
      this.pen.use(colour ?? "c0", number === undefined && index % 2 === 0 ? 0.16 : 0.28);
      this.pen.box(start, top, end - start > 4 ? end - 1 : end, bottom);
      this.caption(sample, left, right, (top + bottom) / 2);
    });
  }

  private height({ low, high }: Series, value: number, [top, bottom]: Band): number {
    return Math.round(bottom - ((value - low) / (high - low || 1)) * (bottom - top));
  }

  private levels(series: Series, band: Band): void {
    const { pen } = this;
    const zero = this.height(series, 0, band);
    let [least, most] = [Infinity, -Infinity];
    const hasWords = this.spacing(series.samples, this.placeOf) > roomForWords;
    this.stretches(series, (sample, left, right) => {
      // A value that lasts no time is not part of the curve.
      if (right === left) return;
      const y = this.height(series, sample.value, band);
      [least, most] = [Math.min(least, y), Math.max(most, y)];
      const [start, end] = [Math.round(left), Math.round(right)];
      if (end === start) return;
      pen.use("c0", 0.18).box(start, y, end, zero);
      pen.use("c0").box(start, y - 1, end, y);
      pen.box(start, least - 1, start + 1, most);
      least = most = y;
      const isHigh = y < (band[0] + band[1]) / 2;
      if (hasWords) this.caption(sample, left, right, isHigh ? band[1] - 6 : band[0] + 5);
    });
  }

  private port(series: Series, band: Band, colour: Colour): void {
    const { pen } = this;
    const middle = (band[0] + band[1]) / 2;
    const spacing = this.spacing(series.samples, this.placeOf);
    const isDense = spacing < 3;
    const drawn = new Set<number>();
    let column = Number.NaN;
    this.stretches(series, ({ text, value }, left, right) => {
      const y = series.isNumeric ? this.height(series, value, band) : middle;
      if (Math.round(left) !== column) drawn.clear();
      column = Math.round(left);
      if (isDense && !drawn.has(y)) pen.use(colour, 0.7).box(column - 1, y - 1, column + 1, y + 1);
      drawn.add(y);
      if (isDense) return;
      pen.use(colour).dot(left, y, 3);
      if (left >= 0 && spacing > roomForWords)
        pen.write(text, left + 6, y, Math.min(right, pen.width) - left - 11);
    });
  }

  /** The pixels for each item in sight. */
  private spacing<Item>(items: Item[], place: (item: Item) => number): number {
    const [from, to] = this.inSight(items, place);
    return this.pen.width / (to - from);
  }

  private messages({ lane }: Track, [top, bottom]: Band): void {
    const place = (event: Event): number => this.axis.place(event.step);
    const [from, to] = this.inSight(lane.events, place);
    const marks = (side: "sent" | "received", colour: Colour, y: number): void => {
      const groups: { x: number; events: Event[] }[] = [];
      for (let index = from; index < to; ++index) {
        const event = lane.events[index] as Event;
        if (event[side].length === 0) continue;
        const x = Math.round(this.frame.x(place(event)) - 0.5) + 0.5;
        const last = groups.at(-1);
        if (last?.x !== x) groups.push({ x, events: [event] });
        else if (last.events.length < 20) last.events.push(event);
      }
      const spacing = this.pen.width / groups.length;
      const isDense = spacing < 20;
      this.pen.use(colour, isDense ? 0.75 : 1);
      for (const [index, { x, events }] of groups.entries()) {
        if (isDense) {
          const reach = spacing < 3 ? 1 : 3;
          this.pen.upright(x, y - reach, y + reach);
          continue;
        }
        this.pen.arrowhead(x, y + 4, 1);
        const room = Math.min(groups[index + 1]?.x ?? Infinity, this.pen.width) - x - 12;
        if (x < 0 || room < 20 || spacing < 1.4 * roomForWords) continue;
        const texts = events.flatMap((event) => event[side].slice(0, 20).map(messageText));
        this.pen.write(texts.join(", "), x + 7, y, room);
      }
    };
    if (lane.id === outside) {
      marks("received", "c2", (top + bottom) / 2);
    } else {
      marks("received", "c1", top - 8);
      marks("sent", "c2", bottom + 8);
    }
  }
}
