import type { Colour } from "../common/pen";
import type { Node } from "./tree";

export type Phrase = [text: string, colour: Colour];

export function colourOf({ end, inputs, outputs }: Node): Colour {
  if (end === "failure") return "bad";
  if (inputs !== "") return outputs.length > 0 ? "c4" : "c1";
  return outputs.length > 0 ? "c2" : end === "until" ? "muted" : "c0";
}

/** What happens at a node, with at most so many states. */
export function phrases(node: Node, maxStates: number): Phrase[] {
  const { inputs, outputs, states, same_as, end, reason, cut } = node;
  const all: Phrase[] = [];
  if (inputs !== "") all.push([`in: ${inputs}`, "c1"]);
  if (outputs.length > 0) {
    all.push([`out: ${outputs.map((one) => one.filter(Boolean).join("=")).join(", ")}`, "c2"]);
  }
  if (end !== undefined) {
    const isBad = end === "failure" || end === "unexplored";
    all.push([`(${end}${reason ? `: ${reason}` : ""})`, isBad ? "bad" : "muted"]);
  }
  if (same_as !== undefined) all.push([`goes on as #${same_as}`, "c4"]);
  if (cut) all.push(["(more is not shown)", "bad"]);
  for (const state of states.slice(0, maxStates)) all.push([state.join(" "), "ink"]);
  if (states.length > maxStates) all.push([`and ${states.length - maxStates} more`, "muted"]);
  return all;
}
