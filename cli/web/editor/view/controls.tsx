// The parts of forms. Each change is one step of the history.
import { type ReactNode, useLayoutEffect, useRef, useState } from "react";
import type { Span } from "../document/tree";
import type { Fields, Row } from "../model/fields";
import { isIn, worstOf } from "../problems";
import { useStore } from "../store";
import { textOf } from "./files";

/** A field takes effect when it loses the focus. */
export const commitField = (): void => document.querySelector<HTMLElement>("[data-draft]")?.blur();

function useMarks(span: Span | undefined, help = "") {
  const problems = useStore().problems.filter((problem) => isIn(span, problem));
  const title = problems.map((problem) => problem.message).join("\n") || help;
  return { className: worstOf(problems), title, "aria-invalid": worstOf(problems) === "error" };
}

interface InputProps {
  label: string;
  value: string;
  /** Changes the tree, as for Store.edit. */
  onChange: (text: string) => unknown;
  span?: Span | undefined;
  placeholder?: string | undefined;
  help?: string | undefined;
  /** Makes it a choice. The empty one is shown as the placeholder. */
  options?: string[] | undefined;
  list?: string | undefined;
}

export function Input(props: InputProps) {
  const { label, value, onChange, placeholder, options, list } = props;
  const store = useStore();
  const marks = useMarks(props.span, props.help);
  const [draft, setDraft] = useState<string>();
  const element = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (store.focus !== label) return;
    store.focus = "";
    element.current?.focus();
    element.current?.select();
  });
  const commit = (text: string | undefined): void => {
    setDraft(undefined);
    if (text !== undefined && text !== value) store.edit(() => onChange(text));
  };
  if (options !== undefined) {
    return (
      <select
        aria-label={label}
        value={value}
        onChange={(event) => commit(event.target.value)}
        {...marks}
      >
        {[...new Set([...(placeholder ? [""] : []), ...options, value])].map((option) => (
          <option key={option} value={option}>
            {option || placeholder}
          </option>
        ))}
      </select>
    );
  }
  return (
    <input
      ref={element}
      aria-label={label}
      value={draft ?? value}
      data-draft={draft}
      placeholder={placeholder}
      list={list}
      spellCheck={false}
      autoComplete="off"
      onChange={(event) => setDraft(event.target.value)}
      onBlur={() => commit(draft?.trim())}
      onKeyDown={({ key }) => {
        if (key === "Enter") commit(draft?.trim());
        if (key === "Escape") setDraft(undefined);
      }}
      {...marks}
    />
  );
}

/** The props of an input for one key of a mapping. */
export function bound(fields: Fields, key: string) {
  const entry = fields.entry(key);
  return {
    value: fields.text(key),
    span: entry?.value.span ?? entry?.span,
    onChange: (text: string): void => fields.setText(key, text),
  };
}

export function Field(props: InputProps) {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: Input is the control.
    <label className="field" title={props.help}>
      <span>{props.label}</span>
      <Input {...props} />
    </label>
  );
}

interface ActionProps {
  /** Changes the tree, as for Store.edit. */
  does: () => unknown;
  children: ReactNode;
  label?: string;
  disabled?: boolean;
}

export function Action({ does, children, label, disabled }: ActionProps) {
  const store = useStore();
  return (
    <button
      type="button"
      className={label && "icon"}
      aria-label={label}
      title={label}
      disabled={disabled}
      onClick={() => store.edit(does)}
    >
      {children}
    </button>
  );
}

export interface Column {
  /** The key in the row's value. */
  key: string;
  placeholder?: string;
  list?: string;
  /** It is shown only if it has a value, or on request. */
  isRare?: boolean;
}

interface TableProps {
  title: string;
  /** What a row is, for the labels. */
  noun: string;
  rows: Row[];
  /** The key that a value which is no mapping stands for. */
  sole: string;
  columns: Column[];
  add: (() => void) | undefined;
  /** What to say if nothing can be added. */
  instead?: string;
  names?: string[];
  rename?: (row: Row, name: string) => void;
  remove?: (row: Row) => void;
}

export function Table({ title, noun, rows, sole, columns, add, names, ...props }: TableProps) {
  const store = useStore();
  const { rename = (row, name) => row.rename(name), remove = (row) => row.remove() } = props;
  const [showsAll, setShowsAll] = useState(false);
  const append = (): void => {
    add?.();
    store.focus = `${noun} ${rows.length + 1}${names ? ` ${sole}` : ""}`;
  };
  return (
    <section>
      <h3>
        {title}
        {rows.length > 0 && columns.some((column) => column.isRare) && (
          <button
            type="button"
            className="link"
            aria-label={`More of each ${noun}`}
            onClick={() => setShowsAll(!showsAll)}
          >
            {showsAll ? "less" : "more"}
          </button>
        )}
        {add ? (
          <Action label={`Add ${noun}`} does={append}>
            +
          </Action>
        ) : (
          <small>{props.instead}</small>
        )}
      </h3>
      {rows.map((row, i) => {
        const label = `${noun} ${i + 1}`;
        const start = row.entry.span?.[0];
        const nameSpan =
          start === undefined ? undefined : ([start, start + row.name.length - 1] as const);
        return (
          <div className="row" key={label}>
            <Input
              label={label}
              value={row.name}
              span={nameSpan}
              options={names}
              onChange={(name) => rename(row, name)}
            />
            {columns.map(({ key, isRare, ...column }) => {
              const input = (
                <Input
                  key={key}
                  label={`${label} ${key}`}
                  {...column}
                  {...bound(row.fields(sole), key)}
                />
              );
              if (!isRare) return input;
              if (!showsAll && row.fields(sole).text(key) === "") return null;
              return (
                <div key={key} className="more">
                  <span>{key}</span>
                  {input}
                </div>
              );
            })}
            <Action label={`Delete ${label}`} does={() => remove(row)}>
              ×
            </Action>
          </div>
        );
      })}
    </section>
  );
}

interface FileButtonProps {
  label: string;
  accept: string;
  onText: (text: string, name: string) => void;
}

export function FileButton({ label, accept, onText }: FileButtonProps) {
  const store = useStore();
  const chooser = useRef<HTMLInputElement>(null);
  const take = async (input: HTMLInputElement): Promise<void> => {
    const [file] = input.files ?? [];
    try {
      if (file !== undefined) onText(await textOf(file), file.name);
    } catch (error) {
      store.complain(error);
    }
    input.value = "";
  };
  return (
    <>
      <button type="button" onClick={() => chooser.current?.click()}>
        {label}
      </button>
      <input
        ref={chooser}
        type="file"
        accept={accept}
        hidden
        onChange={(event) => take(event.target)}
      />
    </>
  );
}
