import { valueText } from "../document/values";
import type { Fields } from "../model/fields";
import { idOf, type Rule, type State, type Type } from "../model/model";
import { type Box, type Diagram, distinct, makeBox, shortened, type Wire } from "./diagram";

export const startId = idOf("start");
export const anyId = idOf("any");

const assignments = (fields: Fields, section: string): string[] =>
  fields.rows(section).map(({ name, entry }) => `${name} := ${valueText(entry.value)}`);

/** A state has the nearest `lasts`. */
export function durationOf(state: State | undefined): string {
  return state === undefined ? "" : state.fields.text("lasts") || durationOf(state.parent);
}

export function kindOfDuration(lasts: string): "finite" | "passive" | "transient" {
  return lasts === "" || lasts === "inf" ? "passive" : lasts === "0" ? "transient" : "finite";
}

/** DDML's initial state, which declares the rest. */
function startBox(type: Type): Box {
  const declared = (section: string, sole: string, mark: string): string[] =>
    type.fields.rows(section).map((row) => `${row.name} ${mark} ${row.fields(sole).text(sole)}`);
  const ports = type.ports.map(({ side, name, row }) => {
    const domain = valueText(row.entry.value, true) || "any";
    return `${side === "inputs" ? "input" : "output"} ${name}: ${domain}`;
  });
  return makeBox({
    id: startId,
    kind: "start",
    place: ".start",
    title: type.name,
    compartments: [
      ports,
      [...declared("parameters", "default", "="), ...declared("variables", "initial", ":=")],
      type.names("functions"),
    ],
  });
}

function stateBox(type: Type, state: State): Box {
  const { fields, parent, isCluster } = state;
  const lasts = isCluster ? fields.text("lasts") : durationOf(state);
  const invariant = fields.text("invariant");
  const duration = kindOfDuration(lasts) === "passive" ? "inf" : lasts;
  return makeBox({
    id: state.id,
    kind: isCluster ? "cluster" : "state",
    look: isCluster ? "" : kindOfDuration(lasts),
    place: state.name,
    parent: parent?.id,
    title: state.name,
    subtitle: parent && type.initialOf(parent) === state ? "initial" : "",
    compartments: [
      invariant ? [`{${invariant}}`] : [],
      assignments(fields, "entry"),
      isCluster && lasts === "" ? [] : [`ta = ${duration}`],
    ],
  });
}

function labelOf({ fields, trigger }: Rule, number: string): string[] {
  const port = trigger === "internal" ? "" : `${fields.text("port") || "any input"}?`;
  const condition = fields.text("if") ? `[${fields.text("if")}]` : number && "otherwise";
  const sends = fields.rows("send").map((row) => {
    const message = row.fields("value");
    const element = message.text("element") && `[${message.text("element")}]`;
    const each = message.text("each") && `each ${message.text("each")}`;
    return `${row.name}${element} ! ${each || message.text("value")}`;
  });
  const stays = trigger === "external" && fields.text("to") === "";
  const lines = [
    [number, port, condition].filter((part) => part !== "").join(" "),
    ...sends,
    fields.text("halt") && `halt ${fields.text("halt")}`,
    ...assignments(fields, "do"),
    stays ? "(schedule stands)" : "",
  ];
  return shortened(lines.filter((line) => line !== ""));
}

export function atomicDiagram(type: Type): Diagram {
  const any = makeBox({ id: anyId, kind: "any", place: ".any", title: "any state" });
  const boxes = distinct([
    startBox(type),
    ...(type.rules.some((rule) => rule.state === undefined) ? [any] : []),
    ...type.states.map((state) => stateBox(type, state)),
  ]);
  const ids = new Set(boxes.map((box) => box.id));
  const bundleOf = ({ state, trigger, fields }: Rule): string =>
    `${state?.id} ${trigger} ${fields.text("port")}`;
  const wires = type.rules.map((rule): Wire => {
    const from = rule.state?.id ?? anyId;
    const to = idOf("state", rule.fields.text("to"));
    const bundle = bundleOf(rule);
    const rivals = type.rules.filter(
      (other) => other.owner === rule.owner && bundleOf(other) === bundle,
    );
    return {
      id: rule.id,
      kind: rule.trigger,
      from,
      to: ids.has(to) ? to : from,
      bundle,
      isConditional: rivals.some(({ fields }) => fields.text("if") !== ""),
      label: labelOf(rule, rivals.length > 1 ? `${rivals.indexOf(rule) + 1}.` : ""),
    };
  });
  const to = type.initialOf(undefined)?.id;
  if (to !== undefined)
    wires.unshift({ id: idOf("initial"), kind: "start", from: startId, to, bundle: "", label: [] });
  return { boxes, wires };
}
