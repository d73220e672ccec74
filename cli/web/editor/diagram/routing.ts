// Leads each wire round the boxes, wherever the user has put them. As in DDML, a wire ends on a
// left side; an internal one leaves from the right, an external one from the top or the bottom, and
// a confluent one from a right corner. In between it runs along one horizontal lane.
import type { Point } from "../model/positions";
import {
  around,
  type Box,
  type Diagram,
  labelSize,
  lineage,
  overlap,
  pinOffset,
  type Rectangle,
  type Wire,
} from "./diagram";

export interface Route {
  points: Point[];
  label: Rectangle;
  /** Where the branches of a bundle part. */
  fork: Point;
}

/** The start of a wire, and the point at which it may first turn. */
type Exit = [Point, Point];
type Drawn = Rectangle & { wire: Wire };

const stub = 20;
const pitch = 14;
const cost = { bend: 30, crossing: 40, sharing: 600, throughLabel: 500, throughBox: 3000 };

const segmentsOf = (points: Point[]): Rectangle[] =>
  points.slice(1).map((point, i) => {
    const start = points[i] as Point;
    const [x, y] = [Math.min(start.x, point.x), Math.min(start.y, point.y)];
    return { x, y, width: Math.abs(point.x - start.x), height: Math.abs(point.y - start.y) };
  });

function withoutStraights(points: Point[]): Point[] {
  const kept: Point[] = [];
  for (const point of points) {
    const [a, b] = [kept.at(-2), kept.at(-1)];
    if (b?.x === point.x && b.y === point.y) continue;
    const goesOn = (u: "x" | "y", v: "x" | "y"): boolean =>
      a !== undefined &&
      a[u] === b?.[u] &&
      b[u] === point[u] &&
      (b[v] - a[v]) * (point[v] - b[v]) > 0;
    if (goesOn("x", "y") || goesOn("y", "x")) kept.pop();
    kept.push(point);
  }
  return kept;
}

const count = <Item>(items: Item[], counts: (item: Item) => boolean): number =>
  items.reduce((sum, item) => sum + Number(counts(item)), 0);

class Router {
  private readonly byId: Map<string, Box>;
  private readonly drawn: Drawn[] = [];
  private readonly labels: Rectangle[] = [];
  private readonly exitOfBundle = new Map<string, Exit>();
  private readonly arrivals = new Map<Box, number[]>();

  /** `tries` bounds the ways that are examined for a wire. */
  constructor(
    private readonly boxes: Box[],
    private readonly tries: number,
  ) {
    this.byId = new Map(boxes.map((box) => [box.id, box]));
  }

  route(wire: Wire): Route {
    const [from, to] = [this.byId.get(wire.from) as Box, this.byId.get(wire.to) as Box];
    // A wire may run inside the clusters around its ends.
    const open = [from, to].flatMap((box) => lineage(this.boxes, box).slice(1));
    const walls = this.boxes.map((box) =>
      open.includes(box) ? { ...box, height: box.head } : box,
    );
    const ways = this.ways(wire, from, to).sort((a, b) => a.length - b.length);
    let best: { total: number; route: Route; exit: Exit } | undefined;
    for (const { points, length, exit } of ways.slice(0, this.tries)) {
      if (best !== undefined && length >= best.total) break;
      const segments = segmentsOf(points);
      const blocked = length + this.hindrance(wire, segments, walls);
      if (best !== undefined && blocked >= best.total) continue;
      const [label, clutter] = this.placeLabel(wire, segments, walls);
      if (best === undefined || blocked + clutter < best.total)
        best = { total: blocked + clutter, route: { points, label, fork: exit[1] }, exit };
    }
    const { route, exit } = best as NonNullable<typeof best>;
    this.drawn.push(...segmentsOf(route.points).map((segment) => ({ ...segment, wire })));
    if (wire.label.length > 0) this.labels.push(route.label);
    this.exitOfBundle.set(wire.bundle, exit);
    this.arrivals.set(to, [...(this.arrivals.get(to) ?? []), route.points.at(-1)?.y ?? 0]);
    return route;
  }

