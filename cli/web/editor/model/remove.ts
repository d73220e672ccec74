// Deletes a thing, and whatever has no meaning without it. An expression that names it stays, for
// `check` to point at.
import { oneOrMany } from "../document/tree";
import { valueText } from "../document/values";
import { Fields, type Row } from "./fields";
import {
  type Component,
  type Coupling,
  type Element,
  isWithin,
  type Model,
  type Port,
  type Rule,
  type State,
  type Type,
} from "./model";
import { layoutOf, placeOfPort, renamePlace } from "./positions";

function removeCouplings(type: Type, goes: (coupling: Coupling) => boolean): void {
  for (const { item } of type.couplings.filter(goes)) type.fields.removeItem("couplings", item);
}

function removeRules(type: Type, goes: (rule: Rule) => boolean): void {
  for (const { owner, trigger, item } of type.rules.filter(goes)) owner.removeItem(trigger, item);
}

function removeRows(fields: Fields, section: string, name: string): void {
  for (const row of fields.rows(section)) if (row.name === name) row.remove();
}

function removePort(model: Model, type: Type, { side, name, row }: Port): void {
  const [inner, outer] = side === "inputs" ? (["from", "to"] as const) : (["to", "from"] as const);
  removeCouplings(type, (c) => c[inner].component === "" && c[inner].port === name);
  for (const [owner, component] of model.usesOf(type))
    removeCouplings(owner, (c) => c[outer].component === component.name && c[outer].port === name);
  if (side === "inputs") removeRules(type, (rule) => rule.fields.text("port") === name);
  else for (const { fields } of type.rules) removeRows(fields, "send", name);
  renamePlace(model, type.name, placeOfPort(side, name));
  row.remove();
}

function removeComponent(model: Model, type: Type, { name, row }: Component): void {
  removeCouplings(type, ({ from, to }) => from.component === name || to.component === name);
  for (const item of [...type.fields.items("select")]) {
    // A flag is for exactly its components, which can no longer be imminent together.
    const names = item.kind === "mapping" ? new Fields({ value: item }).get("among") : item;
    if (oneOrMany(names).some((other) => valueText(other) === name))
      type.fields.removeItem("select", item);
  }
  renamePlace(model, type.name, name);
  row.remove();
}

function removeState(model: Model, type: Type, state: State): void {
  const gone = type.states.filter((other) => isWithin(other, state)).map(({ name }) => name);
  removeRules(type, (rule) => gone.includes(rule.fields.text("to")));
  for (const { fields } of [type, ...type.states]) {
    if (gone.includes(fields.text("initial"))) fields.set("initial", undefined);
  }
  for (const name of gone) renamePlace(model, type.name, name);
  state.row.remove();
}

export function removeElement(model: Model, type: Type, element: Element): void {
  if (element.kind === "port") removePort(model, type, element);
  if (element.kind === "component") removeComponent(model, type, element);
  if (element.kind === "coupling") removeCouplings(type, (other) => other === element);
  if (element.kind === "state") removeState(model, type, element);
  if (element.kind === "rule") removeRules(type, (other) => other === element);
}

/** A parameter or a variable. */
export function removeSlot(model: Model, type: Type, row: Row): void {
  const { name } = row;
  if (type.names("parameters").includes(name)) {
    for (const [, { fields }] of model.usesOf(type)) fields.set(name, undefined);
  }
  for (const { fields } of type.states) removeRows(fields, "entry", name);
  for (const { fields } of type.rules) removeRows(fields, "do", name);
  for (const figure of type.fields.rows("report")) {
    if ((figure.isBare ? figure.name : valueText(figure.entry.value)) === name) figure.remove();
  }
  row.remove();
}

export function removeType(model: Model, type: Type): void {
  for (const [owner, component] of model.usesOf(type)) removeComponent(model, owner, component);
  if (model.fields.text("main") === type.name) model.fields.set("main", undefined);
  layoutOf(model, type.name)?.remove();
  type.row.remove();
}
