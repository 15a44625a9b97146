/** The file that lists the known findings, and the cases that the reader passed. */

import { describe } from "../../base/error.ts";
import { kindOf } from "../../database/files.ts";
import { decodeText, printable } from "../../formats/text.ts";
import { about, readFile } from "../input.ts";
import { UsageError } from "../status.ts";
import { writeOutput } from "../writing.ts";
import type { Reported } from "./findings.ts";

export interface BaselineFlags {
  baseline?: string;
  updateBaseline?: boolean;
}

export interface Baseline {
  /** The file's text, without the list of passed cases. */
  text: string;
  ids: Set<string>;
  /** The fingerprints of the cases that passed; undefined if the file does not list them. */
  passed: Set<string> | undefined;
}

/** These lines are comments, so that the file stays a plain list of ids. */
const PASSED = /^\s*# passed:(.*)$/;
const PER_LINE = 12;

export function readBaseline({ baseline, updateBaseline }: BaselineFlags): Baseline {
  if (baseline === undefined && updateBaseline) throw new UsageError("--update-baseline needs --baseline FILE");
  if (baseline === undefined || (updateBaseline && !kindOf(baseline)))
    return { text: "", ids: new Set(), passed: undefined };
  const { bytes } = readFile(baseline);
  const lines = about(baseline, () => decodeText(bytes)).split(/\r\n?|\n/);
  const ids = lines.flatMap((line, i) => {
    const [word] = line.trim().split(/[\s#]/);
    if (word === "" || /^(crash|hang|memory|refused|differs)-[\da-f]{8}$/.test(word)) return word || [];
    throw new UsageError(`${baseline}: line ${i + 1}: expected a finding's id, found ${describe(word)}`);
  });
  const lists = lines.flatMap((line) => PASSED.exec(line)?.[1] ?? []);
  const passed = lists.length > 0 ? new Set(lists.join(" ").match(/\w+/g)) : undefined;
  return { text: lines.filter((line) => !PASSED.test(line)).join("\n"), ids: new Set(ids), passed };
}

export function writeBaseline(
  path: string,
  { text }: Baseline,
  added: readonly Reported[],
  passed: readonly string[],
): void {
  const lines = added.map(({ id, detail, description }) => `${id}  # ${printable(`${detail} (${description})`)}\n`);
  const sorted = passed.toSorted();
  for (let at = 0; at === 0 || at < sorted.length; at += PER_LINE)
    lines.push(`${["# passed:", ...sorted.slice(at, at + PER_LINE)].join(" ")}\n`);
  writeOutput(path, Buffer.from(text.replace(/([^\n])$/, "$1\n") + lines.join("")));
}