  private exits(wire: Wire, from: Box): Exit[] {
    const { x, y, width, height } = from;
    const known = this.exitOfBundle.get(wire.bundle);
    if (known !== undefined) return [known];
    const exit = (x: number, y: number, dx: number, dy: number): Exit => [
      { x, y },
      { x: x + dx, y: y + dy },
    ];
    const right = x + width;
    if (wire.kind === "start")
      return [exit(x + stub, y + height, 0, stub), exit(right, y + height / 2, stub, 0)];
    if (wire.kind === "confluent")
      return [exit(right, y, pitch, -pitch), exit(right, y + height, pitch, pitch)];
    if (wire.kind !== "external") {
      const own =
        wire.fromPin === undefined ? from.head / 2 : pinOffset(from, from.outputs, wire.fromPin);
      return [exit(right, y + own, stub, 0)];
    }
    return [0.5, 0.75, 0.25].flatMap((part) => [
      exit(Math.round(x + width * part), y, 0, -stub),
      exit(Math.round(x + width * part), y + height, 0, stub),
    ]);
  }

  /** A port is where it is; on a state's side, the free place nearest to the lane. */
  private arrival(wire: Wire, to: Box, lane: number): number {
    if (wire.toPin !== undefined) return to.y + pinOffset(to, to.inputs, wire.toPin);
    const taken = this.arrivals.get(to) ?? [];
    const middle = to.y + to.head / 2;
    const places = [lane, ...[0, -1, 1, -2, 2, -3, 3].map((k) => middle + k * pitch)]
      .filter((y) => y >= to.y + 8 && y <= to.y + to.head - 8)
      .filter((y) => taken.every((other) => Math.abs(other - y) >= pitch - 2));
    return places.sort((a, b) => Math.abs(a - lane) - Math.abs(b - lane))[0] ?? middle;
  }

  private lanes(wire: Wire, start: Point, from: Box, to: Box): number[] {
    const span = around([from, to]);
    const near = this.boxes.filter((box) => overlap(box, span, 60)).slice(0, 12);
    const room = labelSize(wire.label).height;
    const steps = [0, pitch, 2 * pitch, room + pitch, 2 * (room + pitch), 60, 100];
    const beside = [from, to, ...near].flatMap(({ y, height }) =>
      steps.flatMap((step) => [y - stub - step, y + height + stub + step]),
    );
    const distinct = new Map(beside.map((y) => [Math.round(y / 7), y]));
    return [start.y, this.arrival(wire, to, start.y), ...distinct.values()];
  }

  private ways(wire: Wire, from: Box, to: Box) {
    const ways: { points: Point[]; length: number; exit: Exit }[] = [];
    const shifts = this.tries > 100 ? [0, 10, 20] : [0];
    for (const [choice, exit] of this.exits(wire, from).entries()) {
      const [start, turn] = exit;
      const isLevel = start.y === turn.y;
      for (const lane of this.lanes(wire, turn, from, to)) {
        if ((lane - turn.y) * (turn.y - start.y) < 0) continue;
        const end = { x: to.x, y: this.arrival(wire, to, lane) };
        for (const out of isLevel && !wire.isConditional ? shifts : [0]) {
          for (const back of shifts) {
            const [x1, x2] = [turn.x + out, end.x - stub - back];
            const middle = [
              { x: x1, y: turn.y },
              { x: x1, y: lane },
              { x: x2, y: lane },
              { x: x2, y: end.y },
            ];
            const points = withoutStraights([start, turn, ...middle, end]);
            const run = segmentsOf(points).reduce((sum, part) => sum + part.width + part.height, 0);
            const doublesBack = x2 < x1 && (lane === end.y || (isLevel && lane === start.y));
            const length =
              run + points.length * cost.bend + (choice > 1 ? 45 : 0) + (out + back) / 10;
            ways.push({ points, exit, length: length + (doublesBack ? cost.throughBox : 0) });
          }
        }
      }
    }
    return ways;
  }

