// A model file as the program reads it, whatever its format. Edits change a tree in place; its
// document then prints it, reusing the text that each part came from.

/** From one offset of the text up to another. */
export type Span = readonly [number, number];

export interface Part {
  span?: Span;
  /** Comments to print before it, when it goes into another format. */
  remarks?: string[];
}

export interface Scalar extends Part {
  kind: "scalar";
  text: string | null;
  isQuoted?: boolean;
}
export interface List extends Part {
  kind: "list";
  items: Tree[];
}
export interface Mapping extends Part {
  kind: "mapping";
  entries: Entry[];
}
export interface Entry extends Part {
  key: string;
  value: Tree;
}
export type Tree = Scalar | List | Mapping;

export interface Comment {
  offset: number;
  text: string;
}

export interface ModelDocument {
  root: Mapping;
  comments(): Comment[];
  /** The text of `root` as it now is. */
  print(): string;
}

export const scalar = (text: string | null): Scalar => ({ kind: "scalar", text });
export const list = (items: Tree[]): List => ({ kind: "list", items });

export function mapping(entries: Record<string, Tree | string> = {}): Mapping {
  return {
    kind: "mapping",
    entries: Object.entries(entries).map(([key, value]) => ({
      key,
      value: typeof value === "string" ? scalar(value) : value,
    })),
  };
}

export const isNull = (tree: Tree): boolean => tree.kind === "scalar" && tree.text === null;

/** Wherever a list is expected, one item can stand alone. */
export function oneOrMany(tree: Tree | undefined): Tree[] {
  if (tree === undefined || isNull(tree)) return [];
  return tree.kind === "list" ? tree.items : [tree];
}

export function sameEntries(a: Entry[], b: Entry[]): boolean {
  return (
    a.length === b.length &&
    a.every((entry, i) => entry.key === b[i]?.key && same(entry.value, b[i].value))
  );
}

export function same(a: Tree, b: Tree | undefined): boolean {
  if (a.kind === "scalar") return b?.kind === "scalar" && a.text === b.text;
  if (a.kind === "mapping") return b?.kind === "mapping" && sameEntries(a.entries, b.entries);
  return (
    b?.kind === "list" &&
    a.items.length === b.items.length &&
    a.items.every((item, i) => same(item, b.items[i]))
  );
}

/** The entries or items of a tree, each with its value. */
export function children(tree: Tree): [Part, Tree][] {
  if (tree.kind === "scalar") return [];
  return tree.kind === "list"
    ? tree.items.map((item) => [item, item])
    : tree.entries.map((entry) => [entry, entry.value]);
}

export function lineEnd(text: string, offset: number): number {
  const end = text.indexOf("\n", offset);
  return end < 0 ? text.length : end;
}
