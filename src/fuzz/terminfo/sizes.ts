/** Finds out whether a reader fails on a file just for its size. */

import { VARIANTS } from "../../../schema/terminfo/variants.ts";
import { encode } from "../../formats/terminfo/encode.ts";
import type { Entry } from "../../formats/terminfo/entry.ts";
import { halvings } from "../random.ts";
import type { TerminfoCase } from "./cases.ts";
import { caseOf } from "./cases.ts";
import { TERMINAL } from "./landmarks.ts";

/** No smaller file is worth explaining by its size. */
const SMALLEST_CAUSE = 128;

/**
 * A reader that stops at the legacy limit may not miss this much of a plain file, which is only its extended
 * section.
 */
const TAIL = 32;

/** A valid entry of just that size, with one string to fill it. */
function plainOfSize(size: number, isExtended = size > VARIANTS.legacy.bytes): TerminfoCase | undefined {
  const name = isExtended ? "X" : "cbt";
  // Only an entry with an extended section may be larger than the legacy limit.
  const entry = (length: number): Entry => ({
    names: [TERMINAL, "a"],
    booleans: {},
    numbers: {},
    strings: { cbt: "x".repeat(length), ...(name === "X" && { X: "x" }) },
  });
  const length = 2 * Math.floor((size - encode(entry(1)).length) / 2) + 1;
  const base = entry(length);
  const isShort = (caseOf(base, "size")?.bytes.length ?? size) < size;
  const each = caseOf(
    isShort ? { ...base, strings: { ...base.strings, [name]: `${base.strings[name]}x` } } : base,
    "size",
  );
  return each?.bytes.length === size && each.verdict === "valid" ? each : undefined;
}

export async function bySize(
  { bytes, verdict }: TerminfoCase,
  fails: (other: TerminfoCase) => Promise<boolean>,
): Promise<[TerminfoCase, string[]] | undefined> {
  const failsAt = async (size: number, isExtended?: boolean): Promise<boolean> => {
    const each = plainOfSize(size, isExtended);
    return each !== undefined && fails(each);
  };
  if (
    verdict === "damaged" ||
    bytes.length <= SMALLEST_CAUSE ||
    (await failsAt(SMALLEST_CAUSE)) ||
    // A large plain file has an extended section and pads, which may be the true cause.
    (bytes.length > VARIANTS.legacy.bytes && (await failsAt(SMALLEST_CAUSE, true))) ||
    !(await failsAt(bytes.length))
  )
    return undefined;
  // Halving a fixed range asks about the same sizes each time, so most of the answers are known.
  let passing = 0;
  for (const step of halvings(VARIANTS.wide.bytes / 2)) {
    const size = passing + step;
    if (size <= SMALLEST_CAUSE || (size < bytes.length && !(await failsAt(size)))) passing = size;
  }
  const smallest = plainOfSize(passing + 1) as TerminfoCase;
  const traits = smallest.traits.filter((trait) => !trait.startsWith("pad"));
  const isThreshold = await failsAt(passing + 2);
  return [
    smallest,
    isThreshold && passing >= VARIANTS.legacy.bytes && passing < VARIANTS.legacy.bytes + TAIL
      ? traits
      : [`${passing + 1} bytes${isThreshold ? " or more" : ""}`],
  ];
}
