// The forms of ports, components and couplings.
import { resize } from "../model/add";
import {
  type Component,
  type Coupling,
  changeCoupling,
  type End,
  endText,
  idOf,
  type Port,
  type Scope,
} from "../model/model";
import { renameComponent, renamePort } from "../model/rename";
import { useStore } from "../store";
import { bound, Field } from "./controls";

export function PortForm({ model, type, port }: Scope & { port: Port }) {
  const rename = (name: string): string => {
    renamePort(model, type, port, name);
    return idOf(port.side, name);
  };
  return (
    <>
      <h2>{port.side === "inputs" ? "Input port" : "Output port"}</h2>
      <Field label="Name" value={port.name} onChange={rename} />
      <Field
        label="Domain"
        placeholder="any"
        list="domains"
        help="integer, text and so on, or values such as [walk, wait]"
        {...bound(port.row.fields("domain"), "domain")}
      />
    </>
  );
}

function parametersOf({ model }: Scope, component: Component) {
  const own = model
    .type(component.type)
    ?.fields.rows("parameters")
    .map((row) => {
      const fields = row.fields("default");
      return { name: row.name, placeholder: fields.text("default"), help: fields.text("help") };
    });
  const ofBlock = model.block(component.type)?.parameters.map((parameter) => ({
    name: parameter.name,
    placeholder: parameter.isRequired ? "required" : parameter.default,
    help:
      parameter.help +
      (parameter.arguments.length > 0 ? `; can use ${parameter.arguments.join(", ")}` : ""),
  }));
  const known = own ?? ofBlock ?? [];
  const others = component.fields.entries
    .filter(({ key }) => key !== "type" && !known.some(({ name }) => name === key))
    .map(({ key }) => ({ name: key, placeholder: "", help: "The type has no such parameter" }));
  return [...known, ...others];
}

export function ComponentForm({ model, type, component }: Scope & { component: Component }) {
  const store = useStore();
  const block = model.block(component.type);
  const fitting = model.allTypes.filter((other) => !model.contains(other, type));
  const parameters = parametersOf({ model, type }, component);
  const rename = (name: string): string => {
    renameComponent(model, type, component, name);
    return idOf("component", name);
  };
  const descend = (): void =>
    store.open([...store.crumbs, { component: component.name, type: component.type }]);
  return (
    <>
      <h2>Component</h2>
      <Field label="Name" value={component.name} onChange={rename} />
      <Field
        label="Type"
        options={[...fitting, ...store.blocks].map(({ name }) => name)}
        {...bound(component.fields, "type")}
      />
      <Field
        label="Array size"
        placeholder="not an array"
        help="Its elements count from 0, and their parameters can use index"
        value={component.size}
        onChange={(size) => resize(type, component, size)}
      />
      {parameters.length > 0 && <h3>Parameters</h3>}
      {parameters.map(({ name, placeholder, help }) => (
        <div key={name}>
          <Field label={name} placeholder={placeholder} {...bound(component.fields, name)} />
          {help && <p className="help">{help}</p>}
        </div>
      ))}
      {block && <p className="note">{`${block.summary}. ${block.behaviour}`}</p>}
      {model.type(component.type) && (
        <div className="buttons">
          <button type="button" onClick={descend}>
            Open {component.type}
          </button>
        </div>
      )}
    </>
  );
}

function EndFields({
  model,
  type,
  coupling,
  side,
}: Scope & { coupling: Coupling; side: "from" | "to" }) {
  const [inner, outer] =
    side === "from" ? (["outputs", "inputs"] as const) : (["inputs", "outputs"] as const);
  const end = coupling[side];
  const ends: End[] = [
    ...type.portNames(outer).map((port) => ({ component: "", subscript: "", port })),
    ...type.components.flatMap((component) =>
      model
        .portsOf(type, component, inner)
        .map((port) => ({ component: component.name, subscript: "", port })),
    ),
  ];
  const change = (changed: End): void => changeCoupling(coupling, { [side]: endText(changed) });
  const choose = (text: string): void => {
    const chosen = ends.find((other) => endText(other) === text) ?? end;
    change({ ...chosen, subscript: chosen.component === end.component ? end.subscript : "" });
  };
  const isArray = type.components.some(({ name, size }) => name === end.component && size !== "");
  const label = side === "from" ? "From" : "To";
  return (
    <>
      <Field
        label={label}
        value={endText({ ...end, subscript: "" })}
        options={ends.map(endText)}
        onChange={choose}
      />
      {(isArray || end.subscript !== "") && (
        <>
          <Field
            label={`${label} elements`}
            placeholder="all"
            value={end.subscript}
            onChange={(subscript) => change({ ...end, subscript })}
          />
          <p className="help">
            One as 3, some as 2:5, each in turn as index
            {side === "to" && ", the sender's choice as element"}
          </p>
        </>
      )}
    </>
  );
}

export function CouplingForm({ model, type, coupling }: Scope & { coupling: Coupling }) {
  const { from, to, parts } = coupling;
  const kind =
    from.component === "" ? "External input" : to.component === "" ? "External output" : "Internal";
  return (
    <>
      <h2>{kind} coupling</h2>
      <EndFields model={model} type={type} coupling={coupling} side="from" />
      <EndFields model={model} type={type} coupling={coupling} side="to" />
      <Field
        label="Delay"
        placeholder="0"
        value={parts.after}
        onChange={(after) => changeCoupling(coupling, { after })}
      />
      <Field
        label="Condition"
        placeholder="always"
        help="Of the parameters, and of index"
        value={parts.if}
        onChange={(text) => changeCoupling(coupling, { if: text })}
      />
    </>
  );
}
