/** The file that lists the known findings, and the cases that the reader passed. */

import { describe } from "../../base/error.ts";
import { kindOf } from "../../database/files.ts";
import { decodeText, printable } from "../../formats/text.ts";
import type { Failure } from "../../fuzz/failure.ts";
import { about, readFile } from "../input.ts";
import { UsageError } from "../status.ts";
import { writeOutput } from "../writing.ts";
import type { Reported } from "./findings.ts";

export interface BaselineFlags {
  baseline?: string;
  updateBaseline?: boolean;
}

export interface Baseline {
  /** The file's text, without the lists of cases. */
  text: string;
  ids: Set<string>;
  /** The fingerprints of the cases that passed; undefined if the file does not list them. */
  passed: Set<string> | undefined;
  /** For each case that failed: its finding and how it failed. Undefined if the file does not list them. */
  failed: Map<string, Failed> | undefined;
}

export interface Failed {
  id: string;
  symptom: Failure["symptom"];
  /** What `fileIn` gives for the finding's place. */
  file: string;
}

/** The source file of a place, as one word. It is empty if there is no place. */
export const fileIn = (place = ""): string => place.replace(/:\w+$/, "").replace(/[^\w.-]/g, "_");

/** These lines are comments, so that the file stays a plain list of ids. */
const PASSED = /^\s*# passed:(.*)$/;
const FAILED = /^\s*# failed \((crash|hang|memory|refused|differs)(?: in ([\w.-]+))?\) under ([\w-]+):(.*)$/;
const PER_LINE = 12;

export function readBaseline({ baseline, updateBaseline }: BaselineFlags): Baseline {
  if (baseline === undefined && updateBaseline) throw new UsageError("--update-baseline needs --baseline FILE");
  if (baseline === undefined || (updateBaseline && !kindOf(baseline)))
    return { text: "", ids: new Set(), passed: undefined, failed: undefined };
  const { bytes } = readFile(baseline);
  const lines = about(baseline, () => decodeText(bytes)).split(/\r\n?|\n/);
  const ids = lines.flatMap((line, i) => {
    const [word] = line.trim().split(/[\s#]/);
    if (word === "" || /^(crash|hang|memory|refused|differs)-[\da-f]{8}$/.test(word)) return word || [];
    throw new UsageError(`${baseline}: line ${i + 1}: expected a finding's id, found ${describe(word)}`);
  });
  const lists = lines.flatMap((line) => PASSED.exec(line)?.[1] ?? []);
  const passed = lists.length > 0 ? new Set(lists.join(" ").match(/\w+/g)) : undefined;
  const failures = lines.flatMap((line) => {
    const [, symptom, file = "", id, list = ""] = FAILED.exec(line) ?? [];
    // A user accepts a finding no longer by taking its id out.
    return ids.includes(id)
      ? (list.match(/\w+/g) ?? []).map((each) => [each, { id, symptom, file } as Failed] as const)
      : [];
  });
  const text = lines.filter((line) => !PASSED.test(line) && !FAILED.test(line)).join("\n");
  return {
    text,
    ids: new Set(ids),
    passed,
    failed: lines.some((line) => FAILED.test(line)) ? new Map(failures) : undefined,
  };
}

function listed(label: string, cases: readonly string[]): string[] {
  const sorted = cases.toSorted();
  const count = Math.max(1, Math.ceil(sorted.length / PER_LINE));
  return Array.from(
    { length: count },
    (_, i) => `${[label, ...sorted.slice(i * PER_LINE, (i + 1) * PER_LINE)].join(" ")}\n`,
  );
}

export function writeBaseline(
  path: string,
  { text }: Baseline,
  added: readonly Reported[],
  passed: readonly string[],
  failed: ReadonlyMap<string, Failed>,
): void {
  const groups = new Map<string, string[]>();
  for (const [each, { id, symptom, file }] of failed) {
    const label = `# failed (${symptom}${file && ` in ${file}`}) under ${id}:`;
    (groups.get(label) ?? groups.set(label, []).get(label))?.push(each);
  }
  const lines = [
    ...added.map(({ id, detail, description }) => `${id}  # ${printable(`${detail} (${description})`)}\n`),
    ...[...groups.keys()].sort().flatMap((label) => listed(label, groups.get(label) ?? [])),
    ...listed("# passed:", passed),
  ];
  writeOutput(path, Buffer.from(text.replace(/([^\n])$/, "$1\n") + lines.join("")));
}
