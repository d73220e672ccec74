// Adds things under names that are free, and moves them.
import { mapping, scalar, type Tree } from "../document/tree";
import { joinArray, joinCoupling } from "../document/values";
import type { Fields } from "./fields";
import {
  type Component,
  changeCoupling,
  type End,
  endText,
  idOf,
  isWithin,
  type Model,
  type Rule,
  type RuleKind,
  ruleId,
  type Side,
  type State,
  type Type,
} from "./model";

export const newModel = "exadevs: 1\nmain: Main\ntypes:\n  Main:\n    components: {}\n";

export type StateKind = "finite" | "passive" | "transient" | "cluster";

export function freeName(stem: string, taken: string[]): string {
  let name = stem;
  for (let n = 2; taken.includes(name); ++n) name = `${stem}${n}`;
  return name;
}

/** Returns the name that it gave. */
export function addNamed(
  fields: Fields,
  section: string,
  stem: string,
  value: Tree,
  taken = fields.rows(section).map((row) => row.name),
): string {
  const key = freeName(stem, taken);
  fields.addRow(section, { key, value });
  return key;
}

export function addType(model: Model, isCoupled: boolean): string {
  // A file's only type is its main one without saying so.
  if (model.main !== undefined) model.fields.setText("main", model.main.name);
  const taken = model.allTypes.map((type) => type.name);
  const body = mapping({ [isCoupled ? "components" : "states"]: mapping() });
  const name = addNamed(model.fields, "types", isCoupled ? "Coupled" : "Atomic", body, taken);
  if (taken.length === 0) model.fields.setText("main", name);
  return name;
}

export function addPort(type: Type, side: Side): string {
  return addNamed(type.fields, side, side === "inputs" ? "in" : "out", scalar("any"));
}

export function addSlot(type: Type, section: "parameters" | "variables"): void {
  const taken = [...type.names("parameters"), ...type.names("variables")];
  addNamed(type.fields, section, section === "parameters" ? "p" : "x", scalar("0"), taken);
}

export function addComponent(model: Model, owner: Type, type: string): string {
  if (model.contains(model.type(type), owner))
    throw new Error(`${owner.name} would contain itself. Use an array for what repeats.`);
  const words = type.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, "_").replace(/[^\p{L}\d_]/gu, "");
  const taken = owner.components.map((component) => component.name);
  const stem = words.toLowerCase() || "part";
  return addNamed(owner.fields, "components", stem, mapping({ type }), taken);
}

/** What is no array any more has no elements for couplings to name. */
export function resize(type: Type, component: Component, size: string): void {
  component.row.rename(joinArray(component.name, size));
  for (const coupling of size === "" ? type.couplings : []) {
    for (const side of ["from", "to"] as const) {
      if (coupling[side].component === component.name)
        changeCoupling(coupling, { [side]: endText({ ...coupling[side], subscript: "" }) });
    }
  }
}

/** Returns its id. */
export function addCoupling(type: Type, from: End, to: End): string {
  const text = joinCoupling({ from: endText(from), to: endText(to), after: "", if: "" });
  type.fields.addItem("couplings", scalar(text));
  return idOf(`coupling${type.fields.items("couplings").length - 1}`);
}

export function addState(type: Type, kind: StateKind, cluster: State | undefined): string {
  const bodies: Record<StateKind, Tree> = {
    finite: mapping({ lasts: "1" }),
    passive: mapping(),
    transient: mapping({ lasts: "0" }),
    cluster: mapping({ states: mapping() }),
  };
  const stem = kind === "cluster" ? kind : "state";
  const taken = type.states.map((state) => state.name);
  return addNamed((cluster ?? type).fields, "states", stem, bodies[kind], taken);
}

/** Without a state, the rule is for all of them. Returns its id. */
export function addRule(type: Type, state: State | undefined, trigger: RuleKind, to: string) {
  const { fields } = state ?? type;
  const [port] = trigger === "internal" ? [] : type.portNames("inputs");
  fields.addItem(trigger, mapping(port === undefined ? { to } : { port, to }), true);
  return ruleId(state?.name ?? "", trigger, fields.items(trigger).length - 1);
}

/** Swaps a rule with the one before or after it, and returns its new id. */
export function reorder({ owner, trigger, position, item, state }: Rule, step: number): string {
  const items = owner.items(trigger);
  items.splice(position, 1);
  items.splice(position + step, 0, item);
  return ruleId(state?.name ?? "", trigger, position + step);
}

/** Turns an external rule into a confluent one, or back, and returns its new id. */
export function retrigger({ owner, trigger, item, state }: Rule, wanted: RuleKind): string {
  owner.removeItem(trigger, item);
  owner.addItem(wanted, item, true);
  return ruleId(state?.name ?? "", wanted, owner.items(wanted).length - 1);
}

/** Puts a state in a cluster, or at the top. Whatever began in a state still does, if it can. */
export function moveState(type: Type, state: State, cluster: State | undefined): void {
  if (cluster === state.parent || isWithin(cluster, state)) return;
  for (const around of [undefined, ...type.states.filter((other) => other.isCluster)]) {
    const initial = type.initialOf(around);
    if (isWithin(around, state) || !isWithin(initial, state)) continue;
    (around ?? type).fields.setText(
      "initial",
      isWithin(cluster, around) ? (initial?.name ?? "") : "",
    );
  }
  state.row.remove();
  (cluster ?? type).fields.addRow("states", state.row.entry);
}
