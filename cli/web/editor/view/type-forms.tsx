// The forms of a whole type, and of the file.
import { list, mapping, scalar } from "../document/tree";
import { valueText } from "../document/values";
import { addNamed, addPort, addSlot, freeName } from "../model/add";
import { functionName } from "../model/expressions";
import { Fields, type Row, retext } from "../model/fields";
import type { Model, Port, Scope, Side, Type } from "../model/model";
import { removeElement, removeSlot, removeType } from "../model/remove";
import {
  renameConstant,
  renameFunction,
  renamePort,
  renameSlot,
  renameType,
} from "../model/rename";
import { useStore } from "../store";
import { Transitions } from "./atomic-forms";
import { Action, bound, type Column, Field, Input, Table } from "./controls";

const domainColumn: Column = { key: "domain", placeholder: "any", list: "domains" };

function Ports({ model, type, side }: Scope & { side: Side }) {
  const ports = type.ports.filter((port) => port.side === side);
  const portOf = (row: Row): Port => ports.find((port) => port.row === row) as Port;
  return (
    <Table
      title={side === "inputs" ? "Inputs" : "Outputs"}
      noun={side.slice(0, -1)}
      rows={ports.map((port) => port.row)}
      sole="domain"
      columns={[domainColumn]}
      add={() => addPort(type, side)}
      rename={(row, name) => renamePort(model, type, portOf(row), name)}
      remove={(row) => removeElement(model, type, portOf(row))}
    />
  );
}

function Slots({ model, type, section }: Scope & { section: "parameters" | "variables" }) {
  const sole = section === "parameters" ? "default" : "initial";
  return (
    <Table
      title={section === "parameters" ? "Parameters" : "Variables"}
      noun={section.slice(0, -1)}
      rows={type.fields.rows(section)}
      sole={sole}
      columns={[
        { key: sole, placeholder: sole },
        { ...domainColumn, isRare: true },
        { key: "help", isRare: true },
      ]}
      add={() => addSlot(type, section)}
      rename={(row, name) => renameSlot(model, type, row, name)}
      remove={(row) => removeSlot(model, type, row)}
    />
  );
}

function Functions({ model, type }: { model: Model; type?: Type }) {
  const { fields } = type ?? model;
  const rows = fields.rows("functions");
  const name = freeName(
    "f",
    rows.map((row) => functionName(row.name)),
  );
  return (
    <Table
      title="Functions"
      noun={type ? "function" : "shared function"}
      rows={rows}
      sole="value"
      columns={[{ key: "value" }]}
      add={() => fields.addRow("functions", { key: `${name}(x)`, value: scalar("x") })}
      rename={(row, signature) => renameFunction(model, type, row, signature)}
    />
  );
}

function Select({ type }: { type: Type }) {
  const names = type.components.map((component) => component.name);
  const items = type.fields.items("select");
  const [next] = names.filter((name) => !items.some((item) => valueText(item) === name));
  const flag = () =>
    mapping({ among: list(names.slice(0, 2).map(scalar)), choose: names[0] ?? "" });
  return (
    <section title="Under classic semantics, which of several imminent components goes first">
      <h3>Select</h3>
      {items.map((item, i) => {
        const label = `select ${i + 1}`;
        const fields = new Fields({ value: item });
        return (
          <div className="row" key={label}>
            {item.kind === "mapping" ? (
              <Input label={`${label} among`} {...bound(fields, "among")} />
            ) : (
              <span className="rank">
                Priority {items.slice(0, i + 1).filter((o) => o.kind !== "mapping").length}
              </span>
            )}
            {item.kind === "mapping" ? (
              <Input label={`${label} choose`} options={names} {...bound(fields, "choose")} />
            ) : (
              <Input
                label={label}
                value={valueText(item)}
                span={item.span}
                options={names}
                onChange={(name) => retext(item, () => name)}
              />
            )}
            <Action label={`Delete ${label}`} does={() => type.fields.removeItem("select", item)}>
              ×
            </Action>
          </div>
        );
      })}
      <div className="buttons">
        <Action disabled={!next} does={() => type.fields.addItem("select", scalar(next ?? ""))}>
          Add priority
        </Action>
        <Action disabled={names.length < 2} does={() => type.fields.addItem("select", flag())}>
          Add flag
        </Action>
      </div>
    </section>
  );
}

