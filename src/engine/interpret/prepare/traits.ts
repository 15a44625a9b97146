/** What a step needs from the steps around it. Each trait is one bit of `Step.traits`. */

import type { Context } from "./context.ts";
import type { Step } from "./step.ts";
import { around } from "./step.ts";

/** Reads to the end of its region, so nothing can follow it. */
export const GREEDY = 1;
/** Depends on its own position, so its bytes cannot be moved once written. */
export const ANCHORED = 2;
/** Reads elsewhere in its region, which a stream must therefore keep. */
export const JUMPS = 4;
/** Has something to check when the encoder reaches the end of its region. */
export const LATE = 8;
/** Asks where its region ends, so a stream must wait for that. */
export const SEES_END = 16;
/** Has something to keep in the `$kept` of the struct around it. */
export const KEEPS = 32;
/** Has a pointer to a record that is found from the end of its region. */
export const FROM_END = 64;
/** Has a target that the encoder adds to its region. */
export const PLACES = 128;
/** As `JUMPS` and `PLACES`, for a pointer that counts from the start of the whole input. */
export const JUMPS_OUT = 256;
export const PLACES_OUT = 512;
/** Has a step that must see every value, so generated code must not pass over it. */
export const WATCHED = 1024;
/** Under `open` and `encodeStream`: has a lazy part that may be left for later. */
export const DEFERS = 2048;
/** Under `open` and `encodeStream`: has a lazy part of any kind. */
export const HANDLES = 4096;
/** What still matters outside the region that holds the step. */
export const PASSING = KEEPS | JUMPS_OUT | PLACES_OUT | WATCHED | DEFERS | HANDLES;
/** What needs the path to be known while it runs. */
export const LOCATED = JUMPS | LATE | PASSING;

/** Adds to a step the traits that its expressions and keepers report while it is made. */
export function withTraits({ job }: Context, make: () => Step): Step {
  const outer = job.traits;
  job.traits = 0;
  const made = make();
  const gained = job.traits;
  job.traits = outer;
  return gained === 0 ? made : around(made, { traits: made.traits | gained });
}
