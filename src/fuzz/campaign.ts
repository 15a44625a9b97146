/** Runs cases through a reader, then groups and shrinks the failures. The caller starts the processes. */

import { repadded, smallerCases, type TerminfoCase } from "./terminfo/cases.ts";
import { difference } from "./terminfo/compare.ts";

export type Outcome =
  | { ended: "exit"; status: number; stdout: string; stderr: string }
  | { ended: "signal"; signal: string; stderr: string }
  | { ended: "timeout" };

export interface Failure {
  symptom: "crash" | "hang" | "refused" | "differs";
  /** Failures are alike only if this is the same too. */
  signal?: string;
  detail: string;
}

export interface Finding {
  failure: Failure;
  /** The smallest case found that fails in this way. */
  smallest: TerminfoCase;
  /** The traits of that case which the failure needs. */
  traits: string[];
  /** The number of the first run that showed it, and how many did. */
  firstRun: number;
  count: number;
}

export interface Campaign {
  runs: number;
  jobs: number;
  compare?: boolean;
  /** `job` is below `jobs`, and no two runs have the same one at once. */
  read(bytes: Uint8Array, job: number): Promise<Outcome>;
  onProgress?(done: number, total: number): void;
}

/** Bounds on the effort for one finding, since each step starts a process and a hang takes the whole timeout. */
const SHRINKING = { runs: 400, hangs: 4 };
/** Further failures with the same symptom join the last group. */
const GROUPS_PER_SYMPTOM = 10;

function lastWords(stderr: string): string {
  const lines = stderr.split("\n").filter((line) => line.trim() !== "");
  return (lines.find((line) => /^\s*\w*(error|exception)\b|panicked/i.test(line)) ?? lines.at(-1) ?? "")
    .trim()
    .slice(0, 200);
}

export function failureOf(
  outcome: Outcome,
  { verdict, expected }: TerminfoCase,
  compare = false,
): Failure | undefined {
  if (outcome.ended === "timeout") return { symptom: "hang", detail: "it did not end in time" };
  const said = (what: string): string => [what, lastWords(outcome.stderr)].filter(Boolean).join(": ");
  if (outcome.ended === "signal") return { symptom: "crash", signal: outcome.signal, detail: said(outcome.signal) };
  if (verdict !== "valid" || !expected) return undefined;
  if (outcome.status !== 0) return { symptom: "refused", detail: said(`exit status ${outcome.status}`) };
  const detail = compare ? difference(outcome.stdout, expected) : undefined;
  return detail === undefined ? undefined : { symptom: "differs", detail };
}

const alike = (a: Failure, b: Failure | undefined): b is Failure =>
  a.symptom === b?.symptom && a.signal === b.signal;

function take<T>(items: Iterator<T>, count: number): T[] {
  const taken: T[] = [];
  for (let next = count > 0 && items.next(); next && !next.done; next = taken.length < count && items.next())
    taken.push(next.value);
  return taken;
}

function tryAll(cases: readonly TerminfoCase[], { read, compare }: Campaign): Promise<(Failure | undefined)[]> {
  return Promise.all(cases.map(async (each, job) => failureOf(await read(each.bytes, job), each, compare)));
}

async function shrink(found: Pick<Finding, "failure" | "smallest">, campaign: Campaign): Promise<typeof found> {
  let best = found;
  const tried = new Set<string>();
  function* untried(): Generator<TerminfoCase> {
    for (const each of smallerCases(best.smallest)) if (!tried.has(each.bytes.join())) yield each;
  }
  let candidates = untried();
  for (let hangs = 0; tried.size < SHRINKING.runs && hangs < SHRINKING.hangs; ) {
    const batch = take(candidates, campaign.jobs);
    if (batch.length === 0) break;
    const failures = await tryAll(batch, campaign);
    if (failures.some((failure) => failure?.symptom === "hang")) hangs++;
    // Only those up to the first failure count as tried, so that the result does not depend on `jobs`.
    for (const [i, each] of batch.entries()) {
      tried.add(each.bytes.join());
      const failure = failures[i];
      if (!alike(found.failure, failure)) continue;
      best = { failure, smallest: each };
      candidates = untried();
      break;
    }
  }
  return best;
}

async function neededTraits(
  { failure, smallest }: Pick<Finding, "failure" | "smallest">,
  campaign: Campaign,
): Promise<string[]> {
  let { traits } = smallest;
  for (const variant of repadded(smallest)) {
    const [again] = await tryAll([variant], campaign);
    if (alike(failure, again)) traits = traits.filter((trait) => variant.traits.includes(trait));
  }
  return traits;
}

/** A finding explains a failure if the failing case has every trait that the finding needs. */
function explaining(findings: readonly Finding[], failure: Failure, { traits }: TerminfoCase): Finding | undefined {
  // A reader that misreads a file may print something else, or give up: that is one fault.
  const isMisreading = ({ symptom }: Failure): boolean => symptom === "refused" || symptom === "differs";
  const same = findings.filter((finding) => alike(finding.failure, failure));
  const related = isMisreading(failure)
    ? findings.filter((finding) => finding.traits.length > 0 && isMisreading(finding.failure))
    : [];
  const found = [...same, ...related].find((finding) => finding.traits.every((trait) => traits.includes(trait)));
  return found ?? same[GROUPS_PER_SYMPTOM - 1];
}

export async function runCampaign(cases: Iterator<TerminfoCase>, campaign: Campaign): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (let done = 0; done < campaign.runs; ) {
    const batch = take(cases, Math.min(campaign.jobs, campaign.runs - done));
    for (const [i, failure] of (await tryAll(batch, campaign)).entries()) {
      done++;
      campaign.onProgress?.(done, campaign.runs);
      if (!failure) continue;
      let group = explaining(findings, failure, batch[i]);
      if (!group) {
        const shrunk = await shrink({ failure, smallest: batch[i] }, campaign);
        group = explaining(findings, failure, shrunk.smallest);
        if (!group)
          findings.push({ ...shrunk, traits: await neededTraits(shrunk, campaign), firstRun: done, count: 1 });
      }
      if (group) group.count++;
    }
  }
  return findings;
}
