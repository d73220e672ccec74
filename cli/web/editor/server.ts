// The requests that cli/detail/edit/server.cpp answers.
import type { BlockPorts } from "./model/model";

export interface Finding {
  severity: "error" | "warning";
  file: string;
  line: number;
  column: number;
  message: string;
}

export interface Checked {
  /** Why the check did not finish, in which case the rest is absent. */
  stopped?: string;
  findings?: Finding[];
  included?: { name: string; text: string }[];
  ports?: BlockPorts[];
}

export interface RunSettings {
  until: string;
  seed: string;
  semantics: string;
  input: string;
  parameters: string[];
}

export interface Outcome {
  error?: string;
  stopped?: string;

  /** As CSV. */
  outputs?: string;
  isCut?: boolean;
  hasTimeline?: boolean;
}

export class Conflict extends Error {}

export const addressOf = (path: string): string => path + location.search;

async function ask<Answer>(path: string, question?: object): Promise<Answer> {
  const request = question && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(question),
  };
  const response = await fetch(addressOf(path), request).catch(() => {
    throw new Error("'exadevs edit' has ended or cannot be reached. ");
  });
  if (response.ok) return response.json();
  const tooLarge = "The model and its input events are larger than the editor's limit of 4 MiB.";
  const reason = response.status === 413 ? tooLarge : (await response.text()).trim();
  throw response.status === 409 ? new Conflict(reason) : new Error(reason);
}

export const server = {
  read: () => ask<{ text: string; revision: string }>("/file"),
  save: (text: string, revision: string) =>
    ask<{ revision: string; remark: string }>("/save", { text, revision }),
  check: (text: string) => ask<Checked>("/check", { text }),
  run: (text: string, settings: RunSettings) => ask<Outcome>("/run", { text, settings }),
  stop: () => ask<object>("/stop", {}),
};

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);
