import { useEffect, useRef } from "react";
import { locate, type Problem } from "../problems";
import { useStore } from "../store";

const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;

/** What `check` found. Each leads to its element, or else to its place in the text. */
export function ProblemList() {
  const store = useStore();
  const { problems, model } = store;
  const errors = problems.filter(({ severity }) => severity === "error");
  const warnings = problems.filter(({ severity }) => severity !== "error");
  const visit = (problem: Problem): void => {
    const [type, element] = model ? locate(model, problem) : [];
    const selection = element ? [element.id] : [];
    if (store.view === "text" || type === undefined) {
      if (problem.offset !== undefined) store.update({ view: "text", cursor: problem.offset });
    } else if (type === store.type) store.update({ selection });
    else store.open([{ type: type.name }], selection);
  };
  const placeOf = (problem: Problem): string => {
    if (problem.file !== store.file) return `${problem.file}:${problem.line}`;
    const type = model && store.view !== "text" ? locate(model, problem)[0] : undefined;
    return type?.name ?? (problem.line > 0 ? `line ${problem.line}` : "");
  };
  return (
    <section className="problems" aria-label="Problems" aria-busy={!store.isChecked}>
      <h3>
        {counted(errors.length, "error")}, {counted(warnings.length, "warning")}
      </h3>
      {[...errors, ...warnings].map((problem) => (
        <button
          type="button"
          key={`${problem.file}:${problem.line}:${problem.column}:${problem.message}`}
          className={problem.severity}
          onClick={() => visit(problem)}
        >
          <b>{placeOf(problem)}</b> {problem.message}
        </button>
      ))}
    </section>
  );
}

/** The file as it would be saved. */
export function TextView() {
  const store = useStore();
  const area = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    const { cursor, text } = store;
    if (cursor === undefined || area.current === null) return;
    store.cursor = undefined;
    area.current.focus();
    area.current.setSelectionRange(
      cursor,
      cursor + (/^\S*/.exec(text.slice(cursor))?.[0].length ?? 0),
    );
    const part = text.slice(0, cursor).split("\n").length / text.split("\n").length;
    area.current.scrollTop = part * area.current.scrollHeight - area.current.clientHeight / 2;
  });
  return (
    <>
      <textarea
        ref={area}
        className="file-text"
        aria-label="The file's text"
        spellCheck={false}
        wrap="off"
        value={store.text}
        onChange={(event) => store.retype(event.target.value)}
      />
      {store.unreadable && (
        <p className="finding error">
          There is no diagram until this is mended: {store.unreadable}
        </p>
      )}
    </>
  );
}
