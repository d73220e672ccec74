import { ReactFlowProvider } from "@xyflow/react";
import { Component, type ReactNode, useEffect, useSyncExternalStore } from "react";
import { convert, formatOfName, isXml } from "../document/formats";
import { declaringUtf8 } from "../document/xml";
import { removeElement } from "../model/remove";
import { type Store, StoreContext, useStore } from "../store";
import { Canvas } from "./canvas";
import { commitField, FileButton } from "./controls";
import { download } from "./files";
import { Inspector } from "./inspector";
import { Palette } from "./palette";
import { ProblemList, TextView } from "./problems";
import { type Runner, RunView, useRunner } from "./run";

function onKey(store: Store, runner: Runner, event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  const isCommand = event.ctrlKey || event.metaKey;
  const key = event.key.toLowerCase();
  const isTyping = target.matches("input, textarea, select");
  // A field undoes its own typing until that is committed.
  const undoesItself = target.matches("[data-draft], .run *");
  const { type, selected } = store;
  if (isCommand && (key === "s" || key === "enter")) {
    commitField();
    if (key === "s") store.save();
    else runner.start();
  } else if (isCommand && (key === "z" || key === "y") && !undoesItself) {
    if (key === "y" || event.shiftKey) store.redo();
    else store.undo();
  } else if (["delete", "backspace"].includes(key) && !isTyping && store.view === "diagram") {
    if (type?.file !== "") return;
    store.edit((model) => {
      for (const element of selected) removeElement(model, type, element);
      return "";
    });
  } else {
    return;
  }
  event.preventDefault();
}

function Toolbar({ runner }: { runner: Runner }) {
  const store = useStore();
  const name = store.file.replace(/.*\//, "");
  const attempt = (action: () => void): void => {
    try {
      action();
    } catch (error) {
      store.complain(error);
    }
  };
  const downloadXml = (): void =>
    attempt(() =>
      download(name.replace(/\.\w+$/, ".xml"), declaringUtf8(convert(store.text, "xml"))),
    );
  const open = (text: string, from: string): void => {
    const format = formatOfName(store.file);
    const fits = isXml(text) ? format === "xml" : formatOfName(from) === format;
    attempt(() => store.replace(fits ? text : convert(text, format)));
  };
  const views = { diagram: "Diagram", text: "Text", run: "Results" } as const;
  return (
    <header>
      <strong title={store.file}>{name}</strong>
      <output className={store.isDirty ? "unsaved" : ""}>
        {store.isDirty ? "Unsaved" : "Saved"}
      </output>
      <button type="button" title="Ctrl+S" onClick={() => store.save()}>
        Save
      </button>
      <button type="button" title="Ctrl+Z" disabled={!store.canUndo} onClick={() => store.undo()}>
        Undo
      </button>
      <button
        type="button"
        title="Ctrl+Shift+Z"
        disabled={!store.canRedo}
        onClick={() => store.redo()}
      >
        Redo
      </button>
      <nav className="tabs">
        {(["diagram", "text", "run"] as const).map((view) => (
          <button
            type="button"
            key={view}
            aria-current={store.view === view}
            disabled={view === "diagram" && !store.model}
            onClick={() => store.update({ view })}
          >
            {views[view]}
          </button>
        ))}
      </nav>
      <FileButton label="Open XML…" accept=".xml,.yaml,.yml,.json" onText={open} />
      <button type="button" onClick={downloadXml}>
        Download XML
      </button>
      <button
        type="button"
        className="primary"
        title="Ctrl+Enter"
        onClick={runner.isRunning ? runner.stop : runner.start}
      >
        {runner.isRunning ? "Stop" : "Run"}
      </button>
    </header>
  );
}

function Notice() {
  const store = useStore();
  if (store.notice === undefined) return null;
  return (
    <div className="notice" role="alert">
      <span>{store.notice.text}</span>
      {store.notice.isConflict && (
        <button
          type="button"
          title="Undo then brings back your version"
          onClick={() => store.load()}
        >
          Load the file on disk
        </button>
      )}
      {store.isDirty && store.notice.cannotSave && (
        <button type="button" onClick={() => download(store.file.replace(/.*\//, ""), store.text)}>
          Download my version
        </button>
      )}
      <button
        type="button"
        aria-label="Dismiss"
        onClick={() => store.update({ notice: undefined })}
      >
        ×
      </button>
    </div>
  );
}

/** A diagram that cannot be drawn must not take the page, and the unsaved text, with it. */
class TextOnFailure extends Component<{ store: Store; children: ReactNode }> {
  state = { hasFailed: false };

  static getDerivedStateFromError() {
    return { hasFailed: true };
  }

  componentDidCatch(error: Error): void {
    this.props.store.update({
      view: "text",
      notice: { text: `The diagram cannot be drawn: ${error.message}` },
    });
  }

  render(): ReactNode {
    return this.state.hasFailed ? null : (
      <ReactFlowProvider>{this.props.children}</ReactFlowProvider>
    );
  }
}

export function App({ store }: { store: Store }) {
  useSyncExternalStore(store.subscribe, () => store.version);
  const runner = useRunner(store);
  useEffect(() => {
    const stop = new AbortController();
    addEventListener("keydown", (event) => onKey(store, runner, event), { signal: stop.signal });
    if (store.isDirty)
      addEventListener("beforeunload", (event) => event.preventDefault(), { signal: stop.signal });
    return () => stop.abort();
  });
  const { model, type, view } = store;
  return (
    <StoreContext value={store}>
      <Toolbar runner={runner} />
      <Notice />
      {view === "run" && <RunView runner={runner} />}
      {view === "text" && (
        <div className="middle">
          <TextView />
          <ProblemList />
        </div>
      )}
      {view === "diagram" && model && (
        <TextOnFailure store={store}>
          <div className="columns">
            <Palette model={model} type={type} />
            <div className="middle">
              {type ? (
                <Canvas model={model} type={type} />
              ) : (
                <p className="hint">Add a type on the left.</p>
              )}
              <ProblemList />
            </div>
            <Inspector model={model} type={type} />
          </div>
        </TextOnFailure>
      )}
    </StoreContext>
  );
}
