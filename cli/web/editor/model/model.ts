// Types, components, states and rules as views of the tree. They are made anew after each edit.
import type { Mapping, Span, Tree } from "../document/tree";
import {
  type CouplingParts,
  joinCoupling,
  splitArray,
  splitCoupling,
  valueText,
} from "../document/values";
import { Fields, type Row, retext } from "./fields";

export type Side = "inputs" | "outputs";
export type RuleKind = "internal" | "external" | "confluent";
export const ruleKinds: RuleKind[] = ["internal", "external", "confluent"];

/** A building block, as the program describes it. */
export interface Block {
  name: string;
  group: string;
  summary: string;
  behaviour: string;
  parameters: {
    name: string;
    default: string;
    help: string;
    arguments: string[];
    isFixed: boolean;
    isRequired: boolean;
  }[];
  inputs: { name: string; help: string }[];
  outputs: { name: string; help: string }[];
}

/** Names an element of a type's diagram. It is safe in a selector, whatever the name is. */
export const idOf = (kind: string, name = ""): string => `${kind}:${encodeURIComponent(name)}`;

export interface Port {
  kind: "port";
  id: string;
  span: Span | undefined;
  side: Side;
  name: string;
  row: Row;
}

export interface Component {
  kind: "component";
  id: string;
  span: Span | undefined;
  name: string;
  size: string;
  type: string;
  row: Row;
  fields: Fields;
}

/** `component` is empty for a port of the coupled model itself. */
export interface End {
  component: string;
  subscript: string;
  port: string;
}

export interface Coupling {
  kind: "coupling";
  id: string;
  span: Span | undefined;
  item: Tree;
  parts: CouplingParts;
  from: End;
  to: End;
}

export interface State {
  kind: "state";
  id: string;
  span: Span | undefined;
  name: string;
  parent: State | undefined;
  isCluster: boolean;
  row: Row;
  fields: Fields;
}

export interface Rule {
  kind: "rule";
  id: string;
  span: Span | undefined;
  trigger: RuleKind;
  /** Nothing for a rule of the whole type. */
  state: State | undefined;
  owner: Fields;
  position: number;
  item: Tree;
  fields: Fields;
}

export type Element = Port | Component | Coupling | State | Rule;

export const ruleId = (state: string, trigger: RuleKind, position: number): string =>
  idOf(`${trigger}${position}`, state);

function readEnd(text: string): End {
  const [, owner, port = text] = /^(.*)\.\s*([^.\]]*)$/s.exec(text) ?? [];
  const [component, subscript] = splitArray(owner?.trim() ?? "");
  return { component, subscript, port };
}

export function endText({ component, subscript, port }: End): string {
  return component === "" ? port : `${component}${subscript && `[${subscript}]`}.${port}`;
}

export function changeCoupling(coupling: Coupling, changes: Partial<CouplingParts>): void {
  const before = joinCoupling(coupling.parts);
  const parts = Object.assign(coupling.parts, changes);
  Object.assign(coupling, { from: readEnd(parts.from), to: readEnd(parts.to) });
  if (joinCoupling(parts) !== before) retext(coupling.item, () => joinCoupling(parts));
}

export function isWithin(state: State | undefined, cluster: State | undefined): boolean {
  return state === cluster || (state !== undefined && isWithin(state.parent, cluster));
}

export class Type {
  readonly name: string;
  readonly fields: Fields;
  readonly isCoupled: boolean;
  readonly ports: Port[];
  readonly components: Component[];
  readonly couplings: Coupling[];
  /** A cluster precedes its states. */
  readonly states: State[] = [];
  readonly rules: Rule[] = [];

  /** `file` is the included file that it comes from, and empty for the model's own. */
  constructor(
    readonly row: Row,
    readonly file: string,
  ) {
    this.name = row.name;
    this.fields = row.fields();
    this.isCoupled = this.fields.entry("components") !== undefined;
    this.ports = (["inputs", "outputs"] as const).flatMap((side) =>
      this.fields.rows(side).map((row): Port => {
        const { name } = row;
        return { kind: "port", id: idOf(side, name), span: row.entry.span, side, name, row };
      }),
    );
    this.components = this.fields.rows("components").map((row) => {
      const [name, size] = splitArray(row.name);
      const fields = new Fields(row.entry, "type", false);
      const common = { id: idOf("component", name), span: fields.span, name, row, fields };
      return { kind: "component", ...common, size, type: fields.text("type") };
    });
    this.couplings = this.fields.items("couplings").flatMap((item, i): Coupling[] => {
      const parts = splitCoupling(valueText(item));
      if (parts === undefined) return [];
      const ends = { from: readEnd(parts.from), to: readEnd(parts.to) };
      return [
        { kind: "coupling", id: idOf(`coupling${i}`), span: item.span, item, parts, ...ends },
      ];
    });
    this.addStates(this.fields, undefined);
  }

