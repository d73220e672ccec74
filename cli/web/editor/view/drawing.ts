// What dropping, dragging and connecting do to the model. Each is for Store.edit.
import { anyId, atomicDiagram, startId } from "../diagram/atomic";
import { coupledDiagram } from "../diagram/coupled";
import { type Box, type Diagram, lineage, overlap } from "../diagram/diagram";
import { arrange, isLeaf, makeRoom, moveTo } from "../diagram/layout";
import {
  addComponent,
  addCoupling,
  addPort,
  addRule,
  addState,
  addType,
  moveState,
  type StateKind,
} from "../model/add";
import {
  type End,
  idOf,
  type Model,
  type RuleKind,
  type Side,
  type State,
  type Type,
} from "../model/model";
import { type Point, placeOfPort, positionsOf, storePositions } from "../model/positions";

/** Something from the palette. */
export type Tool =
  | { adds: "component"; type: string }
  | { adds: "type"; isCoupled: boolean }
  | { adds: "port"; side: Side }
  | { adds: "state"; kind: StateKind };

export const toolFormat = "application/x-exadevs-tool";
export const mostElements = 600;

export const isDrawable = (type: Type): boolean => type.elements.length <= mostElements;

export function diagramOf(model: Model, type: Type): Diagram {
  if (!isDrawable(type)) return { boxes: [], wires: [] };
  const diagram = type.isCoupled ? coupledDiagram(model, type) : atomicDiagram(type);
  arrange(diagram, positionsOf(model, type.name));
  return diagram;
}

const stateOf = (type: Type, id: string | undefined): State | undefined =>
  type.states.find((state) => state.id === id);

/** The inmost cluster under a point, apart from a box that is being moved. */
function clusterAt({ boxes }: Diagram, point: Point, moved?: Box): Box | undefined {
  const isUnder = (box: Box): boolean =>
    box.kind === "cluster" &&
    overlap(box, { ...point, width: 0, height: 0 }) &&
    !lineage(boxes, box).some(({ id }) => id === moved?.id);
  return boxes.filter(isUnder).at(-1);
}

/** Once one box has been placed, all stay where they are. */
function positionsIn(boxes: Box[]): Map<string, Point> {
  return new Map(boxes.filter((box) => isLeaf(boxes, box)).map((box) => [box.place, box]));
}

/** Without a point, the layout finds it a place. Returns its id. */
export function drop(model: Model, type: Type, tool: Tool, point?: Point): string {
  const diagram = diagramOf(model, type);
  const { boxes } = diagram;
  const cluster = point && stateOf(type, clusterAt(diagram, point)?.id);
  let name: string;
  if (tool.adds === "port") name = addPort(type, tool.side);
  else if (tool.adds === "state") name = addState(type, tool.kind, cluster);
  else
    name = addComponent(
      model,
      type,
      tool.adds === "type" ? addType(model, tool.isCoupled) : tool.type,
    );

  if (point !== undefined) {
    const box = { x: point.x - 60, y: point.y - 14, width: 120, height: 50 } as Box;
    makeRoom(box, boxes);
    const place = tool.adds === "port" ? placeOfPort(tool.side, name) : name;
    storePositions(model, type.name, positionsIn(boxes).set(place, box));
  }
  return idOf(
    tool.adds === "port" ? tool.side : tool.adds === "state" ? "state" : "component",
    name,
  );
}

/** A copy of the diagram with some boxes moved. A cluster takes its states along. */
export function withMoves({ boxes, wires }: Diagram, moves: Map<string, Point>): Diagram {
  const copies = boxes.map((box) => ({ ...box }));
  for (const box of copies) {
    const to = moves.get(box.id);
    if (to !== undefined) moveTo(copies, box, to);
  }
  return { boxes: copies, wires };
}

/** A state that ends over another cluster, or over none, goes there. */
export function move(model: Model, type: Type, diagram: Diagram, moves: Map<string, Point>): void {
  const moved = withMoves(diagram, moves);
  const box = moved.boxes.find(({ id }) => moves.has(id));
  const state = stateOf(type, box?.id);
  if (box !== undefined && state !== undefined && moves.size === 1) {
    const cluster = clusterAt(diagram, { x: box.x + box.width / 2, y: box.y + box.head / 2 }, box);
    if (cluster?.id !== box.parent && box.kind === "state") makeRoom(box, moved.boxes, 40);
    moveState(type, state, stateOf(type, cluster?.id));
  }
  storePositions(model, type.name, positionsIn(moved.boxes));
}

export interface Link {
  source: string;
  sourceHandle: string | null;
  target: string;
  targetHandle: string | null;
}

/** Returns the id of the new coupling or rule. */
export function connect(type: Type, { source, sourceHandle, target, targetHandle }: Link): string {
  if (type.isCoupled) {
    const endOf = (box: string, handle: string | null): End => ({
      component: type.components.find(({ id }) => id === box)?.name ?? "",
      subscript: "",
      port: decodeURIComponent(handle ?? ""),
    });
    return addCoupling(type, endOf(source, sourceHandle), endOf(target, targetHandle));
  }
  const to = stateOf(type, target)?.name ?? "";
  if (source === startId) {
    type.fields.setText("initial", to);
    return target;
  }
  const trigger = sourceHandle?.replace(/-.*/, "") as RuleKind;
  return addRule(type, source === anyId ? undefined : stateOf(type, source), trigger, to);
}
