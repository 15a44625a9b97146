/** Judges one run of a reader. */

import { fromByteString } from "../base/binary.ts";
import { describe } from "../base/error.ts";
import { toUtf8 } from "../formats/text.ts";
import type { Case } from "./cases.ts";
import { fingerprint } from "./cases.ts";
import { isUncaught, lastWords, placeIn, siteIn } from "./stderr.ts";

/** `isLate` if a reader that stays alive failed so only after other files, and not on this one alone.
 * `isAnswer` if such a reader printed its verdict, and did not exit. */
export type Outcome = { stderr: string; stdout?: string; isLate?: boolean } & (
  | { ended: "exit"; status: number; isAnswer?: boolean }
  | { ended: "memory" }
  | { ended: "signal"; signal: string }
  | { ended: "timeout" }
);

/** Stands for the place of such a failure, so that all of them are one finding. */
export const LATE = "an earlier file";

export interface Failure {
  symptom: "crash" | "hang" | "memory" | "refused" | "differs";
  signal?: string | undefined;
  /** Where in its own code the reader says that it failed. */
  place?: string | undefined;
  /** What tells that place without its line number, which any edit above it would change. */
  site?: string | undefined;
  /** The first field that differs. */
  field?: string | undefined;
  detail: string;
  stderr: string;
  stdout: string;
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
  /** The names by which parts of a case can be chosen for comparing. */
  partsOf(of: C): readonly string[];
  /** If the size of a failing case is enough to cause the failure: the plainest such case, and what it needs. */
  bySize?(of: C, fails: (other: C) => Promise<boolean>): Promise<[C, string[]] | undefined>;
  /**
   * Those features of a shrunk case that the failure needs. Default: its traits. `isFormer` asks for the answer
   * that a baseline of ids alone was made with.
   */
  needs?(of: C, fails: (other: C) => Promise<boolean>, failure: Failure, isFormer: boolean): Promise<string[]>;
  /** A cause that makes a reader lose its place in a file, and so explains a failure whatever else the file has. */
  layoutCause?(of: C, passes: (other: C) => Promise<boolean>): Promise<string[] | undefined>;
  /** Those of a shrunk case's needs that are more than a by-product of shrinking. */
  trulyNeeded?(of: C, needs: readonly string[], fails: (other: C) => Promise<boolean>): Promise<string[]>;
}

export interface Rules {
  compare?: boolean | undefined;
  /** Whether a panic or an uncaught exception is a crash. */
  uncaught?: boolean | undefined;
  /** Parts that are not compared, and traits of cases on which the reader may differ. */
  ignore?: readonly string[] | undefined;
  /** Gives the lines of a source file that the reader names, if that can be read. */
  sourceOf?: ((path: string) => readonly string[] | undefined) | undefined;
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

/** A case's traits as `--ignore` takes them. There, "extended" means a part of an entry. */
export const featuresOf = ({ traits }: Case): string[] =>
  traits.filter((trait) => trait !== "extended").map((trait) => trait.replaceAll(" ", "-"));

export function failureOf<C extends Case>(
  outcome: Outcome,
  each: C,
  subject: Subject<C>,
  rules: Rules,
): Failure | undefined {
  const { stderr, stdout = "" } = outcome;
  const told = (symptom: Failure["symptom"], what: string): Failure => ({
    symptom,
    place: placeIn(stderr),
    site: siteIn(stderr, rules.sourceOf),
    detail: [what, lastWords(stderr) || (rules.compare ? "" : lastWords(stdout))].filter(Boolean).join(": "),
    stderr,
    stdout,
  });
  if (outcome.isLate) {
    const failure = failureOf({ ...outcome, isLate: false }, each, subject, rules);
    const advice = "only after other files, so one of those may be the cause; try without --persistent";
    return failure && { ...failure, place: LATE, site: undefined, detail: `${failure.detail}; ${advice}` };
  }
  if (outcome.ended === "timeout") return { symptom: "hang", detail: "it did not end in time", stderr, stdout };
  if (outcome.ended === "memory")
    return { symptom: "memory", detail: "it took more memory than --memory allows", stderr, stdout };
  if (outcome.ended === "signal") return { ...told("crash", outcome.signal), signal: outcome.signal };
  if (rules.uncaught && endedUncaught(outcome)) return told("crash", "uncaught");
  if (each.verdict !== "valid") return undefined;
  const isIgnored = (): boolean =>
    rules.ignore !== undefined && featuresOf(each).some((name) => rules.ignore?.includes(name));
  if (outcome.status !== 0)
    return subject.isExcused?.(each) || isIgnored()
      ? undefined
      : told("refused", outcome.isAnswer ? "it answered" : `exit status ${outcome.status}`);
  const difference = rules.compare ? compared(stdout, each, subject) : undefined;
  return difference && !isIgnored() ? { symptom: "differs", ...difference, stderr, stdout } : undefined;
}

export const alike = (a: Failure, b: Failure | undefined): b is Failure =>
  a.symptom === b?.symptom && a.signal === b.signal && a.place === b.place;

/** The same for one fault in every run. Where the reader names its place, that alone tells the fault. */
export function idOf(
  { symptom, signal, place, site }: Pick<Failure, "symptom" | "signal" | "place" | "site">,
  needs: readonly string[],
): string {
  return `${symptom}-${fingerprint(fromByteString(toUtf8(JSON.stringify([signal, site ?? place ?? needs.toSorted()]))))}`;
}
