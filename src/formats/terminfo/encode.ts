import { KINDS } from "../../../schema/terminfo/capabilities.ts";
import {
  type Compiled,
  type Extension,
  type Format,
  LENIENT,
  VARIANTS,
} from "../../../schema/terminfo/variants.ts";
import type { OwnBytes } from "../../base/binary.ts";
import { CodecError, describe, formatPath, plural, quote } from "../../base/error.ts";
import { checkedOptions } from "../../base/options.ts";
import { asLegacy, needsWideNumbers, readableNarrow, writerFor } from "./codecs.ts";
import type { EncodeOptions, Entry, TypedEntry } from "./entry.ts";
import { completed, extension, fromEntry } from "./from-entry.ts";
import { type Layout, layoutFor } from "./layout.ts";
import { type Names, namesOf, oneOf } from "./names.ts";
import { firstName, named } from "./paths.ts";
import { absentIn, slotsOf } from "./slots.ts";

/** Legacy can do without names that have no value, but not without any that has one. */
function refuseExtended(extended: Extension, { only, dialect }: Names): void {
  const lost = KINDS.flatMap((kind) =>
    slotsOf(extended, kind).flatMap((value, i) =>
      value === absentIn(kind) ? [] : [[kind, extended.strings.names[firstName(extended, kind) + i]]],
    ),
  );
  if (lost.length === 0) return;
  const reason = `${only ? dialect : "legacy"} has no slot for ${lost.map(([, name]) => quote(name)).join(", ")}`;
  throw new CodecError("bad-value", reason, { path: formatPath(lost[0]) });
}

function askedFormat({ format }: EncodeOptions, { only, dialect }: Names): Format | undefined {
  if (format === undefined) return only;
  if (!only || format === only) return oneOf("format", format, VARIANTS);
  throw new CodecError("bad-argument", `${dialect} reads only ${only}, not ${describe(format)}`, {
    path: "format",
  });
}

/** The variant that the contents call for, size aside. */
function narrowest(compiled: Compiled, { format }: Layout): Format {
  if (format === "wide" || needsWideNumbers(compiled)) return "wide";
  if (!compiled.extended) return "legacy";
  return format === "extended" || readableNarrow(compiled.extended) ? "extended" : "wide";
}

/** A count or an offset that overflows says nothing to the user, so the error goes to the longest string. */
function blamed(error: unknown, { strings }: Entry): unknown {
  if (!(error instanceof CodecError) || error.code !== "limit" || error.path.startsWith("names")) return error;
  const sizes = Object.entries(strings).map(([name, value]) => ({ name, size: value?.length ?? 0 }));
  const longest = sizes.reduce((a, b) => (b.size > a.size ? b : a), { name: "", size: 0 });
  if (longest.size === 0) return error;
  const limit = /at most (\d+) bytes in all/.exec(error.reason)
    ? error.reason
    : `expected at most ${LENIENT.bytes} bytes in all, found more`;
  const reason = `${limit}; this is the longest string, of ${plural(longest.size, "byte")}`;
  return new CodecError("limit", reason, { offset: error.offset, path: formatPath(["strings", longest.name]) });
}

/**
 * Writes a compiled terminfo entry.
 * @throws CodecError that names whatever cannot be stored exactly.
 * @example
 * encode({ names: ["t"], booleans: {}, numbers: {}, strings: {} }).length; // => 14
 */
export function encode(entry: TypedEntry, options?: EncodeOptions): OwnBytes {
  const checked = checkedOptions(options, ["format", "strict", "dialect"]);
  const whole = completed(entry);
  const names = namesOf(checked.dialect);
  const asked = askedFormat(checked, names);
  const layout = whole.layout === undefined ? {} : layoutFor(whole.layout, names.dialect);
  const compiled = fromEntry(whole, names, layout);
  const format = asked ?? narrowest(compiled, layout);
  if (format === "legacy" && compiled.extended) refuseExtended(compiled.extended, names);

  const { strict } = checked;
  const longNames = !(strict ?? compiled.names.length >= (layout.namesSize ?? 0));
  const wasLarge = strict !== true && layout.format === "legacy";
  try {
    if (asked === undefined && format === "legacy" && !wasLarge) {
      const bytes = asLegacy(compiled, longNames);
      return bytes ?? writerFor("extended", false, longNames).encode({ ...compiled, extended: extension() });
    }
    if (format === "extended") compiled.extended ??= extension();
    return writerFor(format, strict === false || (wasLarge && asked === undefined), longNames).encode(compiled);
  } catch (error) {
    throw named(blamed(error, whole), names, compiled.extended);
  }
}
