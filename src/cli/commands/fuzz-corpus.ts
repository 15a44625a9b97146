import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { CodecError, plural, quote } from "../../base/error.ts";
import { withIoErrors } from "../../database/files.ts";
import { withLock } from "../../database/lock.ts";
import { type Case, dictionary, schemaCases } from "../../fuzz/cases.ts";
import { terminfoCases, terminfoDictionary } from "../../fuzz/terminfo/cases.ts";
import { asJson, print, printable, progress } from "../output.ts";
import { readSchema } from "../schema-file.ts";
import { OK } from "../status.ts";

interface Options {
  output: string;
  seed: number;
  count: number;
  schema?: string;
}

interface Manifest {
  generator: string;
  seed: number;
  cases: (Omit<Case, "label" | "bytes"> & { file: string })[];
}

const GENERATOR = "termcodec fuzz corpus";
const [CASES, MANIFEST, DICTIONARY] = ["cases", "manifest.json", "tokens.dict"];

/** The files of an earlier corpus in `folder`. Nothing else there is ever replaced. */
function earlierCases(folder: string): string[] {
  const taken = [MANIFEST, DICTIONARY, CASES].find((name) => existsSync(join(folder, name)));
  if (taken === undefined) return [];
  try {
    const manifest: Manifest = JSON.parse(readFileSync(join(folder, MANIFEST), "utf8"));
    if (manifest.generator === GENERATOR) return manifest.cases.map(({ file }) => join(CASES, basename(file)));
  } catch {
    // Not our manifest.
  }
  throw new CodecError("conflict", `${quote(join(folder, taken))} exists, and is not part of a corpus`);
}

function stage(staging: string, cases: Iterator<Case>, { seed, count }: Options): Manifest {
  const onProgress = progress("writing");
  const manifest: Manifest = { generator: GENERATOR, seed, cases: [] };
  mkdirSync(join(staging, CASES));
  for (let i = 1; i <= count; i++) {
    const { label, description, verdict, bytes, expected }: Case = cases.next().value;
    const number = String(i).padStart(Math.max(4, String(count).length), "0");
    const file = `${CASES}/${[number, verdict, ...(label.match(/[a-z\d]+/gi) ?? [])].join("-").slice(0, 100)}`;
    writeFileSync(join(staging, file), bytes);
    manifest.cases.push({ file, verdict, description, expected });
    onProgress(i, count);
  }
  writeFileSync(join(staging, MANIFEST), asJson(manifest));
  return manifest;
}

export function fuzzCorpus(options: Options): number {
  const { output, seed, count } = options;
  const schema = options.schema === undefined ? undefined : readSchema(options.schema).schema;
  withIoErrors(output, () => {
    mkdirSync(output, { recursive: true });
    withLock(output, ".lock.", (staging) => {
      const earlier = earlierCases(output);
      const { cases } = stage(staging, schema ? schemaCases(schema, seed) : terminfoCases(seed), options);
      writeFileSync(join(staging, DICTIONARY), schema ? dictionary(schema) : terminfoDictionary());
      for (const file of earlier) rmSync(join(output, file), { force: true });
      mkdirSync(join(output, CASES), { recursive: true });
      for (const file of [MANIFEST, DICTIONARY, ...cases.map((each) => each.file)]) {
        renameSync(join(staging, file), join(output, file));
      }
    });
  });
  print(
    `wrote ${plural(count, "file")} to ${printable(join(output, CASES))}, with ${MANIFEST} and ${DICTIONARY} beside it\n`,
  );
  return OK;
}
