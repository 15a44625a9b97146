/** The schemas' codecs, made on first use, and the rules for choosing among them. */

import {
  anyVariant,
  type Compiled,
  type Extension,
  type Format,
  LENIENT,
  NARROW_EXTENSION,
  ofWidth,
  terminfo,
  VARIANTS,
} from "../../../schema/terminfo/variants.ts";
import type { OwnBytes } from "../../base/binary.ts";
import { CodecError } from "../../base/error.ts";
import type { EagerCodec } from "../../engine/api.ts";
import type { Preparation } from "../../engine/interpreted.ts";
import { decoding, interpreted, streaming, tracing, viewing } from "../../engine/interpreted.ts";
import type { Infer } from "../../engine/language/infer.ts";
import { declaredRange } from "../../engine/language/integers.ts";
import { union } from "../../engine/language/union.ts";
import { BASIC_STEPS } from "../../engine/tables/basic.ts";

export type AnyCompiled = Infer<ReturnType<typeof anyVariant>>;

/** The schemas name only derived fields, so they need no references. */
const PREPARATION: Preparation = { references: [], steps: BASIC_STEPS };

/** A program mostly reads one entry, so only the half of the schema that its magic calls for is prepared. */
function byMagic<T>(
  prepare: (schema: ReturnType<typeof anyVariant>) => T,
): (strict?: boolean, bytes?: Uint8Array) => T {
  const made: T[] = [];
  return (strict = false, bytes) => {
    const magic = bytes && bytes[0] + 256 * bytes[1];
    const width = magic === VARIANTS.wide.magic ? "wide" : magic === VARIANTS.legacy.magic ? "narrow" : undefined;
    const index = (width === "wide" ? 4 : width ? 2 : 0) + (strict ? 1 : 0);
    if (!made[index]) {
      const limits = strict ? undefined : LENIENT;
      made[index] = prepare(
        width
          ? (union("width", { [width]: ofWidth(width, limits) }) as ReturnType<typeof anyVariant>)
          : anyVariant(limits),
      );
    }
    return made[index];
  };
}

export const readerFor = /* @__PURE__ */ byMagic((schema) => decoding(schema, PREPARATION));
export const viewerFor = /* @__PURE__ */ byMagic((schema) => viewing(schema, PREPARATION));
export const streamerFor = /* @__PURE__ */ byMagic((schema) => streaming(schema, PREPARATION));
export const tracerFor = /* @__PURE__ */ byMagic((schema) => tracing(schema, PREPARATION));

const writers: Record<Format, EagerCodec<Compiled>[]> = { legacy: [], extended: [], wide: [] };

export function writerFor(format: Format, large: boolean, longNames: boolean): EagerCodec<Compiled> {
  const index = Number(large) * 2 + Number(longNames);
  if (!writers[format][index]) {
    const variant = VARIANTS[format];
    const limits = { bytes: (large ? LENIENT : variant).bytes, names: (longNames ? LENIENT : variant).names };
    writers[format][index] = interpreted(terminfo({ ...variant, ...limits }), PREPARATION);
  }
  return writers[format][index];
}

export const MAX_NARROW = declaredRange(VARIANTS.legacy.number)[1];
export const MAX_WIDE = declaredRange(VARIANTS.wide.number)[1];

export function needsWideNumbers({ numbers, extended }: Compiled): boolean {
  const isWide = (value: number | false | null): boolean => typeof value === "number" && value > MAX_NARROW;
  return numbers.some(isWide) || (extended?.numbers.some(isWide) ?? false);
}

/** The bytes in an extended section's string table. */
export function tableSize({ strings: { values, names, arrangement } }: Extension): number {
  let size = 0;
  for (const list of [values, names])
    for (const item of list) if (typeof item === "string") size += item.length + 1;
  for (const pieces of Object.values(arrangement ?? {})) {
    for (const piece of pieces) if (typeof piece === "string") size += piece.length;
  }
  return size;
}

/** Whether ncurses reads this section under magic 0432. */
export function readableNarrow(section: Extension): boolean {
  const { values, names } = section.strings;
  return tableSize(section) <= NARROW_EXTENSION.table && values.length + names.length <= NARROW_EXTENSION.offsets;
}

/** The legacy encoding of the standard part; undefined if that is past legacy's size limit. */
export function asLegacy(compiled: Compiled, longNames: boolean): OwnBytes | undefined {
  try {
    return writerFor("legacy", false, longNames).encode(compiled);
  } catch (error) {
    if (error instanceof CodecError && error.code === "limit") return undefined;
    throw error;
  }
}
