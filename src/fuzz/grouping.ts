/** Shrinks failures, and groups them into findings by their cause. */

import { sameBytes, toByteString } from "../base/binary.ts";
import type { Case } from "./cases.ts";
import { fingerprint } from "./cases.ts";
import { alike, type Failure, idOf, LATE, type Subject } from "./failure.ts";
import { isSweep } from "./sweeps.ts";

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
  /** Other ids under which a baseline may list the same fault. */
  aliases: string[];
  /** Whether the reader used to pass one of its cases. */
  isRegression: boolean;
  /** How each of its cases has failed, by the case's fingerprint. */
  cases: Map<string, Failure["symptom"]>;
  /** Whether all of its cases are of kinds that the first baselines were made without. */
  isOnlySwept: boolean;
}

export interface GroupingSetup<C extends Case> {
  jobs: number;
  /**
   * The fingerprints of the cases that the reader passed when the baseline was made. Undefined for a baseline that
   * does not say.
   */
  passedBefore?: ReadonlySet<string> | undefined;
  /** Whether to find the ids that a baseline with no such list would have. That takes more runs. */
  wantsFormerIds?: boolean;
  onFinding?(finding: Finding<C>): void;
}

type Trying<C extends Case> = (each: C, job: number) => Promise<Failure | undefined>;

/** Bounds on the effort for one finding, since each step may start a process and a hang takes the whole timeout. */
const SHRINKING = { runs: 400, hangs: 4 };
/**
 * One fault may show on many kinds of damage. Past this many with no place to tell them apart, the rest join the
 * last.
 */
const GROUPS_PER_SYMPTOM = 10;
/** A case that has shrunk to within this many bytes of a finding's, with no other trait, has its cause. */
const NEAR = 16;

/** A reader that misreads a file may print something else, or give up: that is one fault. */
const isMisreading = ({ symptom }: Failure): boolean => symptom === "refused" || symptom === "differs";
const isCostly = ({ symptom }: Failure): boolean => symptom === "hang" || symptom === "memory";
const within = (some: readonly string[], all: readonly string[]): boolean =>
  some.every((each) => all.includes(each));

/** The ids that a failure with no place may have had. Which of a misreading's two symptoms is met first is chance. */
function idsFor(failure: Failure, needs: readonly string[]): string[] {
  const other = { symptom: failure.symptom === "refused" ? "differs" : "refused" } as const;
  return [idOf(failure, needs), ...(isMisreading(failure) && needs.length > 0 ? [idOf(other, needs)] : [])];
}

export function take<T>(items: Iterator<T>, count: number): T[] {
  const taken: T[] = [];
  for (let next = count > 0 && items.next(); next && !next.done; next = taken.length < count && items.next())
    taken.push(next.value);
  return taken;
}

export class Grouping<C extends Case> {
  readonly findings: Finding<C>[] = [];
  /** The failure that is being shrunk, as far as that has got. */
  unfinished: Finding<C> | undefined;
  /** Failures shrink through the same small cases, which need to be run only once. */
  private readonly results = new Map<string, Failure | undefined>();
  /** A reader has one rule for its layout, so every such failure has the cause of the first. */
  private layoutFault: string[] | undefined;
  private readonly subject: Subject<C>;
  private readonly setup: GroupingSetup<C>;
  private readonly tryOne: Trying<C>;

  constructor(subject: Subject<C>, setup: GroupingSetup<C>, tryOne: Trying<C>) {
    this.subject = subject;
    this.setup = setup;
    this.tryOne = tryOne;
  }

  private async tryOnce(each: C, job = 0): Promise<Failure | undefined> {
    const key = `${each.verdict} ${each.bytes.length} ${fingerprint(each.bytes)}`;
    if (!this.results.has(key)) this.results.set(key, await this.tryOne(each, job));
    return this.results.get(key);
  }

  private related(failure: Failure): Finding<C>[] {
    const isRelated = (other: Failure): boolean =>
      (!failure.place && !other.place && isMisreading(failure) && isMisreading(other)) || alike(other, failure);
    return this.findings.filter((finding) => isRelated(finding.failure));
  }

  /** The finding whose smallest case is as good as this one. */
  private twinOf({ failure, smallest }: Finding<C>): Finding<C> | undefined {
    return this.related(failure).find(
      (known) =>
        known.failure.field === failure.field &&
        smallest.bytes.length <= known.smallest.bytes.length + NEAR &&
        within(known.needs, smallest.traits) &&
        within(
          smallest.traits.filter((trait) => !trait.startsWith("pad")),
          known.smallest.traits,
        ) &&
        (known.needs.length > 0 || sameBytes(smallest.bytes, known.smallest.bytes)),
    );
  }

