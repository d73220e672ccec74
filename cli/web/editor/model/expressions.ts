// Finds a name in the expressions of a type, to rename it.
import type { Tree } from "../document/tree";
import { joinArray, valueText } from "../document/values";
import { type Fields, retext } from "./fields";
import { changeCoupling, endText, type Model, type Type } from "./model";

/** Changes an expression, in which the `hidden` names mean something else. */
export type Rewrite = (text: string, hidden: string[]) => string;

const word = String.raw`[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*`;
// A text, a number with its unit, or a word with the bracket that makes it a call.
const token = new RegExp(
  String.raw`'[^']*'|\d[\d.]*(?:[eE][-+]?\d+)?(?:\s*(?!(?:and|or|if)\b)${word})?|(${word})(\s*\()?`,
  "g",
);

export const isName = (text: string): boolean =>
  new RegExp(`^${word}$`).test(text) && !/^(and|or|not|if|true|false|inf)$/.test(text);

export function renaming(old: string, name: string, isCall = false): Rewrite {
  return (text, hidden) =>
    text.replace(token, (whole, found?: string, call = "") =>
      found === old && isCall === (call !== "") && (isCall || !hidden.includes(old))
        ? name + call
        : whole,
    );
}

/** Follows a state's name where it is compared with `state`. */
export function renamingState(old: string, name: string): Rewrite {
  const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;
  return (text) =>
    text.replace(/(?:'[^']*')+/g, (whole, at: number) => {
      const isCompared =
        /\bstate\s*[=!]=\s*$/.test(text.slice(0, at)) ||
        /^\s*[=!]=\s*state\b/.test(text.slice(at + whole.length));
      return isCompared && whole === quoted(old) ? quoted(name) : whole;
    });
}

export const functionName = (signature: string): string => signature.replace(/\s*\(.*/s, "");

export function rewriteFunctions(owner: Fields, rewrite: Rewrite): void {
  for (const { name, entry } of owner.rows("functions")) {
    const own = name.match(new RegExp(word, "g"))?.slice(1) ?? [];
    retext(entry.value, (text) => rewrite(text, own));
  }
}

export function rewriteType(model: Model, type: Type, rewrite: Rewrite): void {
  const visit = (tree: Tree | undefined, hidden: string[] = []): void => {
    if (tree?.kind === "mapping") for (const { value } of tree.entries) visit(value, hidden);
    else if (tree?.kind === "list") for (const item of tree.items) visit(item, hidden);
    else retext(tree, (text) => rewrite(text, hidden));
  };
  for (const row of type.fields.rows("parameters")) visit(row.fields("default").get("default"));
  for (const row of type.fields.rows("variables")) visit(row.fields("initial").get("initial"));
  rewriteFunctions(type.fields, rewrite);
  visit(type.fields.get("report"));
  for (const { fields } of [type, ...type.states]) {
    for (const key of ["lasts", "invariant", "entry"]) visit(fields.get(key));
  }
  for (const { fields, trigger } of type.rules) {
    const hidden = trigger === "internal" ? [] : ["value", "elapsed", "remaining"];
    for (const key of ["if", "send", "halt", "do"]) visit(fields.get(key), hidden);
  }

  for (const { row, name, size, fields, type: typeName } of type.components) {
    if (rewrite(size, []) !== size) row.entry.key = joinArray(name, rewrite(size, []));
    for (const { key, value } of fields.entries) {
      const parameter = model.block(typeName)?.parameters.find(({ name }) => name === key);
      // No expression has a dot before a letter, as the name of a file does.
      const isFileName = parameter !== undefined && /^[^'(]*\.[a-z]/i.test(valueText(value));
      if (key === "type" || parameter?.isFixed || isFileName) continue;
      // An Equation's function sees its inputs.
      const operands = typeName === "Equation" && key === "function" ? fields.items("inputs") : [];
      visit(value, [...(parameter?.arguments ?? []), ...operands.map((item) => valueText(item))]);
    }
  }
  for (const coupling of type.couplings) {
    const { from, to, parts } = coupling;
    changeCoupling(coupling, {
      from: endText({ ...from, subscript: rewrite(from.subscript, []) }),
      to: endText({ ...to, subscript: rewrite(to.subscript, []) }),
      after: rewrite(parts.after, []),
      if: rewrite(parts.if, []),
    });
  }
}
