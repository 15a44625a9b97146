/** Findings on disk: a folder for each, with the file, what the reader said, and the way to see it again. */

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { makeFolders } from "../../database/files.ts";
import { replaceFile, temporaryName } from "../../database/replace.ts";
import { printable } from "../../formats/text.ts";
import type { Failure, Rules } from "../../fuzz/failure.ts";
import type { Finding } from "../../fuzz/grouping.ts";
import type { Verdict } from "../../fuzz/mutation.ts";
import type { Scoping } from "../../fuzz/schema-subject.ts";
import { asJson } from "../json-output.ts";
import { printableWord, shellWord } from "../shell.ts";
import { type ReaderCommand, usesFile, wordsFor } from "./readers.ts";
import type { CaseFormat } from "./staging.ts";
import { filesIn, plantTrees, variablesFor } from "./staging.ts";

export const FINDING = "finding.json";

export const REMEMBERED = ["compare", "uncaught", "only", "ignore", "suffix", "memory"] as const;
type Remembered = Pick<Rules & Scoping & ReaderCommand, (typeof REMEMBERED)[number]>;

/** What finding.json holds. Those from the first release lack the optional parts. */
export interface Saved extends Omit<Failure, "stderr" | "stdout"> {
  id?: string;
  aliases?: string[];
  /** The flags that found it. */
  options?: Remembered;
  format?: CaseFormat;
  needs?: string[];
  verdict: Verdict;
  description: string;
  count: number;
  firstRun: number;
  reproduce: string;
  expected: unknown;
}

/** A finding as it is printed. */
export interface Reported extends Omit<Saved, "expected" | "reproduce"> {
  id: string;
  size: number;
  isRegression: boolean;
  /** Whether one of its cases failed in another way when the baseline was made. */
  hasChangedKind?: boolean;
  folder?: string;
  reproduce?: string;
}

export function reported({
  id,
  failure: { stderr: _stderr, stdout: _stdout, site: _site, ...failure },
  aliases,
  isRegression,
  smallest,
  needs,
  count,
  firstRun,
}: Finding): Reported {
  const { verdict, bytes } = smallest;
  const description =
    verdict === "damaged" || (smallest.label === "sample" && needs[0]?.startsWith("sample"))
      ? smallest.description
      : needs.join(", ") || "nothing unusual";
  return {
    id,
    ...failure,
    verdict,
    description,
    needs,
    size: bytes.length,
    count,
    firstRun,
    aliases,
    isRegression,
  };
}

function commandLine(
  { words, format, persistent, suffix }: ReaderCommand,
  folder: string,
  bytes: Uint8Array,
): string {
  const [file] = filesIn(folder, format, suffix);
  const variables = Object.entries(variablesFor(folder, format, bytes));
  const unset = variables.flatMap(([name, value]) => (value === undefined ? ["-u", name] : []));
  const set = variables.flatMap(([name, value]) => (value === undefined ? [] : `${name}=${shellWord(value)}`));
  const line = [
    ...(unset.length > 0 ? ["env", ...unset] : []),
    ...set,
    ...wordsFor(words, file).map(shellWord),
  ].join(" ");
  if (persistent && format !== "expansion") return `printf '%s\\n' ${shellWord(file)} | ${line}`;
  return usesFile(words) ? line : `${line} < ${shellWord(file)}`;
}

function idIn(folder: string): unknown {
  try {
    return JSON.parse(readFileSync(join(folder, FINDING), "utf8")).id;
  } catch {
    return undefined;
  }
}

/** Saves a finding beside those of earlier runs, or in the place of the one with its id. */
export function save(finding: Finding, command: ReaderCommand & Remembered, output: string): Reported {
  const { id, failure, smallest } = finding;
  let folder = "";
  for (let n = 1; folder === "" || (existsSync(folder) && idIn(folder) !== id); n++)
    folder = join(output, `${failure.symptom}-${n}`);
  const put = (path: string, contents: string | Uint8Array): void => {
    makeFolders(dirname(path));
    replaceFile(path, join(dirname(path), temporaryName()), Buffer.from(contents));
  };

  let reproduce = commandLine(command, folder, smallest.bytes);
  // A control character cannot be printed as it is, and sh has no other spelling for all of them.
  if (printable(reproduce) !== reproduce) {
    put(join(folder, "reproduce.sh"), `${reproduce}\n`);
    reproduce = `sh ${printableWord(join(folder, "reproduce.sh"))}`;
  }
  for (const file of filesIn(folder, command.format, command.suffix)) put(file, smallest.bytes);
  if (command.format === "lookup") plantTrees(folder, smallest.bytes);
  put(join(folder, "stderr.txt"), failure.stderr);
  put(join(folder, "stdout.txt"), failure.stdout);
  const saved: Saved = {
    ...reported(finding),
    format: command.format,
    options: Object.fromEntries(
      REMEMBERED.flatMap((name) => (command[name] === undefined ? [] : [[name, command[name]]])),
    ),
    reproduce,
    expected: smallest.expected,
  };
  put(join(folder, FINDING), asJson(saved));
  return { ...reported(finding), folder, reproduce };
}
