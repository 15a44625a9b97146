/**
 * Some bytes are not fixed by the value: a derived field that no length has solved, the size of a pad, the place of a
 * target. The encoder first takes the plainest choice for each. If the value is then refused, it is encoded again with
 * a `Search`, which records those choices and tries others.
 */

import type { Fault } from "../../base/error.ts";
import type { Writer } from "./writer.ts";

/** A place in the schema at which the encoder has a choice. */
export interface ChoicePoint {
  /** What to try after the plainest choice, best first. */
  alternatives(): Iterable<number>;
  /** Whether adding to the choice adds as many bytes. */
  readonly isSlack?: boolean;
}

export class Choice {
  readonly point: ChoicePoint;
  /** What to take in place of the plainest choice. */
  override: number | undefined = undefined;
  /** Whether the bytes of the current attempt depend on it. */
  isActive = false;
  /** How many attempts enclose it, and when it was last used. The nearest and latest are suspected first. */
  level = 0;
  time = 0;

  constructor(point: ChoicePoint) {
    this.point = point;
  }
}

/** Runs `write`, and again with other values for the choices that it makes, until it succeeds. */
export type Retry = (writer: Writer, write: () => void, isHopeless?: (fault: Fault) => boolean) => void;

export class Search {
  /** Passed in, so that a program which only decodes need not load it. */
  readonly retry: Retry;
  /** The choices of the current attempt, in order. */
  readonly made: Choice[] = [];
  /** Values that would have mended the current attempt's failure. */
  readonly suggestions = new Map<Choice, number>();
  /** Targets that are not written yet, and that may give a derived field its value. */
  readonly rehearsals: { time: number; run(): void }[] = [];
  isRehearsing = false;
  level = 0;
  time = 0;
  /** The work that went into attempts of which none succeeded. */
  wasted = 0;
  /** A point's nth choice is the same object in every attempt, so what an inner search found is not lost. */
  private readonly points = new Map<ChoicePoint, { choices: Choice[]; next: number }>();

  constructor(retry: Retry) {
    this.retry = retry;
  }

  /** Registers the next choice at a point. */
  at(point: ChoicePoint): Choice {
    const known = this.points.get(point) ?? { choices: [], next: 0 };
    this.points.set(point, known);
    known.choices[known.next] ??= new Choice(point);
    const choice = known.choices[known.next++];
    this.made.push(choice);
    choice.isActive = false;
    choice.level = this.level;
    choice.time = ++this.time;
    return choice;
  }

  use(choice: Choice): void {
    choice.isActive = true;
    choice.time = ++this.time;
  }

  /** Makes a choice whose plainest answer is `plain`. */
  choose(point: ChoicePoint, plain = 0): number {
    const choice = this.at(point);
    this.use(choice);
    return choice.override ?? plain;
  }

  /** Says that the bytes came out too few by `missing`. */
  suggestGrowth(missing: number): void {
    const choice = this.made.findLast(({ point }) => point.isSlack);
    if (choice) this.suggestions.set(choice, Math.max(0, choice.override ?? 0) + missing);
  }

  /** Returns a function that forgets the choices made from now on. */
  checkpoint(): () => void {
    const [count, time] = [this.made.length, this.time];
    return () => {
      for (const { point } of this.made.splice(count)) (this.points.get(point) as { next: number }).next--;
      while ((this.rehearsals.at(-1)?.time ?? 0) > time) this.rehearsals.pop();
    };
  }
}

/** The integers from `first` to `last`. */
export function* counting(first: number, last = Number.POSITIVE_INFINITY): Generator<number> {
  for (let next = first; next <= last; next++) yield next;
}
