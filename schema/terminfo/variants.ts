/** Compiled terminfo, term(5): one definition, and the three variants that it gives. */

import { array } from "../../src/engine/language/array.ts";
import { optional } from "../../src/engine/language/conditional.ts";
import { derived } from "../../src/engine/language/derived.ts";
import type { Infer, Schema, StructValue } from "../../src/engine/language/infer.ts";
import { align, announce, constant } from "../../src/engine/language/markers.ts";
import { enumeration, sentinels } from "../../src/engine/language/named.ts";
import { type IntegerSchema, i16le, i32le, range, u8 } from "../../src/engine/language/numbers.ts";
import { limit, region } from "../../src/engine/language/region.ts";
import { stringTable } from "../../src/engine/language/string-table.ts";
import { struct } from "../../src/engine/language/struct.ts";
import { text } from "../../src/engine/language/text.ts";
import { union } from "../../src/engine/language/union.ts";

/** A variant of compiled terminfo. "extended" adds named capabilities, and "wide" adds 32-bit numbers. */
export type Format = "legacy" | "extended" | "wide";

export interface Limits {
  /** The whole entry. */
  bytes: number;
  /** The names field, with its NUL. */
  names: number;
}

interface Variant extends Limits {
  magic: number;
  number: IntegerSchema;
  extension: "never" | "always" | "optional";
}

export const VARIANTS: Readonly<Record<Format, Variant>> = {
  legacy: { magic: 0o432, number: i16le, extension: "never", bytes: 4096, names: 128 },
  extended: { magic: 0o432, number: i16le, extension: "always", bytes: 32768, names: 128 },
  wide: { magic: 0o1036, number: i32le, extension: "optional", bytes: 32768, names: 128 },
};

/** What ncurses reads, and real compilers write. */
export const LENIENT: Limits = { bytes: 32768, names: 512 };

/** The largest extended section that ncurses reads under magic 0432. */
export const NARROW_EXTENSION = { table: 4095, offsets: 2047 };

/** The bytes of the five counts that start an extended section. */
export const EXTENSION_HEADER = 5 * (i16le.bits / 8);

const count = derived(range(i16le, { min: 0 }));
const boolean = enumeration(u8, { absent: 0, present: 1, cancelled: 0xfe, "cancelled-svr4": 2 });

/** Absent reads as false, and cancelled as null. */
const slot = (type: IntegerSchema) =>
  sentinels(range(type, { min: 0 }), [
    [-1, false],
    [-2, null],
  ]);

function extension(number: IntegerSchema) {
  return struct({
    headerPad: align(2),
    booleanCount: count,
    numberCount: count,
    stringCount: count,
    itemCount: count,
    tableSize: count,
    body: announce([
      "+",
      ["*", "booleanCount", 3],
      ["%", "booleanCount", 2],
      ["*", "numberCount", number.bits / 8 + 2],
      ["*", "stringCount", 4],
      "tableSize",
    ]),
    booleans: array(boolean, "booleanCount"),
    pad: align(2),
    numbers: array(slot(number), "numberCount"),
    strings: stringTable(
      {
        values: { count: "stringCount", offset: slot(i16le) },
        names: { count: ["+", "booleanCount", "numberCount", "stringCount"], offset: range(i16le, { min: 0 }) },
      },
      { size: "tableSize", tally: "itemCount" },
    ),
  });
}

// It must stay an arrow function: the minifier of webpack 5.114 drops a spread call of a declared one.
const standard = ({ magic, number, names }: Variant) => {
  return {
    magic: constant(i16le, magic),
    namesSize: derived(range(i16le, { min: 2, max: names })),
    booleanCount: count,
    numberCount: count,
    stringCount: count,
    tableSize: count,
    body: announce([
      "+",
      "namesSize",
      "booleanCount",
      ["%", ["+", "namesSize", "booleanCount"], 2],
      ["*", "numberCount", number.bits / 8],
      ["*", "stringCount", 2],
      "tableSize",
    ]),
    names: region(text("bytes", { terminator: 0 }), "namesSize"),
    booleans: array(boolean, "booleanCount"),
    pad: align(2),
    numbers: array(slot(number), "numberCount"),
    strings: stringTable({ values: { count: "stringCount", offset: slot(i16le) } }, { size: "tableSize" }),
  };
};

export type StoredBoolean = Infer<typeof boolean>;
export type Extension = Infer<ReturnType<typeof extension>>;

/** A file as the schemas read it: slots by position, before they have names. */
export interface Compiled extends StructValue<ReturnType<typeof standard>> {
  /** The extended section, if the file has one. */
  extended?: Extension;
}

export function terminfo(variant: Variant): Schema<Compiled> {
  const section = extension(variant.number);
  const tail = { never: {}, always: { extended: section }, optional: { extended: optional(section) } };
  return limit(struct({ ...standard(variant), ...tail[variant.extension] }), variant.bytes);
}

/** Any of the three. Under magic 0432, only the end of the input tells legacy from extended. */
export function anyVariant(limits?: Limits) {
  return union("width", { narrow: ofWidth("narrow", limits), wide: ofWidth("wide", limits) });
}

export type Width = "narrow" | "wide";

export function ofWidth(width: Width, limits?: Limits): Schema<Compiled> {
  return terminfo({ ...VARIANTS[width === "wide" ? "wide" : "extended"], ...limits, extension: "optional" });
}
