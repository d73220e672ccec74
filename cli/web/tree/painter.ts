import type { Frame } from "../common/chart";
import { counted } from "../common/controls";
import type { Node } from "./tree";
import { colourOf, type Phrase, phrases } from "./words";

export const rowHeight = 24;

/** Lines from each node down to its children. Rows out of sight can have theirs in sight. */
export function paintLinks(frame: Frame, rows: Node[], rowOf: Map<Node, number>): void {
  const { pen, x, first, last } = frame;
  const middle = (node: Node): number => frame.top(rowOf.get(node) ?? 0) + rowHeight / 2;
  const parents = new Set(rows.slice(first, last).filter((node) => node.isOpen));
  for (let node = rows[first]?.above; node; node = node.above) parents.add(node);
  pen.use("muted");
  for (const node of parents) {
    const youngest = node.children.at(-1);
    if (youngest && middle(youngest) > 0)
      pen.upright(x(node.lower.at), middle(node), middle(youngest));
  }
  for (const node of rows.slice(first, last)) {
    const y = Math.round(middle(node));
    if (node.above) pen.box(x(node.above.lower.at), y - 1, x(node.lower.at), y);
  }
}

export function paintNode({ pen, x }: Frame, node: Node, top: number): void {
  const y = top + rowHeight / 2;
  const [left, right] = [x(node.lower.at), x(node.upper.at)];
  const colour = colourOf(node);
  pen.use(colour).box(left, y - 2.5, right, y + 2.5);
  for (const { at, open } of [node.lower, node.upper]) {
    pen.use(colour).dot(x(at), y, 5);
    if (open) pen.use("paper").dot(x(at), y, 3.2);
  }

  const hidden: Phrase[] =
    node.isOpen || node.size === 0 ? [] : [[`+ ${counted(node.size, "node")}`, "c0"]];
  const words = [...hidden, ...phrases(node, 3)];
  const gap = 10;
  const needed = words.reduce((sum, [text]) => sum + pen.measure(text.slice(0, 200)) + gap, 0);
  const [before, after] = [pen.clamp(left) - gap, pen.width - pen.clamp(right) - gap];
  let [at, end] = [Math.max(4, right + gap), pen.width];
  // Words go after the bar, or else over the line that leads to it, or else over the bar itself.
  if (after < needed && Math.max(before, after) < Math.min(needed, pen.width / 4)) {
    at = Math.max(0, left) + 2 * gap;
    end = Math.min(at + needed, pen.clamp(right) - gap);
  } else if (after < Math.min(needed, pen.width / 3) && before > after) {
    end = Math.min(before, pen.width);
    at = Math.max(4, end - needed);
  }
  if (at < right && words.length > 0) pen.use("paper").box(at - 4, y - 8, end - 4, y + 8);
  for (const [text, hue] of words) at += pen.use(hue).write(text, at, y, end - at - 4) + gap;
}
