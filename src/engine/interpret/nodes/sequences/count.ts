import { expected, type Fault, plural } from "../../../../base/error.ts";
import { MORE, NONE, type Reader, WAIT } from "../../../io/reader.ts";
import type { Role } from "../../../io/trace.ts";
import type { Writer } from "../../../io/writer.ts";
import type { Expression } from "../../../language/expression.ts";
import type { StoredCount } from "../../../language/numbers.ts";
import { slackOf } from "../../encode/retry.ts";
import type { Context } from "../../prepare/context.ts";
import { Formula } from "../../prepare/formula/solving.ts";
import { isSize, keeperOf } from "../../prepare/kept.ts";
import { lookUp } from "../../prepare/names.ts";
import { Integer } from "../numbers/integer.ts";
import { type Numeral, numeralOf } from "../numbers/numeral.ts";

/** A count or an offset, stored in place or given by an expression. */
export interface Count {
  readonly min: number;
  readonly size: number | undefined;
  /** Its value, if the schema states it. */
  readonly constant: number | undefined;
  /** Whether the encoder always has it beforehand. */
  readonly isGiven: boolean;
  /** Returns the count, or `WAIT`. */
  read(reader: Reader): number;
  /** Its value on encode, if that is settled already; else NaN. `at` is from `reserve`. */
  known(writer: Writer, at: number): number;
  reserve(writer: Writer): number;
  /** Prepares it for padded content, and returns what gives the count for at least `least` items. */
  padded(): (writer: Writer, at: number, least: number) => number;
  settle(writer: Writer, at: number, value: number, noun: string): void;
}

export function notACount(value: number, offset: number, role: Role): Fault {
  const [code, noun] =
    role === "offset" ? (["bad-offset", "an offset"] as const) : (["bad-length", "a length"] as const);
  return expected(code, offset, `${noun} that is a whole number, 0 or more`, value);
}

function stored({ step, reserve, store, keptForm, least: smallest }: Numeral, role: Role, context: Context): Count {
  const integer = step.fixed instanceof Integer ? step.fixed : undefined;
  return {
    min: step.min,
    size: step.size,
    constant: undefined,
    isGiven: false,
    read(reader) {
      const start = reader.offset;
      const isHere = integer && !reader.tracer && reader.pos + integer.size <= reader.end;
      const quick = isHere ? integer.get(reader.view, reader.pos) : undefined;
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
    padded() {
      const slack = slackOf(context);
      return (writer, _at, least) => Math.max(least, smallest) + slack(writer);
    },
    reserve(writer) {
      writer.open++;
      return reserve(writer);
    },
    settle(writer, at, value) {
      store(writer, at, value, keptForm(writer));
      writer.open--;
    },
  };
}

export function storedCount(node: StoredCount, context: Context, role: Role = "count"): Count {
  return stored(numeralOf(node, context, role, role === "count" ? "a length" : "an offset"), role, context);
}

/** A prefix that counts its own bytes too, though how many those are may depend on the count. */
export function inclusiveCount(node: StoredCount, context: Context): Count {
  const numeral = numeralOf(node, context, "count", "a length");
  const plain = stored({ ...numeral, least: 0 }, "count", context);
  const keeper = plain.size === undefined ? keeperOf("prefix", isSize, context) : undefined;

  /** The size at which the prefix tells the truth. An unusual encoding may have none. */
  function ownSize(content: number, keptForm: unknown, first = 1): number | undefined {
    if (plain.size !== undefined) return plain.size;
    const fits = (size: number): boolean => numeral.sizeOf(content + size, keptForm) === size;
    if (fits(first)) return first;
    for (let size = 1; size < 64; size++) if (fits(size)) return size;
    return undefined;
  }

  return {
    ...plain,
    read(reader) {
      const start = reader.offset;
      const total = plain.read(reader);
      if (total === WAIT) return WAIT;
      const own = reader.offset - start;
      if (total < own)
        throw expected("bad-length", start, `a length of at least its own ${plural(own, "byte")}`, total);
      if (keeper && own !== ownSize(total - own, undefined)) keeper.keep(reader, own);
      return total - own;
    },
    settle(writer, at, value) {
      const keptForm = numeral.keptForm(writer);
      const own = ownSize(value, keptForm, keeper?.find(writer));
      if (own === undefined) numeral.store(writer, at, value + (ownSize(value, undefined) as number));
      else numeral.store(writer, at, value + own, keptForm);
      writer.open--;
    },
  };
}

export function computedCount(
  expression: Expression,
  context: Context,
  role: Role = "count",
  early = false,
): Count {
  const constant = typeof expression === "number" ? expression : undefined;
  if (constant !== undefined && constant < 0) context.fail(`expected 0 or more, found ${constant}`);
  const formula = new Formula(expression, context).solving();
  if (early) formula.early();
  const register = typeof expression === "string" ? lookUp(expression, context).register : NONE;
  return {
    min: 0,
    size: 0,
    constant,
    isGiven: formula.derived.length === 0 && !formula.isLate,
    read(reader) {
      const field = register === NONE ? constant : reader.registers[register];
      const count = typeof field === "number" ? field : formula.read(reader, true);
      if (count === undefined) return WAIT;
      if (count < 0 || !Number.isInteger(count)) throw notACount(count, reader.offset, role);
      return count;
    },
    known: (writer, at) => formula.peek(writer, writer.base + at),
    reserve: (writer) => writer.pos,
    padded() {
      formula.guessing();
      return (writer, at, least) => formula.atLeast(writer, least, writer.base + at);
    },
    settle(writer, at, actual, noun) {
      if (actual === constant || formula.solve(writer, actual, writer.base + at)) return;
      const { offset } = writer;
      const judge = (wanted: number): Fault | undefined => {
        if (wanted > actual && noun === "byte") writer.search?.suggestGrowth(wanted - actual);
        return wanted === actual
          ? undefined
          : expected("bad-length", offset, plural(wanted, noun) + formula.source, actual);
      };
      formula.check(writer, judge, writer.base + at);
    },
  };
}
