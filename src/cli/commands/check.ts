import type { Command } from "commander";
import { hex, sameBytes, toByteString } from "../../base/binary.ts";
import { CodecError, formatPath } from "../../base/error.ts";
import { kindOf, type Path, readEntryFile, shownPath, withFile } from "../../database/files.ts";
import { allInHashed, isHashFile } from "../../database/hashed.ts";
import { hasNetbsdMagic } from "../../database/netbsd.ts";
import { attempt } from "../../database/store.ts";
import type { Span } from "../../engine/api.ts";
import { walker } from "../../engine/checked.ts";
import { doubtsAbout } from "../../engine/doubts.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import { encode } from "../../formats/terminfo/encode.ts";
import type { DecodeOptions } from "../../formats/terminfo/entry.ts";
import { identify } from "../../formats/terminfo/lookalikes.ts";
import { mistakesIn } from "../../formats/terminfo/mistakes.ts";
import { namesOf } from "../../formats/terminfo/names.ts";
import { portabilityWarnings } from "../../formats/terminfo/portability.ts";
import { readable } from "../../formats/text.ts";
import { readCompiled } from "../entries.ts";
import { define, dialectFlag, schemaFlag, strictFlag } from "../flags.ts";
import { type Input, readFile } from "../input.ts";
import { streamingCodec, streamsBack } from "../large-value.ts";
import { forSize, type OtherFormat, readData, readSchema } from "../schema-file.ts";
import { UsageError } from "../status.ts";
import { Tally } from "../tally.ts";
import { encodeTyped } from "../typed-entry.ts";

/** Text files with such names are often kept beside entries. */
const COMPANION = /(^|[/\\])(README|LICEN[CS]E)[^/\\]*$|\.(ti|src|info|terminfo|txt|md|tsv|json)$/;

function checkEntry(
  tally: Tally,
  label: string,
  bytes: Uint8Array,
  options: DecodeOptions,
  isNetbsd = false,
): void {
  tally.check(label, () => {
    const entry = decode(bytes, options);
    const { dialect } = options;
    if (!sameBytes(encode(entry, { dialect }), bytes))
      throw new CodecError("bad-value", "it re-encodes to other bytes");
    // NetBSD's tic stores every name that it lacks a slot for as an extended capability, and spells none with "OT".
    const mistakes = mistakesIn(entry, namesOf(dialect), !isNetbsd).map(
      ({ keys, message }) => `${formatPath(keys)}: ${message}`,
    );
    return [...portabilityWarnings(bytes, entry), ...mistakes];
  });
}

