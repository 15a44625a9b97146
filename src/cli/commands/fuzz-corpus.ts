import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Command } from "commander";
import { CodecError, plural, quote } from "../../base/error.ts";
import { makeFolders, withIoErrors } from "../../database/files.ts";
import { withLock } from "../../database/lock.ts";
import { printable } from "../../formats/text.ts";
import { type Case, dictionary } from "../../fuzz/cases.ts";
import { terminfoDictionary } from "../../fuzz/terminfo/cases.ts";
import { expansions } from "../../fuzz/terminfo/expansions.ts";
import { define, schemaFlag, seedFlag, wholeFlag } from "../flags.ts";
import type { SubjectFlags } from "../fuzz/subjects.ts";
import { samplesFlag, subjectFor } from "../fuzz/subjects.ts";
import { asJson } from "../json-output.ts";
import { print, progress } from "../output.ts";
import { readSchema } from "../schema-file.ts";
import { OK } from "../status.ts";
import { tidily, watcher } from "../writing.ts";

interface Options extends SubjectFlags {
  output: string;
  seed: number;
  count: number;
  schema?: string;
}

/** Those from the first release lack the optional parts. */
export interface Manifest {
  generator: string;
  format?: "terminfo" | "schema";
  seed: number;
  cases: (Omit<Case, "label" | "bytes" | "traits"> & { file: string; traits?: string[] })[];
}

const GENERATOR = "termcodec fuzz corpus";
export const CASES = "cases";
export const MANIFEST = "manifest.json";
const [DICTIONARY, EXPANSIONS] = ["tokens.dict", "expansions.json"];

/** The files of an earlier corpus in `folder`. Nothing else there is ever replaced. */
function earlierCases(folder: string): string[] {
  const taken = [MANIFEST, DICTIONARY, EXPANSIONS, CASES].find((name) => existsSync(join(folder, name)));
  if (taken === undefined) return [];
  try {
    const manifest: Manifest = JSON.parse(readFileSync(join(folder, MANIFEST), "utf8"));
    if (manifest.generator === GENERATOR)
      return [EXPANSIONS, ...manifest.cases.map(({ file }) => join(CASES, basename(file)))];
  } catch {
    // Not our manifest.
  }
  throw new CodecError("conflict", `${quote(join(folder, taken))} exists, and is not part of a corpus`);
}

function stage(staging: string, cases: Iterator<Case>, { seed, count, schema }: Options): Manifest {
  const onProgress = progress("writing");
  const manifest: Manifest = {
    generator: GENERATOR,
    format: schema === undefined ? "terminfo" : "schema",
    seed,
    cases: [],
  };
  mkdirSync(join(staging, CASES));
  for (let i = 1; i <= count; i++) {
    const { label, description, verdict, bytes, expected, traits }: Case = cases.next().value;
    const number = String(i).padStart(Math.max(4, String(count).length), "0");
    const file = `${CASES}/${[number, verdict, ...(label.match(/[a-z\d]+/gi) ?? [])].join("-").slice(0, 100)}`;
    writeFileSync(join(staging, file), bytes);
    manifest.cases.push({ file, verdict, description, traits, expected });
    onProgress(i, count);
  }
  writeFileSync(join(staging, MANIFEST), asJson(manifest));
  return manifest;
}

async function fuzzCorpus(options: Options): Promise<number> {
  const { output, seed, count } = options;
  const other = options.schema === undefined ? undefined : await readSchema(options.schema);
  const subject = subjectFor(other, options);
  const beside = other
    ? { [DICTIONARY]: dictionary(other.schema) }
    : { [DICTIONARY]: terminfoDictionary(), [EXPANSIONS]: asJson(expansions(seed, count)) };
  const names = [MANIFEST, ...Object.keys(beside)];
  const write = (staging: string): void => {
    const earlier = earlierCases(output);
    const { cases } = stage(staging, subject.cases(seed), options);
    for (const [name, text] of Object.entries(beside)) writeFileSync(join(staging, name), text);
    for (const file of earlier) rmSync(join(output, file), { force: true });
    makeFolders(join(output, CASES));
    for (const file of [...names, ...cases.map((each) => each.file)])
      renameSync(join(staging, file), join(output, file));
  };
  withIoErrors(output, () => {
    makeFolders(output);
    tidily(() => withLock(output, ".lock.", write, watcher()));
  });
  print(
    `wrote ${plural(count, "file")} to ${printable(join(output, CASES))}, with ${names.join(", ")} beside it\n`,
  );
  return OK;
}

export function addFuzzCorpus(parent: Command): void {
  define(
    parent,
    "corpus",
    {
      summary: "write test files for another fuzzer, with a manifest and a dictionary",
      examples: ["fuzz corpus -o corpus"],
    },
    fuzzCorpus,
  )
    .requiredOption("-o, --output <folder>", "the folder to write the corpus to")
    .addOption(seedFlag())
    .addOption(wholeFlag("--count <n>", "how many files to write", 1, 200))
    .addOption(samplesFlag())
    .addOption(schemaFlag());
}
