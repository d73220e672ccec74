// What `check` found, placed in the text and on the elements of the model.
import type { Span } from "./document/tree";
import type { Element, Model, Type } from "./model/model";
import type { Finding } from "./server";

export interface Problem extends Finding {
  /** Nothing if it is in another file. */
  offset?: number | undefined;
}

export function placed(findings: Finding[], text: string, file: string): Problem[] {
  const lines = text.split("\n");
  return findings.map((finding) => {
    if (finding.file !== file || finding.line === 0) return finding;
    const before = lines.slice(0, finding.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
    // The program's columns count whole characters.
    const start = [...(lines[finding.line - 1] ?? "")].slice(0, Math.max(0, finding.column - 1));
    return { ...finding, offset: before + start.join("").length };
  });
}

/** Until the next check, problems move with their text, and go if it has changed. */
export function carried(problems: Problem[], old: string, text: string): Problem[] {
  const shorter = Math.min(old.length, text.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && old[head] === text[head]) ++head;
  while (head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) ++tail;
  return problems.flatMap((problem) => {
    if (problem.offset === undefined || problem.offset < head) return [problem];
    const offset = problem.offset + text.length - old.length;
    return problem.offset < old.length - tail ? [] : [{ ...problem, offset }];
  });
}

export const isIn = (span: Span | undefined, { offset }: Problem): boolean =>
  span !== undefined && offset !== undefined && span[0] <= offset && offset <= span[1];

/** The type that a problem is in, and the smallest of its elements around it. */
export function locate(model: Model, problem: Problem): [Type?, Element?] {
  const type = model.types.find(({ fields }) => isIn(fields.span, problem));
  const size = ({ span }: Element): number => (span ? span[1] - span[0] : 0);
  const around = type?.elements.filter(({ span }) => isIn(span, problem)) ?? [];
  return [type, around.sort((a, b) => size(a) - size(b))[0]];
}

export function worstOf(problems: Problem[]): "error" | "warning" | "" {
  return problems.some(({ severity }) => severity === "error")
    ? "error"
    : (problems[0]?.severity ?? "");
}
