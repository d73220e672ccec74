// Renames a thing and all that refers to it. Each function throws if the name will not do.
import type { Tree } from "../document/tree";
import { joinArray } from "../document/values";
import {
  functionName,
  isName,
  renaming,
  renamingState,
  rewriteFunctions,
  rewriteType,
} from "./expressions";
import { type Fields, type Row, retext } from "./fields";
import {
  type Component,
  changeCoupling,
  type End,
  endText,
  type Model,
  type Port,
  type State,
  type Type,
} from "./model";
import { layoutOf, placeOfPort, renamePlace } from "./positions";

function requireFree(name: string, taken: string[]): void {
  if (name === "") throw new Error("A name cannot be empty.");
  if (taken.includes(name)) throw new Error(`The name '${name}' is taken.`);
}

function requireLabel(name: string, taken: string[]): void {
  requireFree(name, taken);
  if (/[\s.[\]:>()']/.test(name))
    throw new Error(`'${name}' cannot be a name here. Leave out blanks and . [ ] ( ) : > '`);
}

function requireName(name: string, taken: string[]): void {
  requireFree(name, taken);
  if (!isName(name))
    throw new Error(`'${name}' cannot be a name in expressions. Use letters, digits and '_'.`);
}

function replace(tree: Tree | undefined, old: string, name: string): void {
  retext(tree, (text) => (text === old ? name : text));
}

function renameRows(fields: Fields, section: string, old: string, name: string): void {
  for (const row of fields.rows(section)) if (row.name === old) row.entry.key = name;
}

function changeEnds(type: Type, side: "from" | "to", where: Partial<End>, change: Partial<End>) {
  for (const coupling of type.couplings) {
    const end = coupling[side];
    if (end.component === where.component && (where.port ?? end.port) === end.port)
      changeCoupling(coupling, { [side]: endText({ ...end, ...change }) });
  }
}

export function renameType(model: Model, type: Type, name: string): void {
  const used = model.types.flatMap((owner) => owner.components.map((c) => c.type));
  requireFree(name, [...model.allTypes.map((t) => t.name), ...used.filter((t) => model.block(t))]);
  for (const [, { fields }] of model.usesOf(type)) replace(fields.get("type"), type.name, name);
  replace(model.fields.get("main"), type.name, name);
  layoutOf(model, name)?.remove();
  layoutOf(model, type.name)?.rename(name);
  type.row.rename(name);
}

export function renamePort(model: Model, type: Type, port: Port, name: string): void {
  requireLabel(name, type.portNames(port.side));
  const [inner, outer] =
    port.side === "inputs" ? (["from", "to"] as const) : (["to", "from"] as const);
  changeEnds(type, inner, { component: "", port: port.name }, { port: name });
  for (const [owner, component] of model.usesOf(type))
    changeEnds(owner, outer, { component: component.name, port: port.name }, { port: name });
  for (const { fields } of type.rules) {
    if (port.side === "inputs") replace(fields.get("port"), port.name, name);
    else renameRows(fields, "send", port.name, name);
  }
  renamePlace(model, type.name, placeOfPort(port.side, port.name), placeOfPort(port.side, name));
  port.row.rename(name);
}

export function renameComponent(model: Model, type: Type, component: Component, name: string) {
  const old = component.name;
  requireLabel(
    name,
    type.components.map((other) => other.name),
  );
  for (const side of ["from", "to"] as const)
    changeEnds(type, side, { component: old }, { component: name });
  for (const item of type.fields.items("select")) {
    const names = item.kind === "mapping" ? item.entries.map((entry) => entry.value) : [item];
    for (const tree of names) replace(tree, old, name);
  }
  renamePlace(model, type.name, old, name);
  component.row.rename(joinArray(name, component.size));
}

export function renameState(model: Model, type: Type, state: State, name: string): void {
  requireFree(
    name,
    type.states.map((other) => other.name),
  );
  for (const { fields } of type.rules) replace(fields.get("to"), state.name, name);
  for (const { fields } of [type, ...type.states]) replace(fields.get("initial"), state.name, name);
  rewriteType(model, type, renamingState(state.name, name));
  renamePlace(model, type.name, state.name, name);
  state.row.rename(name);
}

/** A parameter or a variable. */
export function renameSlot(model: Model, type: Type, row: Row, name: string): void {
  const old = row.name;
  const isParameter = type.names("parameters").includes(old);
  // These would hide it, or be hidden by it.
  const builtIn = ["value", "elapsed", "remaining", "now", "state", "index", "pi", "element"];
  const taken = [...type.names("parameters"), ...type.names("variables"), ...builtIn];
  const signatures = type.fields.rows("functions").filter(({ entry }) => {
    let uses = false;
    retext(entry.value, (text) => {
      uses ||= renaming(old, name)(text, []) !== text;
      return text;
    });
    return uses;
  });
  const locals = signatures.flatMap((row) => row.name.split(/[\s(),]+/).slice(1));
  requireName(name, [...taken, ...locals, ...(isParameter ? ["type"] : [])]);
  rewriteType(model, type, renaming(old, name));
  for (const { fields } of type.states) renameRows(fields, "entry", old, name);
  for (const { fields } of type.rules) renameRows(fields, "do", old, name);
  for (const [, { fields }] of isParameter ? model.usesOf(type) : []) {
    for (const entry of fields.entries) if (entry.key === old) entry.key = name;
  }
  row.rename(name);
}

/** A function of a type, or without one of the file. Calls follow a change of its name. */
export function renameFunction(model: Model, type: Type | undefined, row: Row, signature: string) {
  const [old, name] = [functionName(row.name), functionName(signature)];
  const namesIn = (fields: Fields): string[] =>
    fields.rows("functions").map((r) => functionName(r.name));
  if (name !== old) {
    const users = type ? [type] : model.types.filter((t) => !namesIn(t.fields).includes(old));
    requireName(
      name,
      [model, ...users].flatMap(({ fields }) => namesIn(fields)),
    );
    const rewrite = renaming(old, name, true);
    if (type === undefined) rewriteFunctions(model.fields, rewrite);
    for (const user of users) rewriteType(model, user, rewrite);
  }
  row.rename(signature);
}

export function renameConstant(model: Model, row: Row, name: string): void {
  const slots = (type: Type): string[] => [...type.names("parameters"), ...type.names("variables")];
  const users = model.types.filter((type) => !slots(type).includes(row.name));
  requireName(name, [
    ...model.fields.rows("constants").map((r) => r.name),
    ...users.flatMap(slots),
  ]);
  const rewrite = renaming(row.name, name);
  retext(model.fields.get("until"), (text) => rewrite(text, []));
  rewriteFunctions(model.fields, rewrite);
  for (const type of users) rewriteType(model, type, rewrite);
  row.rename(name);
}
