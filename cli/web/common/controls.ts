import { html } from "./dom";
import { readTime, type Time } from "./time";

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A field that calls `take` whenever it holds a time. */
export function timeField(name: string, take: (time: Time) => void): HTMLInputElement {
  const field = html("input", { "aria-label": name, placeholder: name, size: 10 });
  field.addEventListener("input", () => {
    const time = readTime(field.value);
    const isValid = time !== undefined || field.value === "";
    field.setCustomValidity(isValid ? "" : "Write a time in seconds, such as 2.5 or 7/3.");
    if (time) take(time);
  });
  field.addEventListener("change", () => field.reportValidity());
  return field;
}

/** Matches any part of a name, in any case. `*` stands for anything, and commas part choices. */
function matcher(pattern: string): (name: string) => boolean {
  const choices = pattern
    .toLowerCase()
    .split(",")
    .map((choice) => choice.trim())
    .filter((choice) => choice !== "")
    .map((choice) => choice.split("*"));
  const fits = (name: string, pieces: string[]): boolean => {
    let from = 0;
    return pieces.every((piece) => {
      const found = name.indexOf(piece, from);
      from = found + piece.length;
      return found >= 0;
    });
  };
  return (name) => choices.length === 0 || choices.some((one) => fits(name.toLowerCase(), one));
}

export function filterField(take: (matches: (name: string) => boolean) => void): HTMLInputElement {
  const name = "Filter models";
  const field = html("input", { type: "search", "aria-label": name, placeholder: name });
  field.addEventListener("input", () => take(matcher(field.value)));
  return field;
}

/** The triangle that opens and closes a row. */
export function expander(name: string, isOpen: boolean, toggle: () => void): HTMLButtonElement {
  const made = html("button", {
    type: "button",
    class: "expander",
    "aria-label": name,
    "aria-expanded": String(isOpen),
  });
  made.addEventListener("click", (event) => {
    event.stopPropagation();
    toggle();
  });
  return made;
}
