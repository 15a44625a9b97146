import { capabilities, KINDS } from "../../../schema/terminfo/capabilities.ts";
import type { Bytes } from "../../base/binary.ts";
import { CodecError } from "../../base/error.ts";
import { type AnyCompiled, readerFor } from "../../formats/terminfo/codecs.ts";
import type { Entry } from "../../formats/terminfo/entry.ts";
import { namesOf } from "../../formats/terminfo/names.ts";
import { slotsOf } from "../../formats/terminfo/slots.ts";
import { toEntry } from "../../formats/terminfo/to-entry.ts";
import type { Verdict } from "../mutation.ts";

/** Undefined where `work` refuses its input. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof CodecError) return undefined;
    throw error;
  }
}

/** Layouts that are past the manual's limits, or on whose meaning good readers differ. */
function isDoubtful({ layout = {} }: Entry, file: AnyCompiled): boolean {
  const { extended = {} } = layout;
  return [
    layout.namesSize !== undefined || layout.format === "legacy" || layout.format === "extended",
    KINDS.some((kind) => extended.order?.[kind]?.some((item) => typeof item !== "string")),
    typeof extended.itemCount === "number",
    // ncurses finds the extended names by adding up the values' lengths, not from the furthest one.
    extended.table !== undefined,
    // tic writes 0xFE only for an extended boolean, and 0 for a standard one.
    file.booleans.includes("cancelled"),
    // infocmp prints Solaris's 2 as true.
    layout.otherCancel !== undefined,
    // ncurses does not step over a table that has no offsets.
    layout.table !== undefined && file.strings.values.length === 0,
    // ncurses 6.4 writes past its arrays on these.
    file.extended !== undefined && KINDS.some((kind) => slotsOf(file, kind).length > capabilities[kind].length),
  ].includes(true);
}

/**
 * Says whether a terminfo reader should take a file, may refuse it, or need only survive it.
 * @throws CodecError if the argument is not bytes.
 * @example
 * verdictOf(Uint8Array.of(0x1a)); // => "damaged"
 */
export function verdictOf(bytes: Bytes): Verdict {
  const file = unlessRefused(() => readerFor()(bytes));
  if (!file) return "damaged";
  return isDoubtful(toEntry(file, bytes.byteLength, namesOf()), file) ? "tolerated" : "valid";
}
