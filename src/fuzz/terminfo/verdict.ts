import { KINDS } from "../../../schema/terminfo/capabilities.ts";
import { type Bytes, toBytes } from "../../engine/binary.ts";
import { CodecError } from "../../engine/error.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import type { Entry } from "../../formats/terminfo/entry.ts";
import type { Verdict } from "../mutators.ts";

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
function isDoubtful({ layout = {} }: Entry): boolean {
  const { extended = {} } = layout;
  const hidden = KINDS.some((kind) => extended.order?.[kind]?.some((item) => typeof item !== "string"));
  const pastLimits = layout.namesSize !== undefined || layout.format === "legacy" || layout.format === "extended";
  return (
    pastLimits ||
    hidden ||
    extended.table !== undefined ||
    typeof extended.itemCount === "number" ||
    layout.otherCancel !== undefined
  );
}

/** What a terminfo reader should make of a file. */
export function verdictOf(bytes: Bytes): Verdict {
  const entry = unlessRefused(() => decode(toBytes(bytes)));
  return entry === undefined ? "damaged" : isDoubtful(entry) ? "tolerated" : "valid";
}
