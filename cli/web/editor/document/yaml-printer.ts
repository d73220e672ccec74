// Prints a tree as YAML or JSON. What came from the source is printed as it stood there, with its
// comments, quotes and blank lines, so a tree that has not changed gives the source again.
import {
  children,
  type Entry,
  type List,
  type Mapping,
  type Part,
  type Scalar,
  type Span,
  same,
  sameEntries,
  type Tree,
} from "./tree";

/** How a value was written. A block's span runs to the end of its last line. */
export interface Origin {
  style: "empty" | "scalar" | "alias" | "flow" | "block";
  span: Span;
  /** A scalar's text, or an alias's name. */
  text?: string | null;
  anchor?: string | undefined;
  children?: Child[];
}

/** How an entry or an item was written. */
export interface Child {
  start: number;
  /** After its colon or dash. */
  marked: number;
  end: number;
  inFlow: boolean;
  value: Origin;
  key?: string;
  /** For "<<". */
  merges?: (Origin | undefined)[];
}

interface Context {
  /** Where a block would begin; inside brackets, the indentation of the line. */
  column: number;
  inFlow: boolean;
  /** The keys above, nearest first. */
  keys: string[];
}

interface Piece {
  text: string;
  child?: Child | undefined;
}

type Collection = List | Mapping;
type Printed = { text: string; isBlock?: boolean };

