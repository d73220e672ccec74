import { Chart, type Frame, type Scale, type Spot, type Subject, type Tick } from "../common/chart";
import { counted, expander, filterField, timeField } from "../common/controls";
import { button, type Child, html, pageData, required } from "../common/dom";
import { type Axis, search, stepAxis, timeAxis } from "./axes";
import { eventsTip, instantTable, stateTip } from "./details";
import { Painter, rowHeight } from "./painter";
import { type Data, type Event, type Instant, Run } from "./run";
import { Track } from "./tracks";
import "./style.css";

/** Browsers cannot scroll through a much taller element. */
const maxRows = 100_000;
/** How near, in pixels, the pointer must be to an event. */
const reach = 6;

const brief = (value: number): string => String(Number(value.toPrecision(4)));

class Timeline implements Subject {
  readonly rowHeight = rowHeight;
  private readonly chart = new Chart(this);
  private readonly models: Track[];
  private rows: Track[] = [];
  private rowOf = new Map<number, number>();
  private matches = (_name: string): boolean => true;
  private axis: Axis;
  private chosen = 0;
  private readonly count = html("span", { class: "note", role: "status" });
  private readonly heading = html("h2");
  private readonly table = html("div", { class: "instant" });
  private readonly switches = new Map<Axis, HTMLElement>();
  private readonly earlier = button("Earlier", () => this.goTo(this.chosen - 1));
  private readonly later = button("Later", () => this.goTo(this.chosen + 1));

  constructor(
    private readonly run: Run,
    place: HTMLElement,
  ) {
    this.models = run.lanes.map((lane) => new Track(lane));
    const [time, steps] = [timeAxis(run), stepAxis(run)];
    this.axis = time;
    for (const axis of [time, steps]) {
      this.switches.set(
        axis,
        button(axis.name, () => this.switchTo(axis)),
      );
    }
    const filter = filterField((matches) => {
      this.matches = matches;
      this.arrange();
      this.list();
    });
    const jump = timeField("Go to time", ({ at }) =>
      this.goTo(
        Math.min(
          run.instants.length - 1,
          search(run.instants, (one) => one.at, at),
        ),
      ),
    );
    const key = [
      html("span", { class: "c1" }, "▼ received"),
      html("span", { class: "c2" }, "▼ sent"),
      html(
        "span",
        {},
        "Drag to pan, Ctrl+wheel or double-click to zoom, click to list an instant.",
      ),
    ];
    place.append(
      html(
        "div",
        { class: "toolbar" },
        filter,
        this.count,
        "Axis",
        ...this.switches.values(),
        html("span"),
        ...this.chart.buttons,
      ),
      this.chart.element,
      html("p", { class: "note key" }, ...key),
    );
    if (run.instants.length > 0) {
      place.append(
        html("div", { class: "toolbar" }, this.heading, jump, this.earlier, this.later),
        this.table,
      );
    }
    this.chart.setDomain(this.axis.domain);
    this.markAxis();
    if (run.instants.length === 1 && run.steps.length > 1) this.switchTo(steps);
    this.arrange();
    this.list();
  }

  label(row: number): HTMLElement {
    const track = this.track(row);
    const { caption, isNumeric, low, high } = track.series;
    const about = [caption, isNumeric ? `${brief(low)} to ${brief(high)}` : ""];
    const toggle = (): void => {
      track.isOpen = !track.isOpen;
      this.arrange();
    };
    return html(
      "div",
      { class: track.kind, title: track.name },
      track.kind === "model"
        ? expander(`Fields and ports of ${track.name}`, track.isOpen, toggle)
        : "",
      html(
        "div",
        {},
        html("span", { class: "name" }, html("bdi", {}, track.name)),
        html("span", { class: "muted" }, about.filter(Boolean).join(", ")),
      ),
    );
  }

  ticks(x: Scale): Tick[] {
    return this.axis.ticks(x);
  }

  paint(frame: Frame): void {
    const painter = new Painter(frame, this.run, this.axis);
    painter.instants(this.run.instants[this.chosen]);
    painter.arrows(this.rowOf);
    for (let row = frame.first; row < frame.last; ++row)
      painter.track(this.track(row), frame.top(row));
  }

