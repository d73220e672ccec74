// The editor's state. The file's text is the only truth: each edit gives a new text, which is read
// again, and undoing goes back to an earlier one.
import { createContext, useContext } from "react";
import { convert, formatOfName, isXml, readDocument } from "./document/formats";
import type { ModelDocument } from "./document/tree";
import { declaringUtf8 } from "./document/xml";
import { newModel } from "./model/add";
import {
  type Block,
  type Element,
  Model,
  type Surroundings,
  type Type,
  typesOf,
} from "./model/model";
import { carried, type Problem, placed } from "./problems";
import { type Checked, Conflict, messageOf, server } from "./server";

/** A step of the way down from a type through its components. */
export interface Crumb {
  component?: string;
  type: string;
}

interface Moment {
  text: string;
  trail: Crumb[];
  selection: string[];
}

const longestHistory = 500;

export class Store {
  text = "";
  model: Model | undefined;
  /** Why there is no model. */
  unreadable = "";
  trail: Crumb[] = [];
  selection: string[] = [];
  view: "diagram" | "text" | "run" = "diagram";
  problems: Problem[] = [];
  isChecked = false;
  notice: { text: string; isConflict?: boolean; cannotSave?: boolean } | undefined;
  /** The label of a field that should take the focus. */
  focus = "";
  /** Where the Text view should put its cursor. */
  cursor: number | undefined;
  /** Counts the times that the diagram should be brought into view. */
  framings = 0;
  version = 0;

  private document: ModelDocument | undefined;
  private surroundings: Surroundings;
  private described = JSON.stringify([[], []]);
  private saved: { text: string; revision: string } = { text: "", revision: "" };
  private saving = Promise.resolve();
  private readonly past: Moment[] = [];
  private readonly future: Moment[] = [];
  private lastTyped = 0;
  private isChecking = false;
  private readonly listeners = new Set<() => void>();

