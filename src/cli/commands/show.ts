import type { Command } from "commander";
import { type DecompileOptions, decompile } from "../../formats/terminfo/source/decompile.ts";
import { type EntryFlags, readEntry } from "../entries.ts";
import { databaseFlag, define, dialectFlag, ENTRY } from "../flags.ts";
import { print } from "../output.ts";
import { OK } from "../status.ts";

function show(file: string | undefined, options: DecompileOptions & EntryFlags): number {
  print(decompile(readEntry(file, options), options));
  return OK;
}

export function addShow(parent: Command): void {
  define(
    parent,
    "show",
    {
      summary: "print an entry as source, as infocmp -x does",
      examples: ["show -1 xterm", "show -A terminfo.db vt100"],
    },
    show,
  )
    .argument("[entry]", ENTRY)
    .option("-1, --one-per-line", "one capability on each line")
    .option("--long", "long names")
    .addOption(databaseFlag())
    .addOption(dialectFlag());
}
