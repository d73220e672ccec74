import {
  Chart,
  type Frame,
  roundTicks,
  type Scale,
  type Spot,
  type Subject,
  type Tick,
} from "../common/chart";
import { counted, expander, filterField, timeField } from "../common/controls";
import { button, type Child, html, pageData, required } from "../common/dom";
import { compare, type Time } from "../common/time";
import { paintLinks, paintNode, rowHeight } from "./painter";
import { nodeLines, nodePanel, possibilities, witnessLink } from "./panels";
import { type Data, type Node, Tree } from "./tree";
import "./style.css";

const maxIndent = 7;

const startsBranch = (node: Node): boolean => node.depth > (node.above?.depth ?? 0);

class TreePage implements Subject {
  readonly rowHeight = rowHeight;
  private readonly chart = new Chart(this);
  private readonly tree: Tree;
  private rows: Node[] = [];
  private rowOf = new Map<Node, number>();
  private chosen: Node | undefined;
  private cursor: Time = { text: "0", at: 0 };
  /** The nodes that can be the latest at the cursor, and those with one below them. */
  private latest = new Set<Node>();
  private aboveLatest = new Set<Node>();
  private matches = (_name: string): boolean => true;
  private readonly count = html("span", { class: "note", role: "status" });
  private readonly field = timeField("Cursor", (time) => this.moveCursor(time, true));
  private readonly states = html("div", { id: "states" });
  private readonly details = html("div", { id: "node", class: "card", hidden: "" });

  constructor(data: Data, place: HTMLElement) {
    this.tree = new Tree(data);
    const filter = filterField((matches) => {
      this.matches = matches;
      this.listStates();
    });
    const isSure = data.exact && !data.only_outputs;
    const cursor = html(
      "div",
      { class: "card" },
      html("label", {}, "States at time", this.field),
      this.tree.topics.length > 6 ? filter : "",
      isSure ? "" : html("p", { class: "note" }, "This may list more than can happen."),
      this.states,
    );
    const key = [
      ["", "● closed end"],
      ["", "○ open end"],
      ["c1", "━ input"],
      ["c2", "━ output"],
      ["c4", "━ both"],
      ["c0", "━ neither"],
      ["latest", "can be the latest node at the cursor"],
      ["", "Drag on the axis to move the cursor, and below it to pan. Ctrl+wheel zooms."],
    ].map(([look = "", text = ""]) => html("span", { class: look }, text));
    const toolbar = html(
      "div",
      { class: "toolbar" },
      button("Expand all", () => this.openWhere(() => true)),
      button("Collapse all", () => this.openWhere((node) => !startsBranch(node))),
      this.count,
      ...this.chart.buttons,
    );
    place.append(
      html("div", {}, toolbar, this.chart.element, html("p", { class: "note key" }, ...key)),
      html("aside", {}, cursor, this.details),
    );
    const { axis, corner } = this.chart;
    corner.textContent = "node";
    axis.addEventListener("pointerdown", (event) => {
      axis.setPointerCapture(event.pointerId);
      this.dragCursor(event);
    });
    axis.addEventListener("pointermove", (event) => {
      if (axis.hasPointerCapture(event.pointerId)) this.dragCursor(event);
    });
    this.chart.setDomain([0, this.tree.end.at]);
    this.arrange();
    this.moveCursor(
      this.tree.nodes.find((node) => node.children.length > 1)?.children[0]?.upper ?? this.cursor,
    );
  }

  label(row: number): HTMLElement {
    const node = this.node(row);
    const toggle = (): void => {
      node.isOpen = !node.isOpen;
      this.arrange();
    };
    const label = html(
      "div",
      { class: node === this.chosen ? "chosen" : "", title: node.time },
      node.size > 0 && (node.children.length > 1 || !node.isOpen || startsBranch(node))
        ? expander(`Below #${node.id}`, node.isOpen, toggle)
        : html("span", { class: "expander" }),
      html("span", {}, html("span", { class: "muted" }, `#${node.id} at `), node.time),
      node.witness === undefined ? "" : witnessLink(node, node.witness, "witness"),
    );
    label.classList.toggle("last", this.endsBranch(row));
    label.style.paddingLeft = `${Math.min(node.depth, maxIndent) * 11}px`;
    label.addEventListener("click", ({ target }) => {
      if (!(target instanceof HTMLAnchorElement)) this.goTo(node);
    });
    return label;
  }

