// A value as one line of text, which is how a field shows it and how XML holds it.
import { list, scalar, type Tree } from "./tree";

/** The characters that are outside all quotes and brackets, with the others blanked out. */
export function outerLevel(text: string): string {
  let depth = 0;
  let inQuotes = false;
  return text.replace(/[\s\S]/g, (c, at: number) => {
    if (c === "'" && (inQuotes || !/[\w\u0080-\uffff]/.test(text[at - 1] ?? " "))) {
      inQuotes = !inQuotes;
      return "'";
    }
    if (inQuotes) return "\0";
    if (c === "[" || c === "(") return depth++ === 0 ? c : "\0";
    if (c === "]" || c === ")") return --depth === 0 ? c : "\0";
    return depth === 0 ? c : "\0";
  });
}

/** The items of "[a, b]", or nothing if the text is not one list. */
function splitList(text: string): string[] | undefined {
  if (!/^\[[\0']*\]$/.test(outerLevel(text))) return undefined;
  const inside = text.slice(1, -1);
  if (inside.trim() === "") return [];
  let at = 0;
  return outerLevel(inside)
    .split(",")
    .map((part) => {
      at += part.length + 1;
      return inside.slice(at - part.length - 1, at - 1).trim();
    });
}

export function valueFrom(text: string): Tree {
  const items = splitList(text);
  return items === undefined ? scalar(text) : list(items.map(valueFrom));
}

function itemText(item: Tree, isDomain: boolean): string {
  const text = valueText(item);
  if (item.kind !== "scalar" || /^'.*'$/s.test(text)) return text;
  // In a domain, the file's own quotes make a text of "1".
  const isText = isDomain && item.isQuoted && /^([^\p{L}_][^/]*|true|false)$/u.test(text);
  return isText || splitList(`[${text}]`)?.[0] !== text ? `'${text}'` : text;
}

export function valueText(tree: Tree | undefined, isDomain = false): string {
  if (tree === undefined) return "";
  if (tree.kind === "scalar") return tree.text ?? "";
  if (tree.kind === "list") return `[${tree.items.map((i) => itemText(i, isDomain)).join(", ")}]`;
  return `{${tree.entries.map(({ key, value }) => `${key}: ${valueText(value)}`).join(", ")}}`;
}

export interface CouplingParts {
  from: string;
  to: string;
  after: string;
  if: string;
}

/** Nothing if the text has no arrow. */
export function splitCoupling(text: string): CouplingParts | undefined {
  const outer = outerLevel(text);
  const arrow = outer.indexOf("->");
  if (arrow < 0) return undefined;
  const from = text.slice(0, arrow);
  const length = /^\s*(?:\s+(?=[.[])|\.\s*|\S)*/.exec(outer.slice(arrow + 2))?.[0].length ?? 0;
  const to = text.slice(arrow + 2, arrow + 2 + length).trim();
  const rest = text.slice(arrow + 2 + length);
  const delay = /^\s*after\b/.exec(rest)?.[0].length ?? 0;
  if (delay === 0 && !/^\s*(if\b|$)/.test(rest))
    return { from: from.trim(), to: (to + rest).trim(), after: "", if: "" };
  // An "if" that follows an operand begins the condition; any other is the function.
  const tail = rest.slice(delay);
  const keyword = delay === 0 ? /^\s*if\b/ : /(?<=[\w')\]\u0080-\uffff]\s*)\bif\b/;
  const found = keyword.exec(outerLevel(tail));
  return {
    from: from.trim(),
    to,
    after: tail.slice(0, found?.index).trim(),
    if: found === null ? "" : tail.slice(found.index + found[0].length).trim(),
  };
}

export function joinCoupling(parts: CouplingParts): string {
  const after = parts.after && ` after ${parts.after}`;
  return `${parts.from} -> ${parts.to}${after}${parts.if && ` if ${parts.if}`}`;
}

/** The name and the size in "cell[n]". */
export function splitArray(key: string): [string, string] {
  const [, name = key, size = ""] = /^(.*?)\s*\[(.*)\]\s*$/s.exec(key) ?? [];
  return [name, size];
}

export const joinArray = (name: string, size: string): string => (size ? `${name}[${size}]` : name);
