import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { plural } from "../../base/error.ts";
import { withIoErrors } from "../../database/files.ts";
import { type Finding, runCampaign } from "../../fuzz/campaign.ts";
import { TERMINAL, terminfoCases } from "../../fuzz/terminfo/cases.ts";
import { endAll, place, runReader, usesFile, withFile } from "../fuzz/readers.ts";
import { asJson, print, printable, progress } from "../output.ts";
import { BAD_INPUT, OK } from "../status.ts";

interface Options {
  output: string;
  seed: number;
  runs: number;
  timeout: number;
  jobs: number;
  compare?: boolean;
}

function shellWord(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Saves a finding beside any from earlier runs, and returns what to say of it. */
function save(
  { failure, smallest, traits, count, firstRun }: Finding,
  command: string[],
  output: string,
): string[] {
  let folder = "";
  for (let n = 1; folder === "" || existsSync(folder); n++) folder = join(output, `${failure.symptom}-${n}`);
  mkdirSync(folder, { recursive: true });
  const file = place(folder, smallest.bytes);
  const words = withFile(command, file).map(shellWord).join(" ");
  const reproduce = `TERMINFO=${shellWord(resolve(folder))} TERM=${TERMINAL} ${words}${usesFile(command) ? "" : ` < ${shellWord(file)}`}`;
  const { verdict, expected, bytes } = smallest;
  const description = verdict === "damaged" ? smallest.description : traits.join(", ") || "nothing unusual";
  writeFileSync(
    join(folder, "finding.json"),
    asJson({ ...failure, verdict, description, count, firstRun, reproduce, expected }),
  );
  return [
    `${failure.symptom}: ${failure.detail}`,
    `  on a ${verdict} file of ${plural(bytes.length, "byte")} (${description}); ${plural(count, "case")}, first at run ${firstRun}`,
    `  ${reproduce}`,
  ];
}

export async function fuzzRun(command: string[], options: Options): Promise<number> {
  const { output, seed, runs, timeout } = options;
  // A folder that cannot be made should show now, and not after the run.
  const created = withIoErrors(output, () => mkdirSync(output, { recursive: true }));
  const scratch = withIoErrors(tmpdir(), () => mkdtempSync(join(tmpdir(), "termcodec-fuzz-")));
  process.once("exit", () => {
    endAll();
    rmSync(scratch, { recursive: true, force: true });
    if (created && existsSync(output) && readdirSync(output).length === 0) rmdirSync(output);
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  }

  const findings = await runCampaign(terminfoCases(seed), {
    ...options,
    read: (bytes, job) => runReader(command, join(scratch, String(job)), bytes, timeout),
    onProgress: progress("run"),
  });
  const lines = findings.flatMap((finding) => withIoErrors(output, () => save(finding, command, output)));
  lines.push(`${plural(runs, "run")} with seed ${seed}: ${plural(findings.length, "finding")}`);
  print(lines.map((line) => `${printable(line)}\n`).join(""));
  return findings.length > 0 ? BAD_INPUT : OK;
}
