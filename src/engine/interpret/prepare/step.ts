import type { Reader } from "../../io/reader.ts";
import type { Writer } from "../../io/writer.ts";
import type { Fixed } from "./fixed.ts";

/** A node, prepared to run. */
export interface Step {
  /** Returns the value, or `MORE`. */
  read(reader: Reader): unknown;
  /** Returns true if it paused, to be called again with the same value. */
  write(writer: Writer, value: unknown): boolean;
  /** The fewest bytes that it can take. */
  readonly min: number;
  /** Its size, if that never varies. */
  readonly size: number | undefined;
  readonly traits: number;
  /** True if it has no value. */
  readonly hidden: boolean;
  readonly fixed: Fixed | undefined;
  readonly many: Many | undefined;
  /** Does all that `write` does but copy the bytes, and returns those. Undefined if `write` must be used. */
  readonly verbatim: ((writer: Writer, value: unknown) => Uint8Array | undefined) | undefined;
}

/** A quick way through values that follow one another. It appends those that are here, whole and valid. */
export type Many = (
  reader: Reader,
  values: unknown[],
  most: number,
  as: "counted" | "uncounted" | "records",
) => void;

/** Gives every step the same shape, which keeps the interpreter's property reads cheap. */
export function step(parts: Pick<Step, "read" | "write"> & Partial<Step>): Step {
  const size = parts.size ?? parts.fixed?.size;
  return {
    read: parts.read,
    write: parts.write,
    min: parts.min ?? size ?? 0,
    size,
    traits: parts.traits ?? 0,
    hidden: parts.hidden ?? false,
    fixed: parts.fixed,
    many: parts.many,
    verbatim: parts.verbatim,
  };
}

/** A step that takes the same bytes as `inner`, but must not be skipped by a quick way. */
export function around(inner: Step, parts: Partial<Step>): Step {
  return step({ ...inner, fixed: undefined, many: undefined, verbatim: undefined, ...parts });
}
