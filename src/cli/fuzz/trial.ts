/** What `fuzz run` and `fuzz replay` share: their flags, the readers, the baseline and the summary. */

import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Command, Option } from "commander";
import { describe, plural } from "../../base/error.ts";
import { withIoErrors } from "../../database/files.ts";
import { attempt } from "../../database/store.ts";
import { printable } from "../../formats/text.ts";
import type { Campaign, Setup } from "../../fuzz/campaign.ts";
import type { Case } from "../../fuzz/cases.ts";
import type { Rules } from "../../fuzz/failure.ts";
import type { Scoping } from "../../fuzz/schema-subject.ts";
import { listFlag, wholeFlag } from "../flags.ts";
import { asJson } from "../json-output.ts";
import { print } from "../output.ts";
import { BAD_INPUT, failed, OK, UsageError } from "../status.ts";
import type { Baseline, BaselineFlags } from "./baseline.ts";
import { fileIn, readBaseline, writeBaseline } from "./baseline.ts";
import type { Reported } from "./findings.ts";
import { endAll, type ReaderCommand, ReaderProcess, usesFile } from "./readers.ts";
import type { Found, Judged } from "./recognition.ts";
import { judged } from "./recognition.ts";

export interface TrialFlags extends Rules, Scoping, BaselineFlags {
  persistent?: boolean;
  timeout: number;
  jobs: number;
  suffix?: string;
  memory?: number;
  json?: boolean;
}

export function addTrialFlags(command: Command): Command {
  return command
    .argument(
      "<command...>",
      "the program to test, with its arguments. {} stands for the test file's path; without {}, the file goes to standard input",
    )
    .option("--uncaught", "count a panic or an uncaught exception as a crash")
    .option("--compare", "also check that the reader prints the file's value as JSON")
    .addOption(
      listFlag(
        "--only <parts>",
        "turn comparing on, and check only these parts: names, booleans, numbers, strings, standard, extended, or fields by name",
      ).implies({ compare: true }),
    )
    .addOption(
      listFlag(
        "--ignore <parts>",
        "turn comparing on, and leave out these parts, or the cases with these features, such as empty-string",
      ).implies({ compare: true }),
    )
    .option(
      "--persistent",
      'use one reader process for many files. It must read one path from each line of standard input, and answer with one line: "refused", "ok", or the value as JSON',
    )
    .option("--baseline <file>", "do not fail on the known findings whose ids are in this file")
    .addOption(new Option("--update-baseline", "add the new findings to the baseline"))
    .option("--json", "print the summary as JSON")
    .addOption(
      wholeFlag(
        "--timeout <ms>",
        "suspect a hang if one file takes longer than this; it is confirmed with a much longer limit",
        1,
        5000,
      ),
    )
    .addOption(
      wholeFlag("--memory <megabytes>", "report a reader that takes more memory than this (Linux only)", 1),
    )
    .option("--suffix <text>", "end each test file's name with this text, such as .png")
    .addOption(wholeFlag("--jobs <n>", "how many readers to run at once", 1, 2));
}

/** A path in a reader's report may lead to anything, so only a plain file of modest size is read. */
function sourceOf(path: string): string[] | undefined {
  try {
    const file = path.startsWith("file:") ? fileURLToPath(path) : path;
    const stats = statSync(file);
    return stats.isFile() && stats.size < 1 << 24 ? readFileSync(file, "utf8").split(/\r?\n/) : undefined;
  } catch {
    return undefined;
  }
}

function linesOf(finding: Reported, isKnown: boolean): string[] {
  const { id, symptom, detail, place, verdict, size, description, count, firstRun, reproduce } = finding;
  if (isKnown) return [`known: ${id} (${description}); ${plural(count, "case")}`];
  return [
    `${symptom}: ${detail}`,
    `  on a ${verdict} file of ${plural(size, "byte")} (${description}); ${plural(count, "case")}, first at run ${firstRun}`,
    `  id ${id}${place ? `, at ${place}` : ""}`,
    ...(finding.isRegression
      ? ["  this is a regression: the reader passed one of these cases when the baseline was made"]
      : []),
    ...(finding.hasChangedKind
      ? ["  this is new: one of these cases failed in another way when the baseline was made"]
      : []),
    ...(reproduce ? [`  ${reproduce}`] : []),
  ];
}

type Counts = Pick<Campaign<Case>, "passed" | "failed" | "valid" | "slow">;

export class Trial {
  private readonly flags: TrialFlags;
  private readonly baseline: Baseline;
  private readonly scratch: string;
  private readonly started = performance.now();

