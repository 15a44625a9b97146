/** The schemas' codecs, made on first use, and the rules for choosing among them. */

import {
  anyVariant,
  type Compiled,
  type Extension,
  type Format,
  LENIENT,
  NARROW_EXTENSION,
  terminfo,
  VARIANTS,
} from "../../../schema/terminfo/variants.ts";
import { CodecError } from "../../base/error.ts";
import { once } from "../../base/objects.ts";
import { type Codec, interpreted, viewer } from "../../engine/interpreted.ts";
import type { Infer } from "../../engine/language/infer.ts";
import { declaredRange } from "../../engine/language/integers.ts";

export type AnyCompiled = Infer<ReturnType<typeof anyVariant>>;

const strictReader = once(() => interpreted(anyVariant()));
const lenientReader = once(() => interpreted(anyVariant(LENIENT)));

export function readerFor(strict = false): Codec<AnyCompiled> {
  return strict ? strictReader() : lenientReader();
}

const strictViewer = once(() => viewer(anyVariant()));
const lenientViewer = once(() => viewer(anyVariant(LENIENT)));

export function viewerFor(strict = false): Codec<AnyCompiled>["view"] {
  return strict ? strictViewer() : lenientViewer();
}

const writers: Record<Format, Codec<Compiled>[]> = { legacy: [], extended: [], wide: [] };

export function writerFor(format: Format, large: boolean, longNames: boolean): Codec<Compiled> {
  const index = Number(large) * 2 + Number(longNames);
  if (!writers[format][index]) {
    const variant = VARIANTS[format];
    const limits = { bytes: (large ? LENIENT : variant).bytes, names: (longNames ? LENIENT : variant).names };
    writers[format][index] = interpreted(terminfo({ ...variant, ...limits }));
  }
  return writers[format][index];
}

export const MAX_NARROW = declaredRange(VARIANTS.legacy.number)[1];
export const MAX_WIDE = declaredRange(VARIANTS.wide.number)[1];

export function needsWideNumbers({ numbers, extended }: Compiled): boolean {
  const isWide = (value: number | false | null): boolean => typeof value === "number" && value > MAX_NARROW;
  return numbers.some(isWide) || (extended?.numbers.some(isWide) ?? false);
}

/** Whether ncurses reads this section under magic 0432. */
export function readableNarrow({ strings: { values, names, arrangement } }: Extension): boolean {
  let size = 0;
  for (const list of [values, names])
    for (const item of list) if (typeof item === "string") size += item.length + 1;
  for (const pieces of Object.values(arrangement ?? {})) {
    for (const piece of pieces) if (typeof piece === "string") size += piece.length;
  }
  return size <= NARROW_EXTENSION.table && values.length + names.length <= NARROW_EXTENSION.offsets;
}

/** The legacy encoding of the standard part; undefined if that is past legacy's size limit. */
export function asLegacy(compiled: Compiled, longNames: boolean): Uint8Array<ArrayBuffer> | undefined {
  try {
    return writerFor("legacy", false, longNames).encode(compiled);
  } catch (error) {
    if (error instanceof CodecError && error.code === "limit") return undefined;
    throw error;
  }
}
