/** What reading and writing have in common. */

import type { Fields } from "../../base/objects.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

/** What a reader and a writer have in common. */
export type Run = Reader | Writer;

/** Whether generated code is running further out, or has given up there. Either keeps the cost linear. */
export type Pace = "free" | "quick" | "slow";

/** The `$kept` of the struct that is being read or written inside `exact`. */
export interface Holder {
  readonly entries: Fields;
  /** What the decoder has noted, which goes into `entries` when the struct ends. */
  readonly noted: { key: string; value: unknown; isKept: boolean }[];
  /** How many entries the decoder has kept. */
  count: number;
  /** The length of the path, and the depth of recursion, at the struct. */
  readonly start: number;
  readonly depth: number;
  /** The struct's value, once it is complete. */
  owner?: Fields;
}

/** A field that an `existing` pointer may lead into, or the target of such a pointer. They form a list, latest first. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly before: Stretch | undefined;
  /** Puts its entry into `$kept`. */
  readonly keep: ((on: boolean) => void) | undefined;
  /** For a target: that entry, which is empty until the field is found. */
  readonly anchorage?: number[] | undefined;
  /** Present if no pointer can lead into the fields between this and that one. */
  readonly hidesBackTo?: Stretch | undefined;
}
