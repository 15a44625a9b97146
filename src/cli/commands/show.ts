import type { Command } from "commander";
import { decode } from "../../formats/terminfo/decode.ts";
import { namesOf } from "../../formats/terminfo/names.ts";
import { type DecompileOptions, decompile } from "../../formats/terminfo/source/decompile.ts";
import { asInfocmp } from "../../formats/terminfo/source/infocmp.ts";
import { octal, printable } from "../../formats/text.ts";
import { type EntryFlags, readCompiled, readEntry } from "../entries.ts";
import { databaseFlag, define, dialectFlag, ENTRY } from "../flags.ts";
import { about } from "../input.ts";
import { print } from "../output.ts";
import { OK, UsageError } from "../status.ts";

interface Options extends DecompileOptions, EntryFlags {
  x?: boolean;
  oneLine?: boolean;
  quiet?: boolean;
  L?: boolean;
  I?: boolean;
}

function showAsInfocmp(file: string | undefined, options: Options): void {
  const { bytes, label } = readCompiled(file, options);
  const entry = about(label, () => decode(bytes, { dialect: options.dialect }));
  const long = options.L === true || options.long === true;
  const layout = options.oneLine ? "one line" : options.onePerLine ? "one per line" : "wrapped";
  const text = asInfocmp(entry, namesOf(options.dialect), {
    layout,
    long,
    sortsByLongName: long || options.I === true,
  });
  if (!options.quiet) print(`#\tReconstructed via infocmp from file: ${printable(label)}\n`);
  // infocmp prints names as they are, but a control character in one must not reach the terminal.
  print(Buffer.from(text.replace(/[\0-\x08\x0b-\x1f\x7f]/g, octal), "latin1"));
}

function show(file: string | undefined, options: Options): number {
  const { x, oneLine, onePerLine, dialect } = options;
  if (oneLine && !x) throw new UsageError("-0 needs -x");
  if (x) showAsInfocmp(file, options);
  else print(decompile(readEntry(file, options), { onePerLine, long: options.long ?? options.L, dialect }));
  return OK;
}

export function addShow(parent: Command): void {
  define(
    parent,
    "show",
    {
      summary: "print an entry as terminfo source",
      examples: ["show xterm", "show -1x xterm", "show -A terminfo.db vt100"],
    },
    show,
  )
    .argument("[entry]", ENTRY)
    .option("-1, --one-per-line", "put each capability on a line of its own")
    .option("--long", "use long names, such as max_colors for colors")
    .option("-x", "print exactly what infocmp -x prints")
    .option("-0, --one-line", "with -x, put the whole entry on one line")
    .option("-q, --quiet", "with -x, leave out the first comment line")
    .option("-L", "the same as --long")
    .option("-I", "with -x, sort by long names, as infocmp -I does")
    .addOption(databaseFlag())
    .addOption(dialectFlag());
}
