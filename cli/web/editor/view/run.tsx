import { useState } from "react";
import { addressOf, messageOf, type Outcome, server } from "../server";
import { type Store, useStore } from "../store";
import { FileButton } from "./controls";
import { download } from "./files";

const header = "time,port,value\n";
const defaults = { until: "", seed: "", semantics: "parallel", input: header };

export type Runner = ReturnType<typeof useRunner>;

/** Runs the model as it is on the page, saved or not. */
export function useRunner(store: Store) {
  const [settings, setSettings] = useState(defaults);
  const [values, setValues] = useState(new Map<string, string>());
  const [outcome, setOutcome] = useState<Outcome & { number: number; text: string }>();
  const [isRunning, setRunning] = useState(false);
  const start = async (): Promise<void> => {
    store.update({ view: "run" });
    if (isRunning) return;
    setRunning(true);
    const { text } = store;
    const parameters = (store.model?.main?.names("parameters") ?? [])
      .filter((name) => values.get(name))
      .map((name) => `${name}=${values.get(name)}`);
    const input = settings.input.trim() === header.trim() ? "" : settings.input;
    const answer = await server
      .run(text, { ...settings, input, parameters })
      .catch((error): Outcome => ({ error: messageOf(error) }));
    setOutcome({ ...answer, text, number: (outcome?.number ?? 0) + 1 });
    setRunning(false);
  };
  return {
    ...{ settings, values, outcome, isRunning, start },
    stop: () => server.stop().catch((error) => store.complain(error)),
    set: (changes: Partial<typeof defaults>) => setSettings({ ...settings, ...changes }),
    setValue: (name: string, text: string) => setValues(new Map(values).set(name, text)),
  };
}

function Setting(props: {
  label: string;
  value: string;
  usual: string;
  set: (text: string) => void;
}) {
  return (
    <label className="field">
      <span>{props.label}</span>
      <input
        value={props.value}
        placeholder={props.usual}
        onChange={(event) => props.set(event.target.value)}
      />
    </label>
  );
}

function Outputs({ outcome: { outputs, isCut } }: { outcome: Outcome }) {
  if (!outputs) return null;
  return (
    <section aria-label="Outputs">
      <h3>
        {isCut ? "The first outputs" : "Outputs"}
        <button type="button" className="link" onClick={() => download("outputs.csv", outputs)}>
          download
        </button>
      </h3>
      <pre className="listing">{outputs}</pre>
    </section>
  );
}

function Settings({ runner: { settings, values, outcome, set, setValue } }: { runner: Runner }) {
  const { model } = useStore();
  const parameters = model?.main?.fields.rows("parameters") ?? [];
  const inputs = model?.main?.portNames("inputs") ?? [];
  return (
    <aside className="inspector" aria-label="Settings">
      <h2>Run {model?.main?.name}</h2>
      <Setting
        label="Until"
        value={settings.until}
        usual={model?.fields.text("until") || "no limit"}
        set={(until) => set({ until })}
      />
      <Setting label="Seed" value={settings.seed} usual="1" set={(seed) => set({ seed })} />
      <label className="field">
        <span>Semantics</span>
        <select
          value={settings.semantics}
          onChange={(event) => set({ semantics: event.target.value })}
        >
          <option>parallel</option>
          <option>classic</option>
          <option>complete-bags</option>
        </select>
      </label>
      {parameters.length > 0 && <h3>Parameters</h3>}
      {parameters.map((row) => (
        <Setting
          key={row.name}
          label={row.name}
          value={values.get(row.name) ?? ""}
          usual={row.fields("default").text("default")}
          set={(text) => setValue(row.name, text)}
        />
      ))}
      <h3>Input events</h3>
      <textarea
        aria-label="Input events"
        rows={7}
        spellCheck={false}
        value={settings.input}
        onChange={(event) => set({ input: event.target.value })}
      />
      <p className="note">
        {inputs.length > 0
          ? `A line for each, such as 2.5,${inputs[0]},1`
          : "The main type has no inputs."}
      </p>
      <FileButton label="Load events…" accept=".csv,.tsv,.txt" onText={(input) => set({ input })} />
      {outcome && <Outputs outcome={outcome} />}
    </aside>
  );
}

function Results({ outcome }: { outcome: NonNullable<Runner["outcome"]> }) {
  const isStale = useStore().text !== outcome.text;
  const { error, stopped, hasTimeline } = outcome;
  return (
    <>
      {error && <pre className="finding error">{error}</pre>}
      {stopped && (
        <p className="finding warning">
          {stopped} {hasTimeline && "This is the run up to there."}
        </p>
      )}
      {isStale && <p className="finding warning">The model has changed since this run.</p>}
      {hasTimeline && (
        <iframe
          key={outcome.number}
          title="Timeline"
          sandbox="allow-scripts allow-downloads"
          src={addressOf("/timeline")}
        />
      )}
    </>
  );
}

export function RunView({ runner }: { runner: Runner }) {
  const { outcome, isRunning } = runner;
  return (
    <div className="columns run">
      <div className="middle" aria-busy={isRunning}>
        {outcome && !isRunning ? (
          <Results outcome={outcome} />
        ) : (
          <p className="hint">{isRunning ? "Running…" : "Press Run to see the timeline."}</p>
        )}
      </div>
      <Settings runner={runner} />
    </div>
  );
}
