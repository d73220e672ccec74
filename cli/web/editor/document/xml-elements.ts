// XML as elements that know their place in the text, and back.
import type { Comment, Span } from "./tree";

/** An element as it was written. */
export interface Written {
  tag: string;
  attributes: Map<string, { value: string; span: Span }>;
  children: Written[];
  span: Span;
  /** Between its tags. */
  inside: Span;
}

/** An element to print. */
export interface Wanted {
  tag: string;
  attributes: Map<string, string>;
  children: Wanted[];
  remarks: string[];
  origin?: Written | undefined;
}

const markup =
  /<!--([\s\S]*?)-->|<!\[CDATA\[[\s\S]*?\]\]>|<\?[\s\S]*?\?>|<(\/?)([^\s/>]+)(?:"[^"]*"|'[^']*'|[^"'>])*>/g;

/** The browser parses; a scan of the tags, which are then known to be sound, adds the places. */
export function readElements(source: string): Written {
  const tags = [...source.matchAll(markup)].filter((found) => found[3] !== undefined);
  if (tags[0]?.[3] === "!DOCTYPE") throw new Error("A model file cannot have a DOCTYPE.");
  const parsed = new DOMParser().parseFromString(source.trimStart(), "application/xml");
  if (parsed.querySelector("parsererror") !== null) throw new Error("This is not well-formed XML.");
  const elements = [...parsed.querySelectorAll("*")].reverse();
  const top = { children: [] as Written[] } as Written;
  const open = [top];
  for (const { 0: text, 2: slash, 3: tag = "", index } of tags) {
    const end = index + text.length;
    if (slash) {
      const done = open.pop() as Written;
      Object.assign(done, { span: [done.span[0], end], inside: [done.inside[0], index] });
      continue;
    }
    const element = elements.pop();
    const attributes: Written["attributes"] = new Map();
    for (const found of text.matchAll(/(?<=\s)([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g)) {
      const [whole, name = ""] = found;
      const span = [index + found.index, index + found.index + whole.length] as const;
      attributes.set(name, { value: element?.getAttribute(name) ?? "", span });
    }
    const made: Written = { tag, attributes, children: [], span: [index, end], inside: [end, end] };
    open.at(-1)?.children.push(made);
    if (!text.endsWith("/>")) open.push(made);
  }
  return top.children[0] as Written;
}

export function xmlComments(source: string): Comment[] {
  return [...source.matchAll(markup)].flatMap(({ 1: text, index: offset }) =>
    text === undefined
      ? []
      : text
          .trim()
          .split("\n")
          .map((line) => ({ offset, text: line.trim() })),
  );
}

const entities: Record<string, string> = { "<": "&lt;", "&": "&amp;", '"': "&quot;" };
const escaped = (text: string): string =>
  text.replace(/[<&"\t\n\r]/g, (c) => entities[c] ?? `&#${c.charCodeAt(0)};`);

export function commentText(lines: string[], newline: string): string {
  return `<!-- ${lines.join(`${newline}     `).replace(/-(?=-)/g, "- ")} -->`;
}

/** Prints elements, and whatever stood between and inside those that they came from. */
export class ElementPrinter {
  constructor(
    private readonly source: string,
    /** Whether the tree holds an element; any other is carried along as text. */
    private readonly isUnderstood: (element: Written) => boolean,
  ) {}

  print(element: Wanted, newline: string): string {
    const { origin, tag } = element;
    const inside = this.inside(element, newline);
    const wasEmpty = origin === undefined || origin.inside[1] === origin.span[1];
    const start = this.startTag(element);
    if (inside === "" && wasEmpty) return start;
    return `${start.replace(/\s*\/>$/, ">")}${inside}</${tag}>`;
  }

  private startTag({ tag, attributes, origin }: Wanted): string {
    const written = (name: string): string => `${name}="${escaped(attributes.get(name) ?? "")}"`;
    let text = `<${tag}`;
    let at = origin === undefined ? 0 : origin.span[0] + 1 + origin.tag.length;
    for (const [name, { value, span }] of origin?.attributes ?? []) {
      if (attributes.get(name) === value) text += this.source.slice(at, span[1]);
      else if (attributes.has(name)) text += this.source.slice(at, span[0]) + written(name);
      at = span[1];
    }
    for (const name of attributes.keys()) {
      if (!origin?.attributes.has(name)) text += ` ${written(name)}`;
    }
    return text + (origin === undefined ? "/>" : this.source.slice(at, origin.inside[0]));
  }

  private inside({ children, origin }: Wanted, newline: string): string {
    const inner = `${newline}  `;
    const leads = new Map<Written | undefined, string>();
    const kept = new Set(children.map((child) => child.origin));
    let at = origin?.inside[0] ?? 0;
    let carried = "";
    for (const old of origin?.children.filter(this.isUnderstood) ?? []) {
      carried += this.source.slice(at, old.span[0]);
      at = old.span[1];
      if (kept.has(old)) leads.set(old, carried);
      carried = kept.has(old) ? "" : carried.trimEnd();
    }
    let text = "";
    for (const child of children) {
      const remark = child.remarks.length > 0 ? inner + commentText(child.remarks, inner) : "";
      const lead = leads.get(child.origin) ?? remark + inner;
      text += lead + this.print(child, /\n[ \t]*$/.exec(lead)?.[0] ?? inner);
    }
    const rest = carried + this.source.slice(at, origin?.inside[1] ?? 0);
    return text + (rest === "" && text !== "" && leads.size === 0 ? newline : rest);
  }
}
