/** The store behind `exact`: each struct's `$kept`, whose keys are a field's path and what is kept of it. */

import type { Key } from "../../../base/error.ts";
import { describe, expected, formatPath, quote, within } from "../../../base/error.ts";
import { type Fields, getOwn, isFields } from "../../../base/objects.ts";
import { MORE, type Reader } from "../../io/reader.ts";
import type { Holder, Run } from "../../io/run.ts";
import type { Writer } from "../../io/writer.ts";
import { KEPT } from "../../language/exact.ts";
import type { Context } from "./context.ts";
import { around, type Step } from "./step.ts";
import { KEEPS } from "./traits.ts";

const ignore = (): void => {};

const NOTHING_KEPT: Fields = Object.freeze({});

/** Brings the `$kept` of a finished struct up to date with one entry. */
function amend(holder: Holder, { key, value, isKept }: Holder["noted"][number]): void {
  const { entries, owner } = holder;
  const had = Object.hasOwn(entries, key);
  if (isKept) entries[key] = value;
  else if (had) delete entries[key];
  holder.count += Number(isKept) - Number(had);
  if (owner && holder.count > 0) owner[KEPT] = entries;
  else if (owner && had) delete owner[KEPT];
}

export interface Keeper<T> {
  /** Returns a switch that takes it out again, or puts it back. */
  keep(reader: Reader, value: T): (on: boolean) => void;
  find(writer: Writer): T | undefined;
}

/** The way to keep one thing about a node; undefined unless the node is inside `exact`. */
export function keeperOf<T>(
  aspect: string,
  accepts: (kept: unknown) => kept is T,
  context: Context,
): Keeper<T> | undefined {
  if (!context.exact || context.forgets) return undefined;
  context.job.traits |= KEEPS;
  const name = aspect + (context.layer || "");
  const keyOf = (path: readonly Key[], levels: number): string =>
    [formatPath(path), name, levels].filter(Boolean).join(":");
  const field = context.route.at(-1);
  const usualKey = keyOf([field ?? ""], 0);
  const keyIn = ({ path, depth }: Run, { start, depth: outer }: Holder): string =>
    path.length === start + 1 && path[start] === field && depth === outer
      ? usualKey
      : keyOf(path.slice(start), depth - outer);
  return {
    keep(reader, value) {
      const { holder } = reader;
      if (!holder) return ignore;
      const entry = { key: keyIn(reader, holder), value, isKept: true };
      holder.noted.push(entry);
      return (on) => {
        if (entry.isKept === on) return;
        entry.isKept = on;
        const { owner } = holder;
        // An `exact` around the struct has its own holder, whose entries have replaced the struct's.
        const current = on && owner && (getOwn(owner, KEPT) as Fields | undefined);
        if (current && current !== holder.entries) current[entry.key] = value;
        else if (owner) amend(holder, entry);
      };
    },
    find(writer) {
      const holder = writer.holder as Holder;
      if (holder.entries === NOTHING_KEPT) return undefined;
      const key = keyIn(writer, holder);
      const kept = getOwn(holder.entries, key);
      if (kept === undefined || accepts(kept)) return kept;
      throw expected("bad-value", writer.offset, `${quote(key)} in ${KEPT} as it was decoded`, describe(kept));
    },
  };
}

export const isInteger = (kept: unknown): kept is number | bigint =>
  typeof kept === "bigint" || Number.isSafeInteger(kept);

export const isSize = (kept: unknown): kept is number => Number.isSafeInteger(kept) && (kept as number) >= 0;

/** Gives the keepers inside `inner`, whose value is an object, that object's `$kept`. */
export function withKeptBytes(inner: Step): Step {
  if (!(inner.traits & KEEPS)) return inner;
  return around(inner, {
    traits: inner.traits & ~KEEPS,
    read(reader) {
      // Reading back has no use for what is kept.
      if (reader.log) return inner.read(reader);
      let outer = reader.holder;
      if (reader.frames.length > 0) outer = reader.frames.pop() as Holder | undefined;
      else reader.holder = { entries: {}, noted: [], count: 0, start: reader.path.length, depth: reader.depth };
      const value = inner.read(reader);
      if (value === MORE) {
        reader.frames.push(outer);
        return MORE;
      }
      const holder = reader.holder as Holder;
      holder.owner = value as Fields;
      const inside = getOwn(holder.owner, KEPT) as Fields | undefined;
      // Most derived fields have been solved by now, so their entries are never made.
      for (const entry of holder.noted) if (entry.isKept) amend(holder, entry);
      for (const key in inside) amend(holder, { key, value: inside[key], isKept: true });
      reader.holder = outer;
      return value;
    },
    write(writer, value) {
      const entries = (isFields(value) ? getOwn(value, KEPT) : undefined) ?? NOTHING_KEPT;
      if (!isFields(entries))
        throw within(expected("bad-value", writer.offset, "an object", describe(entries)), KEPT);
      const outer = writer.holder;
      writer.holder = { entries, noted: [], count: 0, start: writer.path.length, depth: writer.depth };
      const paused = inner.write(writer, value);
      writer.holder = outer;
      return paused;
    },
  });
}

/** Padding of another size. Its end stays as it was, since it is the content before it that has changed. */
export function refitted(padding: Uint8Array | undefined, size: number): Uint8Array {
  const fitted = new Uint8Array(size);
  if (padding) fitted.set(padding.subarray(Math.max(0, padding.length - size)), Math.max(0, size - padding.length));
  return fitted;
}
