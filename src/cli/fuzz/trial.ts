/** What `fuzz run` and `fuzz replay` share: their flags, the readers, the baseline and the summary. */

import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { describe, plural } from "../../base/error.ts";
import { kindOf, withIoErrors } from "../../database/files.ts";
import { attempt } from "../../database/store.ts";
import { decodeText, printable } from "../../formats/text.ts";
import type { Setup } from "../../fuzz/campaign.ts";
import type { Case } from "../../fuzz/cases.ts";
import type { Rules } from "../../fuzz/failure.ts";
import type { Scoping } from "../../fuzz/schema-subject.ts";
import { listFlag, wholeFlag } from "../flags.ts";
import { about, readFile } from "../input.ts";
import { asJson } from "../json-output.ts";
import { print } from "../output.ts";
import { BAD_INPUT, failed, OK, UsageError } from "../status.ts";
import { writeOutput } from "../writing.ts";
import type { Reported } from "./findings.ts";
import { endAll, type ReaderCommand, ReaderProcess, usesFile } from "./readers.ts";

export interface TrialFlags extends Rules, Scoping {
  persistent?: boolean;
  timeout: number;
  jobs: number;
  baseline?: string;
  updateBaseline?: boolean;
  json?: boolean;
}

export function addTrialFlags(command: Command): Command {
  return command
    .argument("<command...>", "the reader; {} is the file, which otherwise goes to standard input")
    .option("--uncaught", "count a panic or an uncaught exception as a crash")
    .option("--compare", "also compare the JSON that the reader prints with what the file means")
    .addOption(
      listFlag(
        "--only <parts>",
        "compare only these: names, booleans, numbers, strings, standard, extended, or fields by name",
      ).implies({ compare: true }),
    )
    .addOption(listFlag("--ignore <parts>", "compare all but these").implies({ compare: true }))
    .option(
      "--persistent",
      'keep the reader alive: it reads a path on each line, and prints a line: "refused", or else "ok" or its JSON',
    )
    .option("--baseline <file>", "accept the findings whose ids this lists")
    .addOption(new Option("--update-baseline", "add the new findings to the baseline"))
    .option("--json", "print the summary as JSON")
    .addOption(wholeFlag("--timeout <ms>", "how long a run may take", 1, 5000))
    .addOption(wholeFlag("--jobs <n>", "how many runs at once", 1, 2));
}

/** The text of a baseline, and its ids: the first word of each line that is not a comment. */
function readBaseline({ baseline, updateBaseline }: TrialFlags): { text: string; ids: Set<string> } {
  if (baseline === undefined && updateBaseline) throw new UsageError("--update-baseline needs --baseline FILE");
  if (baseline === undefined || (updateBaseline && !kindOf(baseline))) return { text: "", ids: new Set() };
  const { bytes } = readFile(baseline);
  const text = about(baseline, () => decodeText(bytes));
  const ids = text.split(/\r\n?|\n/).flatMap((line, i) => {
    const [word] = line.trim().split(/[\s#]/);
    if (word === "" || /^(crash|hang|refused|differs)-[\da-f]{8}$/.test(word)) return word || [];
    throw new UsageError(`${baseline}: line ${i + 1}: expected a finding's id, found ${describe(word)}`);
  });
  return { text, ids: new Set(ids) };
}

function linesOf(finding: Reported, isKnown: boolean): string[] {
  const { id, symptom, detail, place, verdict, size, description, count, firstRun, reproduce } = finding;
  if (isKnown) return [`known: ${id} (${description}); ${plural(count, "case")}`];
  return [
    `${symptom}: ${detail}`,
    `  on a ${verdict} file of ${plural(size, "byte")} (${description}); ${plural(count, "case")}, first at run ${firstRun}`,
    `  id ${id}${place ? `, at ${place}` : ""}`,
    ...(reproduce ? [`  ${reproduce}`] : []),
  ];
}

export class Trial {
  private readonly flags: TrialFlags;
  private readonly baseline: ReturnType<typeof readBaseline>;
  private readonly scratch: string;
  private readonly started = performance.now();

  /** `onInterrupt` may save what has been found so far. */
  constructor(flags: TrialFlags, onInterrupt: () => void = () => {}) {
    this.flags = flags;
    this.baseline = readBaseline(flags);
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

  /** The way for a campaign to run a reader. */
  reading(command: ReaderCommand): Setup<Case>["read"] {
    if (command.persistent && usesFile(command.words))
      throw new UsageError("with --persistent the paths go to standard input, so leave out {}");
    const root = mkdtempSync(join(this.scratch, "readers-"));
    const readers: ReaderProcess[] = [];
    return (bytes, job) => {
      readers[job] ??= new ReaderProcess(command, join(root, String(job)));
      return readers[job].read(bytes);
    };
  }

  /** Prints the summary, and returns the exit status. */
  finish(
    findings: readonly Reported[],
    totals: { runs: number; uncaught: number; seed?: number; interrupted?: boolean },
  ): number {
    const { flags, baseline } = this;
    const { runs, uncaught, seed, interrupted } = totals;
    const isKnown = ({ id }: Reported): boolean => baseline.ids.has(id);
    const fresh = findings.filter((finding) => !isKnown(finding));
    const unseen = [...baseline.ids].filter((id) => !findings.some((finding) => finding.id === id));
    const accepts = flags.updateBaseline && flags.baseline !== undefined && !interrupted;
    if (accepts) {
      const added = fresh.map(
        ({ id, detail, description }) => `${id}  # ${printable(`${detail} (${description})`)}\n`,
      );
      writeOutput(
        flags.baseline as string,
        Buffer.from(baseline.text.replace(/([^\n])$/, "$1\n") + added.join("")),
      );
    }

    const lines = findings.flatMap((finding) => linesOf(finding, isKnown(finding)));
    if (uncaught > 0 && !flags.uncaught)
      lines.push(
        `${plural(uncaught, "run")} ended in a panic or an uncaught exception; --uncaught counts that as a crash`,
      );
    if (unseen.length > 0) lines.push(`not seen, though in the baseline: ${unseen.join(", ")}`);
    const share =
      flags.baseline === undefined ? "" : `, ${fresh.length} ${accepts ? "added to the baseline" : "new"}`;
    lines.push(
      `${interrupted ? "interrupted after " : ""}${plural(runs, "run")}${seed === undefined ? "" : ` with seed ${seed}`}: ${plural(findings.length, "finding")}${share}`,
    );
    const seconds = Math.round(performance.now() - this.started) / 1000;
    const summary = {
      ...totals,
      seconds,
      new: fresh.length,
      unseen,
      findings: findings.map((finding) => ({ ...finding, known: isKnown(finding) })),
    };
    print(flags.json ? asJson(summary) : lines.map((line) => `${printable(line)}\n`).join(""));
    return fresh.length > 0 && !accepts ? BAD_INPUT : OK;
  }
}