const isJson = (bytes: Uint8Array): boolean =>
  /^[\0\xef\xbb\xbf\xfe\xff\s]*\{/.test(toByteString(bytes.subarray(0, 200)));

function checkTyped(tally: Tally, input: Input, options: DecodeOptions): void {
  tally.check(input.label, () => {
    const { bytes, warnings } = encodeTyped(input, options);
    return [...warnings, ...portabilityWarnings(bytes, decode(bytes, options))];
  });
}

function checkFile(tally: Tally, path: Path, inFolder: boolean, options: DecodeOptions): void {
  const label = shownPath(path);
  if (isHashFile(path)) {
    const isNetbsd = withFile(path, hasNetbsdMagic);
    const checked = new Set<string>();
    for (const [name, { bytes }] of allInHashed(path, tally.problemIn(label))) {
      const contents = toByteString(bytes);
      if (!checked.has(contents)) checkEntry(tally, `${label}(${readable(name)})`, bytes, options, isNetbsd);
      checked.add(contents);
    }
    return;
  }
  const bytes = readEntryFile(path);
  if (inFolder && COMPANION.test(label) && identify(bytes)?.startsWith("text")) tally.skipped++;
  else if (!inFolder && isJson(bytes)) checkTyped(tally, readFile(path), options);
  else checkEntry(tally, label, bytes, options);
}

function checkTerminfo(paths: string[], options: DecodeOptions): number {
  const tally = new Tally();
  for (const path of paths.length > 0 ? paths : [undefined]) {
    attempt(
      () => {
        const kind = path === undefined || path === "-" ? undefined : kindOf(path);
        if (path !== undefined && (kind === "folder" || kind === "file")) {
          return tally.walk(path, (file, inFolder) => checkFile(tally, file, inFolder, options));
        }
        const input = path === "-" ? readFile(path) : readCompiled(path);
        if (isJson(input.bytes)) checkTyped(tally, input, options);
        else checkEntry(tally, input.label, input.bytes, options);
      },
      tally.problemIn(path ?? "$TERM"),
    );
  }
  return tally.finish("entry", "entries");
}

function checkRoundTrip(bytes: Uint8Array, other: OtherFormat): void {
  const [{ schema, options }, format] = [other, forSize(other, bytes)];
  const again = format.encode(format.decode(bytes));
  if (sameBytes(again, bytes)) return;
  let offset = 0;
  while (again[offset] === bytes[offset]) offset++;
  let path = "";
  const span = ({ start, end, path: keys }: Span): void => {
    if (start <= offset && offset < end) path = formatPath(keys);
  };
  walker(schema, options)(bytes, { span, turn() {} });
  const [was, is] = [bytes, again].map((each) =>
    offset < each.length ? `0x${hex(each.subarray(offset, offset + 1))}` : "the end",
  );
  const hint =
    schema.kind === "exact" ? "" : "; wrap the schema in exact() to keep the bytes that its fields do not describe";
  throw new CodecError("bad-value", `it re-encodes to other bytes: ${is} in place of ${was}${hint}`, {
    path,
    offset,
  });
}

async function checkLarge(tally: Tally, file: Path | Input, other: OtherFormat): Promise<void> {
  const { bytes, label } = typeof file === "object" && "label" in file ? file : readData(file, other);
  const format = streamingCodec(other, bytes);
  const outcome = format && (await streamsBack(format, bytes).catch((error: unknown) => error));
  tally.check(label, () => {
    if (outcome instanceof CodecError && outcome.code !== "unsupported") throw outcome;
    // Only the whole value can show what differs.
    if (outcome !== true) checkRoundTrip(bytes, other);
    return undefined;
  });
}

async function checkOther(paths: string[], schema: string): Promise<number> {
  const other = await readSchema(schema);
  if (paths.length === 0)
    throw new UsageError("with --schema, name the file to read, or give - for standard input");
  const tally = new Tally();
  for (const doubt of doubtsAbout(other.schema, other.options)) tally.warn(schema, doubt);
  // Streaming must wait, which a walk cannot. Only standard input has to be kept meanwhile.
  const large: (Path | Input)[] = [];
  const checkOne = (file: Path): void => {
    const { bytes, label } = readData(file, other);
    const streaming = streamingCodec(other, bytes);
    if (streaming) large.push(file === "-" ? { bytes, label } : file);
    else tally.check(label, () => void checkRoundTrip(bytes, other));
  };
  for (const path of paths) {
    if (path === "-") attempt(() => checkOne(path), tally.problemIn(path));
    else
      tally.walk(path, (file, inFolder) => (inFolder && kindOf(file) === "special" ? undefined : checkOne(file)));
  }
  for (const each of large) await checkLarge(tally, each, other);
  return tally.finish("file", "files");
}

export function addCheck(parent: Command): void {
  const help = {
    summary: "decode and re-encode files, and report each problem",
    examples: ["check /lib/terminfo /usr/share/terminfo", "check mine.json", "check --schema zip a.jar b.zip"],
  };
  const check = (paths: string[], options: DecodeOptions & { schema?: string }): number | Promise<number> =>
    options.schema === undefined ? checkTerminfo(paths, options) : checkOther(paths, options.schema);
  define(parent, "check", help, check)
    .argument(
      "[paths...]",
      "compiled files, folders, hashed files, entries as JSON, or terminal names (default: $TERM)",
    )
    .addOption(strictFlag())
    .addOption(dialectFlag())
    .addOption(schemaFlag());
}