  constructor(
    readonly file: string,
    readonly blocks: Block[],
  ) {
    this.surroundings = { blocks, ports: [], included: [] };
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  update(changes: Partial<Store> = {}): void {
    Object.assign(this, changes);
    ++this.version;
    for (const listener of this.listeners) listener();
  }

  complain(error: unknown, cannotSave = false): void {
    const isConflict = error instanceof Conflict;
    this.update({ notice: { text: messageOf(error), isConflict, cannotSave } });
  }

  get crumbs(): Crumb[] {
    const lost = this.trail.findIndex((crumb) => !this.model?.type(crumb.type));
    const kept = lost < 0 ? this.trail : this.trail.slice(0, lost);
    const first = this.model?.main ?? this.model?.types[0];
    return kept.length > 0 || first === undefined ? kept : [{ type: first.name }];
  }

  /** The type that is open. */
  get type(): Type | undefined {
    return this.model?.type(this.crumbs.at(-1)?.type ?? "");
  }

  get selected(): Element[] {
    return this.type?.elements.filter(({ id }) => this.selection.includes(id)) ?? [];
  }

  get isDirty(): boolean {
    return this.text !== this.saved.text;
  }
  get canUndo(): boolean {
    return this.past.length > 0;
  }
  get canRedo(): boolean {
    return this.future.length > 0;
  }

  open(trail: Crumb[], selection: string[] = []): void {
    this.update({ trail, selection, view: "diagram", framings: this.framings + 1 });
  }

  /** Changes the tree as one step. What `change` returns, if anything, is then selected. */
  edit(change: (model: Model) => unknown): void {
    const before = this.moment();
    if (this.model === undefined || this.document === undefined) return;
    try {
      const id = change(this.model);
      const text = this.document.print();
      if (typeof id === "string") this.selection = [id];
      this.advance(text, before);
    } catch (error) {
      this.restore(before);
      this.update({ focus: "" });
      this.complain(error);
    }
  }

  /** Keystrokes in quick succession are one step. */
  retype(text: string): void {
    const goesOn = Date.now() - this.lastTyped < 1000;
    if (goesOn) this.show(text);
    else this.advance(text);
    this.lastTyped = Date.now();
  }

  replace(text: string): void {
    this.advance(text);
    this.update({ trail: [], selection: [], framings: this.framings + 1 });
  }

  undo(): void {
    this.travel(this.past, this.future);
  }
  redo(): void {
    this.travel(this.future, this.past);
  }

  /** Takes the file as it is on disk. What the page had can be had back by undoing. */
  async load(): Promise<void> {
    const isFirst = this.version === 0;
    try {
      this.saved = await server.read();
      const { text } = this.saved;
      const format = formatOfName(this.file);
      const isEmpty = /^(\s*#.*)?$/.test(text.replace(/^\s*#.*\n|^\s+/gm, ""));
      const fresh = (text.trimEnd() && `${text.trimEnd()}\n`) + newModel;
      const first = !isEmpty ? text : format === "yaml" ? fresh : convert(fresh, format);
      if (isFirst) this.show(first);
      else this.advance(first);
    } catch (error) {
      this.complain(error);
    }
  }

  save(): void {
    const { text } = this;
    // Each save needs the revision that the one before it gives.
    this.saving = this.saving.then(async () => {
      try {
        const stored = isXml(text) ? declaringUtf8(text) : text;
        const { revision, remark } = await server.save(stored, this.saved.revision);
        this.saved = { text, revision };
        this.update({ notice: remark ? { text: remark } : undefined });
      } catch (error) {
        this.complain(error, true);
      }
    });
  }

  private moment(): Moment {
    return { text: this.text, trail: this.crumbs, selection: this.selection };
  }

  private advance(text: string, before = this.moment()): void {
    if (text !== before.text) {
      this.past.push(before);
      this.past.splice(0, this.past.length - longestHistory);
      this.future.length = 0;
    }
    this.notice = undefined;
    this.lastTyped = 0;
    this.show(text);
  }

  private travel(from: Moment[], to: Moment[]): void {
    const moment = from.pop();
    if (moment === undefined) return;
    const { type } = this;
    to.push(this.moment());
    this.lastTyped = 0;
    this.notice = undefined;
    this.restore(moment);
    if (this.type?.name !== type?.name) this.update({ framings: this.framings + 1 });
  }

  private restore({ text, trail, selection }: Moment): void {
    Object.assign(this, { trail, selection });
    this.show(text);
  }

  private show(text: string): void {
    this.isChecked &&= text === this.text;
    this.problems = carried(this.problems, this.text, text);
    this.text = text;
    try {
      this.document = readDocument(text);
      this.update({ model: new Model(this.document.root, this.surroundings), unreadable: "" });
    } catch (error) {
      this.document = undefined;
      this.update({ model: undefined, unreadable: messageOf(error), view: "text" });
    }
    void this.check();
  }

  /** One at a time, and of the latest text only. */
  private async check(): Promise<void> {
    if (this.isChecking) return;
    this.isChecking = true;
    try {
      while (!this.isChecked) {
        await new Promise((resume) => setTimeout(resume, 150));
        const { text } = this;
        const checked = await server.check(text);
        if (text === this.text) this.take(checked);
      }
    } catch (error) {
      this.complain(error, true);
    }
    this.isChecking = false;
  }

  private take({ stopped, findings = [], included = [], ports = [] }: Checked): void {
    const { file, blocks, document } = this;
    const described = JSON.stringify([included, ports]);
    if (stopped !== undefined) {
      const message = `The check did not finish. ${stopped}`;
      findings.push({ severity: "warning", file, line: 0, column: 0, message });
    } else if (described !== this.described) {
      // A new model is laid out anew, so it is made only when need be.
      this.described = described;
      this.surroundings = { blocks, ports, included: included.flatMap(typesIn) };
      this.model = document && new Model(document.root, this.surroundings);
    }
    this.update({ isChecked: true, problems: placed(findings, this.text, file) });
  }
}

function typesIn({ name, text }: { name: string; text: string }): Type[] {
  try {
    return typesOf(readDocument(text).root, name);
  } catch {
    return []; // The check says what is wrong with it.
  }
}

export const StoreContext = createContext<Store | undefined>(undefined);
export const useStore = (): Store => useContext(StoreContext) as Store;
