import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import type { Command } from "commander";
import { CodecError, describe, quote } from "../../base/error.ts";
import { type Fields, isFields } from "../../base/objects.ts";
import { kindOf } from "../../database/files.ts";
import { Campaign } from "../../fuzz/campaign.ts";
import type { Case } from "../../fuzz/cases.ts";
import type { Subject } from "../../fuzz/failure.ts";
import type { Finding } from "../../fuzz/grouping.ts";
import type { Scoping } from "../../fuzz/schema-subject.ts";
import { savedSubject } from "../../fuzz/schema-subject.ts";
import { terminfoSubject } from "../../fuzz/terminfo/subject.ts";
import { define } from "../flags.ts";
import { fileIn } from "../fuzz/baseline.ts";
import { FINDING, reported, type Saved } from "../fuzz/findings.ts";
import { endAll } from "../fuzz/readers.ts";
import type { Found } from "../fuzz/recognition.ts";
import { foundBy } from "../fuzz/recognition.ts";
import type { CaseFormat } from "../fuzz/staging.ts";
import { filesIn } from "../fuzz/staging.ts";
import { checkParts, OTHER_TESTS } from "../fuzz/subjects.ts";
import { addTrialFlags, Trial, type TrialFlags } from "../fuzz/trial.ts";
import { readFile } from "../input.ts";
import { JsonText } from "../json-input.ts";
import { CASES, MANIFEST, type Manifest } from "./fuzz-corpus.ts";

/** A saved case, and the id of the finding that it shows, if it is one. */
interface Stored {
  each: Case;
  format: CaseFormat;
  signal?: string | undefined;
  place?: string | undefined;
  id?: string;
  aliases?: string[];
  /** The flags that found it. */
  options?: Saved["options"];
}

function readRecord(path: string): Fields {
  const { value } = new JsonText(readFile(path, 256 << 20));
  if (isFields(value)) return value;
  throw new CodecError("bad-value", `${path}: expected an object, found ${describe(value)}`);
}

function savedFinding(folder: string): Stored {
  const saved = readRecord(join(folder, FINDING)) as unknown as Saved;
  const { verdict, description, expected, format = "terminfo", needs = [description], symptom, signal } = saved;
  // A finding from before the flags were saved shows by its symptom which it needs.
  const options = saved.options ?? { compare: symptom === "differs", uncaught: symptom === "crash" && !signal };
  const { bytes } = readFile(filesIn(folder, format, options.suffix)[0]);
  return {
    each: { label: folder, description, verdict, bytes, expected, traits: needs },
    format,
    signal,
    place: saved.place,
    id: saved.id,
    aliases: saved.aliases,
    options,
  };
}

function savedCorpus(folder: string): Stored[] {
  const { cases, format } = readRecord(join(folder, MANIFEST)) as unknown as Manifest;
  if (!Array.isArray(cases))
    throw new CodecError(
      "bad-value",
      `${join(folder, MANIFEST)}: expected a list of cases, found ${describe(cases)}`,
    );
  // The first release's manifests do not say, but its first terminfo case always had this name.
  const isTerminfo = format ? format === "terminfo" : /-valid-legacy$/.test(cases[0]?.file);
  return cases.map(({ file, verdict, description, expected, traits = [description] }) => {
    const { bytes } = readFile(join(folder, CASES, basename(file)));
    return {
      each: { label: file, description, verdict, bytes, expected, traits },
      format: isTerminfo ? "terminfo" : "schema",
    };
  });
}

function storedIn(folder: string): Stored[] {
  if (kindOf(folder) !== "folder") throw new CodecError("not-found", `${quote(folder)}: no such folder`);
  if (kindOf(join(folder, MANIFEST))) return savedCorpus(folder);
  const inside = readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
  const folders = [folder, ...inside].filter((each) => kindOf(join(each, FINDING)));
  if (folders.length === 0) throw new CodecError("not-found", `${quote(folder)} holds no finding and no corpus`);
  return folders.map(savedFinding);
}

async function replay(folder: string, words: string[], options: TrialFlags): Promise<number> {
  const stored = storedIn(folder);
  const trial = new Trial(options);
  const subjectOf = (format: CaseFormat, scope: Scoping): Subject<Case> =>
    format === "schema"
      ? savedSubject(scope)
      : format === "terminfo"
        ? (terminfoSubject(scope) as Subject<Case>)
        : OTHER_TESTS[format];
  checkParts(subjectOf(stored[0]?.format ?? "terminfo", {}), stored.map(({ each }) => each).values(), options);
  const campaigns: Campaign<Case>[] = [];
  const findings: Found[] = [];
  const totals = { runs: 0, uncaught: 0 };
  // A corpus is one campaign. Each finding is one of its own, so that none hides another.
  for (const group of kindOf(join(folder, MANIFEST)) ? [stored] : stored.map((one) => [one])) {
    const { format = "terminfo", id, signal, place } = group[0] ?? {};
    const flags = { ...group[0]?.options, ...options };
    const subject = subjectOf(format, flags);
    const campaign = new Campaign(id ? { ...subject, smaller: () => [], bySize: undefined } : subject, {
      ...flags,
      ...trial.history,
      read: trial.reading({ ...flags, words, format }),
    });
    campaigns.push(campaign);
    const found = await campaign.run(group.map(({ each }) => each).values(), group.length).finally(endAll);
    // A saved case that still fails in the same way is the same finding, wherever in its file the code has moved.
    const isSame = ({ failure }: Finding): boolean =>
      id?.startsWith(failure.symptom) === true &&
      failure.signal === signal &&
      fileIn(failure.place) === fileIn(place);
    findings.push(
      ...found.map((finding) =>
        foundBy(campaign, finding, {
          ...reported(finding),
          id: isSame(finding) ? (id as string) : finding.id,
          aliases: [finding.id, ...finding.aliases, ...((isSame(finding) && group[0].aliases) || [])],
          folder: id && group[0].each.label,
        }),
      ),
    );
    totals.runs += campaign.runs;
    totals.uncaught += campaign.uncaught;
  }
  return trial.finish(findings, totals, campaigns);
}

export function addFuzzReplay(parent: Command): void {
  const help = {
    summary: "run a reader again on saved findings or a corpus",
    more: "It exits with 1 if the reader still fails on a file, unless the baseline lists that finding.",
    examples: ["fuzz replay findings --uncaught -- ./my-reader {}"],
  };
  addTrialFlags(
    define(parent, "replay", help, replay).argument("<folder>", "a folder of findings, one finding, or a corpus"),
  );
}
