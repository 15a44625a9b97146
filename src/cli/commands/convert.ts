import type { Dialect } from "../../../schema/terminfo/dialects/index.ts";
import type { Format } from "../../../schema/terminfo/variants.ts";
import { toByteString } from "../../base/binary.ts";
import { CodecError, plural } from "../../base/error.ts";
import { openStore } from "../../database/database.ts";
import { kindOf } from "../../database/files.ts";
import { isHashFile } from "../../database/hashed.ts";
import { attempt, batchOf } from "../../database/store.ts";
import type { Folders } from "../../database/tree.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import { encode } from "../../formats/terminfo/encode.ts";
import { aliasesOf } from "../../formats/terminfo/entry.ts";
import { fitLegacy } from "../../formats/terminfo/fit-narrow.ts";
import { view } from "../../formats/terminfo/view.ts";
import { readable } from "../../formats/text.ts";
import { about, readCompiled } from "../input.ts";
import { complain, print, printable, progress } from "../output.ts";
import { Problems } from "../problems.ts";
import { BAD_INPUT, UsageError } from "../status.ts";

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
  const isDatabase = kind === "folder" || (kind === "file" ? isHashFile(from) : !kind && kindOf(`${from}.db`));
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
  const entry = lossy ? fitLegacy(decoded, toDialect, note) : decoded;
  return encode(entry, { format, dialect: toDialect, strict: format === "legacy" || undefined });
}

export function convert(from: string, to: string, options: Options): number {
  if (options.lossy && options.format !== "legacy") throw new UsageError("--lossy needs --format legacy");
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
      const canDrop = options.format === "legacy" && !options.lossy;
      complain(`nothing was written${canDrop ? "; --lossy clamps and drops what does not fit" : ""}`);
      return BAD_INPUT;
    }
  }
  about(to, () =>
    openStore(to, { create: true, folders: options.folders }).put(batchOf(entries), progress("writing")),
  );
  const names = entries.reduce((count, entry) => count + entry[1].length, 0);
  print(
    `${losses.join("")}wrote ${plural(entries.length, "entry", "entries")} under ${plural(names, "name")} to ${printable(to)}\n`,
  );
  return problems.status;
}
