import { existsSync, mkdtempSync, readdirSync, rmdirSync } from "node:fs";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { plural } from "../../base/error.ts";
import { makeFolders, withIoErrors } from "../../database/files.ts";
import { Campaign } from "../../fuzz/campaign.ts";
import type { Case } from "../../fuzz/cases.ts";
import type { Subject } from "../../fuzz/failure.ts";
import type { Finding } from "../../fuzz/grouping.ts";
import { define, schemaFlag, seedFlag, wholeFlag } from "../flags.ts";
import { type Reported, save } from "../fuzz/findings.ts";
import { endAll } from "../fuzz/readers.ts";
import { foundBy } from "../fuzz/recognition.ts";
import type { CaseFormat } from "../fuzz/staging.ts";
import type { SubjectFlags } from "../fuzz/subjects.ts";
import { checkParts, OTHER_TESTS, samplesFlag, subjectFor } from "../fuzz/subjects.ts";
import { addTrialFlags, Trial, type TrialFlags } from "../fuzz/trial.ts";
import { statusLine } from "../output.ts";
import { readSchema } from "../schema-file.ts";
import { UsageError } from "../status.ts";

interface Options extends TrialFlags, SubjectFlags {
  output: string;
  seed: number;
  runs: number;
  seconds?: number;
  schema?: string;
  test: "decoding" | keyof typeof OTHER_TESTS;
}

/** A folder that cannot take a finding should show now, and not after the run. */
function prepareOutput(output: string): void {
  const created = withIoErrors(output, () => {
    const made = makeFolders(output);
    rmdirSync(mkdtempSync(join(output, ".probe-")));
    return made;
  });
  process.once("exit", () => {
    if (created && existsSync(output) && readdirSync(output).length === 0) rmdirSync(output);
  });
}

async function runOn<C extends Case>(subject: Subject<C>, words: string[], options: Options): Promise<number> {
  const { output, seed, seconds, test, schema } = options;
  const runs = seconds === undefined ? options.runs : Number.POSITIVE_INFINITY;
  const format: CaseFormat = test !== "decoding" ? test : schema === undefined ? "terminfo" : "schema";
  const command = { ...options, words, format };
  const keep = (finding: Finding): Reported => withIoErrors(output, () => save(finding, command, output));
  // Each is saved again, with its final count.
  const finish = (interrupted?: true): number => {
    const { findings, unfinished, uncaught } = campaign;
    const all =
      unfinished && !findings.some(({ id }) => id === unfinished.id)
        ? [...findings, { ...unfinished, count: 1 }]
        : findings;
    return trial.finish(
      all.map((finding) => foundBy(campaign, finding, keep(finding))),
      { runs: campaign.runs, seed, uncaught, interrupted },
      [campaign],
    );
  };
  const trial = new Trial(options, () => finish(true));
  prepareOutput(output);
  const show = statusLine();
  const read = trial.reading(command);
  const campaign: Campaign<C> = new Campaign<C>(subject, {
    ...options,
    ...trial.history,
    read(bytes, job, isPatient) {
      const { findings, unfinished } = campaign;
      show(
        () =>
          `run ${campaign.runs}${seconds === undefined ? ` of ${runs}` : ""}, ${plural(findings.length, "finding")}${unfinished ? ", shrinking another failure" : ""}`,
      );
      return read(bytes, job, isPatient);
    },
    onFinding: keep,
  });
  await campaign
    .run(subject.cases(seed), runs, performance.now() + 1000 * (seconds ?? Number.POSITIVE_INFINITY))
    .finally(endAll);
  return finish();
}

async function fuzzRun(words: string[], options: Options): Promise<number> {
  const { test, schema, samples } = options;
  if (test !== "decoding" && (schema !== undefined || samples))
    throw new UsageError(`--test ${test} makes its own terminfo cases, so leave out --schema and --samples`);
  const subject =
    test === "decoding"
      ? subjectFor(schema === undefined ? undefined : await readSchema(schema), options)
      : OTHER_TESTS[test];
  checkParts(subject, subject.cases(options.seed), options);
  return runOn(subject, words, test === "decoding" ? options : { ...options, compare: true });
}

export function addFuzzRun(parent: Command): void {
  const help = {
    summary: "run a reader on test files, and save those on which it fails",
    more: "It exits with 1 if there is a finding that is not in the baseline.",
    examples: [
      "fuzz run --uncaught -- ./my-reader {}",
      "fuzz run --uncaught --compare --persistent -- python3 reader.py",
      "fuzz run --test expansion --persistent -- python3 tparm.py",
      "fuzz run --schema png --samples pictures -- pngcheck {}",
    ],
  };
  addTrialFlags(define(parent, "run", help, fuzzRun))
    .option("-o, --output <folder>", "where to save findings", "findings")
    .addOption(seedFlag())
    .addOption(wholeFlag("--runs <n>", "how many test files to try", 1, 500))
    .addOption(wholeFlag("--seconds <n>", "run for this long, in place of a number of runs", 1).conflicts("runs"))
    .addOption(
      new Option(
        "--test <job>",
        "what to test: reading a file, expanding a template as tparm does, or finding an entry",
      )
        .choices(["decoding", ...Object.keys(OTHER_TESTS)])
        .default("decoding"),
    )
    .addOption(samplesFlag())
    .addOption(schemaFlag());
}
