/** Runs cases through a reader, and groups and shrinks the failures. The caller starts the processes. */

import { toByteString } from "../base/binary.ts";
import type { Case } from "./cases.ts";
import {
  alike,
  endedUncaught,
  type Failure,
  failureOf,
  idOf,
  LATE,
  type Outcome,
  type Rules,
  type Subject,
} from "./failure.ts";

export interface Finding<C extends Case = Case> {
  id: string;
  failure: Failure;
  /** The smallest case found that fails in this way. */
  smallest: C;
  /** The features of that case which the failure needs. */
  needs: string[];
  /** The number of the first run that showed it, and how many did. */
  firstRun: number;
  count: number;
}

export interface Setup<C extends Case> extends Rules {
  jobs: number;
  /** `job` is below `jobs`, and no two runs have the same one at once. */
  read(bytes: Uint8Array, job: number): Promise<Outcome>;
  onFinding?(finding: Finding<C>): void;
}

/** Bounds on the effort for one finding, since each step may start a process and a hang takes the whole timeout. */
const SHRINKING = { runs: 400, hangs: 4 };
/** Further failures with the same symptom, and no place to tell them apart, join the last group. */
const GROUPS_PER_SYMPTOM = 10;

function take<T>(items: Iterator<T>, count: number): T[] {
  const taken: T[] = [];
  for (let next = count > 0 && items.next(); next && !next.done; next = taken.length < count && items.next())
    taken.push(next.value);
  return taken;
}

export class Campaign<C extends Case> {
  readonly findings: Finding<C>[] = [];
  /** The failure that is being shrunk, as far as that has got. */
  unfinished: Finding<C> | undefined;
  runs = 0;
  /** How many runs ended in a panic or an uncaught exception. */
  uncaught = 0;
  private readonly subject: Subject<C>;
  private readonly setup: Setup<C>;

  constructor(subject: Subject<C>, setup: Setup<C>) {
    this.subject = subject;
    this.setup = setup;
  }

  private tryAll(cases: readonly C[], counted = false): Promise<(Failure | undefined)[]> {
    return Promise.all(
      cases.map(async (each, job) => {
        const outcome = await this.setup.read(each.bytes, job);
        if (counted && endedUncaught(outcome)) this.uncaught++;
        return failureOf(outcome, each, this.subject, this.setup);
      }),
    );
  }

  private async shrink(finding: Finding<C>): Promise<void> {
    const { subject } = this;
    const tried = new Set<string>();
    function* untried(): Generator<C> {
      for (const each of subject.smaller(finding.smallest)) if (!tried.has(toByteString(each.bytes))) yield each;
    }
    let candidates = untried();
    for (let hangs = 0; tried.size < SHRINKING.runs && hangs < SHRINKING.hangs; ) {
      const batch = take(candidates, this.setup.jobs);
      if (batch.length === 0) break;
      const failures = await this.tryAll(batch);
      if (failures.some((failure) => failure?.symptom === "hang")) hangs++;
      // Only those up to the first failure count as tried, so that the result does not depend on `jobs`.
      for (const [i, smallest] of batch.entries()) {
        tried.add(toByteString(smallest.bytes));
        const failure = failures[i];
        if (!alike(finding.failure, failure)) continue;
        Object.assign(finding, { failure, smallest, needs: smallest.traits });
        candidates = untried();
        break;
      }
    }
  }

  /** A finding explains a failure at the same place, or else one whose case has all that the finding needs. */
  private explaining(failure: Failure, each: C): Finding<C> | undefined {
    const same = this.findings.filter((finding) => alike(finding.failure, failure));
    if (failure.place) return same[0];
    // A reader that misreads a file may print something else, or give up: that is one fault.
    const isMisreading = ({ symptom }: Failure): boolean => symptom === "refused" || symptom === "differs";
    const related = isMisreading(failure)
      ? this.findings.filter((finding) => finding.needs.length > 0 && isMisreading(finding.failure))
      : [];
    const features = this.subject.features?.(each, failure) ?? each.traits;
    return (
      [...same, ...related].find(({ needs }) => needs.every((need) => features.includes(need))) ??
      same[GROUPS_PER_SYMPTOM - 1]
    );
  }

  private async record(failure: Failure, each: C): Promise<void> {
    let group = this.explaining(failure, each);
    if (!group) {
      const finding = {
        id: idOf(failure, each.traits),
        failure,
        smallest: each,
        needs: each.traits,
        firstRun: this.runs,
        count: 0,
      };
      this.unfinished = finding;
      if (failure.place === LATE) finding.needs = [];
      else await this.shrink(finding);
      group = this.explaining(finding.failure, finding.smallest);
      if (!group && failure.place === LATE) group = finding;
      if (!group) {
        const fails = async (other: C): Promise<boolean> => alike(failure, (await this.tryAll([other]))[0]);
        finding.needs = (await this.subject.needs?.(finding.smallest, fails, finding.failure)) ?? finding.needs;
        finding.id = idOf(failure, finding.needs);
        group = this.findings.find(({ id }) => id === finding.id) ?? finding;
      }
      this.unfinished = undefined;
    }
    if (++group.count > 1) return;
    this.findings.push(group);
    this.setup.onFinding?.(group);
  }

  /** Runs up to `most` cases. */
  async run(cases: Iterator<C>, most: number): Promise<Finding<C>[]> {
    const next = (done: number): C[] => take(cases, Math.min(this.setup.jobs, most - done));
    for (let batch = next(0); batch.length > 0; ) {
      const running = this.tryAll(batch, true);
      // The next cases are made while the reader is at work.
      const following = next(this.runs + batch.length);
      for (const [i, failure] of (await running).entries()) {
        this.runs++;
        if (failure) await this.record(failure, batch[i]);
      }
      batch = following;
    }
    return this.findings;
  }
}
