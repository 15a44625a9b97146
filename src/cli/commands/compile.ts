import { dirname } from "node:path";
import type { Command } from "commander";
import { CodecError, type Diagnostic, plural, quote } from "../../base/error.ts";
import { openStore } from "../../database/database.ts";
import { kindOf } from "../../database/files.ts";
import { search } from "../../database/lookup.ts";
import { placesToWrite, searchPath } from "../../database/places.ts";
import { isWritable } from "../../database/replace.ts";
import { batchOf, type Folders } from "../../database/store.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import type { Entry } from "../../formats/terminfo/entry.ts";
import { type CompileOptions, compileToBytes } from "../../formats/terminfo/source/compile.ts";
import { formatDiagnostic } from "../../formats/terminfo/source/report.ts";
import { decodeText, printable, quoted, toUtf8 } from "../../formats/text.ts";
import { define, dialectFlag, foldersFlag, listFlag, strictFlag } from "../flags.ts";
import { about, readFile } from "../input.ts";
import { complain, print, progress, tell, warn } from "../output.ts";
import { BAD_INPUT, OK } from "../status.ts";
import { putAll } from "../writing.ts";

interface Options extends CompileOptions {
  output?: string;
  folders?: Folders;
  entries?: string[];
}

/** Where tic would write. */
function usualOutput(): string {
  const places = placesToWrite().map((place) => (!kindOf(place) && kindOf(`${place}.db`) ? `${place}.db` : place));
  const found = places.find((place) => isWritable(kindOf(place) === "file" ? dirname(place) : place));
  if (found === undefined)
    throw new CodecError(
      "io",
      `cannot write to ${places.map(quote).join(" or ") || "any usual place"}; give -o FOLDER`,
    );
  return found;
}

/** As in tic, a word with a slash is a file that lists the names. */
function namesListed(words: readonly string[]): string[] {
  return words
    .flatMap((word) => (word.includes("/") ? (decodeText(readFile(word).bytes).match(/[^\s,]+/g) ?? []) : word))
    .map(toUtf8);
}

function compileFiles(files: string[], options: Options): number {
  const { output = usualOutput(), folders, dialect } = options;
  const store = about(output, () => openStore(output, { create: true, folders }));
  const sources = files.map((file) => readFile(file)).map(({ label, bytes }) => ({ file: label, source: bytes }));
  const only = options.entries && namesListed(options.entries);

  /** As in tic, what the output database has already comes before the installed entries. */
  const resolve = (name: string): Entry | undefined => {
    const stored = store.find(name);
    return stored ? decode(stored.bytes, { dialect }) : search(name, searchPath(), { dialect }, decode, [])?.[1];
  };

  try {
    const onWarning = (warning: Diagnostic): void => tell(formatDiagnostic(warning));
    const compiled = compileToBytes(
      sources,
      { ...options, resolve, onWarning },
      { only, onProgress: progress("compiling") },
    );
    const missing = (only ?? [])
      .filter((name) => !compiled.some(({ names }) => names.includes(name)))
      .map(quoted)
      .join(" or ");
    if (compiled.length === 0)
      throw new CodecError(
        "not-found",
        missing ? `the source has no entry named ${missing}` : "the source has no entries",
      );
    if (missing) warn(`the source has no entry named ${missing}`);
    putAll(
      store,
      about(output, () => batchOf(compiled.map(({ bytes, aliases }) => [bytes, aliases]))),
    );
    print(`wrote ${plural(compiled.length, "entry", "entries")} to ${printable(output)}\n`);
    return OK;
  } catch (error) {
    if (!(error instanceof CodecError) || error.diagnostics.length === 0) throw error;
    tell(error.message);
    complain(`${plural(error.diagnostics.length, "error")}; nothing was written`);
    return BAD_INPUT;
  }
}

export function addCompile(parent: Command): void {
  const help = {
    summary: "compile terminfo or termcap source, as tic -x does",
    more: "Without -o, it writes where tic would: to $TERMINFO or the system's folder if that is writable, and otherwise to ~/.terminfo.",
    examples: ["compile my.ti", "compile -xe foot,foot-direct foot.info -o out"],
  };
  define(parent, "compile", help, compileFiles)
    .argument("<files...>", "source files, or - for standard input")
    .option("-o, --output <database>", "write to this folder, or to a hashed file if the name ends in .db")
    .addOption(listFlag("-e, --entries <names>", "write only the entries with these names, separated by commas"))
    .option("-x", "accepted as in tic; extended capabilities are always kept")
    .option("-s", "accepted as in tic; the number of entries is always printed")
    .option("--literal", "store exactly what is typed, without the corrections that tic makes")
    .addOption(
      strictFlag("refuse mistakes that tic only warns of, and entries that exceed the size limits in term(5)"),
    )
    .addOption(dialectFlag())
    .addOption(foldersFlag());
}
