// Reads and changes a mapping of the tree, in whichever of its forms the file has it.
import {
  type Entry,
  isNull,
  list,
  type Mapping,
  mapping,
  oneOrMany,
  type Scalar,
  type Span,
  scalar,
  type Tree,
} from "../document/tree";
import { valueFrom, valueText } from "../document/values";

/** Where a new key goes among the others. */
const keyOrder = [
  ...["$schema", "exadevs", "main", "include", "until", "resolution", "default", "help"],
  ...["constants", "parameters", "inputs", "outputs", "variables", "functions", "initial"],
  ...["domain", "entry", "invariant", "lasts", "port", "if", "send", "halt", "do", "to"],
  ...["internal", "external", "confluent", "states", "components", "couplings", "select"],
  ...["report", "types", "layout"],
];

export function remove<Item>(items: Item[], item: Item): void {
  const at = items.indexOf(item);
  if (at >= 0) items.splice(at, 1);
}

/** Changes a scalar in place, so that it keeps its comment. */
export function retext(tree: Tree | undefined, change: (text: string) => string): void {
  if (tree?.kind === "list") for (const item of tree.items) retext(item, change);
  if (tree?.kind === "scalar" && tree.text !== null) tree.text = change(tree.text);
}

export class Fields {
  /** `sole` is the key that a value which is no mapping stands for, as in `walk: 15`. */
  constructor(
    private readonly holder: Omit<Entry, "key">,
    private readonly sole = "",
    private readonly keepsOrder = true,
  ) {}

  get span(): Span | undefined {
    return this.holder.span ?? this.holder.value.span;
  }

  get entries(): Entry[] {
    return this.holder.value.kind === "mapping" ? this.holder.value.entries : [];
  }

  entry(key: string): Omit<Entry, "key"> | undefined {
    const { value } = this.holder;
    if (value.kind === "mapping") return value.entries.find((entry) => entry.key === key);
    return key === this.sole && !isNull(value) ? this.holder : undefined;
  }

  get(key: string): Tree | undefined {
    return this.entry(key)?.value;
  }

  text(key: string): string {
    return valueText(this.get(key), key === "domain");
  }

  /** An empty text removes the key. */
  setText(key: string, text: string): void {
    const isWords = ["help", "to", "initial", "main", "port"].includes(key) && key !== this.sole;
    this.set(key, text === "" ? undefined : isWords ? scalar(text) : valueFrom(text));
    if (this.sole === "value") this.settle(text === "" ? "" : key);
  }

  /** A message or a figure has one expression, and a plain one stands alone. */
  private settle(chosen: string): void {
    const rivals = ["value", "each", "sum", "min", "max"];
    for (const entry of rivals.includes(chosen) ? [...this.entries] : []) {
      if (entry.key !== chosen && rivals.includes(entry.key)) remove(this.entries, entry);
    }
    if (this.entries.every(({ key }) => key === "value"))
      this.holder.value = this.get("value") ?? scalar(null);
  }

  set(key: string, value: Tree | undefined): void {
    const entry = this.entry(key);
    if (key === this.sole && this.holder.value.kind !== "mapping") {
      this.holder.value = value ?? scalar(null);
    } else if (value === undefined) {
      remove(this.entries, entry);
    } else if (entry !== undefined) {
      entry.value = value;
    } else {
      const { entries } = this.asMapping();
      const rank = this.keepsOrder ? keyOrder.indexOf(key) : -1;
      const later = entries.findIndex((other) => rank >= 0 && keyOrder.indexOf(other.key) > rank);
      const first = Math.max(later, entries[0]?.key === this.sole ? 1 : 0);
      entries.splice(later < 0 ? entries.length : first, 0, { key, value });
    }
  }

  private asMapping(): Mapping {
    const { value } = this.holder;
    if (value.kind === "mapping") return value;
    const made = mapping(isNull(value) || this.sole === "" ? {} : { [this.sole]: value });
    this.holder.value = made;
    return made;
  }

  items(key: string): Tree[] {
    return oneOrMany(this.get(key));
  }

  addItem(key: string, item: Tree, standsAlone = false): void {
    const old = this.get(key);
    if (old?.kind === "list") old.items.push(item);
    else this.set(key, standsAlone && old === undefined ? item : list([...oneOrMany(old), item]));
  }

  removeItem(key: string, item: Tree): void {
    const items = this.items(key);
    remove(items, item);
    if (items.length > 0) return;
    // These keys tell what a type or a state is.
    this.set(key, key === "states" || key === "components" ? mapping() : undefined);
  }

  /** The named things under a key: a mapping, a list of mappings, or bare names. */
  rows(key: string): Row[] {
    return this.items(key).flatMap((item) => {
      if (item.kind === "scalar") return [new Row(this, key, item, this.bare(key, item))];
      return item.kind === "list" ? [] : item.entries.map((e) => new Row(this, key, item, e));
    });
  }

  /** A bare name as an entry, which turns into a mapping if it is given a value. */
  private bare(key: string, name: Scalar): Entry {
    const replace = (item: Tree): void => {
      const old = this.get(key);
      if (old?.kind === "list") old.items[old.items.indexOf(name)] = item;
      else this.set(key, item);
    };
    return {
      span: name.span,
      get key() {
        return name.text ?? "";
      },
      set key(text) {
        name.text = text;
      },
      get value() {
        return scalar(null);
      },
      set value(value) {
        replace(mapping({ [name.text ?? ""]: value }));
      },
    };
  }

  addRow(key: string, entry: Entry): void {
    const old = this.get(key);
    const made: Mapping = { kind: "mapping", entries: [entry] };
    if (old === undefined || isNull(old)) this.set(key, made);
    else if (old.kind === "mapping" && old.entries.every((other) => other.key !== entry.key))
      old.entries.push(entry);
    else this.addItem(key, made);
  }
}

export class Row {
  constructor(
    private readonly owner: Fields,
    private readonly section: string,
    private readonly item: Tree,
    readonly entry: Entry,
  ) {}

  get name(): string {
    return this.entry.key;
  }

  get isBare(): boolean {
    return this.item.kind === "scalar";
  }

  fields(sole = ""): Fields {
    return new Fields(this.entry, sole);
  }

  /** A name can occur twice only in a list of mappings, so the mapping is split if need be. */
  rename(name: string): void {
    const { item, owner, section } = this;
    const clashes =
      item.kind === "mapping" &&
      item.entries.some((other) => other !== this.entry && other.key === name);
    this.entry.key = name;
    if (!clashes) return;
    const split = item.entries.map((entry): Tree => ({ kind: "mapping", entries: [entry] }));
    owner.set(
      section,
      list(owner.items(section).flatMap((other) => (other === item ? split : other))),
    );
  }

  remove(): void {
    if (this.item.kind === "mapping") remove(this.item.entries, this.entry);
    if (this.item.kind !== "mapping" || this.item.entries.length === 0)
      this.owner.removeItem(this.section, this.item);
  }
}