  /** `onInterrupt` may save what has been found so far. */
  constructor(flags: TrialFlags, onInterrupt: () => void = () => {}) {
    this.flags = flags;
    this.baseline = readBaseline(flags);
    if (/[/\\\0]/.test(flags.suffix ?? ""))
      throw new UsageError(`--suffix: expected the end of a file's name, found ${describe(flags.suffix)}`);
    if (flags.memory !== undefined && process.platform !== "linux")
      throw new UsageError("--memory works only on Linux");
    this.scratch = withIoErrors(tmpdir(), () => mkdtempSync(join(tmpdir(), "termcodec-fuzz-")));
    process.once("exit", () => {
      endAll();
      rmSync(this.scratch, { recursive: true, force: true });
    });
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      process.once(signal, () => {
        attempt(onInterrupt, failed);
        process.exit(128 + constants.signals[signal]);
      });
    }
  }

  /** What a campaign needs to know of the baseline and the reader's source. */
  get history(): Pick<Setup<Case>, "passedBefore" | "failedBefore" | "wantsFormerIds" | "sourceOf"> {
    const { ids, passed, failed: failedBefore } = this.baseline;
    return { passedBefore: passed, failedBefore, wantsFormerIds: ids.size > 0 && !passed, sourceOf };
  }

  /** The way for a campaign to run a reader. */
  reading(command: ReaderCommand): Setup<Case>["read"] {
    if (command.persistent && usesFile(command.words))
      throw new UsageError("with --persistent the cases go to standard input, so leave out {}");
    if (command.persistent && command.format === "lookup")
      throw new UsageError("each case of the lookup test has an environment of its own, so leave out --persistent");
    const root = mkdtempSync(join(this.scratch, "readers-"));
    const readers: ReaderProcess[] = [];
    return (bytes, job, isPatient) => {
      readers[job] ??= new ReaderProcess(command, join(root, String(job)));
      return readers[job].read(bytes, isPatient);
    };
  }

  private accept(all: readonly Judged[], campaigns: readonly Counts[]): void {
    const { baseline } = this;
    const passed = new Set([...(baseline.passed ?? []), ...campaigns.flatMap((each) => [...each.passed])]);
    for (const each of campaigns) for (const id of each.failed) passed.delete(id);
    const failed = new Map([...(baseline.failed ?? [])].filter(([each]) => !passed.has(each)));
    for (const { report, cases } of all)
      for (const [each, symptom] of cases) failed.set(each, { id: report.id, symptom, file: fileIn(report.place) });
    // A finding that is known by an older id gets its own too, since only that one survives an edit to the reader.
    const added = all.map(({ report }) => report).filter(({ id }) => !baseline.ids.has(id));
    writeBaseline(this.flags.baseline as string, baseline, added, [...passed], failed);
  }

  /** Prints the summary, and returns the exit status. */
  finish(
    found: readonly Found[],
    totals: { runs: number; uncaught: number; seed?: number; interrupted?: boolean },
    campaigns: readonly Counts[],
  ): number {
    const { flags, baseline } = this;
    const { runs, uncaught, seed, interrupted } = totals;
    const findings = judged(found, baseline);
    const fresh = findings.filter(({ isNew }) => isNew);
    const idsOf = ({ knownAs, report }: Judged): unknown[] => [knownAs, report.id, ...(report.aliases ?? [])];
    const unseen = [...baseline.ids].filter((id) => !findings.some((finding) => idsOf(finding).includes(id)));
    const accepts = flags.updateBaseline && flags.baseline !== undefined && !interrupted;
    if (accepts) this.accept(findings, campaigns);

    const [valid, slow] = (["valid", "slow"] as const).map((key) =>
      campaigns.reduce((sum, each) => sum + each[key], 0),
    );
    const lines = findings.flatMap(({ report, isNew }) => linesOf(report, !isNew));
    if (valid === 0 && seed !== undefined && runs > 0)
      lines.push(
        "no test case was valid, so a reader that refuses every file would pass; give --samples with valid files",
      );
    if (slow > 0) lines.push(`${plural(slow, "case")} took longer than --timeout, but ended when given more time`);
    if (uncaught > 0 && !flags.uncaught)
      lines.push(
        `${plural(uncaught, "run")} ended in a panic or an uncaught exception; --uncaught counts that as a crash`,
      );
    if (unseen.length > 0) lines.push(`in the baseline, but not found in this run: ${unseen.join(", ")}`);
    const share =
      flags.baseline === undefined ? "" : `, ${fresh.length} ${accepts ? "added to the baseline" : "new"}`;
    lines.push(
      `${interrupted ? "interrupted after " : ""}${plural(runs, "run")}${seed === undefined ? "" : ` with seed ${seed}`}: ${plural(findings.length, "finding")}${share}`,
    );
    const seconds = Math.round(performance.now() - this.started) / 1000;
    const summary = {
      ...totals,
      valid,
      slow,
      seconds,
      new: fresh.length,
      unseen,
      findings: findings.map(({ report, isNew }) => ({ ...report, known: !isNew })),
    };
    print(flags.json ? asJson(summary) : lines.map((line) => `${printable(line)}\n`).join(""));
    return fresh.length > 0 && !accepts ? BAD_INPUT : OK;
  }
}
