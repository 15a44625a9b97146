/** Numbers that the encoder works out: prefixes, derived fields and pointers' offsets. */

import { expected, type Fault } from "../../base/error.ts";
import { MORE, type Reader } from "../io/reader.ts";
import type { Role } from "../io/trace.ts";
import type { Writer } from "../io/writer.ts";
import type { Expression } from "../language/expression.ts";
import { declaredRange, varintBytes } from "../language/integers.ts";
import type { CountSchema } from "../language/numbers.ts";
import type { Context } from "./context.ts";
import { Cell, equation } from "./expression.ts";
import { Integer, integerStep } from "./integer.ts";
import { around, type Step } from "./step.ts";
import { varintStep } from "./varint.ts";
import { bigIntegerStep } from "./wide-numbers.ts";

/** Returned in place of a count when the input has run out and more may come. */
export const WAIT = -1;

interface Backfilled {
  step: Step;
  /** Keeps its place. A varint has no bytes until `store` inserts them. */
  reserve(writer: Writer): number;
  store(writer: Writer, at: number, value: number): void;
}

function backfilled(node: CountSchema, context: Context, role: Role, label: string): Backfilled {
  const step =
    node.kind === "integer"
      ? integerStep(node, context, role)
      : node.kind === "varint"
        ? varintStep(node, role)
        : bigIntegerStep(node, role);
  const { MAX_SAFE_INTEGER } = Number;
  const [min, max] =
    node.kind === "integer" ? declaredRange(node) : [node.signed ? -MAX_SAFE_INTEGER : 0, MAX_SAFE_INTEGER];
  const store = (writer: Writer, at: number, value: number): void => {
    if (!(value >= min && value <= max)) {
      const code = value > max ? "limit" : "bad-length";
      throw expected(code, writer.base + at, `${label} from ${min} to ${max}`, value);
    }
    if (node.kind === "varint") writer.insert(at, varintBytes(value, node.signed));
    else step.fixed?.set(writer.view, at, node.kind === "integer" ? value : BigInt(value));
  };
  const reserve = (writer: Writer): number => {
    const at = writer.claim(step.size ?? 0);
    if (step.fixed) store(writer, at, Math.min(Math.max(min, 0), max));
    writer.open++;
    return at;
  };
  return { step, reserve, store };
}

/** A count or an offset, stored in place or given by an expression. */
export interface Count {
  readonly min: number;
  readonly size: number | undefined;
  /** Its value, if the schema states it. */
  readonly constant: number | undefined;
  /** Returns the count, or `WAIT`. */
  read(reader: Reader): number;
  /** Its value on encode, if that is settled already; else NaN. */
  known(writer: Writer): number;
  reserve(writer: Writer): number;
  settle(writer: Writer, at: number, value: number, noun: string): void;
}

function notACount(value: number, offset: number, role: Role): Fault {
  const [code, noun] =
    role === "offset" ? (["bad-offset", "an offset"] as const) : (["bad-length", "a length"] as const);
  return expected(code, offset, `${noun} that is a whole number, 0 or more`, value);
}

export function storedCount(node: CountSchema, context: Context, role: Role = "count"): Count {
  const { step, reserve, store } = backfilled(node, context, role, role === "count" ? "a length" : "an offset");
  const integer = step.fixed instanceof Integer ? step.fixed : undefined;
  return {
    min: step.min,
    size: step.size,
    constant: undefined,
    read(reader) {
      const start = reader.offset;
      const quick =
        integer && !reader.tracer && reader.pos + integer.size <= reader.end
          ? integer.get(reader.view, reader.pos)
          : undefined;
      if (typeof quick === "number" && quick >= 0) {
        reader.pos += step.min;
        return quick;
      }
      const value = step.read(reader);
      if (value === MORE) return WAIT;
      const count = typeof value === "number" ? value : Number(value);
      if (count < 0) throw notACount(count, start, role);
      return count;
    },
    known: () => Number.NaN,
    reserve,
    settle(writer, at, value) {
      store(writer, at, value);
      writer.open--;
    },
  };
}

export function computedCount(expression: Expression, context: Context, role: Role = "count"): Count {
  const constant = typeof expression === "number" ? expression : undefined;
  if (constant !== undefined && constant < 0) context.fail(`expected 0 or more, found ${constant}`);
  const { evaluate, solve } = equation(expression, context);
  const slot = typeof expression === "string" ? context.binding(expression).slot : -1;
  return {
    min: 0,
    size: 0,
    constant,
    read(reader) {
      const field = slot < 0 ? undefined : reader.slots[slot];
      const count = typeof field === "number" ? field : evaluate(reader.slots);
      if (count < 0 || !Number.isInteger(count)) throw notACount(count, reader.offset, role);
      return count;
    },
    known: (writer) => evaluate(writer.slots),
    reserve: (writer) => writer.pos,
    settle: (writer, _at, value, noun) => solve(writer, value, noun),
  };
}

interface Derived {
  step: Step;
  /** The quick way to read it; the struct keeps the value. */
  fixed: Step["fixed"];
  /** For a varint: stores it, once nothing after it needs its position. */
  close: ((writer: Writer) => void) | undefined;
}

export function derivedField(node: CountSchema, name: string, slot: number, context: Context): Derived {
  const { step, reserve, store } = backfilled(node, context, "count", `a ${name}`);
  const settle: Cell["store"] = (writer, at, value) => {
    store(writer, at, value);
    writer.open--;
  };
  const late = node.kind === "varint";
  const close = (writer: Writer): void => {
    const { at, value } = writer.slots[slot] as Cell;
    settle(writer, at, value || 0);
  };
  return {
    fixed: step.fixed,
    close: late ? close : undefined,
    step: around(step, {
      hidden: true,
      read(reader) {
        const value = step.read(reader);
        if (value === MORE) return MORE;
        reader.slots[slot] = value;
        return undefined;
      },
      write(writer) {
        writer.slots[slot] = new Cell(reserve(writer), late ? () => {} : settle);
        return false;
      },
    }),
  };
}
