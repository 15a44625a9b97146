import { KINDS } from "../../../schema/terminfo/capabilities.ts";
import { getOwn } from "../../base/objects.ts";
import { type DecodeOptions, type Entry, valuesOf } from "../../formats/terminfo/entry.ts";
import { namesOf } from "../../formats/terminfo/names.ts";
import { sortedNames, spellName, spellValue } from "../../formats/terminfo/source/decompile.ts";
import { readEntry } from "../input.ts";
import { painter, print, printable } from "../output.ts";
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

export function diff(a: string, b: string, options: DecodeOptions): number {
  try {
    const lines = differences(readEntry(a, options), readEntry(b, options), options);
    if (lines.length > 0) print(`--- ${printable(a)}\n+++ ${printable(b)}\n${lines.join("\n")}\n`);
    return lines.length > 0 ? DIFFERENT : SAME;
  } catch (error) {
    return failed(error, TROUBLE);
  }
}
