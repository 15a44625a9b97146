/** Decides which findings a baseline already knows. */

import type { Finding } from "../../fuzz/grouping.ts";
import type { Baseline, Failed } from "./baseline.ts";
import { fileIn } from "./baseline.ts";
import type { Reported } from "./findings.ts";

/** A finding as it is printed, and what its campaign knows of it. */
export interface Found extends Pick<Finding, "cases" | "isOnlySwept"> {
  report: Reported;
  /** Whether its first case came before one that the baseline lists as passed, and so was run for the baseline too. */
  isFamiliar: boolean;
}

export interface Judged extends Found {
  /** The id in the baseline that it stands for. */
  knownAs: string | undefined;
  isNew: boolean;
}

export function judged(all: readonly Found[], { ids, passed, failed }: Baseline): Judged[] {
  const byId = all.map(({ report: { id, aliases = [] } }) => [id, ...aliases].find((each) => ids.has(each)));
  const unclaimed = [...ids].filter((id) => !byId.includes(id));

  /** A baseline that lists no failed cases still shows that a case failed, by not listing it as passed. */
  function inferred({ report, isFamiliar, isOnlySwept }: Found): string | undefined {
    const isAlike = (id: string): boolean => id.startsWith(`${report.symptom}-`);
    // With no place, the id comes from the kind of damage, and the baseline was made before these kinds existed.
    if (isOnlySwept) return report.place ? undefined : [...ids].find(isAlike);
    const at = isFamiliar && !report.isRegression ? unclaimed.findIndex(isAlike) : -1;
    return at < 0 ? undefined : unclaimed.splice(at, 1)[0];
  }

  return all.map((found, i) => {
    const before = [...found.cases].flatMap(([each, now]) =>
      failed?.has(each) ? [{ ...(failed.get(each) as Failed), now }] : [],
    );
    const hasChangedKind = before.some(({ symptom, now }) => symptom !== now);
    const byCase = before.find(
      ({ symptom, now, file }) => symptom === now && file === fileIn(found.report.place),
    )?.id;
    const knownAs = byId[i] ?? byCase ?? (passed && !failed ? inferred(found) : undefined);
    const isNew = knownAs === undefined || hasChangedKind || found.report.isRegression;
    const isMoved = !isNew && byId[i] === undefined && byCase !== undefined;
    const report = { ...found.report, ...(hasChangedKind && { hasChangedKind }), ...(isMoved && { id: byCase }) };
    return { ...found, report, knownAs, isNew };
  });
}

export const foundBy = (
  { lastFamiliar }: { lastFamiliar: number },
  { cases, isOnlySwept, firstRun }: Finding,
  report: Reported,
): Found => ({
  report,
  cases,
  isOnlySwept,
  isFamiliar: firstRun < lastFamiliar,
});
