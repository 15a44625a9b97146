/** Nodes that call one of the codec's functions. They have code for reading only. */

import { SMALL } from "../../base/binary.ts";
import { getOwn } from "../../base/objects.ts";
import { integerFunction } from "../interpret/prepare/functions.ts";
import type { ChecksumSchema } from "../language/checksum.ts";
import { checksumType } from "../language/checksum.ts";
import type { IntegerSchema } from "../language/numbers.ts";
import type { ReconcileSchema, Rules } from "../language/reconcile.ts";
import type { StructSchema } from "../language/struct.ts";
import type { Code, Emitter } from "./code.ts";
import { integer } from "./numbers.ts";
import type { Plan } from "./plan.ts";
import { GIVE_UP } from "./runtime.ts";

/** The interpreter calls the function again, and reports what it throws. */
const orGiveUp =
  <A, B>(call: (a: A, b: B) => unknown) =>
  (a: A, b: B): unknown => {
    try {
      return call(a, b);
    } catch {
      throw GIVE_UP;
    }
  };

const readOnly = { onlyReads: () => true, write: (_node: unknown, _plan: Plan, code: Code) => code.add(code.fail) };

export const reconcileOf: Emitter<ReconcileSchema> = {
  ...readOnly,
  read({ name }, { context, children }, code) {
    const rules = getOwn(context.job.functions ?? {}, name) as Partial<Rules>;
    code.require("!r.log");
    const [start, value] = [code.let("p"), code.read(children[0])];
    const decode = orGiveUp((given: never, bytes: Uint8Array) => rules.decode?.(given, bytes) ?? given);
    return rules.decode ? code.let(code.call(decode, value, `b.subarray(${start}, p)`)) : value;
  },
};

/** Only reads the stored number. Its struct verifies it. */
export const checksumOf: Emitter<ChecksumSchema> = {
  ...readOnly,
  isFlat: true,
  accepts: (node) => checksumType(node).kind === "integer",
  read: (node, plan, code) => integer.read(checksumType(node) as IntegerSchema, plan, code),
};

/** The variables that hold where a field starts and ends, and its value. */
export type FieldRead = [start: string, end: string, value: string];

export function verifySums({ fields }: StructSchema, plan: Plan, code: Code, reads: readonly FieldRead[]): void {
  for (const [own, { type }] of fields.entries()) {
    if (type.kind !== "checksum") continue;
    const covered = type.over.map((name) => fields.findIndex((field) => field.name === name));
    const runs: [from: number, to: number][] = [];
    for (const i of covered) {
      const last = runs.at(-1);
      if (last?.[1] === i - 1) last[1] = i;
      else runs.push([i, i]);
    }
    const sum = orGiveUp(integerFunction(type.algorithm, plan.context));
    const bounds = runs.flatMap(([from, to]) => [reads[from][0], reads[to][1]]);
    code.require(`${code.call(sum, code.call(gather, "b", `[${bounds.join(", ")}]`))} === ${reads[own][2]}`);
  }
}

/** A copy of the bytes between each pair of bounds. */
function gather(bytes: Uint8Array, bounds: readonly number[]): Uint8Array {
  let size = 0;
  for (let i = 0; i < bounds.length; i += 2) size += bounds[i + 1] - bounds[i];
  const all = new Uint8Array(size);
  for (let i = 0, at = 0; i < bounds.length; i += 2) {
    const [from, to] = [bounds[i], bounds[i + 1]];
    if (to - from > SMALL) all.set(bytes.subarray(from, to), at);
    else for (let j = from; j < to; j++) all[at + j - from] = bytes[j];
    at += to - from;
  }
  return all;
}
