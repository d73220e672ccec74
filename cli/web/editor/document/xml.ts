// The XML form of a model file, read into the tree that YAML would give, and written from it.
import {
  type Entry,
  isNull,
  list,
  type Mapping,
  type ModelDocument,
  mapping,
  oneOrMany,
  type Part,
  scalar,
  type Tree,
} from "./tree";
import { joinArray, joinCoupling, splitArray, splitCoupling, valueFrom, valueText } from "./values";
import {
  commentText,
  ElementPrinter,
  readElements,
  type Wanted,
  type Written,
  xmlComments,
} from "./xml-elements";
import { formOf, keyOfAttribute } from "./xml-forms";

const declaration = '<?xml version="1.0" encoding="UTF-8"?>';

class XmlReader {
  readonly origins = new Map<Part, Written>();
  readonly understood = new Set<Written>();

  /** What the element stands for, without its name. */
  value(element: Written): Tree {
    const { attributes, span, tag } = element;
    const form = formOf(tag);
    const text = (name: string): string => attributes.get(name)?.value ?? "";
    this.understood.add(element);
    if (tag === "coupling") {
      const parts = { from: text("from"), to: text("to"), after: text("after"), if: text("if") };
      return { ...scalar(joinCoupling(parts)), span };
    }
    const made: Mapping = { ...mapping(), span };
    for (const [name, { value, span }] of attributes) {
      if (!form.attributes.includes(name) || name === "size") continue;
      const tree = name === "help" || name === "file" ? scalar(value) : valueFrom(value);
      made.entries.push({ key: keyOfAttribute(name), value: { ...tree, span }, span });
    }
    this.addChildren(made, element);
    const [first, second] = made.entries;
    if (form.sole === undefined || second !== undefined) return made;
    if (first === undefined) return { ...scalar(tag === "report" ? text("name") : null), span };
    return first.key === form.sole ? { ...first.value, span } : made;
  }

  private addChildren(made: Mapping, element: Written): void {
    const sections = new Map<string, (Entry | Tree)[]>();
    for (const child of element.children) {
      if (!formOf(element.tag).children?.includes(child.tag)) continue;
      const { name, section } = formOf(child.tag);
      const key = name && child.attributes.get(name)?.value;
      if (name !== undefined && key === undefined) continue;
      const size = child.tag === "component" ? child.attributes.get("size")?.value : "";
      const value = this.value(child);
      const part =
        key === undefined ? value : { key: joinArray(key, size ?? ""), value, span: child.span };
      this.origins.set(part, child);
      if (section === undefined) made.entries.push(part as Entry);
      else sections.set(section, [...(sections.get(section) ?? []), part]);
    }
    const telling = { atomic: "states", coupled: "components" }[element.tag];
    if (telling !== undefined && !sections.has(telling)) sections.set(telling, []);
    for (const [key, parts] of sections) made.entries.push({ key, value: sectionOf(parts) });
  }
}

function sectionOf(parts: (Entry | Tree)[]): Tree {
  if (!parts.every((part) => "key" in part)) return list(parts as Tree[]);
  const isUnique = new Set(parts.map((entry) => entry.key)).size === parts.length;
  return isUnique
    ? { kind: "mapping", entries: parts }
    : list(parts.map((entry) => ({ kind: "mapping", entries: [entry] })));
}

class XmlWriter {
  /** Comments that wait for the next element. */
  readonly remarks: string[] = [];

  constructor(private readonly origins = new Map<Part, Written>()) {}

  element(tag: string, part: Part, value: Tree, key?: string): Wanted {
    const form = formOf(tag);
    const origin = this.origins.get(part);
    const remarks = [...this.remarks.splice(0), ...(part.remarks ?? [])];
    const made: Wanted = { tag, attributes: new Map(), children: [], remarks, origin };
    const set = (name: string, text: string): unknown => made.attributes.set(name, text);
    const [name, size] = tag === "component" ? splitArray(key ?? "") : [key, ""];
    if (form.name !== undefined) set(form.name, name ?? "");
    if (size !== "") set("size", size);

    if (tag === "coupling") {
      const parts = splitCoupling(valueText(value)) ?? refuse(valueText(value), "a coupling");
      for (const [name, text] of Object.entries(parts)) if (text !== "") set(name, text);
    } else if (value.kind === "mapping") {
      for (const entry of value.entries) this.add(made, entry);
    } else if (!isNull(value) && !(tag === "report" && valueText(value) === key)) {
      set(
        form.sole ?? refuse(valueText(value), `<${tag}>`),
        valueText(value, form.sole === "domain"),
      );
      this.collect(value);
    }
    for (const [name, { value }] of origin?.attributes ?? []) {
      if (name !== form.name && !form.attributes.includes(name)) set(name, value);
    }
    restoreOrder(made.children);
    return made;
  }