  private addStates(owner: Fields, state: State | undefined): void {
    for (const trigger of ruleKinds) {
      for (const [position, item] of owner.items(trigger).entries()) {
        if (item.kind !== "mapping") continue;
        const id = ruleId(state?.name ?? "", trigger, position);
        const common = { id, span: item.span, item, fields: new Fields({ value: item }) };
        this.rules.push({ kind: "rule", ...common, trigger, state, owner, position });
      }
    }
    for (const row of owner.rows("states")) {
      const fields = row.fields();
      const isCluster = fields.entry("states") !== undefined;
      const common = {
        id: idOf("state", row.name),
        span: fields.span,
        name: row.name,
        row,
        fields,
      };
      const inner: State = { kind: "state", ...common, parent: state, isCluster };
      this.states.push(inner);
      this.addStates(fields, inner);
    }
  }

  get elements(): Element[] {
    return [...this.ports, ...this.components, ...this.couplings, ...this.states, ...this.rules];
  }

  portNames(side: Side): string[] {
    return this.ports.filter((port) => port.side === side).map((port) => port.name);
  }

  names(section: string): string[] {
    return this.fields.rows(section).map((row) => row.name);
  }

  /** The state that a cluster, or the type, begins in. */
  initialOf(cluster: State | undefined): State | undefined {
    const name = (cluster ?? this).fields.text("initial");
    return this.states.find((state) => (name ? state.name === name : state.parent === cluster));
  }
}

/** The ports that the program found for a block, which may depend on its parameters. */
export type BlockPorts = { owner: string; component: string; type: string } & Record<
  Side,
  string[]
>;

export interface Surroundings {
  blocks: Block[];
  ports: BlockPorts[];
  included: Type[];
}

export const typesOf = (root: Mapping, file = ""): Type[] =>
  new Fields({ value: root }).rows("types").map((row) => new Type(row, file));

export class Model {
  readonly fields: Fields;
  /** Those of the file itself. */
  readonly types: Type[];

  constructor(
    root: Mapping,
    readonly surroundings: Surroundings,
  ) {
    this.fields = new Fields({ value: root });
    this.types = typesOf(root);
  }

  get allTypes(): Type[] {
    return [...this.types, ...this.surroundings.included];
  }

  get main(): Type | undefined {
    const name = this.fields.text("main");
    return name === "" && this.allTypes.length === 1 ? this.types[0] : this.type(name);
  }

  type(name: string): Type | undefined {
    return this.allTypes.find((type) => type.name === name);
  }

  /** A type of the file hides a block. */
  block(name: string): Block | undefined {
    return this.type(name) ? undefined : this.surroundings.blocks.find((b) => b.name === name);
  }

  portsOf(owner: Type, { name, type }: Component, side: Side): string[] {
    const found = this.surroundings.ports.find(
      (ports) => ports.owner === owner.name && ports.component === name && ports.type === type,
    );
    const usual = this.block(type)?.[side].map((port) => port.name.replace(/-k$/, "-1"));
    return this.type(type)?.portNames(side) ?? found?.[side] ?? usual ?? [];
  }

  /** The components of a type, each with the type that has it. */
  usesOf(type: Type): [Type, Component][] {
    return this.types.flatMap((owner) =>
      owner.components
        .filter((c) => c.type === type.name)
        .map((c): [Type, Component] => [owner, c]),
    );
  }

  /** Whether a type is another, or has it among its components at any depth. */
  contains(outer: Type | undefined, inner: Type, seen = new Set<Type>()): boolean {
    if (outer === undefined || seen.has(outer)) return false;
    seen.add(outer);
    return (
      outer === inner || outer.components.some((c) => this.contains(this.type(c.type), inner, seen))
    );
  }
}

/** A type, and the model that it is in. */
export interface Scope {
  model: Model;
  type: Type;
}
