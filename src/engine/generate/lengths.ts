/** The one idea of length, for text, bytes, regions and arrays. */

import { fixedSize } from "../language/descriptors.ts";
import type { Length } from "../language/length.ts";
import { tailOf } from "../language/length.ts";
import type { LimitSchema, RegionSchema } from "../language/region.ts";
import type { Code, Emitter } from "./code.ts";
import { readCount, reserveCount, storeCount } from "./counts.ts";
import { codeOf, isEmittable, solve } from "./expressions.ts";
import { appendVarint } from "./numbers.ts";
import type { Plan } from "./plan.ts";
import { terminatorAt } from "./runtime.ts";

export function isEmittableLength(length: Length): boolean {
  if ("count" in length) return isEmittable(length.count);
  if ("until" in length) return isEmittable(length.until);
  return !("prefix" in length && length.inclusive && fixedSize(length.prefix) === undefined);
}

const ownSize = (length: Length): number =>
  "prefix" in length && length.inclusive ? (fixedSize(length.prefix) as number) : 0;

/** Reads up to the content, and returns its size or its number of items. */
export function readLength(length: Length, plan: Plan, code: Code): string {
  let size = `${code.end} - p`;
  if ("count" in length) size = codeOf(length.count, { plan, code });
  else if ("prefix" in length) size = `${readCount(length.prefix, plan, code)} - ${ownSize(length)}`;
  else if ("terminator" in length)
    size = `${code.call(terminatorAt, "b", "p", code.end, code.module.constant(tailOf(length)))} - p`;
  else code.require(`!${code.soft}`);
  const held = code.let(size);
  code.require(`${held} >= 0`);
  return held;
}

/** Writes a length that is known before its content. */
export function writeCount(length: Length, count: string, plan: Plan, code: Code): void {
  if ("count" in length) solve(length.count, count, { plan, code });
  if (!("prefix" in length)) return;
  if (length.prefix.kind === "varint") appendVarint(length.prefix, code, count);
  else
    storeCount(length.prefix, code, reserveCount(length.prefix, code), code.let(`${count} + ${ownSize(length)}`));
}

/** Writes content, and the length that it turns out to have. */
export function measuring(length: Length, plan: Plan, code: Code, content: (start: string) => void): void {
  const at = "prefix" in length ? reserveCount(length.prefix, code) : "";
  const start = code.let("p");
  content(start);
  const size = code.let(`p - ${start} + ${ownSize(length)}`);
  if ("count" in length) solve(length.count, size, { plan, code, position: start });
  else if ("prefix" in length) storeCount(length.prefix, code, at, size);
  else if ("terminator" in length) {
    const tail = tailOf(length);
    code.put(tail);
    code.require(`${code.call(terminatorAt, "b", start, "p", code.module.constant(tail))} === ${start} + ${size}`);
  }
}

/** Reads content that must take exactly the bytes of its length, unless it is padded. */
export function readRegion(
  { length, padded }: Pick<RegionSchema, "length" | "padded">,
  plan: Plan,
  code: Code,
  content: () => string,
): string {
  const size = readLength(length, plan, code);
  code.need(size);
  const end = code.let(`p + ${size}`);
  const value = code.inside(end, content);
  if (!padded) code.require(`p === ${end}`);
  code.add(`p = ${end} + ${tailOf(length).length};`);
  return value;
}

export function writeRegion(
  { length, padded }: Pick<RegionSchema, "length" | "padded">,
  plan: Plan,
  code: Code,
  content: () => void,
): void {
  measuring(length, plan, code, (start) => {
    const size = padded && "count" in length ? code.let(codeOf(length.count, { plan, code })) : undefined;
    code.inside("p", content);
    if (!size) return;
    const room = code.let(`Math.max(0, ${start} + ${size} - p)`);
    code.need(room);
    code.add(`b.fill(0, p, p += ${room});`);
  });
}

export const regionOf: Emitter<RegionSchema> = {
  // Whether the encoder pads depends on whether a derived size has its value yet.
  accepts: ({ length, padded }, { names }) =>
    isEmittableLength(length) && !(padded && [...names.values()].some(({ derivations }) => derivations.length > 0)),
  read: (node, plan, code) => readRegion(node, plan, code, () => code.read(plan.children[0])),
  write: (node, plan, code, value) => writeRegion(node, plan, code, () => code.write(plan.children[0], value)),
};

function limited<T>({ bytes }: LimitSchema, code: Code, content: () => T): T {
  return code.inside(undefined, () => {
    const value = content();
    code.require(`p - ${code.origin} <= ${bytes}`);
    return value;
  });
}

/**
 * The size is checked afterwards, so all inside must be generated: a step may ask what the limit allows, or call a
 * conversion.
 */
export const limitOf: Emitter<LimitSchema> = {
  accepts: (_node, plan) => plan.all().every(({ node, isUnderstood }) => isUnderstood && node.kind !== "recurse"),
  read: (node, plan, code) => limited(node, code, () => code.read(plan.children[0])),
  write: (node, plan, code, value) => limited(node, code, () => code.write(plan.children[0], value)),
};