const longestLine = 72;
const spaces = (count: number): string => " ".repeat(count);
const commentsIn = (text: string): string[] => text.match(/#.*/g) ?? [];

function shift(text: string, by: number): string {
  if (by === 0) return text;
  return by > 0
    ? text.replace(/\n(?=.)/g, `\n${spaces(by)}`)
    : text.replace(new RegExp(`\n {0,${-by}}`, "g"), "\n");
}

function isPlain(text: string, inFlow: boolean): boolean {
  const special = /^([\s?:,[\]{}#&*!|>'"%@`]|-(\s|$)|(~|null|Null|NULL)?$)|:\s|\s#|[\s:]$|\p{Cc}/u;
  return !special.test(text) && !(inFlow && /[,[\]{}?:]/.test(text));
}

function hasRemarks(tree: Tree): boolean {
  return children(tree).some(([part, value]) => part.remarks !== undefined || hasRemarks(value));
}

/** The style of the project's own examples. */
function deservesLines(tree: Collection, [key = "", above = ""]: string[]): boolean {
  if (tree.kind === "list")
    return key === "couplings" || tree.items.some((item) => item.kind === "mapping");
  const sections = ["", "types", "states", "components", "functions", "layout"];
  return sections.includes(key) || above === "types" || above === "states";
}

export class YamlPrinter {
  /** What each anchor that has been printed stands for now. */
  private readonly anchors = new Map<string, Tree>();

  constructor(
    private readonly isJson: boolean,
    private readonly source = "",
    private readonly origins = new Map<Tree, Origin>(),
    private readonly places = new Map<Part, Child>(),
  ) {}

  document(root: Mapping): string {
    const span = this.origins.get(root)?.span;
    const column = span === undefined || this.isJson ? 0 : this.columnOf(span[0]);
    const { text } = this.value(root, { column, inFlow: this.isJson, keys: [] });
    if (span === undefined) return `${text}\n`;
    return this.source.slice(0, span[0]) + text + this.source.slice(span[1]);
  }

  private columnOf(offset: number): number {
    return offset === 0 ? 0 : offset - this.source.lastIndexOf("\n", offset - 1) - 1;
  }

  private value(tree: Tree, context: Context): Printed {
    const origin = this.origins.get(tree);
    const written = origin === undefined ? "" : this.source.slice(...origin.span);
    if (origin?.style === "alias" && same(tree, this.anchors.get(origin.text ?? "")))
      return { text: written };
    if (tree.kind === "scalar") {
      const fits = !context.inFlow || tree.isQuoted || !/[,[\]{}\n]/.test(written);
      const isKept = origin?.style === "scalar" && origin.text === tree.text && fits;
      return { text: isKept ? written : this.scalar(tree, context.inFlow) };
    }
    const old = origin?.children ?? [];
    const count = children(tree).length;
    if (count === 0) {
      const isKept = origin?.style === "flow" && old.length === 0;
      return { text: isKept ? written : tree.kind === "list" ? "[]" : "{}" };
    }
    if (origin?.style === "block" && !context.inFlow) {
      const column = this.columnOf(origin.span[0]);
      const text = this.block(tree, old, { ...context, column });
      return { text: shift(text, context.column - column), isBlock: true };
    }
    if (origin?.style === "flow" && old.length > 0) {
      const text = this.flow(tree, origin, context);
      const hasGrown =
        !written.includes("\n") && text.length > Math.max(longestLine, written.length);
      const hasMore = count > old.length && !old.some((child) => child.merges);
      if (!hasGrown || !hasMore || (context.inFlow && !this.isJson)) return { text };
    }
    return this.fresh(tree, context);
  }

  private scalar({ text, isQuoted }: Scalar, inFlow: boolean): string {
    if (text === null) return "null";
    const isBare = this.isJson
      ? /^(true|false|-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?)$/.test(text)
      : isPlain(text, inFlow);
    // Quotes mean something only around what could be a number or a truth value.
    return isBare && !(isQuoted && /^([^\p{L}]|true$|false$)/u.test(text))
      ? text
      : JSON.stringify(text);
  }

  private fresh(tree: Collection, context: Context): Printed {
    const [open, close] = tree.kind === "list" ? "[]" : "{}";
    const inner = { ...context, inFlow: true, column: context.column + 2 };
    const wantsLines = deservesLines(tree, context.keys) || (!this.isJson && hasRemarks(tree));
    if (wantsLines && !context.inFlow)
      return { text: this.block(tree, [], context), isBlock: true };
    const texts = this.pieces(tree, [], inner).map((piece) => piece.text);
    const line = open + texts.join(", ") + close;
    const isShort = line.length <= longestLine && !line.includes("\n");
    if (this.isJson ? isShort && !wantsLines : isShort || context.inFlow) return { text: line };
    if (!this.isJson) return { text: this.block(tree, [], context), isBlock: true };
    const indent = `\n${spaces(inner.column)}`;
    return {
      text: `${open}${indent}${texts.join(`,${indent}`)}\n${spaces(context.column)}${close}`,
    };
  }

  private block(tree: Collection, old: Child[], context: Context): string {
    const newline = `\n${spaces(context.column)}`;
    const usual = context.keys[0] === "types" ? `\n${newline}` : newline;
    const orphan = (gap: string): string => gap.trimEnd();
    return this.join(this.pieces(tree, old, context), old, usual, orphan).trimStart();
  }

  private flow(tree: Collection, { span, children: old = [] }: Origin, context: Context): string {
    const open = this.source.slice(span[0], old[0]?.start);
    const close = this.source.slice(old.at(-1)?.end, span[1]);
    const indent = /\n[ \t]*$/.exec(open)?.[0];
    const column = indent === undefined ? context.column : indent.length - 1;
    const orphan = (gap: string): string =>
      commentsIn(gap).reduce((text, comment) => `${text} ${comment}\n${spaces(column + 1)}`, "");
    const pieces = this.pieces(tree, old, { ...context, inFlow: true, column });
    const body = this.join(pieces, old, `,${indent ?? " "}`, orphan).replace(
      /^((\s*#.*)*\s*),/,
      "$1",
    );
    // One pair in a list needs no braces, but two do.
    return /^[[{]/.test(open) || pieces.length === 1
      ? open + body.trimStart() + close
      : `{${body.trimStart()}}`;
  }

  /** Puts before each piece what stood before it. Comments before a deleted one stay. */
  private join(pieces: Piece[], old: Child[], usual: string, orphan: (gap: string) => string) {
    const positions = new Map(old.map((child, i) => [child, i]));
    const kept = new Set(pieces.map((piece) => piece.child));
    const gap = (i: number): string =>
      i < 1 ? usual : this.source.slice(old[i - 1]?.end, old[i]?.start);
    let text = "";
    let passed = 0;
    const passTo = (end: number): void => {
      for (; passed < end; ++passed) {
        if (!kept.has(old[passed]) && gap(passed).includes("#")) text += orphan(gap(passed));
      }
    };
    for (const piece of pieces) {
      const position = (piece.child && positions.get(piece.child)) ?? -1;
      passTo(position);
      text += gap(position) + piece.text;
    }
    passTo(old.length);
    return text;
  }

  private pieces(tree: Collection, old: Child[], context: Context): Piece[] {
    if (tree.kind === "list") return tree.items.map((item) => this.piece(item, item, context));
    const merge = old.find((child) => child.merges);
    const own = tree.entries.filter((entry) => this.places.has(entry));
    const keepsMerge = merge && sameEntries(tree.entries, this.merged(own, merge));
    const pieces = (keepsMerge ? own : tree.entries).map((entry) =>
      this.piece(entry, entry.value, context, entry.key),
    );
    if (keepsMerge) {
      const text = this.source.slice(merge.start, merge.end);
      pieces.splice(old.indexOf(merge), 0, { text, child: merge });
    }
    return pieces;
  }

  /** The entries that a mapping would have if its "<<" stayed. */
  private merged(own: Entry[], merge: Child): Entry[] {
    const entries = [...own];
    for (const origin of merge.merges ?? []) {
      const other = origin?.style === "alias" ? this.anchors.get(origin.text ?? "") : undefined;
      if (other?.kind !== "mapping") return [];
      entries.push(...other.entries.filter(({ key }) => !entries.some((e) => e.key === key)));
    }
    return entries;
  }

  private piece(part: Part, value: Tree, outer: Context, key?: string): Piece {
    const { inFlow } = outer;
    const found = this.places.get(part);
    const child = found?.inFlow === inFlow ? found : undefined;
    const own = child === undefined || inFlow ? outer.column : this.columnOf(child.start);
    const wasBlock = child?.value.style === "block";
    const column = wasBlock ? this.columnOf(child.value.span[0]) : inFlow ? own : own + 2;
    const printed = this.value(value, { column, inFlow, keys: [key ?? "-", ...outer.keys] });

    let text = inFlow ? "" : "-";
    if (child !== undefined && child.key === key) {
      text = this.source.slice(child.start, child.marked);
    } else if (key !== undefined) {
      text = `${!this.isJson && isPlain(key, inFlow) ? key : JSON.stringify(key)}:`;
    }
    const before = child ? this.source.slice(child.marked, child.value.span[0]) : "";
    const after = child ? this.source.slice(child.value.span[1], child.end) : "";
    if (child?.value.style === "empty" && printed.text === "null") {
      text += after;
    } else if (child && child.value.style !== "empty" && wasBlock === (printed.isBlock ?? false)) {
      if (child.value.anchor) this.anchors.set(child.value.anchor, value);
      text += before + printed.text + after;
    } else {
      if (key !== undefined && !text.endsWith(":")) text += ":";
      text += this.newValue(printed, commentsIn(`${before}\n${after}`), column, text);
    }
    const remarks = inFlow ? [] : (part.remarks ?? []);
    const lines = remarks.map((line) => `${`# ${line}`.trimEnd()}\n${spaces(outer.column)}`);
    return { text: lines.join("") + shift(text, outer.column - own), child };
  }

  /** What follows `mark`, for a value whose shape is new. */
  private newValue(printed: Printed, comments: string[], column: number, mark: string): string {
    const newline = `\n${spaces(column)}`;
    const remark = comments.length === 0 ? "" : `  ${comments.join(newline)}`;
    if (!printed.isBlock) return (mark && " ") + printed.text + remark;
    return mark === "-" && remark === "" ? ` ${printed.text}` : remark + newline + printed.text;
  }
}
