import { KINDS, type Kind } from "../../../schema/terminfo/capabilities.ts";
import { DIALECTS, type Dialect } from "../../../schema/terminfo/dialects/index.ts";
import { type Format, LENIENT, VARIANTS } from "../../../schema/terminfo/variants.ts";
import { CodecError, formatPath, quote } from "../../base/error.ts";
import { checkShape } from "../../engine/language/check.ts";
import type { Shape } from "../../engine/language/shape.ts";
import type { Piece } from "../../engine/language/string-table.ts";
import type { Stored } from "./slots.ts";

type PerKind<T> = { [K in Kind]?: T };

/** How a file departs from the one that `encode` would write. An edit to the entry always wins over it. */
export interface Layout {
  /** The order that slot numbers here refer to, if not ncurses'. */
  dialect?: Dialect;
  /** The file's variant, where `encode` would choose another. */
  format?: Format;
  /** The size of a names field that is past the manual's limit. */
  namesSize?: number;
  /** Slot counts that take in trailing absent slots. */
  slots?: PerKind<number>;
  /** The values of slots that have no known name, by slot. */
  unnamed?: PerKind<Record<string, Stored>>;
  /** Cancelled booleans that are stored as the other of the two bytes in use. */
  otherCancel?: string[];
  /** The string table, where it is not each string once, in slot order. */
  table?: Piece[];
  /** Present, even if empty, where the extended section is needless or unusual. */
  extended?: ExtendedLayout;
}

export interface ExtendedLayout {
  /** Names that have no value. */
  valueless?: PerKind<string[]>;
  /** The names, where they are not sorted. A pair is a slot that no lookup reaches, with its value. */
  order?: PerKind<(string | [name: string, value: Stored])[]>;
  /** The string table, where it is not each string once, in slot order. */
  table?: {
    /** The part that holds the values. */
    values?: Piece[];
    /** The part that holds the names. */
    names?: Piece[];
  };
  /** "slots" is the rule of compilers before 2018. */
  itemCount?: number | "slots";
}

const perKind = (shape: Shape): Shape => ({ object: Object.fromEntries(KINDS.map((kind) => [`${kind}?`, shape])) });
const stored: Shape = { either: ["string", "integer", "boolean", "null"] };
const pieces: Shape = { list: { either: ["size", "string", { tuple: ["size", "size"] }] } };

const LAYOUT: Shape = {
  object: {
    "dialect?": { values: Object.keys(DIALECTS) },
    "format?": { values: Object.keys(VARIANTS) },
    "namesSize?": "size",
    "slots?": perKind("size"),
    "unnamed?": perKind({ map: stored }),
    "otherCancel?": { list: "string" },
    "table?": pieces,
    "extended?": {
      object: {
        "valueless?": perKind({ list: "string" }),
        "order?": perKind({ list: { either: ["string", { tuple: ["string", stored] }] } }),
        "table?": { object: { "values?": pieces, "names?": pieces } },
        "itemCount?": { either: ["size", { values: ["slots"] }] },
      },
    },
  },
};

function refuse(keys: readonly (string | number)[], reason: string): CodecError {
  return new CodecError("bad-value", reason, { path: formatPath(["layout", ...keys]) });
}

/** Checks a layout, and returns the part of it that applies in `dialect`. */
export function layoutFor(layout: Layout, dialect: Dialect): Layout {
  checkShape(layout, LAYOUT, refuse);
  const own = layout.dialect ?? "ncurses";
  for (const kind of KINDS) {
    const unnamed = Object.keys(layout.unnamed?.[kind] ?? {});
    const bad = [String(layout.slots?.[kind] ?? 0), ...unnamed].find((n) => !/^\d+$/.test(n) || +n > LENIENT.bytes);
    if (bad !== undefined) throw refuse([], `expected slot numbers up to ${LENIENT.bytes}, found ${quote(bad)}`);
    if (own === dialect) continue;
    const hidden = layout.extended?.order?.[kind]?.find((item) => typeof item !== "string");
    const lost =
      unnamed.length > 0 ? `slot ${unnamed[0]}` : hidden && `the hidden extended capability ${quote(hidden[0])}`;
    if (lost)
      throw refuse([], `cannot convert ${lost} of the ${kind} from ${own} to ${dialect}; remove the layout`);
  }
  if (own === dialect) return layout;
  const valueless = layout.extended?.valueless;
  return { namesSize: layout.namesSize, extended: valueless && { valueless } };
}