  describe(spot: Spot): Child[] {
    const { lane } = this.track(spot.row);
    const { before, after, nearest } = this.around(spot);
    if (nearest === undefined || this.distance(nearest, spot) > reach * spot.pixel) {
      const [start, end] = this.axis.domain;
      return spot.at < start || spot.at > end ? [] : stateTip(this.run, lane, before, after);
    }
    const { step } = nearest;
    const steps = this.axis.reach > 0 ? [step] : step.instant.steps;
    return eventsTip(
      this.run,
      steps.flatMap(({ events }) => events.filter((one) => one.lane === lane)),
    );
  }

  choose(spot: Spot): void {
    const { nearest } = this.around(spot);
    if (nearest) this.goTo(this.run.instants.indexOf(nearest.step.instant));
  }

  private track(row: number): Track {
    return this.rows[row] as Track;
  }

  private distance(event: Event | undefined, spot: Spot): number {
    return event ? Math.abs(this.axis.place(event.step) - spot.at) : Infinity;
  }

  private around(spot: Spot): Record<"before" | "after" | "nearest", Event | undefined> {
    const { events } = this.track(spot.row).lane;
    const next = search(events, (event) => this.axis.place(event.step), spot.at);
    const [before, after] = [events[next - 1], events[next]];
    return {
      before,
      after,
      nearest: this.distance(before, spot) < this.distance(after, spot) ? before : after,
    };
  }

  private arrange(): void {
    const shown = this.models.filter((track) => this.matches(track.name)).slice(0, maxRows);
    this.rows = shown.flatMap((track) => (track.isOpen ? [track, ...track.parts] : [track]));
    this.rowOf = new Map(
      this.rows.flatMap((track, row) => (track.kind === "model" ? [[track.lane.id, row]] : [])),
    );
    const all = counted(this.models.length, "lane");
    this.count.textContent =
      shown.length < this.models.length ? `${shown.length.toLocaleString("en")} of ${all}` : all;
    this.chart.setRows(this.rows.length);
  }

  private goTo(instant: number): void {
    this.chosen = instant;
    const step = this.run.instants[instant]?.steps[0];
    if (step) this.chart.reveal(this.axis.place(step));
    this.chart.redraw();
    this.list();
  }

  private list(): void {
    const instant: Instant | undefined = this.run.instants[this.chosen];
    if (instant === undefined) return;
    this.heading.textContent = `Time ${instant.text}`;
    this.earlier.disabled = this.chosen === 0;
    this.later.disabled = this.chosen === this.run.instants.length - 1;
    this.table.replaceChildren(
      ...instantTable(this.run, instant, (lane) => this.matches(lane.name)),
    );
  }

  /** Steps open at a readable width, around the chosen instant if that is in sight. */
  private switchTo(axis: Axis): void {
    if (axis === this.axis) return;
    const { steps, instants } = this.run;
    const [from, to] = this.chart.range;
    const first = search(steps, this.axis.place, from);
    const last = search(steps, this.axis.place, to);
    const chosen = instants[this.chosen]?.steps[0]?.column ?? 0;
    this.axis = axis;
    if (axis.reach > 0) {
      const start = (chosen >= first && chosen <= last ? chosen : first) - 1.5;
      const pixels = this.chart.x.range()[1] ?? 0;
      this.chart.setDomain(axis.domain, [start, start + pixels / 120]);
    } else {
      const [before, after] = [steps[first]?.instant, steps[last - 1]?.instant];
      const start = before && instants[instants.indexOf(before) - 1];
      const end = after && instants[instants.indexOf(after) + 1];
      this.chart.setDomain(axis.domain, [start?.at ?? axis.domain[0], end?.at ?? axis.domain[1]]);
    }
    this.markAxis();
  }

  private markAxis(): void {
    for (const [axis, made] of this.switches)
      made.setAttribute("aria-pressed", String(axis === this.axis));
    this.chart.corner.textContent = this.axis.reach > 0 ? "time, and step within it" : "time";
  }
}

new Timeline(new Run(pageData<Data>()), required("#timeline"));