  ticks(x: Scale): Tick[] {
    return [...roundTicks(x), { at: this.cursor.at, label: this.cursor.text, look: "cursor" }];
  }

  paint(frame: Frame): void {
    const { pen, first, last } = frame;
    for (let row = first; row < last; ++row) {
      const [node, top] = [this.node(row), frame.top(row)];
      const isLatest = this.latest.has(node) || (!node.isOpen && this.aboveLatest.has(node));
      if (isLatest) pen.use("c5", 0.14).box(0, top, pen.width, top + rowHeight);
      if (node === this.chosen) pen.use("c0", 0.14).box(0, top, pen.width, top + rowHeight);
      if (this.endsBranch(row))
        pen.use("rule").box(0, top + rowHeight - 1, pen.width, top + rowHeight);
    }
    pen.use("c5", 0.8).upright(frame.x(this.cursor.at), 0, pen.height, 2);
    paintLinks(frame, this.rows, this.rowOf);
    for (let row = first; row < last; ++row) paintNode(frame, this.node(row), frame.top(row));
  }

  describe({ row }: Spot): Child[] {
    return nodeLines(this.node(row), 8);
  }

  choose({ row }: Spot): void {
    this.goTo(this.node(row));
  }

  private node(row: number): Node {
    return this.rows[row] as Node;
  }

  private endsBranch(row: number): boolean {
    return this.rows[row + 1]?.above !== this.rows[row];
  }

  private openWhere(isOpen: (node: Node) => boolean): void {
    for (const node of this.tree.nodes) node.isOpen = isOpen(node);
    this.arrange();
  }

  private arrange(): void {
    this.rows = this.tree.rows();
    this.rowOf = new Map(this.rows.map((node, row) => [node, row]));
    const all = counted(this.tree.nodes.length, "node");
    const isWhole = this.rows.length === this.tree.nodes.length;
    this.count.textContent = isWhole ? all : `${this.rows.length.toLocaleString("en")} of ${all}`;
    this.chart.setRows(this.rows.length);
  }

  private goTo(node: Node): void {
    this.chosen = node;
    for (let above = node.above; above; above = above.above) above.isOpen = true;
    this.arrange();
    this.chart.revealRow(this.rowOf.get(node) ?? 0);
    this.details.hidden = false;
    this.details.replaceChildren(...nodePanel(node, (other) => this.goTo(other)));
  }

  /** To an end of an interval if one is near, and otherwise to a round time. */
  private dragCursor(event: PointerEvent): void {
    const { at, pixel } = this.chart.spotOf(event);
    const unit = 10 ** Math.ceil(Math.log10(pixel));
    const round = Math.max(0, Number((Math.round(at / unit) * unit).toPrecision(15)));
    let [best, distance]: [Time, number] = [{ text: String(round), at: round }, 4 * pixel];
    for (const { lower, upper } of this.tree.nodes) {
      for (const end of [lower, upper]) {
        if (Math.abs(end.at - at) < distance) [best, distance] = [end, Math.abs(end.at - at)];
      }
    }
    this.moveCursor(best);
  }

  private moveCursor(time: Time, isTyped = false): void {
    this.cursor = time;
    if (!isTyped) {
      this.field.value = time.text;
      this.field.setCustomValidity("");
    }
    this.latest = new Set(this.tree.latestAt(time));
    this.aboveLatest = new Set();
    for (const node of this.latest) {
      for (let above = node.above; above && !this.aboveLatest.has(above); above = above.above) {
        this.aboveLatest.add(above);
      }
    }
    if (isTyped) this.chart.reveal(time.at);
    this.chart.redraw();
    this.listStates();
  }

  private listStates(): void {
    const latest = [...this.latest];
    const limit = latest.find(
      (node) => node.end === "until" && compare(this.cursor, node.upper) > 0,
    );
    const topics = this.tree.topics.filter(({ name }) => this.matches(name));
    this.states.replaceChildren(
      ...(limit
        ? [html("p", { class: "note" }, `The exploration ends at time ${limit.time}.`)]
        : possibilities(latest, topics, (node) => this.goTo(node))),
    );
  }
}

new TreePage(pageData<Data>(), required("#tree"));
