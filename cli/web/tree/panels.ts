import { counted } from "../common/controls";
import { button, type Child, html } from "../common/dom";
import { isLoose, type Node, type Topic, valuesAfter } from "./tree";
import { phrases } from "./words";

const maxTopics = 20;
const maxValues = 100;

export function nodeLines(node: Node, maxStates: number): Child[] {
  return [
    html("strong", {}, `#${node.id} at ${node.time}`),
    ...phrases(node, maxStates).map(([text, colour]) =>
      html("div", { style: `color: var(--${colour})` }, text),
    ),
  ];
}

export function witnessLink({ id }: Node, witness: string, label: string): HTMLElement {
  const href = `data:text/csv;charset=utf-8,${encodeURIComponent(witness)}`;
  const title = `Download an input that leads to #${id}`;
  return html("a", { href, download: `witness-${id}.csv`, title }, label);
}

export function nodePanel(node: Node, goTo: (node: Node) => void): Child[] {
  const { witness, junction } = node;
  const parts = nodeLines(node, 200);
  if (junction !== node) parts.push(button(`Go to #${junction.id}`, () => goTo(junction)));
  if (witness === undefined) return parts;
  const parameters = witness.startsWith("#") ? " and the parameters that it names" : "";
  return [
    ...parts,
    html("pre", {}, witness),
    witnessLink(node, witness, "Download this witness"),
    html(
      "p",
      { class: "note" },
      `Replay it with the same options${parameters}:`,
      html("br"),
      html("code", {}, "exadevs run MODEL"),
      html("br"),
      html("code", {}, `--input witness-${node.id}.csv`),
    ),
  ];
}

/** The values that the topics can have after one of the `latest` nodes. */
export function possibilities(
  latest: Node[],
  topics: Topic[],
  goTo: (node: Node) => void,
): Child[] {
  const isOpenEnded = latest.some(isLoose);
  const note = (text: string): HTMLElement => html("p", { class: "note" }, text);
  const parts: Child[] = topics.slice(0, maxTopics).map((topic) => {
    const values = [...valuesAfter(latest, topic)];
    const verdict = values.length === 1 && !isOpenEnded ? "always" : "possibly";
    const about = topic.kind === "outputs" ? `latest output, ${verdict}` : verdict;
    return html(
      "section",
      { class: topic.kind },
      html("strong", {}, topic.name),
      html("span", { class: "muted" }, ` ${about}`),
      ...values.slice(0, maxValues).map(([value, node]) =>
        button(value || "(empty)", () => goTo(node), {
          class: "value",
          title: `As after #${node.id}`,
        }),
      ),
      values.length > maxValues ? note(`and ${values.length - maxValues} more`) : "",
    );
  });
  if (topics.length > maxTopics)
    parts.push(note(`and ${counted(topics.length - maxTopics, "other")}; filter for them`));
  if (isOpenEnded)
    parts.unshift(
      note("The tree stops short of this time on some ways, so this list is not sure."),
    );
  return parts;
}