  private collect(value: Tree): void {
    if (value.kind === "list") this.remarks.push(...value.items.flatMap((i) => i.remarks ?? []));
  }

  private add(parent: Wanted, entry: Entry): void {
    const { key, value } = entry;
    const { attributes, children = [] } = formOf(parent.tag);
    const attribute = attributes.find((name) => keyOfAttribute(name) === key && name !== "size");
    const tags = children.filter((tag) => formOf(tag).section === key);
    const own = children.find((tag) => formOf(tag).section === undefined);
    if (attribute !== undefined) {
      if (value.kind === "mapping") refuse(valueText(value), `the value of '${key}'`);
      parent.attributes.set(attribute, valueText(value, key === "domain"));
      parent.remarks.push(...(entry.remarks ?? []));
      this.collect(value);
    } else if (own !== undefined) {
      parent.children.push(this.element(own, entry, value, key));
    } else if (key === "$schema") {
      parent.remarks.push(...(entry.remarks ?? []));
    } else {
      if (tags.length === 0) refuse(key, `a key of <${parent.tag}>`);
      this.remarks.push(...(entry.remarks ?? []));
      for (const item of oneOrMany(value)) parent.children.push(...this.section(tags, item));
    }
  }

  /** Types and select items have two kinds of element, and the other sections one. */
  private section([first = "", second = first]: string[], item: Tree): Wanted[] {
    if (formOf(first).name === undefined)
      return [this.element(item.kind === "mapping" ? second : first, item, item)];
    if (item.kind !== "mapping") return [this.element(first, item, scalar(null), valueText(item))];
    this.remarks.push(...(item.remarks ?? []));
    return item.entries.map((entry) => {
      const { key, value } = entry;
      const isCoupled =
        value.kind === "mapping" && value.entries.some((e) => e.key === "components");
      return this.element(isCoupled ? second : first, entry, value, key);
    });
  }
}

function refuse(text: string, role: string): never {
  throw new Error(`XML cannot hold '${text}' as ${role}. Mend the model's errors first.`);
}

/** The tree groups elements by section, where the file may have mixed them. */
function restoreOrder(elements: Wanted[]): void {
  const sectionOf = (element: Wanted): string => formOf(element.tag).section ?? "";
  const sections = new Map<string, Wanted[]>();
  let at = 0;
  const slots = elements.map((element) => {
    const section = sectionOf(element);
    sections.set(section, sections.get(section) ?? []);
    sections.get(section)?.push(element);
    at = element.origin?.span[0] ?? at;
    return { at, section };
  });
  slots.sort((a, b) => a.at - b.at);
  for (const [i, { section }] of slots.entries())
    elements[i] = sections.get(section)?.shift() as Wanted;
}

export function writeXml(root: Mapping, lastRemarks: string[]): string {
  const writer = new XmlWriter();
  const model = writer.element("model", root, root);
  const body = new ElementPrinter("", () => true).print(model, "\n");
  const remark = (lines: string[]): string[] => (lines.length ? [commentText(lines, "\n")] : []);
  const last = remark([...writer.remarks, ...lastRemarks]);
  return [declaration, ...remark(model.remarks), body, ...last, ""].join("\n");
}

/** The text with a declaration that is true of UTF-8, in which the editor saves XML. */
export function declaringUtf8(source: string): string {
  return source.replace(/^(\s*<\?xml[^>]*encoding\s*=\s*["'])(?!utf-8)[^"']*/i, "$1UTF-8");
}

/** Throws if the text is not a <model>. */
export function readXml(source: string): ModelDocument {
  const model = readElements(source);
  if (model.tag !== "model") throw new Error('A model file begins with <model version="1">.');
  const reader = new XmlReader();
  const root = reader.value(model) as Mapping;
  reader.origins.set(root, model);
  return {
    root,
    comments: () => xmlComments(source),
    print() {
      const wanted = new XmlWriter(reader.origins).element("model", root, root);
      const printer = new ElementPrinter(source, (element) => reader.understood.has(element));
      const [start, end] = model.span;
      const text = source.slice(0, start) + printer.print(wanted, "\n") + source.slice(end);
      readElements(text);
      return text;
    },
  };
}

/** The first thing in the XML that the tree does not hold, if there is any. */
export function foreignPart(element: Written): string | undefined {
  const { name, attributes, children = [] } = formOf(element.tag);
  if (name !== undefined && !element.attributes.has(name))
    return `<${element.tag}> with no ${name}`;
  for (const other of element.attributes.keys()) {
    if (other !== name && !attributes.includes(other) && !/^(xmlns|xsi:)/.test(other))
      return `the attribute '${other}' of <${element.tag}>`;
  }
  return element.children
    .map((child) => (children.includes(child.tag) ? foreignPart(child) : `<${child.tag}>`))
    .find((found) => found !== undefined);
}
