import { KINDS, type Kind } from "../../../../schema/terminfo/capabilities.ts";
import type { Dialect } from "../../../../schema/terminfo/dialects/index.ts";
import { LENIENT, VARIANTS } from "../../../../schema/terminfo/variants.ts";
import { type Bytes, toBytes } from "../../../base/binary.ts";
import { CodecError, type Diagnostic } from "../../../base/error.ts";
import { setOwn } from "../../../base/objects.ts";
import { checkedOptions } from "../../../base/options.ts";
import { quoted, toRawText } from "../../text.ts";
import { decode } from "../decode.ts";
import { encode } from "../encode.ts";
import { aliasesOf, type Entry, valuesOf } from "../entry.ts";
import type { Layout } from "../layout.ts";
import { isExtendedName, type Names, namesOf } from "../names.ts";
import { convertBox, finish } from "./habits.ts";
import { isTermcapSource } from "./header.ts";
import { Inheritance } from "./inherit.ts";
import { entryLines } from "./lines.ts";
import { Parser, type SourceEntry, type Values } from "./parse.ts";
import { LIMITS, Report } from "./report.ts";
import { addTermcapDefaults } from "./termcap-defaults.ts";

/** A string stands for its UTF-8 bytes. */
export type Source = string | Bytes;

/** One of several files that are compiled together. */
export interface SourceFile {
  /** The name that messages give it. */
  file: string;
  /** Its text or its bytes. */
  source: Source;
}

/** The options of `compile`. */
export interface CompileOptions {
  /** Store exactly what is typed, without tic's habits. */
  literal?: boolean;
  /** Refuse malformed text that tic goes on from, and entries past the manual's limits, rather than warn. */
  strict?: boolean;
  /** Which names are standard. Default: "ncurses". */
  dialect?: Dialect;
  /** Finds a `use=` target that the source does not have. */
  resolve?: (name: string) => Entry | undefined;
  /** Is called for each likely mistake, and for each entry that is past the manual's limits. */
  onWarning?: (warning: Diagnostic) => void;
}

function textOf({ file, source }: SourceFile): string {
  const input = typeof source === "string" ? source : toBytes(source);
  try {
    if (input.length > LIMITS.bytes)
      throw new CodecError("limit", `source text may be at most ${LIMITS.bytes} bytes`);
    const text = toRawText(input);
    const magic = text.charCodeAt(0) + 256 * text.charCodeAt(1);
    if (Object.values(VARIANTS).some((variant) => variant.magic === magic)) {
      throw new CodecError("unsupported", "expected source text, found a compiled entry");
    }
    return text;
  } catch (error) {
    throw error instanceof CodecError ? new CodecError(error.code, error.reason, { path: file }) : error;
  }
}

/** The layout lets the entry pass the manual's limits as tic's do. */
function draft(names: string[], values: Values, known: Names, literal: boolean): Entry {
  const layout: Layout = { dialect: known.dialect, format: "legacy", namesSize: LENIENT.names };
  const entry: Entry = { names, booleans: {}, numbers: {}, strings: {}, layout };
  const valueless: Record<Kind, string[]> = { booleans: [], numbers: [], strings: [] };
  for (const kind of KINDS) {
    const target = valuesOf(entry, kind);
    for (const [name, value] of values[kind]) {
      if (value !== undefined) setOwn(target, name, value);
      else if (isExtendedName(name, known)) valueless[kind].push(name);
    }
  }
  if (!literal) finish(entry, values, known);
  // Names with no value are kept only beside some that have one.
  const hasExtended = (kind: Kind): boolean => Object.keys(entry[kind]).some((name) => isExtendedName(name, known));
  if (KINDS.some((kind) => valueless[kind].length > 0) && KINDS.some(hasExtended)) layout.extended = { valueless };
  return entry;
}

export interface CompiledEntry {
  names: string[];
  /** The names to store it under. */
  aliases: string[];
  bytes: Uint8Array;
}

function checked(source: SourceEntry, entry: Entry, { dialect }: CompileOptions, report: Report): CompiledEntry[] {
  const { names } = source;
  const passes = (excess: string): void => report.tolerate(source, `${quoted(names[0])} has ${excess}`, "limit");
  let bytes: Uint8Array;
  try {
    bytes = encode(entry, { dialect });
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    report.error(source, `${quoted(names[0])} cannot be stored: ${error.message}`, error.code);
    return [];
  }
  const { legacy } = VARIANTS;
  const namesSize = names.join("|").length + 1;
  if (namesSize > legacy.names) passes(`a names field of ${namesSize} bytes; term(5) allows ${legacy.names}`);
  if (bytes.length > legacy.bytes && decode(bytes).layout?.format === "legacy") {
    passes(`${bytes.length} bytes; term(5) allows ${legacy.bytes}`);
  }
  return [{ names, aliases: aliasesOf(names).filter((name) => !source.unusable?.includes(name)), bytes }];
}

interface Selection {
  /** Just the entries that have one of these names. */
  only?: readonly string[] | undefined;
  onProgress?: (done: number, total: number) => void;
}

export function compileToBytes(
  source: Source | readonly SourceFile[],
  options: CompileOptions,
  { only, onProgress }: Selection = {},
): CompiledEntry[] {
  const { literal = false } = options;
  const files: readonly SourceFile[] = Array.isArray(source) ? source : [{ file: "<source>", source }];
  const names = namesOf(options.dialect);
  const report = new Report(options.onWarning, options.strict === true);
  const parser = new Parser(names, literal, report);
  const parsed: SourceEntry[] = [];
  for (const file of files) {
    const text = textOf(file);
    const amidTermcap = isTermcapSource(text);
    for (const lines of entryLines(file.file, text, report)) {
      const entry = parser.entry(lines, amidTermcap);
      if (!entry) continue;
      if (parsed.push(entry) > LIMITS.entries)
        report.stop(entry, `the source has more than ${LIMITS.entries} entries`, "limit");
      onProgress?.(0, parsed.length);
      if (literal) continue;
      if (entry.isTermcap) addTermcapDefaults(entry);
      else convertBox(entry.values, names);
    }
  }
  const inheritance = new Inheritance(parsed, report, literal, options.resolve);
  let size = 0;
  const entries = parsed.flatMap((entry, i) => {
    onProgress?.(i, parsed.length);
    const values =
      only?.some((name) => entry.names.includes(name)) === false ? undefined : inheritance.resolve(entry)?.values;
    if (!values) return [];
    const compiled = checked(entry, draft(entry.names, values, names, literal), options, report);
    size += compiled[0]?.bytes.length ?? LENIENT.bytes;
    if (size > LIMITS.output) report.stop(entry, `the entries come to more than ${LIMITS.output} bytes`, "limit");
    return compiled;
  });
  report.throwErrors();
  return entries;
}

/**
 * Compiles terminfo or termcap source, as `tic -x` does.
 * @throws CodecError if the source has errors. Its `diagnostics` list them all.
 * @example
 * compile("mine|my terminal,\n\tcols#132,\n")[0].numbers; // => { cols: 132 }
 */
export function compile(source: Source | readonly SourceFile[], options?: CompileOptions): Entry[] {
  const checked = checkedOptions(options, ["literal", "strict", "dialect", "resolve", "onWarning"]);
  // Decoding leaves each entry only the layout that it needs.
  return compileToBytes(source, checked).map(({ bytes }) => decode(bytes, { dialect: checked.dialect }));
}