  /** With `stopsAtTwin`, it ends as soon as the case is like that of a known finding. */
  private async shrink(finding: Finding<C>, stopsAtTwin: boolean): Promise<void> {
    const { subject } = this;
    const tried = new Set<string>();
    function* untried(): Generator<C> {
      for (const each of subject.smaller(finding.smallest)) if (!tried.has(toByteString(each.bytes))) yield each;
    }
    let candidates = untried();
    for (let hangs = 0; tried.size < SHRINKING.runs && hangs < SHRINKING.hangs; ) {
      const batch = stopsAtTwin && this.twinOf(finding) ? [] : take(candidates, this.setup.jobs);
      if (batch.length === 0) break;
      const failures = await Promise.all(batch.map((each, job) => this.tryOnce(each, job)));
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

  /** Shrinks a failure, and finds what it needs. With `isFormer`, it does so as for a baseline that lists only ids. */
  private async findCause(finding: Finding<C>, isFormer = false): Promise<void> {
    const { subject } = this;
    const fails = async (other: C): Promise<boolean> => alike(finding.failure, await this.tryOnce(other));
    const [sized, needs = []] = (!isFormer && (await subject.bySize?.(finding.smallest, fails))) || [];
    if (sized) {
      Object.assign(finding, { smallest: sized, needs, failure: await this.tryOnce(sized) });
      return;
    }
    // This takes two runs to show, where shrinking takes many.
    if (!isFormer && this.layoutFault && (await this.layoutCause(finding.failure, finding.smallest))) {
      finding.needs = this.layoutFault;
      return;
    }
    await this.shrink(finding, !isFormer);
    const twin = isFormer ? undefined : this.twinOf(finding);
    finding.needs =
      twin?.needs ?? (await subject.needs?.(finding.smallest, fails, finding.failure, isFormer)) ?? finding.needs;
    if (isFormer || twin || finding.failure.place) return;
    // A baseline may list the finding by what it seemed to need.
    finding.aliases.push(...idsFor(finding.failure, finding.needs));
    const cause = await this.layoutCause(finding.failure, finding.smallest);
    this.layoutFault ??= cause;
    finding.needs =
      (cause && this.layoutFault) ??
      (await subject.trulyNeeded?.(finding.smallest, finding.needs, fails)) ??
      finding.needs;
  }

  private async layoutCause(failure: Failure, each: C): Promise<string[] | undefined> {
    if (!isMisreading(failure) || failure.place) return undefined;
    return this.subject.layoutCause?.(each, async (other) => !(await this.tryOnce(other)));
  }

  /**
   * The finding that a failure belongs to, where that is plain without shrinking it, or would take too long to
   * show.
   */
  evidentGroup(failure: Failure, each: C): Finding<C> | undefined {
    const same = this.findings.filter((finding) => alike(finding.failure, failure));
    if (failure.place) return same[0];
    if (each.verdict === "valid" && !isCostly(failure)) return undefined;
    const changed = same.filter(({ smallest }) => smallest.verdict !== "valid");
    const sharing = (isCostly(failure) ? same : changed).find(({ needs }) => within(needs, each.traits));
    return sharing ?? (each.verdict === "valid" ? undefined : changed[GROUPS_PER_SYMPTOM - 1]);
  }

  private async name(finding: Finding<C>, first: Finding<C>): Promise<void> {
    const { failure, needs } = finding;
    finding.id = idOf(failure, needs);
    // Two lines that the report does not tell apart are still two findings.
    for (let n = 2; this.findings.some(({ id }) => id === finding.id); n++)
      finding.id = idOf({ ...failure, site: `${failure.site} ${n}` }, needs);
    if (failure.site) finding.aliases.push(idOf({ ...failure, site: undefined }, needs));
    if (failure.place) return;
    finding.aliases = [...new Set([...finding.aliases, ...idsFor(failure, needs)])].filter(
      (id) => id !== finding.id,
    );
    if (!this.setup.wantsFormerIds) return;
    await this.findCause(first, true);
    finding.aliases.push(idOf(first.failure, first.needs));
  }

  async record(failure: Failure, each: C, run: number, isCertain: boolean): Promise<void> {
    let group = this.evidentGroup(failure, each);
    if (!group) {
      const needs = failure.place === LATE ? [] : each.traits;
      const first = {
        id: idOf(failure, needs),
        failure,
        smallest: each,
        needs,
        firstRun: run,
        count: 0,
        aliases: [],
        isRegression: false,
        cases: new Map(),
        isOnlySwept: true,
      };
      const finding: Finding<C> = { ...first, aliases: [] };
      this.unfinished = finding;
      if (failure.place !== LATE) await this.findCause(finding);
      const hasCause = ({ needs: known, failure: other }: Finding<C>): boolean =>
        known.length > 0 ? within(known, finding.needs) : finding.needs.length === 0 && alike(other, failure);
      group = this.related(finding.failure).find(hasCause);
      if (!group) await this.name(finding, first);
      group ??= finding;
      if (failure.place !== LATE) group.cases.set(fingerprint(finding.smallest.bytes), finding.failure.symptom);
      this.unfinished = undefined;
    }
    // Which case a late failure falls on is chance, so it says nothing of that case.
    if (failure.place !== LATE) {
      group.isRegression ||= this.setup.passedBefore?.has(fingerprint(each.bytes)) ?? false;
      if (isCertain) group.cases.set(fingerprint(each.bytes), failure.symptom);
    }
    group.isOnlySwept &&= isSweep(each.label);
    if (++group.count > 1) return;
    this.findings.push(group);
    this.setup.onFinding?.(group);
  }
}
