import { CodecError, plural } from "../../base/error.ts";
import { openStore } from "../../database/database.ts";
import { load } from "../../database/lookup.ts";
import { batchOf } from "../../database/store.ts";
import type { Folders } from "../../database/tree.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import { aliasesOf, type Entry } from "../../formats/terminfo/entry.ts";
import { type CompileOptions, compileToBytes } from "../../formats/terminfo/source/compile.ts";
import { formatDiagnostic } from "../../formats/terminfo/source/report.ts";
import { about, readFile } from "../input.ts";
import { complain, print, printable, progress, tell } from "../output.ts";
import { BAD_INPUT, OK } from "../status.ts";

export function compileCommand(
  files: string[],
  options: CompileOptions & { output: string; folders?: Folders },
): number {
  const { output, folders, dialect } = options;
  const store = about(output, () => openStore(output, { create: true, folders }));
  const sources = files.map((file) => readFile(file)).map(({ label, bytes }) => ({ file: label, source: bytes }));

  /** As in tic, what the output database has already comes before the installed entries. */
  const resolve = (name: string): Entry | undefined => {
    const stored = store.find(name);
    try {
      return stored ? decode(stored.bytes, { dialect }) : load(name, { dialect });
    } catch (error) {
      if (error instanceof CodecError && error.code === "not-found") return undefined;
      throw error;
    }
  };

  try {
    const compiled = compileToBytes(sources, {
      ...options,
      resolve,
      onWarning: (warning) => tell(formatDiagnostic(warning)),
    });
    if (compiled.length === 0) throw new CodecError("not-found", "the source has no entries");
    about(output, () =>
      store.put(batchOf(compiled.map(({ bytes, names }) => [bytes, aliasesOf(names)])), progress("writing")),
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