function Behaviour({ type }: { type: Type }) {
  const { fields } = type;
  const [variable = "state"] = type.names("variables");
  const totals = ["sum", "min", "max"].map((key) => ({ key, isRare: true }));
  return (
    <>
      <Table
        title="Report"
        noun="figure"
        rows={fields.rows("report")}
        sole="value"
        columns={[{ key: "value", placeholder: "itself" }, ...totals]}
        add={() => addNamed(fields, "report", variable, scalar(variable))}
      />
      <section>
        <Field
          label="Initial state"
          placeholder="the first"
          options={type.states.map(({ name }) => name)}
          {...bound(fields, "initial")}
        />
        <Field
          label="Invariant"
          help="A condition that holds in all states"
          {...bound(fields, "invariant")}
        />
        <Field
          label="Resolution"
          placeholder="that of the file"
          help="What a real duration is rounded to"
          {...bound(fields, "resolution")}
        />
      </section>
      <Transitions type={type} />
    </>
  );
}

export function TypeForm({ model, type }: Scope) {
  const store = useStore();
  const rename = (name: string): void => {
    const { crumbs } = store;
    renameType(model, type, name);
    store.trail = crumbs.map((crumb) =>
      crumb.type === type.name ? { ...crumb, type: name } : crumb,
    );
  };
  return (
    <>
      <h2>{type.isCoupled ? "Coupled type" : "Atomic type"}</h2>
      <Field label="Name" value={type.name} onChange={rename} />
      <Field label="Help" {...bound(type.fields, "help")} />
      <Ports model={model} type={type} side="inputs" />
      <Ports model={model} type={type} side="outputs" />
      <Slots model={model} type={type} section="parameters" />
      {!type.isCoupled && <Slots model={model} type={type} section="variables" />}
      <Functions model={model} type={type} />
      {type.isCoupled ? <Select type={type} /> : <Behaviour type={type} />}
      <div className="buttons">
        <Action does={() => removeType(model, type)}>Delete type</Action>
      </div>
    </>
  );
}

export function FileForm({ model }: { model: Model }) {
  const { fields } = model;
  const store = useStore();
  const includes = fields.items("include");
  const include = (): void => {
    fields.addItem("include", scalar("types.yaml"), true);
    store.focus = `include ${includes.length + 1}`;
  };
  return (
    <>
      <h2>File</h2>
      <Field
        label="Main type"
        placeholder="the only one"
        options={model.allTypes.map(({ name }) => name)}
        {...bound(fields, "main")}
      />
      <Field
        label="Until"
        placeholder="no limit"
        help="Where a run stops by default"
        {...bound(fields, "until")}
      />
      <Field
        label="Rounding"
        placeholder="none"
        help="The resolution that real times are rounded to, such as 1ms"
        {...bound(fields, "resolution")}
      />
      <section>
        <h3>
          Includes{" "}
          <Action label="Add include" does={include}>
            +
          </Action>
        </h3>
        {includes.map((item, i) => {
          const label = `include ${i + 1}`;
          return (
            <div className="row single" key={label}>
              <Input
                label={label}
                value={valueText(item)}
                span={item.span}
                onChange={(name) => retext(item, () => name)}
              />
              <Action label={`Delete ${label}`} does={() => fields.removeItem("include", item)}>
                ×
              </Action>
            </div>
          );
        })}
      </section>
      <Functions model={model} />
      <Table
        title="Constants"
        noun="constant"
        rows={fields.rows("constants")}
        sole="value"
        columns={[{ key: "value", placeholder: "40 digits or more" }]}
        add={() => addNamed(fields, "constants", "k", scalar(null))}
        rename={(row, name) => renameConstant(model, row, name)}
      />
    </>
  );
}
