import { type Range, roundTicks, type Scale, type Tick } from "../common/chart";
import type { Run, Step } from "./run";

/** The first index whose item is not before `at`. */
export function search<Item>(items: Item[], place: (item: Item) => number, at: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (place(items[middle] as Item) < at) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A way to lay the run out from left to right. */
export interface Axis {
  name: string;
  domain: Range;
  place(step: Step): number;
  /** How far an instant reaches beyond the places of its steps. */
  reach: number;
  ticks(x: Scale): Tick[];
}

export function timeAxis(run: Run): Axis {
  return {
    name: "Time",
    domain: [run.start, run.end.at],
    place: (step) => step.instant.at,
    reach: 0,
    ticks: roundTicks,
  };
}

/** Gives every step the same width, however little time it takes. */
export function stepAxis(run: Run): Axis {
  const ticks = (x: Scale): Tick[] => {
    const [from = 0, to = 0] = x.domain();
    const width = x(1) - x(0);
    const all: Tick[] = [];
    let free = from;
    const stride = Math.max(1, Math.floor(4 / width));
    for (let column = Math.max(0, Math.ceil(from)); column <= to; column += stride) {
      const step = run.steps[column];
      if (step === undefined) break;
      const number = String(step.number);
      if (width > 8 + 7 * number.length) all.push({ at: column, label: number, look: "step" });
      const { text, steps } = step.instant;
      const at = Math.max(from, (steps[0]?.column ?? 0) - 0.5);
      if (at < free) continue;
      const label = text.length > 24 ? `${text.slice(0, 23)}…` : text;
      all.push({ at, label, look: "instant" });
      free = at + (16 + 7.5 * label.length) / width;
    }
    return all;
  };
  const domain: Range = [-1.5, run.steps.length + 0.5];
  return { name: "Steps", domain, place: (step) => step.column, reach: 0.5, ticks };
}
