/** Which cases `fuzz run` and `fuzz corpus` make. */

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Option } from "commander";
import { quote } from "../../base/error.ts";
import { nearest } from "../../base/spelling.ts";
import { kindOf, withIoErrors } from "../../database/files.ts";
import type { Case, Sample } from "../../fuzz/cases.ts";
import type { Subject } from "../../fuzz/failure.ts";
import { featuresOf } from "../../fuzz/failure.ts";
import { sampleSubject } from "../../fuzz/sample-subject.ts";
import type { Scoping } from "../../fuzz/schema-subject.ts";
import { schemaSubject } from "../../fuzz/schema-subject.ts";
import { expansionSubject } from "../../fuzz/terminfo/expansion-subject.ts";
import { lookupSubject } from "../../fuzz/terminfo/lookup-subject.ts";
import { terminfoSubject } from "../../fuzz/terminfo/subject.ts";
import { readFile } from "../input.ts";
import type { OtherFormat } from "../schema-file.ts";
import { UsageError } from "../status.ts";

export interface SubjectFlags extends Scoping {
  samples?: string[];
}

export function samplesFlag(): Option {
  const help = "make the test files from this valid file, or from a folder of them; may be repeated";
  return new Option("--samples <path>", help).argParser((path, earlier: string[] = []) => [...earlier, path]);
}

function samplesIn(path: string, maxBytes: number | undefined): Sample[] {
  if (kindOf(path) !== "folder") return [{ name: path, bytes: readFile(path, maxBytes).bytes }];
  const entries = withIoErrors(path, () => readdirSync(path, { withFileTypes: true }));
  const names = entries.filter(
    (entry) =>
      !entry.name.startsWith(".") && !(entry.isSymbolicLink() && kindOf(join(path, entry.name)) !== "file"),
  );
  return names
    .map(({ name }) => name)
    .sort()
    .flatMap((name) => samplesIn(join(path, name), maxBytes));
}

/** The subjects of the tests that are not about decoding. */
export const OTHER_TESTS = { expansion: expansionSubject, lookup: lookupSubject as Subject<Case> };

export function subjectFor(other: OtherFormat | undefined, flags: SubjectFlags): Subject<Case> {
  const samples = flags.samples?.flatMap((path) => samplesIn(path, other?.options.maxBytes));
  if (samples?.length === 0) throw new UsageError("--samples: found no files");
  if (!other) return terminfoSubject(flags, samples) as Subject<Case>;
  const { schema, options, complete } = other;
  return samples ? sampleSubject(schema, options, samples, flags) : schemaSubject(schema, options, flags, complete);
}

/** How many cases to look through for a name. */
const CASES_SEARCHED = 2000;

/** Refuses a name in `--only` or `--ignore` that no case has, since that would compare nothing in silence. */
export function checkParts(
  subject: Subject<Case>,
  cases: Iterator<Case>,
  { only = [], ignore = [] }: Scoping,
): void {
  const known = new Set<string>();
  const features = new Set<string>();
  const unknown = (): string | undefined =>
    only.find((name) => !known.has(name)) ?? ignore.find((name) => !known.has(name) && !features.has(name));
  for (let i = 0; i < CASES_SEARCHED && unknown() !== undefined; i++) {
    const { done, value } = cases.next();
    if (done) break;
    for (const part of subject.partsOf(value)) known.add(part);
    for (const feature of ignore.length > 0 ? featuresOf(value) : []) features.add(feature);
  }
  const name = unknown();
  if (name === undefined) return;
  const meant = nearest(name, [...known, ...features]);
  throw new UsageError(
    `--${only.includes(name) ? "only" : "ignore"}: no test case has a part named ${quote(name)}${meant ? `; did you mean ${quote(meant)}?` : ""}`,
  );
}
