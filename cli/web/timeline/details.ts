import { counted } from "../common/controls";
import { type Child, html } from "../common/dom";
import {
  type Event,
  type Instant,
  type Lane,
  messageText,
  outside,
  type Run,
  stateText,
} from "./run";

const maxRows = 500;
const maxTipEvents = 4;

function lines(texts: string[], limit: number, colour: string): HTMLElement[] {
  const rest = texts.length > limit ? [`and ${texts.length - limit} more`] : [];
  return [...texts.slice(0, limit), ...rest].map((text) => html("div", { class: colour }, text));
}

function received(run: Run, event: Event, prefix: string, limit: number): HTMLElement[] {
  const texts = event.received.map(
    (one) => `${prefix}${messageText(one)} from ${run.senderName(one[2])}`,
  );
  return lines(texts, limit, event.lane.id === outside ? "c2" : "c1");
}

function sent(event: Event, prefix: string, limit: number): HTMLElement[] {
  return lines(
    event.sent.map((one) => prefix + messageText(one)),
    limit,
    "c2",
  );
}

/** One lane's events at one instant. */
export function eventsTip(run: Run, events: Event[]): Child[] {
  const [first] = events;
  if (first === undefined) return [];
  const rest = events.length - maxTipEvents;
  return [
    html("strong", {}, `${first.lane.name} at ${first.step.instant.text}`),
    ...events
      .slice(0, maxTipEvents)
      .flatMap((event) => [
        html("div", { class: "muted" }, `step ${event.step.number}: ${event.kind}`),
        ...sent(event, "sends ", 4),
        ...received(run, event, event.lane.id === outside ? "" : "receives ", 4),
        html("div", {}, stateText(event.state)),
      ]),
    ...(rest > 0 ? [html("div", { class: "muted" }, `and ${rest} more; click for all`)] : []),
  ];
}

/** The state between two events of a lane, either of which may be missing. */
export function stateTip(run: Run, lane: Lane, before?: Event, after?: Event): Child[] {
  const state = before?.state ?? lane.initial;
  if (state === null || lane.id === outside) return [];
  const [from, to] = [before?.step.instant.text ?? "0", (after?.step.instant ?? run.end).text];
  return [
    html("strong", {}, `${lane.name} from ${from} to ${to}`),
    html("div", {}, stateText(state)),
  ];
}

export function instantTable(run: Run, instant: Instant, shows: (lane: Lane) => boolean): Child[] {
  const all = instant.steps.flatMap((step) => step.events);
  const events = all.filter((event) => shows(event.lane)).slice(0, maxRows);
  const rows = events.map((event, index) => {
    const isFirst = events[index - 1]?.step !== event.step;
    const cells: Child[][] = [
      [isFirst ? String(event.step.number) : ""],
      [event.lane.name],
      [event.kind],
      sent(event, "", 50),
      received(run, event, "", 50),
      [stateText(event.state)],
    ];
    return html(
      "tr",
      { class: isFirst ? "first" : "" },
      ...cells.map((cell) => html("td", {}, ...cell)),
    );
  });
  const headings = ["Step", "Model", "Event", "Sends", "Receives", "State afterwards"];
  const head = html("tr", {}, ...headings.map((heading) => html("th", {}, heading)));
  const table = html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows));
  const note = `This instant has ${counted(all.length, "event")}, of which the table lists ${events.length}.`;
  return [
    html("div", { class: "scrolls" }, table),
    ...(events.length < all.length ? [html("p", { class: "note" }, note)] : []),
  ];
}