  private hindrance(wire: Wire, segments: Rectangle[], walls: Rectangle[]): number {
    let sum = 0;
    for (const [i, segment] of segments.entries()) {
      const margin = i === 0 || i === segments.length - 1 ? -1 : 8;
      sum += cost.throughBox * count(walls, (wall) => overlap(segment, wall, margin));
      sum += cost.throughLabel * count(this.labels, (label) => overlap(segment, label));
      for (const other of this.drawn) {
        // Branches with labels share only their stem, or it would be unclear which has which.
        const mayShare = i < 2 || wire.label.length === 0;
        if (!overlap(segment, other, 8) || (mayShare && other.wire.bundle === wire.bundle))
          continue;
        const joins =
          wire.toPin !== undefined && other.wire.to === wire.to && other.wire.toPin === wire.toPin;
        if (!joins)
          sum += (segment.height === 0) === (other.height === 0) ? cost.sharing : cost.crossing;
      }
    }
    return sum;
  }

  /** Above or below a horizontal part of the wire, with the cost of what it hides there. */
  private placeLabel(wire: Wire, segments: Rectangle[], walls: Rectangle[]): [Rectangle, number] {
    const size = labelSize(wire.label);
    let best: [Rectangle, number] = [{ x: 0, y: 0, ...size }, size.width && Number.MAX_VALUE];
    for (const segment of size.width === 0 ? [] : segments.filter(({ height }) => height === 0)) {
      const slack = segment.width - size.width;
      for (const along of slack > 40 ? [slack / 2, 12, slack - 12] : [slack / 2]) {
        for (const y of [segment.y - size.height - 2, segment.y + 2]) {
          const place = { x: segment.x + along, y, ...size };
          const hides = (others: Rectangle[], margin = 0): number =>
            count(others, (other) => overlap(place, other, margin));
          const isShared = this.drawn.some(
            (other) => other.height === 0 && overlap(place, other, 3),
          );
          const clutter =
            2 * cost.throughLabel * (hides(walls, 3) + hides(this.labels)) +
            cost.throughLabel * (hides(this.drawn) + hides(segments) + Number(isShared)) +
            Math.max(0, -slack) +
            (y > segment.y ? 4 : 0) +
            Math.abs(along - slack / 2) / 100;
          if (clutter < best[1]) best = [place, clutter];
        }
      }
    }
    return best;
  }
}

export function routeWires({ boxes, wires }: Diagram, isHurried = false): Map<string, Route> {
  const router = new Router(boxes, wires.length > (isHurried ? 25 : 120) ? 20 : 1500);
  const x = new Map(boxes.map((box) => [box.id, box.x]));
  // The straight ones choose first.
  const rank = ({ kind, from, to }: Wire): number =>
    Number(kind === "external" || kind === "confluent") +
    2 * Number((x.get(to) ?? 0) <= (x.get(from) ?? 0));
  const ordered = [...wires].sort((a, b) => rank(a) - rank(b));
  return new Map(ordered.map((wire) => [wire.id, router.route(wire)]));
}

/** With rounded corners. */
export function pathOf(points: Point[]): string {
  const towards = (a: Point, b: Point): string => {
    const part = Math.min(0.5, 7 / Math.hypot(b.x - a.x, b.y - a.y));
    return `${a.x + (b.x - a.x) * part} ${a.y + (b.y - a.y) * part}`;
  };
  return points
    .map((point, i) => {
      const [before, after] = [points[i - 1], points[i + 1]];
      if (!before || !after) return `${before ? "L" : "M"}${point.x} ${point.y}`;
      return `L${towards(point, before)}Q${point.x} ${point.y} ${towards(point, after)}`;
    })
    .join("");
}
