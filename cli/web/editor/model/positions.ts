// Where the boxes stand, under the file's key `layout`, which the program does not read.
import { mapping, scalar } from "../document/tree";
import { valueText } from "../document/values";
import { Fields, type Row, remove } from "./fields";
import type { Model, Side } from "./model";

export interface Point {
  x: number;
  y: number;
}

/** A port's place. The dot keeps it apart from any component's name. */
export const placeOfPort = (side: Side, name: string): string =>
  `${side === "inputs" ? "in" : "out"}.${name}`;

export const layoutOf = (model: Model, type: string): Row | undefined =>
  model.fields.rows("layout").find((row) => row.name === type);

export function positionsOf(model: Model, type: string): Map<string, Point> {
  const positions = new Map<string, Point>();
  for (const { key, value } of layoutOf(model, type)?.fields().entries ?? []) {
    const [, x, y] = /^(-?\d{1,6}) (-?\d{1,6})$/.exec(valueText(value)) ?? [];
    if (x !== undefined) positions.set(key, { x: Number(x), y: Number(y) });
  }
  return positions;
}

export function storePositions(model: Model, type: string, positions: Map<string, Point>): void {
  if (!layoutOf(model, type)) model.fields.addRow("layout", { key: type, value: mapping() });
  const fields = new Fields((layoutOf(model, type) as Row).entry, "", false);
  for (const [place, { x, y }] of positions)
    fields.set(place, scalar(`${Math.round(x)} ${Math.round(y)}`));
}

/** Without a new name, the position is forgotten. */
export function renamePlace(model: Model, type: string, place: string, name?: string): void {
  const entries = layoutOf(model, type)?.fields().entries ?? [];
  const find = (key?: string) => entries.find((entry) => entry.key === key);
  const entry = find(place);
  remove(entries, find(name ?? place));
  if (entry !== undefined && name !== undefined) entry.key = name;
}
