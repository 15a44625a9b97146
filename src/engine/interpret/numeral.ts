/** Numbers that the encoder works out and stores later: prefixes, derived fields, offsets and checksums. */

import { expected } from "../../base/error.ts";
import type { Role } from "../io/trace.ts";
import type { Writer } from "../io/writer.ts";
import { integerFormatOf } from "../language/descriptors.ts";
import type { BigIntegerSchema, CountSchema } from "../language/numbers.ts";
import type { Context } from "./context.ts";
import { speltDigits } from "./digits.ts";
import { integerStep } from "./integer.ts";
import type { Step } from "./step.ts";
import { speltVarint } from "./varint.ts";
import { bigIntegerStep } from "./wide-numbers.ts";

/** A number whose bytes can be spelt in more than one way, and may vary in size. */
export interface Spelt {
  step: Step;
  /** How it was spelt when it was decoded exactly. */
  spelling(writer: Writer): unknown;
  spell(value: number | bigint, spelling: unknown): Uint8Array;
}

export interface Numeral {
  readonly step: Step;
  /** What it holds if nothing gives it a value. */
  readonly least: number;
  readonly spelt: Spelt | undefined;
  /** Keeps its place. One whose size varies has no bytes until `store` inserts them. */
  reserve(writer: Writer): number;
  store(writer: Writer, at: number, value: number | bigint, spelling?: unknown): void;
}

export function numeralOf(node: CountSchema, context: Context, role: Role, label: string): Numeral {
  const spelt =
    node.kind === "varint"
      ? speltVarint(node, context, role)
      : node.kind === "digits"
        ? speltDigits(node, context, role)
        : undefined;
  const step =
    spelt?.step ??
    (node.kind === "integer" ? integerStep(node, context, role) : bigIntegerStep(node as BigIntegerSchema, role));
  const { range, bigRange: whole } = integerFormatOf(node);
  const [min, max] = range;
  const [floor, ceiling] = whole ?? range;
  const { size = 0, fixed: quick } = step;
  return {
    step,
    spelt,
    least: Math.min(Math.max(min, 0), max),
    reserve: (writer) => writer.claim(size),
    store(writer, at, value, spelling) {
      if (typeof value === "bigint" ? value < floor || value > ceiling : !(value >= min && value <= max)) {
        throw expected(
          value > max ? "limit" : "bad-length",
          writer.base + at,
          `${label} from ${min} to ${max}`,
          String(value),
        );
      }
      if (!spelt) quick?.set(writer.view, at, whole ? BigInt(value) : Number(value));
      else if (size > 0) writer.bytes.set(spelt.spell(value, spelling), at);
      else writer.insert(at, spelt.spell(value, spelling));
    },
  };
}
