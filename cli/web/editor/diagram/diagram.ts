// What is drawn for a type: boxes, and wires between them.
import type { RuleKind } from "../model/model";
import type { Point } from "../model/positions";

export interface Size {
  width: number;
  height: number;
}
export type Rectangle = Point & Size;

export interface Pin {
  name: string;
  help?: string | undefined;
  /** A coupling names it, but the component has no such port. */
  isMissing?: boolean;
}

export interface Box extends Rectangle {
  id: string;
  kind: "component" | "inputs" | "outputs" | "state" | "cluster" | "start" | "any";
  /** More classes, such as "transient" or "array". */
  look: string;
  /** Its key in the file's layout. */
  place: string;
  /** The id of the cluster around it. */
  parent?: string | undefined;
  title: string;
  subtitle: string;
  compartments: string[][];
  inputs: Pin[];
  outputs: Pin[];
  /** The height of a cluster's own part, above its states. */
  head: number;
}

export interface Wire {
  id: string;
  kind: RuleKind | "start" | "eic" | "ic" | "eoc";
  from: string;
  to: string;
  /** For a coupling. */
  fromPin?: string;
  toPin?: string;
  /** Wires with the same one leave from one point. */
  bundle: string;
  /** It begins with DDML's decision node. */
  isConditional?: boolean;
  label: string[];
}

export interface Diagram {
  boxes: Box[];
  wires: Wire[];
}

// view/diagram.css has the same measures.
export const lineHeight = 16;
export const titleHeight = 26;
export const pinHeight = 20;
const padding = 8;

const mostLines = 8;

export function shortened(lines: string[], longestLine = 44): string[] {
  const more = lines.length - mostLines + 1;
  return (more > 1 ? [...lines.slice(0, mostLines - 1), `and ${more} more`] : lines)
    .map((line) => line.replace(/\s+/g, " "))
    .map((line) => (line.length > longestLine ? `${line.slice(0, longestLine - 1)}…` : line));
}

let ruler: CanvasRenderingContext2D | null | undefined;

function widthOf(text: string, font = "11.5px ui-monospace, monospace"): number {
  ruler ??= document.createElement("canvas").getContext("2d");
  if (ruler === null) return text.length * 8;
  ruler.font = font;
  return Math.ceil(ruler.measureText(text).width);
}

const widest = (lines: string[]): number => Math.max(0, ...lines.map((line) => widthOf(line)));

export function labelSize(lines: string[]): Size {
  return { width: lines.length && widest(lines) + padding, height: lines.length * lineHeight };
}

export function makeBox(parts: Pick<Box, "id" | "kind" | "place" | "title"> & Partial<Box>): Box {
  const empty = { look: "", subtitle: "", compartments: [], inputs: [], outputs: [] };
  const box: Box = { ...empty, x: 0, y: 0, width: 0, height: 0, head: 0, ...parts };
  box.compartments = box.compartments
    .filter((lines) => lines.length > 0)
    .map((lines) => shortened(lines));
  [box.title = "", box.subtitle = ""] = shortened([box.title, box.subtitle]);
  const names = (pins: Pin[]): string[] => pins.map((pin) => pin.name);
  const heading = widthOf(box.title, "600 13px system-ui, sans-serif") + widthOf(box.subtitle) + 12;
  const isPort = box.kind === "inputs" || box.kind === "outputs";
  const pins = isPort ? 0 : widest(names(box.inputs)) + widest(names(box.outputs)) + 28;
  const rows = isPort ? 0 : Math.max(box.inputs.length, box.outputs.length);
  box.width =
    Math.max(isPort ? 48 : 100, heading, pins, widest(box.compartments.flat())) + 2 * padding + 4;
  box.height = box.compartments.reduce(
    (sum, lines) => sum + lines.length * lineHeight + padding,
    titleHeight + (rows && rows * pinHeight + padding),
  );
  box.head = box.height;
  return box;
}

/** How far below the top of its box a port is. */
export function pinOffset(box: Box, pins: Pin[], name: string): number {
  if (box.kind !== "component") return box.height / 2;
  return titleHeight + padding / 2 + (pins.findIndex((pin) => pin.name === name) + 0.5) * pinHeight;
}

export function overlap(a: Rectangle, b: Rectangle, margin = 0): boolean {
  return (
    a.x < b.x + b.width + margin &&
    b.x < a.x + a.width + margin &&
    a.y < b.y + b.height + margin &&
    b.y < a.y + a.height + margin
  );
}

export function around(parts: Rectangle[]): Rectangle {
  const x = Math.min(...parts.map((part) => part.x));
  const y = Math.min(...parts.map((part) => part.y));
  const right = Math.max(...parts.map((part) => part.x + part.width));
  const bottom = Math.max(...parts.map((part) => part.y + part.height));
  return { x, y, width: right - x, height: bottom - y };
}

/** The box itself, and the clusters around it, inmost first. */
export function lineage(boxes: Box[], box: Box | undefined): Box[] {
  if (box === undefined) return [];
  return [
    box,
    ...lineage(boxes, box.parent ? boxes.find(({ id }) => id === box.parent) : undefined),
  ];
}

/** The first of each id, as a file with errors may use a name twice. */
export function distinct(boxes: Box[]): Box[] {
  const seen = new Set<string>();
  return boxes.filter(({ id }) => !seen.has(id) && seen.add(id));
}
