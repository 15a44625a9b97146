import { existsSync, mkdtempSync, readdirSync, rmdirSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { plural } from "../../base/error.ts";
import { makeFolders, withIoErrors } from "../../database/files.ts";
import { Campaign, type Finding } from "../../fuzz/campaign.ts";
import type { Case } from "../../fuzz/cases.ts";
import type { Subject } from "../../fuzz/failure.ts";
import { define, schemaFlag, seedFlag, wholeFlag } from "../flags.ts";
import { type Reported, save } from "../fuzz/findings.ts";
import { endAll } from "../fuzz/readers.ts";
import type { SubjectFlags } from "../fuzz/subjects.ts";
import { checkParts, samplesFlag, subjectFor } from "../fuzz/subjects.ts";
import { addTrialFlags, Trial, type TrialFlags } from "../fuzz/trial.ts";
import { statusLine } from "../output.ts";
import { readSchema } from "../schema-file.ts";

interface Options extends TrialFlags, SubjectFlags {
  output: string;
  seed: number;
  runs: number;
  schema?: string;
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
  const { output, seed, runs } = options;
  const command = { ...options, words, isTerminfo: options.schema === undefined };
  const keep = (finding: Finding): Reported => withIoErrors(output, () => save(finding, command, output));
  // Each is saved again, with its final count.
  const finish = (interrupted?: true): number => {
    const { findings, unfinished, uncaught } = campaign;
    const all =
      unfinished && !findings.some(({ id }) => id === unfinished.id)
        ? [...findings, { ...unfinished, count: 1 }]
        : findings;
    return trial.finish(all.map(keep), { runs: campaign.runs, seed, uncaught, interrupted }, [campaign]);
  };
  const trial = new Trial(options, () => finish(true));
  prepareOutput(output);
  const show = statusLine();
  const read = trial.reading(command);
  const campaign: Campaign<C> = new Campaign<C>(subject, {
    ...options,
    ...trial.history,
    read(bytes, job) {
      const { findings, unfinished } = campaign;
      show(
        () =>
          `run ${campaign.runs} of ${runs}, ${plural(findings.length, "finding")}${unfinished ? ", shrinking another failure" : ""}`,
      );
      return read(bytes, job);
    },
    onFinding: keep,
  });
  await campaign.run(subject.cases(seed), runs).finally(endAll);
  return finish();
}

async function fuzzRun(words: string[], options: Options): Promise<number> {
  const subject = subjectFor(options.schema === undefined ? undefined : await readSchema(options.schema), options);
  checkParts(subject, subject.cases(options.seed), options);
  return runOn(subject, words, options);
}

export function addFuzzRun(parent: Command): void {
  const help = {
    summary: "run a reader on test files, and save those on which it fails",
    more: "It exits with 1 if there is a finding that is not in the baseline.",
    examples: [
      "fuzz run --uncaught -- ./my-reader {}",
      "fuzz run --uncaught --compare --persistent -- python3 reader.py",
      "fuzz run --schema png --samples pictures -- pngcheck {}",
    ],
  };
  addTrialFlags(define(parent, "run", help, fuzzRun))
    .option("-o, --output <folder>", "where to save findings", "findings")
    .addOption(seedFlag())
    .addOption(wholeFlag("--runs <n>", "how many test files to try", 1, 500))
    .addOption(samplesFlag())
    .addOption(schemaFlag());
}
