import type { Time } from "../common/time";

/** A text, or the fields of a `show` function. */
export type State = string | [name: string, value: string][];
type Sent = [port: string, value: string];
type Received = [port: string, value: string, sender: number];

/** What cli/detail/trace/timeline.cpp writes. */
export interface Data {
  models: [id: number, path: string, initial: State | null, isCollector: boolean][];
  instants: [text: string, at: number, events: EventData[]][];
  from_start: boolean;
  end: Time;
}
type EventData = [step: number, model: number, kind: number, State, Sent[], Received[]];

/** The top model, as a sender and as a receiver. */
export const outside = -1;
const kinds = ["internal", "external", "confluent", "output"];

export interface Instant extends Time {
  steps: Step[];
}

export interface Step {
  instant: Instant;
  number: number;
  /** Its place among all steps of the page. */
  column: number;
  events: Event[];
}

/** A transition, or an output of the top model. */
export interface Event {
  step: Step;
  lane: Lane;
  kind: string;
  state: State;
  sent: Sent[];
  received: Received[];
}

export interface Lane {
  id: number;
  name: string;
  initial: State | null;
  isCollector: boolean;
  events: Event[];
}

export class Run {
  readonly instants: Instant[] = [];
  readonly steps: Step[] = [];
  readonly lanes: Lane[];
  readonly start: number;
  readonly end: Time;
  private readonly models = new Map<number, Lane>();

  constructor(data: Data) {
    const top: Data["models"][0] = [outside, "(outputs)", null, false];
    for (const [id, name, initial, isCollector] of [...data.models, top]) {
      this.models.set(id, { id, name, initial, isCollector, events: [] });
    }
    for (const [text, at, events] of data.instants) {
      const instant: Instant = { text, at, steps: [] };
      this.instants.push(instant);
      for (const event of events) this.add(instant, event);
    }
    this.lanes = [...this.models.values()].filter(
      (lane) => lane.initial !== null || lane.events.length > 0,
    );
    this.start = data.from_start ? 0 : (this.instants[0]?.at ?? 0);
    this.end = data.end;
  }

  senderName(id: number): string {
    return id === outside ? "outside" : (this.models.get(id)?.name ?? "");
  }

  private add(instant: Instant, [number, model, kind, state, sent, received]: EventData): void {
    let step = instant.steps.at(-1);
    if (step?.number !== number) {
      step = { instant, number, column: this.steps.length, events: [] };
      instant.steps.push(step);
      this.steps.push(step);
    }
    const lane = this.models.get(model);
    if (lane === undefined) throw new Error(`The page has no model ${model}.`);
    const event = { step, lane, kind: kinds[kind] ?? "", state, sent, received };
    step.events.push(event);
    lane.events.push(event);
  }
}

export function stateText(state: State): string {
  return typeof state === "string" ? state : state.map((field) => field.join(": ")).join(", ");
}

export function messageText([port, value]: Sent | Received): string {
  return value === "" || value === "{}" ? port : `${port}=${value}`;
}
