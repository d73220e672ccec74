// The forms of states and transitions.
import { durationOf, kindOfDuration } from "../diagram/atomic";
import { scalar } from "../document/tree";
import { addRule, moveState, reorder, retrigger } from "../model/add";
import type { Fields } from "../model/fields";
import {
  idOf,
  isWithin,
  type Rule,
  type RuleKind,
  ruleKinds,
  type Scope,
  type State,
  type Type,
} from "../model/model";
import { layoutOf } from "../model/positions";
import { renameState } from "../model/rename";
import { useStore } from "../store";
import { Action, bound, Field, Table } from "./controls";

const namesOf = (states: State[]): string[] => states.map(({ name }) => name);

/** The first name that has no row yet, or else the first. */
function unused(names: string[], fields: Fields, section: string): string | undefined {
  return names.find((name) => fields.rows(section).every((row) => row.name !== name)) ?? names[0];
}

function Assignments({
  type,
  fields,
  section,
}: {
  type: Type;
  fields: Fields;
  section: "do" | "entry";
}) {
  const names = type.names("variables");
  const key = unused(names, fields, section);
  return (
    <Table
      title={section === "do" ? "Actions" : "Actions on entry"}
      noun="action"
      rows={fields.rows(section)}
      names={names}
      sole="value"
      columns={[{ key: "value" }]}
      add={
        key === undefined ? undefined : () => fields.addRow(section, { key, value: scalar(key) })
      }
      instead="The type has no variables"
    />
  );
}

/** The rules of a state, or of the type, in the order in which they are tried. */
export function Transitions({ type, state }: { type: Type; state?: State }) {
  const store = useStore();
  const to = (state ?? type.initialOf(undefined))?.name;
  return (
    <section>
      <h3>{state ? "Transitions" : "Transitions from any state"}</h3>
      {type.rules
        .filter((rule) => rule.state === state)
        .map(({ id, trigger, fields }) => (
          <button
            type="button"
            className="listed"
            key={id}
            onClick={() => store.update({ selection: [id] })}
          >
            {[trigger, fields.text("port"), fields.text("if") && `[${fields.text("if")}]`].join(
              " ",
            )}
            {fields.text("to") && ` → ${fields.text("to")}`}
          </button>
        ))}
      <div className="buttons">
        {(state ? ruleKinds : (["external"] as const)).map((trigger) => (
          <Action
            key={trigger}
            disabled={to === undefined}
            does={() => addRule(type, state, trigger, to ?? "")}
          >
            + {trigger}
          </Action>
        ))}
      </div>
    </section>
  );
}

export function StateForm({ model, type, state }: Scope & { state: State }) {
  const { fields, parent, isCluster } = state;
  const clusters = type.states.filter((other) => other.isCluster && !isWithin(other, state));
  const inside = type.states.filter((other) => isWithin(other.parent, state));
  const kind = kindOfDuration(durationOf(state));
  const rename = (name: string): string => {
    renameState(model, type, state, name);
    return idOf("state", name);
  };
  const move = (name: string): void => {
    moveState(
      type,
      state,
      clusters.find((cluster) => cluster.name === name),
    );
    layoutOf(model, type.name)?.remove();
  };
  const setKind = (wanted: string): void => {
    const passive = durationOf(parent) === "" ? "" : "inf";
    fields.setText("lasts", wanted === "finite" ? "1" : wanted === "transient" ? "0" : passive);
  };
  return (
    <>
      <h2>{isCluster ? "State cluster" : "State"}</h2>
      <Field label="Name" value={state.name} onChange={rename} />
      {!isCluster && (
        <Field
          label="Kind"
          value={kind}
          options={["finite", "passive", "transient"]}
          onChange={setKind}
        />
      )}
      <Field
        label="Lasts"
        placeholder={durationOf(parent) || (isCluster ? "as its states do" : "for ever")}
        help="The time advance, evaluated on entry"
        {...bound(fields, "lasts")}
      />
      <Field
        label="Invariant"
        help="A condition that holds in this state"
        {...bound(fields, "invariant")}
      />
      {isCluster && (
        <Field
          label="Begins in"
          placeholder="the first"
          options={namesOf(inside)}
          {...bound(fields, "initial")}
        />
      )}
      {clusters.length > 0 && (
        <Field
          label="Cluster"
          placeholder="none"
          value={parent?.name ?? ""}
          options={namesOf(clusters)}
          onChange={move}
        />
      )}
      <Field label="Help" {...bound(fields, "help")} />
      <Assignments type={type} fields={fields} section="entry" />
      <Transitions type={type} state={state} />
      <div className="buttons">
        <Action
          disabled={type.initialOf(undefined) === state}
          does={() => type.fields.setText("initial", state.name)}
        >
          Make it the initial state
        </Action>
      </div>
    </>
  );
}

function Sends({ type, fields }: { type: Type; fields: Fields }) {
  const names = type.portNames("outputs");
  const key = unused(names, fields, "send");
  return (
    <Table
      title="Sends"
      noun="message"
      rows={fields.rows("send")}
      names={names}
      sole="value"
      columns={[
        { key: "value", placeholder: "'text' in quotes" },
        { key: "each", isRare: true },
        { key: "element", isRare: true },
      ]}
      add={key === undefined ? undefined : () => fields.addRow("send", { key, value: scalar("0") })}
      instead="The type has no outputs"
    />
  );
}

export function RuleForm({ type, rule }: Scope & { rule: Rule }) {
  const { fields, trigger, state, position } = rule;
  const count = rule.owner.items(trigger).length;
  const isInternal = trigger === "internal";
  const stays = trigger === "external" ? "stay; the schedule stands" : "the same state anew";
  return (
    <>
      <h2>
        {trigger} transition <small>from {state?.name ?? "any state"}</small>
      </h2>
      {!isInternal && state && (
        <Field
          label="Kind"
          value={trigger}
          options={["external", "confluent"]}
          onChange={(kind) => retrigger(rule, kind as RuleKind)}
        />
      )}
      {!isInternal && (
        <Field
          label="Port"
          placeholder="any input"
          options={type.portNames("inputs")}
          {...bound(fields, "port")}
        />
      )}
      <Field label="Condition" placeholder="always" {...bound(fields, "if")} />
      {!isInternal && <p className="help">Expressions can use value, elapsed and remaining</p>}
      <Field
        label="To"
        placeholder={stays}
        options={namesOf(type.states)}
        {...bound(fields, "to")}
      />
      {isInternal && (
        <Field
          label="Halt"
          placeholder="no"
          help="Ends the run with this reason, such as 'done'"
          {...bound(fields, "halt")}
        />
      )}
      {isInternal && <Sends type={type} fields={fields} />}
      <Assignments type={type} fields={fields} section="do" />
      {count > 1 && (
        <section>
          <h3>
            Tried as {position + 1} of {count}
          </h3>
          <div className="buttons">
            <Action disabled={position === 0} does={() => reorder(rule, -1)}>
              Earlier
            </Action>
            <Action disabled={position === count - 1} does={() => reorder(rule, 1)}>
              Later
            </Action>
          </div>
        </section>
      )}
    </>
  );
}
