import type { Key } from "../../base/error.ts";
import type { Reader } from "../io/reader.ts";
import type { Writer } from "../io/writer.ts";
import type { Context } from "./context.ts";

export interface Limits {
  /** The size of one value or record, and of all that its pointers lead to. Default: 64 MiB. */
  maxBytes: number;
  /** The number of array items in one value or record. Default: 4,194,304. */
  maxItems: number;
  /** How deep `recurse` may go. Default: 100. */
  maxDepth: number;
  /** How many objects and strings one value may hold, beyond four for each byte of its input. Default: 500,000. */
  maxObjects: number;
}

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
/** Has something to keep in the `$kept` of the struct round it. */
export const KEEPS = 32;
/** Has a pointer to a record that is found from the end of its region. */
export const FROM_END = 64;
/** What needs the path to be known while it runs. */
export const LOCATED = JUMPS | LATE | KEEPS;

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
}

/**
 * The quick way through a node of fixed size. It never throws: on any problem it gives up, and the
 * step's own `read` or `write` goes over the same ground to report it. So both ways fail alike.
 */
export interface Fixed {
  readonly size: number;

  /** Returns undefined to give up. */
  get(view: DataView, at: number): unknown;
  getMany(view: DataView, at: number, count: number): unknown[] | undefined;
  set(view: DataView, at: number, value: unknown): boolean;
  /** Whether `getMany` would succeed, where that is cheaper to tell than to do. */
  checkMany?(view: DataView, at: number, count: number): boolean;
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
  };
}

/** A step that takes the same bytes as `inner`, but must not be skipped by a quick way. */
export function around(inner: Step, parts: Partial<Step>): Step {
  return step({ ...inner, fixed: undefined, many: undefined, ...parts });
}

export function fixed(size: number, get: Fixed["get"], set: Fixed["set"]): Fixed {
  const getMany = (view: DataView, at: number, count: number): unknown[] | undefined => {
    const values = new Array<unknown>(count);
    for (let i = 0; i < count; i++) {
      const value = get(view, at + i * size);
      if (value === undefined) return undefined;
      values[i] = value;
    }
    return values;
  };
  return { size, get, getMany, set };
}

/** What a reader and a writer have in common. */
export type Run = Reader | Writer;

/** Keeps `key` on the run's path while `inner` runs. With no key, it is the index of the current item. */
export function located(inner: Step, key?: Key): Step {
  if (!(inner.traits & LOCATED)) return inner;
  return around(inner, {
    read(reader) {
      reader.path.push(key ?? reader.index);
      const value = inner.read(reader);
      reader.path.pop();
      return value;
    },
    write(writer, value) {
      writer.path.push(key ?? writer.index);
      const paused = inner.write(writer, value);
      writer.path.pop();
      return paused;
    },
  });
}

/** Runs `begin` on the slots before `inner` starts, but not when it resumes. */
export function beginning(inner: Step, begin: (slots: unknown[]) => void): Step {
  return around(inner, {
    read(reader) {
      if (reader.frames.length === 0) begin(reader.slots);
      return inner.read(reader);
    },
    write(writer, value) {
      if (writer.frames.length === 0) begin(writer.slots);
      return inner.write(writer, value);
    },
  });
}

/** Adds to a step the traits that its expressions and keepers report while it is made. */
export function gaining({ job }: Context, make: () => Step): Step {
  const outer = job.traits;
  job.traits = 0;
  const made = make();
  const gained = job.traits;
  job.traits = outer;
  return gained === 0 ? made : around(made, { traits: made.traits | gained });
}
