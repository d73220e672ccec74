// Reads YAML and JSON, and remembers where each part of the tree stands.
import { isAlias, isMap, isScalar, isSeq, Lexer, type ParsedNode, parseDocument } from "yaml";
import {
  type Comment,
  type Entry,
  lineEnd,
  list,
  type Mapping,
  type ModelDocument,
  oneOrMany,
  type Part,
  same,
  scalar,
  type Tree,
} from "./tree";
import { type Child, type Origin, YamlPrinter } from "./yaml-printer";

const mostNodes = 500_000;
const greatestDepth = 100;

class YamlReader {
  readonly origins = new Map<Tree, Origin>();
  readonly places = new Map<Part, Child>();
  private readonly anchors = new Map<string, Tree>();
  private nodes = 0;

  constructor(private readonly source: string) {}

  read(node: ParsedNode | null, at: number, depth: number): Tree {
    const tree = this.build(node, at, depth);
    if (node !== null && !isAlias(node) && node.anchor) this.anchors.set(node.anchor, tree);
    return tree;
  }

  private count(depth: number): void {
    if (++this.nodes > mostNodes || depth > greatestDepth)
      throw new Error("The model is too large, or nested too deeply, for the editor.");
  }

  private copy(tree: Tree, depth: number): Tree {
    this.count(depth);
    if (tree.kind === "scalar") return { ...tree };
    if (tree.kind === "list")
      return { ...tree, items: tree.items.map((item) => this.copy(item, depth + 1)) };
    return { ...tree, entries: tree.entries.map((entry) => this.copyEntry(entry, depth)) };
  }

  private copyEntry(entry: Entry, depth: number): Entry {
    return { ...entry, value: this.copy(entry.value, depth + 1) };
  }

  /** `at` is where a value that is left out would stand. */
  private build(node: ParsedNode | null, at: number, depth: number): Tree {
    this.count(depth);
    if (node === null || node.range[0] === node.range[1])
      return this.note(scalar(null), { style: "empty", span: [at, at] });
    const [start, end] = node.range;
    const span = [start, start + this.source.slice(start, end).trimEnd().length] as const;
    if (isAlias(node)) {
      const named = this.anchors.get(node.source);
      if (named === undefined)
        throw new Error(`The alias *${node.source} names nothing before it.`);
      const copy = this.copy(named, depth);
      this.origins.set(copy, { style: "alias", span, text: node.source });
      return copy;
    }
    const { anchor } = node;
    if (isScalar(node)) {
      const isQuoted = node.type === "QUOTE_DOUBLE" || node.type === "QUOTE_SINGLE";
      const isNull = node.type === "PLAIN" && /^(~|null|Null|NULL)$/.test(node.source);
      const text = isNull ? null : node.source;
      return this.note({ kind: "scalar", text, isQuoted }, { style: "scalar", span, text, anchor });
    }
    const inFlow = node.flow === true;
    const parts: Child[] = [];
    const tree = isSeq(node)
      ? list(this.items(node.items, inFlow ? [] : dashes(node), parts, depth))
      : this.mapping(node, inFlow, parts, depth);
    return this.note(tree, {
      style: inFlow ? "flow" : "block",
      span: inFlow ? span : [parts[0]?.start ?? start, parts.at(-1)?.end ?? end],
      anchor,
      children: parts,
    });
  }

  private note(tree: Tree, origin: Origin): Tree {
    this.origins.set(tree, origin);
    return Object.assign(tree, { span: origin.span });
  }

  private child(start: number, marked: number, value: Tree, inFlow: boolean): Child {
    const origin = this.origins.get(value) as Origin;
    const end = inFlow ? origin.span[1] : lineEnd(this.source, origin.span[1]);
    return { start, marked, end, inFlow, value: origin };
  }

  private items(nodes: ParsedNode[], dashes: number[], parts: Child[], depth: number): Tree[] {
    return nodes.map((node, i) => {
      const dash = dashes[i];
      const marked = dash === undefined ? node.range[0] : dash + 1;
      const item = this.read(node, marked, depth + 1);
      parts.push(this.child(dash ?? marked, marked, item, dash === undefined));
      this.places.set(item, parts[i] as Child);
      return item;
    });
  }

  private mapping(node: ParsedNode, inFlow: boolean, parts: Child[], depth: number): Mapping {
    const entries: Entry[] = [];
    let merged: Tree[] = [];
    for (const { key, value: written } of isMap(node) ? node.items : []) {
      if (!isScalar(key)) throw new Error("A key must be a name.");
      const [start, keyEnd] = key.range;
      const colon = /^[ \t]*:/.exec(this.source.slice(keyEnd, keyEnd + 80))?.[0].length ?? 0;
      const value = this.read(written, keyEnd + colon, depth + 1);
      const child = { ...this.child(start, keyEnd + colon, value, inFlow), key: key.source };
      parts.push(child);
      if (key.source === "<<") {
        merged = oneOrMany(value);
        child.merges = merged.map((other) => this.origins.get(other));
        continue;
      }
      entries.push({ key: key.source, value, span: [start, child.value.span[1]] });
      this.places.set(entries.at(-1) as Entry, child);
    }
    for (const other of merged) {
      for (const entry of other.kind === "mapping" ? other.entries : []) {
        if (!entries.some(({ key }) => key === entry.key))
          entries.push(this.copyEntry(entry, depth));
      }
    }
    return { kind: "mapping", entries };
  }
}

function dashes({ srcToken }: ParsedNode): number[] {
  if (srcToken?.type !== "block-seq") return [];
  return srcToken.items
    .flatMap((item) => item.start.filter((token) => token.type === "seq-item-ind"))
    .map((token) => token.offset);
}

function commentsOf(source: string): Comment[] {
  const comments: Comment[] = [];
  let offset = 0;
  let isScalarNext = false;
  for (const token of new Lexer().lex(source)) {
    if (token.startsWith("#") && !isScalarNext)
      comments.push({ offset, text: token.replace(/^# ?/, "") });
    // The lexer announces scalars and documents with control characters of its own.
    isScalarNext = token === "\x1f";
    if (!["\x02", "\x18", "\x1f"].includes(token)) offset += token.length;
  }
  return comments;
}

/** Throws if the text is not a YAML mapping. */
export function readYaml(source: string): ModelDocument {
  const parsed = parseDocument(source, {
    schema: "failsafe",
    keepSourceTokens: true,
    uniqueKeys: false,
  });
  const [error] = parsed.errors;
  if (error !== undefined) throw new Error(error.message.split(":\n")[0]);
  const reader = new YamlReader(source);
  const root = reader.read(parsed.contents, 0, 0);
  if (root.kind !== "mapping") throw new Error("A model file begins with 'exadevs: 1'.");
  const isJson = /^\s*\{\s*["}]/.test(source);
  return {
    root,
    comments: () => commentsOf(source),
    print() {
      const text = new YamlPrinter(isJson, source, reader.origins, reader.places).document(root);
      // An odd construct may have been put together wrongly, and nothing may be lost.
      if (!readsAs(text, root))
        throw new Error("This part of the file can only be changed in the Text view.");
      return text;
    },
  };
}

function readsAs(text: string, root: Tree): boolean {
  try {
    return same(root, readYaml(text).root);
  } catch {
    return false;
  }
}
