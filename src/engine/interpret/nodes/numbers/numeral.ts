/** Numbers that the encoder works out and stores later: prefixes, derived fields, offsets and checksums. */

import { expected } from "../../../../base/error.ts";
import type { Role } from "../../../io/trace.ts";
import type { Writer } from "../../../io/writer.ts";
import { integerFormatOf } from "../../../language/descriptors.ts";
import type { BigIntegerSchema, StoredCount } from "../../../language/numbers.ts";
import type { Context } from "../../prepare/context.ts";
import type { Step } from "../../prepare/step.ts";
import { integerStep } from "./integer.ts";

/** A number whose bytes can be written in more than one way, and may vary in size. */
export interface NumberEncoding {
  step: Step;
  /** How it was written when it was decoded exactly. */
  keptForm(writer: Writer): unknown;
  encode(value: number | bigint, keptForm: unknown): Uint8Array;
  /** Set if the bytes that were reserved for it may have moved. */
  put?(at: number, bytes: Uint8Array, keptForm: unknown): void;
  /** Set if it is narrower than its node's. */
  range?: [number, number];
}

export interface Numeral<Stored = number | bigint> {
  readonly step: Step;
  /** What it holds if nothing gives it a value. */
  readonly least: number;
  /** How it was written when it was decoded exactly. */
  keptForm(writer: Writer): unknown;
  sizeOf(value: number, keptForm: unknown): number;
  /** Keeps its place. One whose size varies has no bytes until `store` inserts them. */
  reserve(writer: Writer): number;
  store(writer: Writer, at: number, value: Stored, keptForm?: unknown): void;
}

export function numeralOf(node: StoredCount, context: Context, role: Role, label: string): Numeral {
  if (node.kind === "convert") {
    const stored = `a stored form of ${label}`;
    return context.extra("convertedNumeral")(
      node,
      (type) => numeralOf(type, context, role, stored),
      context,
      label,
    );
  }
  const encoding = context.job.steps.extras?.encodingOf?.(node, context, role);
  const step =
    encoding?.step ??
    (node.kind === "integer"
      ? integerStep(node, context, role)
      : context.extra("bigIntegerStep")(node as BigIntegerSchema, context, role));
  const { range, bigRange: whole } = integerFormatOf(node);
  const [min, max] = encoding?.range ?? range;
  const [floor, ceiling] = whole ?? [min, max];
  const { size: stated, fixed: quick } = step;
  const size = stated ?? 0;
  return {
    step,
    keptForm: (writer) => encoding?.keptForm(writer),
    sizeOf: (value, keptForm) => stated ?? (encoding as NumberEncoding).encode(value, keptForm).length,
    least: Math.min(Math.max(min, 0), max),
    reserve: (writer) => writer.claim(size),
    store(writer, at, value, keptForm) {
      const isInRange =
        typeof value === "bigint"
          ? value >= floor && value <= ceiling
          : value >= min && value <= max && Number.isInteger(value);
      if (!isInRange || quick?.set(writer.view, at, whole ? BigInt(value) : Number(value)) === false)
        throw expected(
          value > max ? "limit" : "bad-length",
          writer.base + at,
          `${label} from ${min} to ${max}`,
          String(value),
        );
      if (!encoding) return;
      const bytes = encoding.encode(value, keptForm);
      if (size === 0) writer.insert(at, bytes);
      else if (encoding.put) encoding.put(at, bytes, keptForm);
      else writer.bytes.set(bytes, at);
    },
  };
}
