import { numberIn } from "../common/time";
import { type Event, type Lane, outside, type State, stateText } from "./run";

/** A value from its event on. An initial state has no event. */
export interface Sample {
  event: Event | undefined;
  text: string;
  /** The part of the text that decides its colour or its height. */
  key: string;
  /** NaN if the key is no number. */
  value: number;
}

/** The values of one row. */
export class Series {
  readonly low: number = 0;
  readonly high: number = 0;
  readonly isNumeric: boolean;
  /** Numbers the keys, if they are few enough for a colour each. */
  readonly keys = new Map<string, number>();

  constructor(
    readonly samples: Sample[],
    readonly caption: string,
  ) {
    let numbers = 0;
    for (const { key, value } of samples) {
      if (this.keys.size <= 12 && !this.keys.has(key)) this.keys.set(key, this.keys.size);
      if (Number.isNaN(value)) continue;
      ++numbers;
      this.low = Math.min(this.low, value);
      this.high = Math.max(this.high, value);
    }
    this.isNumeric = this.keys.size > 1 && numbers === samples.length;
    if (this.keys.size > 12) this.keys.clear();
  }
}

/** A row: a whole model, one field of its state, or one of its ports. */
export class Track {
  private made: Series | undefined;
  private madeParts: Track[] | undefined;
  isOpen: boolean;

  constructor(
    readonly lane: Lane,
    readonly kind: "model" | "field" | "input" | "output" = "model",
    readonly name = lane.name,
  ) {
    this.isOpen = kind === "model" && lane.isCollector;
  }

  get series(): Series {
    this.made ??= this.isPort ? this.messages() : this.states();
    return this.made;
  }

  get isPort(): boolean {
    return this.kind === "input" || this.kind === "output";
  }

  get parts(): Track[] {
    if (this.madeParts) return this.madeParts;
    const { lane } = this;
    const tracks = (kind: Track["kind"], names: string[]): Track[] =>
      [...new Set(names)].map((name) => new Track(lane, kind, name));
    const fields = [...new Set(this.history().flatMap(([, state]) => namesIn(state)))];
    this.madeParts = [
      ...tracks("field", fields.length > 1 ? fields : []),
      ...tracks(
        "input",
        lane.events.flatMap((event) => event.received.map(([port]) => port)),
      ),
      ...tracks(
        "output",
        lane.events.flatMap((event) => event.sent.map(([port]) => port)),
      ),
    ];
    return this.madeParts;
  }

  private history(): [Event | undefined, State][] {
    const { id, initial, events } = this.lane;
    if (id === outside) return [];
    const later = events.map((event): [Event, State] => [event, event.state]);
    return initial === null ? later : [[undefined, initial], ...later];
  }

  private states(): Series {
    const history = this.history();
    const lead =
      this.kind === "field" ? this.name : (firstToVary(history.slice(1)) ?? firstToVary(history));
    const samples: Sample[] = [];
    for (const [event, state] of history) {
      const key = lead === undefined ? stateText(state) : fieldOf(state, lead);
      const text = this.kind === "field" ? key : stateText(state);
      if (text !== samples.at(-1)?.text) samples.push({ event, text, key, value: numberIn(key) });
    }
    return new Series(samples, this.kind === "field" ? "" : (lead ?? ""));
  }

  private messages(): Series {
    const samples = this.lane.events.flatMap((event) =>
      [...(this.kind === "input" ? event.received : event.sent)]
        .filter(([port]) => port === this.name)
        .map(([, text]) => ({ event, text, key: text, value: numberIn(text) })),
    );
    return new Series(
      samples,
      this.kind === "input" && this.lane.id !== outside ? "received" : "sent",
    );
  }
}

/** The field that stands for a state where there is no room for all. */
function firstToVary(history: [unknown, State][]): string | undefined {
  const first = history[0]?.[1] ?? "";
  return namesIn(first).find((name) =>
    history.some(([, state]) => fieldOf(state, name) !== fieldOf(first, name)),
  );
}

function namesIn(state: State): string[] {
  return typeof state === "string" ? [] : state.map(([name]) => name);
}

function fieldOf(state: State, name: string): string {
  return typeof state === "string" ? "" : (state.find((field) => field[0] === name)?.[1] ?? "");
}
