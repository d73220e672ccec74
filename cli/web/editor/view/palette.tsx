import { type DragEvent, useState } from "react";
import { addType } from "../model/add";
import type { Model, Scope, Type } from "../model/model";
import { isIn, worstOf } from "../problems";
import { useStore } from "../store";
import { Action } from "./controls";
import { drop, type Tool, toolFormat } from "./drawing";

const dragging = (tool: Tool) => ({
  draggable: true,
  onDragStart: (event: DragEvent): void =>
    event.dataTransfer.setData(toolFormat, JSON.stringify(tool)),
});

function Item({
  model,
  type,
  tool,
  look,
  help,
  children,
}: Scope & { tool: Tool; look: string; help: string; children: string }) {
  const store = useStore();
  const add = (): string => {
    store.focus = "Name";
    return drop(model, type, tool);
  };
  return (
    <button
      type="button"
      className={`tool ${look}`}
      title={help}
      onClick={() => store.edit(add)}
      {...dragging(tool)}
    >
      {children}
    </button>
  );
}

function Types({ model, type }: { model: Model; type: Type | undefined }) {
  const store = useStore();
  const create = (isCoupled: boolean): void => {
    Object.assign(store, {
      trail: [{ type: addType(model, isCoupled) }],
      selection: [],
      focus: "Name",
    });
    ++store.framings;
  };
  return (
    <section aria-label="Types">
      <h3>Types</h3>
      {model.allTypes.map((other) => {
        const own = store.problems.filter((problem) =>
          other.file ? problem.file === other.file : isIn(other.fields.span, problem),
        );
        const fits = type?.isCoupled && type.file === "" && !model.contains(other, type);
        return (
          <button
            type="button"
            key={other.file + other.name}
            className={`tool ${other.isCoupled ? "coupled" : "atomic"} ${worstOf(own)}`}
            aria-current={other === type}
            title={`Click to open${fits ? ", or drag onto the diagram to add a component" : ""}`}
            onClick={() => store.open([{ type: other.name }])}
            {...(fits && dragging({ adds: "component", type: other.name }))}
          >
            {other.name}
            <small aria-hidden>{other === model.main ? "main" : other.file && "included"}</small>
          </button>
        );
      })}
      <div className="buttons">
        <Action does={() => create(false)}>+ atomic</Action>
        <Action does={() => create(true)}>+ coupled</Action>
      </div>
    </section>
  );
}

function CoupledTools(scope: Scope) {
  const [query, setQuery] = useState("");
  const found = useStore().blocks.filter(
    ({ name, summary }) =>
      !scope.model.type(name) && `${name} ${summary}`.toLowerCase().includes(query.toLowerCase()),
  );
  return (
    <>
      <section>
        <h3>Drag onto the diagram</h3>
        <Item
          {...scope}
          tool={{ adds: "port", side: "inputs" }}
          look="port"
          help="An input of this type"
        >
          Input port
        </Item>
        <Item
          {...scope}
          tool={{ adds: "port", side: "outputs" }}
          look="port"
          help="An output of this type"
        >
          Output port
        </Item>
        <Item
          {...scope}
          tool={{ adds: "type", isCoupled: false }}
          look="atomic"
          help="A component of a new type"
        >
          New atomic model
        </Item>
        <Item
          {...scope}
          tool={{ adds: "type", isCoupled: true }}
          look="coupled"
          help="A component of a new type"
        >
          New coupled model
        </Item>
      </section>
      <section>
        <h3>Building blocks</h3>
        <input
          type="search"
          aria-label="Find a block"
          placeholder="Find a block"
          value={query}
          onChange={(event) => setQuery(event.target.value)}
        />
        {[...new Set(found.map((block) => block.group))].map((group) => (
          <details key={group} open={query !== ""}>
            <summary>{group}</summary>
            {found
              .filter((block) => block.group === group)
              .map(({ name, summary }) => (
                <Item
                  {...scope}
                  key={name}
                  tool={{ adds: "component", type: name }}
                  look="block"
                  help={summary}
                >
                  {name}
                </Item>
              ))}
          </details>
        ))}
      </section>
    </>
  );
}

const stateTools = [
  ["finite", "Finite state", "It lasts for a time"],
  ["passive", "Passive state", "It lasts until a message ends it"],
  ["transient", "Transient state", "It ends at once"],
  ["cluster", "Cluster", "States that share transitions; drag them into it"],
] as const;

function AtomicTools(scope: Scope) {
  return (
    <section>
      <h3>Drag onto the diagram</h3>
      {stateTools.map(([kind, name, help]) => (
        <Item {...scope} key={kind} tool={{ adds: "state", kind }} look={kind} help={help}>
          {name}
        </Item>
      ))}
    </section>
  );
}

const legends = {
  coupled: [
    ["eic", "External input"],
    ["ic", "Internal"],
    ["eoc", "External output"],
  ],
  atomic: [
    ["internal", "Internal", "from the right side"],
    ["external", "External", "from the top or bottom"],
    ["confluent", "Confluent", "from the right corner"],
  ],
};

function Legend({ isCoupled }: { isCoupled: boolean }) {
  return (
    <section>
      <h3>{isCoupled ? "Couplings: drag a port" : "Transitions: drag a dot"}</h3>
      {legends[isCoupled ? "coupled" : "atomic"].map(([kind, name, whence]) => (
        <div key={kind} className="key">
          <svg className={`wire ${kind}`} width="34" height="10" aria-hidden>
            <path className="line" d="M0 5H34" />
          </svg>
          <span>
            {name} <small>{whence}</small>
          </span>
        </div>
      ))}
    </section>
  );
}

export function Palette({ model, type }: { model: Model; type: Type | undefined }) {
  const Tools = type?.isCoupled ? CoupledTools : AtomicTools;
  return (
    <aside className="palette" aria-label="Palette">
      <Types model={model} type={type} />
      {type?.file === "" && <Tools model={model} type={type} />}
      {type && <Legend isCoupled={type.isCoupled} />}
    </aside>
  );
}
