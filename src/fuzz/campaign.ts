/** Runs cases through a reader, and counts what comes of them. The caller starts the processes. */

import type { Case } from "./cases.ts";
import { fingerprint } from "./cases.ts";
import { endedUncaught, type Failure, failureOf, type Outcome, type Rules, type Subject } from "./failure.ts";
import { type Finding, Grouping, type GroupingSetup, take } from "./grouping.ts";

export interface Setup<C extends Case> extends Rules, GroupingSetup<C> {
  /** `job` is below `jobs`, and no two runs have the same one at once. With `isPatient`, the time limit is much longer. */
  read(bytes: Uint8Array, job: number, isPatient?: boolean): Promise<Outcome>;
  /** How each case failed when the baseline was made. */
  failedBefore?: ReadonlyMap<string, { symptom: Failure["symptom"] }> | undefined;
}

export class Campaign<C extends Case> {
  runs = 0;
  /** How many of the cases were valid, and how many took too long at first but ended when they were given more time. */
  valid = 0;
  slow = 0;
  /** The last run whose case the reader also passed when the baseline was made. */
  lastFamiliar = 0;
  /** How many runs ended in a panic or an uncaught exception. */
  uncaught = 0;
  /** The fingerprints of the cases that passed, and of those that failed. */
  readonly passed = new Set<string>();
  readonly failed = new Set<string>();
  private readonly subject: Subject<C>;
  private readonly setup: Setup<C>;
  private readonly grouping: Grouping<C>;

  constructor(subject: Subject<C>, setup: Setup<C>) {
    this.subject = subject;
    this.setup = setup;
    this.grouping = new Grouping(subject, setup, (each, job) => this.tryOne(each, job));
  }

  get findings(): Finding<C>[] {
    return this.grouping.findings;
  }

  /** The failure that is being shrunk, as far as that has got. */
  get unfinished(): Finding<C> | undefined {
    return this.grouping.unfinished;
  }

  private async tryOne(each: C, job: number, isPatient = false): Promise<Failure | undefined> {
    const outcome = await this.setup.read(each.bytes, job, isPatient);
    if (endedUncaught(outcome) && !this.unfinished) this.uncaught++;
    return failureOf(outcome, each, this.subject, this.setup);
  }

  /** Whether a hang could fail a build, and so may not rest on a busy machine. One more case of a known hang could not. */
  private needsConfirming(failure: Failure | undefined, each: C): boolean {
    if (failure?.symptom !== "hang") return false;
    const id = fingerprint(each.bytes);
    const before = this.setup.passedBefore?.has(id)
      ? "passed"
      : (this.setup.failedBefore?.get(id)?.symptom ?? "hang");
    return before !== "hang" || !this.grouping.evidentGroup(failure, each);
  }

  private async count(first: Failure | undefined, each: C): Promise<void> {
    const [id, isConfirmed] = [fingerprint(each.bytes), this.needsConfirming(first, each)];
    const failure = isConfirmed ? await this.tryOne(each, 0, true) : first;
    this.runs++;
    if (each.verdict === "valid") this.valid++;
    if (isConfirmed && failure?.symptom !== "hang") this.slow++;
    if (this.setup.passedBefore?.has(id)) this.lastFamiliar = this.runs;
    (failure ? this.failed : this.passed).add(id);
    if (failure) await this.grouping.record(failure, each, this.runs, isConfirmed || failure.symptom !== "hang");
  }

  /** Runs up to `most` cases, and starts none after the `deadline`, which is a time of `performance.now`. */
  async run(cases: Iterator<C>, most: number, deadline = Number.POSITIVE_INFINITY): Promise<Finding<C>[]> {
    const next = (done: number): C[] => take(cases, Math.min(this.setup.jobs, most - done));
    for (let batch = next(0); batch.length > 0 && performance.now() < deadline; ) {
      const running = Promise.all(batch.map((each, job) => this.tryOne(each, job)));
      // The next cases are made while the reader is at work.
      const following = next(this.runs + batch.length);
      for (const [i, failure] of (await running).entries()) await this.count(failure, batch[i]);
      batch = following;
    }
    return this.findings;
  }
}
