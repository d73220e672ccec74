import { compare, type Time } from "../common/time";

/** What cli/detail/explore/tree_page.cpp writes. Parents come first. */
export interface Data {
  exact: boolean;
  only_outputs: boolean;
  nodes: NodeData[];
}

interface End extends Time {
  open: boolean;
}

interface NodeData {
  id: number;
  parent: number | null;
  same_as?: number;
  time: string;
  lower: End;
  upper: End;
  inputs: string;
  outputs: [port: string, value: string][];
  states: [model: string, text: string][];
  end?: string;
  reason?: string;
  /** Some of its children are beyond the page's limit. */
  cut?: true;
  /** The text of an input file. */
  witness?: string;
}

export interface Node extends NodeData {
  above: Node | undefined;
  children: Node[];
  /** The node that has its children: itself, or the one that it goes on as. */
  junction: Node;
  /** The nodes that go on as this one. */
  aliases: Node[];
  /** The number of forks above it. */
  depth: number;
  /** The number of nodes below it. */
  size: number;
  isOpen: boolean;
}

/** An atomic model or an output port. */
export interface Topic {
  name: string;
  kind: "states" | "outputs";
}

export class Tree {
  readonly nodes: Node[] = [];
  readonly starts: Node[] = [];
  readonly topics: Topic[];
  readonly end: Time;

  constructor(data: Data) {
    const byId = new Map<number | null | undefined, Node>();
    for (const given of data.nodes) {
      const above = byId.get(given.parent);
      const node = given as Node;
      const junction = byId.get(given.same_as) ?? node;
      Object.assign(node, { above, junction, children: [], aliases: [], size: 0, isOpen: true });
      if (junction !== node) junction.aliases.push(node);
      (above?.children ?? this.starts).push(node);
      byId.set(node.id, node);
      this.nodes.push(node);
    }
    let end: Time = { text: "0", at: 0 };
    for (const node of this.nodes) {
      const isFork = (node.above?.children ?? this.starts).length > 1;
      node.depth = (node.above?.depth ?? 0) + Number(isFork);
      if (compare(node.upper, end) > 0) end = node.upper;
    }
    this.end = end;
    for (const { above, size } of lastFirst(this.nodes)) if (above) above.size += size + 1;
    this.topics = (["states", "outputs"] as const).flatMap((kind) => {
      const names = new Set(this.nodes.flatMap((node) => node[kind].map(([name]) => name)));
      return [...names].map((name) => ({ name, kind }));
    });
  }

  /** Depth first, without what is collapsed. */
  rows(): Node[] {
    const rows: Node[] = [];
    const waiting = lastFirst(this.starts);
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      rows.push(node);
      if (node.isOpen) for (const child of lastFirst(node.children)) waiting.push(child);
    }
    return rows;
  }

  /**
   * The nodes that can be the latest at a time: they can have happened by then, and a child can be
   * still to come. The inputs that lead to a node are a convex set, so some input does both.
   */
  latestAt(time: Time): Node[] {
    return this.nodes.filter(({ lower, junction }) => {
      const order = compare(lower, time);
      if (order > 0 || (order === 0 && lower.open)) return false;
      if (junction.end !== undefined || junction.cut) return true;
      return junction.children.some((child) => compare(child.upper, time) > 0);
    });
  }
}

function lastFirst(nodes: Node[]): Node[] {
  return [...nodes].reverse();
}

/** Whether the page does not know what follows the node. */
export function isLoose({ junction }: Node): boolean {
  return junction.end === "unexplored" || junction.cut === true;
}

/** What a topic can be after any of these nodes, each value with a node that gives it. */
export function valuesAfter(latest: Node[], { name, kind }: Topic): Map<string, Node> {
  const values = new Map<string, Node>();
  const note = (value: string, node: Node): unknown => values.has(value) || values.set(value, node);
  const seen = new Set<Node>();
  for (const origin of latest) {
    if (origin.end === "failure") {
      note("(failed)", origin);
      continue;
    }
    const waiting = [origin];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      if (seen.has(node)) continue;
      seen.add(node);
      const own = node[kind].filter(([subject]) => subject === name).at(-1);
      if (own || !node.above) note(own ? own[1] : "(none)", origin);
      else for (const before of [...node.above.aliases, node.above]) waiting.push(before);
    }
  }
  return values;
}
