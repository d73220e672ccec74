// Places the boxes: where the file says, or else where dagre puts them.
import { Graph, layout } from "@dagrejs/dagre";
import type { Point } from "../model/positions";
import { around, type Box, type Diagram, labelSize, lineage, overlap, pinOffset } from "./diagram";

/** Between a cluster's border and its states. */
const inset = { x: 56, y: 48 };
const gap = 40;

const childrenOf = (boxes: Box[], cluster?: Box): Box[] =>
  boxes.filter((box) => box.parent === cluster?.id);

export function moveBy(boxes: Box[], box: Box, by: Point): void {
  box.x += by.x;
  box.y += by.y;
  for (const child of childrenOf(boxes, box)) moveBy(boxes, child, by);
}

export const moveTo = (boxes: Box[], box: Box, to: Point): void =>
  moveBy(boxes, box, { x: to.x - box.x, y: to.y - box.y });

/** A cluster is as large as its states need. */
function enclose(boxes: Box[], cluster: Box): void {
  const states = childrenOf(boxes, cluster);
  const empty = {
    x: cluster.x + inset.x,
    y: cluster.y + cluster.head + inset.y,
    width: 120,
    height: 40,
  };
  const inside = states.length > 0 ? around(states) : empty;
  cluster.x = inside.x - inset.x;
  cluster.y = inside.y - inset.y - cluster.head;
  cluster.width = Math.max(cluster.width, inside.width + 2 * inset.x);
  cluster.height = cluster.head + inside.height + 2 * inset.y;
}

type Link = { to: Box; room: number };

/** Where the wires of each box on a level lead, with the room that their labels need. */
function linksOn(level: Box[], { boxes, wires }: Diagram): Map<Box, Link[]> {
  const links = new Map(level.map((box): [Box, Link[]] => [box, []]));
  const ownerOf = new Map(
    boxes.map((box) => [box.id, lineage(boxes, box).find((b) => links.has(b))]),
  );
  for (const wire of wires) {
    const [from, to] = [ownerOf.get(wire.from), ownerOf.get(wire.to)];
    if (from === undefined || to === undefined || from === to) continue;
    // An external transition has half of its state's width too.
    const room = Math.max(0, labelSize(wire.label).width - (wire.kind === "external" ? 70 : 20));
    const known = links.get(from)?.find((link) => link.to === to);
    if (known) known.room = Math.max(known.room, room);
    else links.get(from)?.push({ to, room });
  }
  return links;
}

function arrangeLevel(diagram: Diagram, cluster?: Box): void {
  const { boxes, wires } = diagram;
  const level = childrenOf(boxes, cluster).filter((box) => box.kind !== "start");
  const graph = new Graph();
  const isMachine = boxes.some((box) => box.kind === "start");
  graph.setGraph({ rankdir: "LR", nodesep: isMachine ? 100 : 60, ranksep: 80 });
  for (const box of level) {
    if (box.kind === "cluster") arrangeLevel(diagram, box);
    graph.setNode(box.id, { width: box.width, height: box.height });
  }
  // Only wires that lead on from the beginning shape the layout; the others find their way back.
  const links = linksOn(level, diagram);
  const initial = lineage(
    boxes,
    boxes.find(({ id }) => id === wires.find((wire) => wire.kind === "start")?.to),
  );
  const depths = new Map<Box, number>();
  for (const root of [...initial.filter((box) => links.has(box)), ...level]) {
    const queue = depths.has(root) ? [] : [root];
    // A later root comes before all that has been reached.
    depths.set(root, depths.get(root) ?? -depths.size * level.length);
    for (const box of queue) {
      const depth = depths.get(box) ?? 0;
      for (const { to, room } of links.get(box) ?? []) {
        if (!depths.has(to)) queue.push(to);
        depths.set(to, depths.get(to) ?? depth + 1);
        const isMutual = links.get(to)?.some((link) => link.to === box);
        const gain = (depths.get(to) ?? 0) - depth;
        if (gain > 0 || (gain === 0 && !isMutual && !isMachine))
          graph.setEdge(box.id, to.id, { width: room, height: 1, labelpos: "c" });
      }
    }
  }
  if (level.length > 0) layout(graph);
  for (const box of level) {
    const { x, y } = graph.node(box.id);
    moveTo(boxes, box, { x: Math.round(x - box.width / 2), y: Math.round(y - box.height / 2) });
  }
  if (cluster !== undefined) enclose(boxes, cluster);
}

/** It stands over the left end of the machine. */
function placeStart({ boxes }: Diagram): void {
  const start = boxes.find((box) => box.kind === "start");
  const others = boxes.filter((box) => box !== start);
  if (start === undefined || others.length === 0) return;
  start.x = around(others).x - 2 * gap;
  const below = others.filter((box) => box.x < start.x + start.width + gap);
  start.y = around(below).y - start.height - 100;
}

/** Moves a box down until it is clear of the others. */
export function makeRoom(box: Box, others: Box[], margin = 12): void {
  for (const other of [...others].sort((a, b) => a.y - b.y)) {
    if (other !== box && other.kind !== "cluster" && overlap(box, other, margin))
      box.y = other.y + other.height + margin;
  }
}

/** The model's own ports go to its sides, level with what they are coupled to. */
function alignPorts({ boxes, wires }: Diagram): void {
  const components = boxes.filter((box) => box.kind === "component");
  const inside = around(
    components.length > 0 ? components : [{ x: 0, y: 0, width: 200, height: 0 }],
  );
  const placed: Box[] = [];
  for (const port of boxes.filter((box) => box.kind === "inputs" || box.kind === "outputs")) {
    const isInput = port.kind === "inputs";
    const own = wires.filter((wire) => wire.from === port.id || wire.to === port.id);
    const room = 70 + Math.max(0, ...own.map((wire) => labelSize(wire.label).width));
    const other = components.find(({ id }) => id === (isInput ? own[0]?.to : own[0]?.from));
    const pin = (isInput ? own[0]?.toPin : own[0]?.fromPin) ?? "";
    if (other)
      port.y =
        other.y + pinOffset(other, isInput ? other.inputs : other.outputs, pin) - port.height / 2;
    port.x = isInput ? inside.x - room - port.width : inside.x + inside.width + room;
    makeRoom(port, placed);
    placed.push(port);
  }
}

export const isLeaf = (boxes: Box[], box: Box): boolean => childrenOf(boxes, box).length === 0;

export function arrange(diagram: Diagram, stored: Map<string, Point>): void {
  const { boxes } = diagram;
  const leaves = boxes.filter((box) => isLeaf(boxes, box));
  const known = leaves.filter((box) => stored.has(box.place));
  if (known.length === 0) {
    arrangeLevel(diagram);
    alignPorts(diagram);
    placeStart(diagram);
    return;
  }
  for (const box of known) Object.assign(box, stored.get(box.place));
  // What was added by hand, or in a table, goes below its like.
  for (const box of leaves.filter((leaf) => !stored.has(leaf.place))) {
    const alike = known.filter((other) => other.kind === box.kind && other.parent === box.parent);
    const all = around(known);
    const aside = { inputs: all.x - box.width - 100, outputs: all.x + all.width + 100 };
    const x = box.kind === "inputs" || box.kind === "outputs" ? aside[box.kind] : all.x;
    Object.assign(box, { x: alike[0]?.x ?? x, y: alike[0]?.y ?? all.y });
    makeRoom(box, known, gap);
    known.push(box);
  }
  for (const box of [...boxes].reverse()) if (box.kind === "cluster") enclose(boxes, box);
}
