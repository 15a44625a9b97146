import type { Command } from "commander";
import type { Dialect } from "../../../schema/terminfo/dialects/index.ts";
import { type Format, VARIANTS } from "../../../schema/terminfo/variants.ts";
import { toByteString } from "../../base/binary.ts";
import { CodecError, plural } from "../../base/error.ts";
import { openStore } from "../../database/database.ts";
import { kindOf } from "../../database/files.ts";
import { hashFileAt, isHashFile } from "../../database/hashed.ts";
import { attempt, batchOf, type Folders } from "../../database/store.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import { encode } from "../../formats/terminfo/encode.ts";
import { aliasesOf } from "../../formats/terminfo/entry.ts";
import { fitNarrow } from "../../formats/terminfo/fit-narrow.ts";
import { view } from "../../formats/terminfo/view.ts";
import { printable, readable } from "../../formats/text.ts";
import { readCompiled } from "../entries.ts";
import { define, dialectFlag, foldersFlag, formatFlag } from "../flags.ts";
import { about } from "../input.ts";
import { complain, print, progress } from "../output.ts";
import { Problems } from "../problems.ts";
import { BAD_INPUT, UsageError } from "../status.ts";
import { putAll } from "../writing.ts";

interface Options {
  format?: Format;
  lossy?: boolean;
  dialect?: Dialect;
  toDialect?: Dialect;
  folders?: Folders;
}

type Named = [bytes: Uint8Array, names: string[]];

/** Each entry once, with the names that find it in `from`, which need not be those that it lists. */
function readAll(from: string, problems: Problems): Named[] {
  const kind = from === "-" ? "special" : kindOf(from);
  const isDatabase = kind === "folder" || (kind === "file" ? isHashFile(from) : !kind && hashFileAt(from));
  if (!isDatabase) {
    const { bytes, label } = readCompiled(from);
    return [[bytes, aliasesOf(about(label, () => view(bytes)).names)]];
  }
  const onProgress = progress("reading");
  const entries = new Map<string, Named>();
  for (const [name, { bytes }] of about(from, () => openStore(from)).all(problems.about(from))) {
    const contents = toByteString(bytes);
    const known = entries.get(contents);
    if (known) known[1].push(name);
    else if (attempt(() => view(bytes), problems.about(`${from}(${readable(name)})`)))
      entries.set(contents, [bytes, [name]]);
    onProgress(entries.size, 0);
  }
  return [...entries.values()];
}

function reencode(bytes: Uint8Array, { format, lossy, dialect, toDialect = dialect }: Options, losses: string[]) {
  const decoded = decode(bytes, { dialect });
  const note = (loss: string): void => void losses.push(`${readable(decoded.names[0])}: ${loss}\n`);
  const entry = lossy && format && format !== "wide" ? fitNarrow(decoded, format, toDialect, note) : decoded;
  const result = encode(entry, { format, dialect: toDialect, strict: format === "legacy" || undefined });
  const { bytes: most } = VARIANTS.legacy;
  if (lossy && result.length > most)
    note(`the entry still has ${result.length} bytes, and ncurses before 6.1 reads only ${most}`);
  return result;
}

function convert(from: string, to: string, options: Options): number {
  const isNarrow = options.format === "legacy" || options.format === "extended";
  if (options.lossy && !isNarrow) throw new UsageError("--lossy needs --format legacy or extended");
  const problems = new Problems();
  let entries = readAll(from, problems);
  if (entries.length === 0) throw new CodecError("not-found", `${from}: no entries found`);
  const losses: string[] = [];
  if (options.format || options.toDialect) {
    const refusals = new Problems();
    entries = entries.flatMap(([bytes, names]): Named[] => {
      const result = attempt(
        () => reencode(bytes, options, losses),
        refusals.about(readable(view(bytes).names[0])),
      );
      return result ? [[result, names]] : [];
    });
    if (refusals.status === BAD_INPUT) {
      const canDrop = isNarrow && !options.lossy;
      complain(`nothing was written${canDrop ? "; --lossy clamps and drops what does not fit" : ""}`);
      return BAD_INPUT;
    }
  }
  putAll(
    about(to, () => openStore(to, { create: true, folders: options.folders })),
    about(to, () => batchOf(entries)),
  );
  const names = entries.reduce((count, entry) => count + entry[1].length, 0);
  print(
    `${losses.join("")}wrote ${plural(entries.length, "entry", "entries")} under ${plural(names, "name")} to ${printable(to)}\n`,
  );
  return problems.status;
}

export function addConvert(parent: Command): void {
  const help = {
    summary: "copy a database or an entry into another database",
    examples: [
      "convert /usr/share/terminfo terminfo.db",
      "convert tmux-256color mac --format extended --lossy --folders hex",
    ],
  };
  define(parent, "convert", help, convert)
    .argument("<from>", "what to copy: a folder, a hashed file, a compiled file or a terminal's name")
    .argument("<to>", "where to write: a folder, or a hashed file if the name ends in .db")
    .addOption(formatFlag("encode each entry again in this variant"))
    .option(
      "--lossy",
      "make entries fit --format by clamping numbers and dropping capabilities, and list each change",
    )
    .addOption(dialectFlag("--dialect", "the vendor whose order of capabilities <from> has"))
    .addOption(dialectFlag("--to-dialect", "the vendor's order to write in, if it differs from --dialect"))
    .addOption(foldersFlag());
}
