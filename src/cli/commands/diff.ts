import type { Command } from "commander";
import { KINDS } from "../../../schema/terminfo/capabilities.ts";
import { getOwn } from "../../base/objects.ts";
import { type DecodeOptions, type Entry, valuesOf } from "../../formats/terminfo/entry.ts";
import { namesOf } from "../../formats/terminfo/names.ts";
import { sortedNames, spellName, spellValue } from "../../formats/terminfo/source/decompile.ts";
import { printable } from "../../formats/text.ts";
import { type EntryFlags, readEntry } from "../entries.ts";
import { databaseFlag, define, dialectFlag } from "../flags.ts";
import { painter, print } from "../output.ts";
import { failed } from "../status.ts";

const [SAME, DIFFERENT, TROUBLE] = [0, 1, 2];

function differences(a: Entry, b: Entry, { dialect }: DecodeOptions): string[] {
  const known = namesOf(dialect);
  const paint = painter();
  return KINDS.flatMap((kind) =>
    sortedNames(new Set([...Object.keys(a[kind]), ...Object.keys(b[kind])]), known).flatMap((name) => {
      const [before, after] = [a, b].map((entry) => getOwn(valuesOf(entry, kind), name));
      if (before === after) return [];
      const spelled = spellName(name, known);
      return [
        ...(before === undefined ? [] : [paint("red", `-${spelled}${spellValue(before)}`)]),
        ...(after === undefined ? [] : [paint("green", `+${spelled}${spellValue(after)}`)]),
      ];
    }),
  );
}

function diff(a: string, b: string, options: EntryFlags & { secondDatabase?: string }): number {
  try {
    const second = { ...options, database: options.secondDatabase ?? options.database };
    const lines = differences(readEntry(a, options), readEntry(b, second), options);
    if (lines.length > 0) print(`--- ${printable(a)}\n+++ ${printable(b)}\n${lines.join("\n")}\n`);
    return lines.length > 0 ? DIFFERENT : SAME;
  } catch (error) {
    return failed(error, TROUBLE);
  }
}

export function addDiff(parent: Command): void {
  const help = {
    summary: "list the capabilities in which two entries differ",
    more: "It exits with 0 if the entries are the same, 1 if they differ, and 2 on an error.",
    examples: ["diff xterm xterm-256color", "diff -A old -B new xterm xterm"],
  };
  define(parent, "diff", help, diff)
    .argument("<a>", "the first entry: a compiled file or a terminal's name")
    .argument("<b>", "the second entry, given in the same way")
    .addOption(databaseFlag())
    .option("-B, --second-database <path>", "look for the second name only in this database")
    .addOption(dialectFlag());
}
