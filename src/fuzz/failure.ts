/** Judges one run of a reader. */

import { describe } from "../base/error.ts";
import { toUtf8 } from "../formats/text.ts";
import type { Case } from "./cases.ts";
import { isUncaught, lastWords, placeIn } from "./stderr.ts";

/** `isLate` if a reader that stays alive failed so only after other files, and not on this one alone. */
export type Outcome = { stderr: string; isLate?: boolean } & (
  | { ended: "exit"; status: number; stdout: string }
  | { ended: "signal"; signal: string }
  | { ended: "timeout" }
);

/** Stands for the place of such a failure, so that all of them are one finding. */
export const LATE = "an earlier file";

export interface Failure {
  symptom: "crash" | "hang" | "refused" | "differs";
  signal?: string | undefined;
  /** Where in its own code the reader says that it failed. */
  place?: string | undefined;
  /** The first field that differs. */
  field?: string | undefined;
  detail: string;
  stderr: string;
}

export type Difference = Pick<Failure, "field" | "detail">;

/** What a format adds to a campaign. */
export interface Subject<C extends Case> {
  /** Never ends. */
  cases(seed: number): Iterator<C>;
  /** Simpler cases with the same verdict. */
  smaller(of: C): Iterable<C>;
  /** Compares the JSON that a reader printed with what the case means. */
  difference(actual: unknown, of: C): Difference | undefined;
  /** Whether a sound reader may refuse a case though it is valid. */
  isExcused?(of: C): boolean;
  /** All that a failing case has which a finding may need. Default: its traits. */
  features?(of: C, failure: Failure): readonly string[];
  /** Those features of a shrunk case that the failure needs. Default: its traits. */
  needs?(of: C, fails: (other: C) => Promise<boolean>, failure: Failure): Promise<string[]>;
}

export interface Rules {
  compare?: boolean | undefined;
  /** Whether a panic or an uncaught exception is a crash. */
  uncaught?: boolean | undefined;
}

export const endedUncaught = (outcome: Outcome): boolean =>
  outcome.ended === "exit" && outcome.status !== 0 && isUncaught(outcome.stderr);

function compared<C extends Case>(output: string, each: C, subject: Subject<C>): Difference | undefined {
  let actual: unknown;
  try {
    actual = JSON.parse(output);
  } catch {
    return { detail: `expected JSON, found ${describe(output)}` };
  }
  return subject.difference(actual, each);
}

export function failureOf<C extends Case>(
  outcome: Outcome,
  each: C,
  subject: Subject<C>,
  rules: Rules,
): Failure | undefined {
  const { stderr } = outcome;
  const told = (symptom: Failure["symptom"], what: string): Failure => ({
    symptom,
    place: placeIn(stderr),
    detail: [what, lastWords(stderr)].filter(Boolean).join(": "),
    stderr,
  });
  if (outcome.isLate) {
    const failure = failureOf({ ...outcome, isLate: false }, each, subject, rules);
    const advice = "only after other files, so one of those may be the cause; try without --persistent";
    return failure && { ...failure, place: LATE, detail: `${failure.detail}; ${advice}` };
  }
  if (outcome.ended === "timeout") return { symptom: "hang", detail: "it did not end in time", stderr };
  if (outcome.ended === "signal") return { ...told("crash", outcome.signal), signal: outcome.signal };
  if (rules.uncaught && endedUncaught(outcome)) return told("crash", "uncaught");
  if (each.verdict !== "valid") return undefined;
  if (outcome.status !== 0)
    return subject.isExcused?.(each) ? undefined : told("refused", `exit status ${outcome.status}`);
  const difference = rules.compare ? compared(outcome.stdout, each, subject) : undefined;
  return difference && { symptom: "differs", ...difference, stderr };
}

export const alike = (a: Failure, b: Failure | undefined): b is Failure =>
  a.symptom === b?.symptom && a.signal === b.signal && a.place === b.place;

/** The same for one fault in every run. Where the reader names its place, that alone tells the fault. */
export function idOf(
  { symptom, signal, place }: Pick<Failure, "symptom" | "signal" | "place">,
  needs: readonly string[],
): string {
  // FNV-1a.
  let hash = 0x811c9dc5;
  for (const byte of toUtf8(JSON.stringify([signal, place ?? needs.toSorted()])))
    hash = Math.imul(hash ^ byte.charCodeAt(0), 0x01000193);
  return `${symptom}-${(hash >>> 0).toString(16).padStart(8, "0")}`;
}
