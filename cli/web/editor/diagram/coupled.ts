import { joinArray, valueText } from "../document/values";
import { type Component, type End, idOf, type Model, type Side, type Type } from "../model/model";
import { placeOfPort } from "../model/positions";
import {
  type Box,
  type Diagram,
  distinct,
  makeBox,
  type Pin,
  shortened,
  type Wire,
} from "./diagram";

const mostPins = 24;

function pinsOf(model: Model, type: Type, component: Component, side: Side): Pin[] {
  const declared = model.portsOf(type, component, side);
  const used = new Set(
    type.couplings
      .map((coupling) => (side === "inputs" ? coupling.to : coupling.from))
      .filter((end) => end.component === component.name)
      .map((end) => end.port),
  );
  const described = model.block(component.type)?.[side];
  const shown = declared.filter((name, i) => i < mostPins || used.has(name));
  return [...new Set([...shown, ...used])].map((name) => ({
    name,
    help: described?.find((port) => [name, name.replace(/\d+$/, "k")].includes(port.name))?.help,
    isMissing: !declared.includes(name),
  }));
}

function componentBox(model: Model, type: Type, component: Component): Box {
  const own = model.type(component.type);
  const settings = component.fields.entries.filter(({ key }) => key !== "type");
  return makeBox({
    id: component.id,
    kind: "component",
    look: `${own ? (own.isCoupled ? "coupled" : "atomic") : "block"}${component.size && " array"}`,
    place: component.name,
    title: joinArray(component.name, component.size),
    subtitle: component.type,
    compartments: [
      shortened(
        settings.map(({ key, value }) => `${key} = ${valueText(value)}`),
        28,
      ),
    ],
    inputs: pinsOf(model, type, component, "inputs"),
    outputs: pinsOf(model, type, component, "outputs"),
  });
}

export function coupledDiagram(model: Model, type: Type): Diagram {
  const ports = type.ports.map(({ id, side, name, row }) =>
    makeBox({
      id,
      kind: side,
      place: placeOfPort(side, name),
      title: name,
      subtitle: valueText(row.entry.value, true).replace(/^any$/, ""),
      // Seen from inside, an input sends.
      [side === "inputs" ? "outputs" : "inputs"]: [{ name }],
    }),
  );
  const boxes = distinct([...ports, ...type.components.map((c) => componentBox(model, type, c))]);
  const ids = new Set(boxes.map((box) => box.id));
  const boxOf = (end: End, side: Side): string =>
    end.component === "" ? idOf(side, end.port) : idOf("component", end.component);

  const wires = type.couplings.map(({ id, from, to, parts }): Wire => {
    const elements = [from, to].map(({ subscript }) => subscript && `[${subscript}]`);
    const label = [
      elements.join("") && elements.join(" → ").trim(),
      parts.after && `after ${parts.after}`,
      parts.if && `if ${parts.if}`,
    ];
    return {
      id,
      kind: from.component === "" ? "eic" : to.component === "" ? "eoc" : "ic",
      from: boxOf(from, "inputs"),
      to: boxOf(to, "outputs"),
      fromPin: from.port,
      toPin: to.port,
      bundle: `${boxOf(from, "inputs")} ${from.port}`,
      label: shortened(label.filter((line) => line !== "")),
    };
  });
  return { boxes, wires: wires.filter((wire) => ids.has(wire.from) && ids.has(wire.to)) };
}
