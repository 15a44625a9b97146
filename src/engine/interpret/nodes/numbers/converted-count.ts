import { describe, expected, quote } from "../../../../base/error.ts";
import { MORE } from "../../../io/reader.ts";
import type { ConvertSchema } from "../../../language/convert.ts";
import { fixedSize } from "../../../language/descriptors.ts";
import type { CountSchema } from "../../../language/numbers.ts";
import { COUNT } from "../../../language/shape.ts";
import type { Context } from "../../prepare/context.ts";
import { conversion } from "../../prepare/functions.ts";
import { isInteger, keeperOf } from "../../prepare/kept.ts";
import type { Step } from "../../prepare/step.ts";
import { around } from "../../prepare/step.ts";
import { textStep } from "../sequences/text.ts";
import type { Numeral } from "./numeral.ts";

/** How far to look for a number that a conversion takes, to stand in the field until its value is known. */
const LEAST_TRIED = 256;

type Stored = number | bigint | string;

function textNumeral(step: Step): Numeral<string> {
  return {
    step,
    least: 0,
    keptForm: () => undefined,
    sizeOf: () => step.min,
    reserve: (writer) => writer.claim(step.min),
    store(writer, at, text) {
      const { pos } = writer;
      writer.pos = at;
      step.write(writer, text);
      writer.pos = pos;
    },
  };
}

/** A count that is stored through a conversion, such as one in binary-coded decimal. */
export function convertedNumeral(
  { type, name }: ConvertSchema,
  numeralOf: (type: CountSchema) => Numeral,
  context: Context,
  label: string,
): Numeral {
  const isText = type.kind === "text" && !type.pad && !type.lossless && fixedSize(type) !== undefined;
  if (!isText && (!COUNT.kinds.includes(type.kind) || type.kind === "convert"))
    context.fail(
      `expected a conversion of an integer, a varint, digits or text of fixed size, found one of ${quote(type.kind)}`,
    );
  const inner = (isText ? textNumeral(textStep(type, context)) : numeralOf(type as CountSchema)) as Numeral<Stored>;
  const isStored = (stored: unknown): stored is Stored => (isText ? typeof stored === "string" : isInteger(stored));
  const { decode, encode } = conversion(name, context);
  const countIn = (stored: unknown): number | undefined => {
    const count = decode(stored);
    return typeof count === "number" || typeof count === "bigint" ? Number(count) : undefined;
  };
  const storedFor = (count: number, offset?: number): Stored | undefined => {
    const stored = encode(count, offset);
    return isStored(stored) && countIn(stored) === count ? stored : undefined;
  };
  const isTaken = (count: number): boolean => {
    try {
      return storedFor(count) !== undefined;
    } catch {
      // A conversion may refuse by throwing, and no value has asked for this count.
      return false;
    }
  };
  const keeper = keeperOf("stored count", isStored, context);
  const chosen = (value: number | bigint, form: unknown, offset: number): [Stored, unknown] => {
    const [kept, innerForm] = (form ?? []) as [Stored | undefined, unknown];
    const stored = kept !== undefined && countIn(kept) === Number(value) ? kept : storedFor(Number(value), offset);
    if (stored !== undefined) return [stored, innerForm];
    throw expected("bad-length", offset, `${label} that ${quote(name)} can convert`, String(value));
  };

  const own = around(inner.step, {
    read(reader) {
      const { offset } = reader;
      const stored = inner.step.read(reader) as Stored | typeof MORE;
      if (stored === MORE) return MORE;
      const written = reader.log?.counts.get(`${name} ${stored}`);
      if (written !== undefined) return written;
      const count = countIn(stored);
      if (!Number.isSafeInteger(count))
        throw expected(
          "bad-value",
          offset,
          `something that ${quote(name)} can convert to an integer`,
          describe(stored),
        );
      if (keeper && !(isTaken(count as number) && storedFor(count as number) === stored))
        keeper.keep(reader, stored);
      return count;
    },
  });
  return {
    step: own,
    least: Math.max(
      0,
      Array.from({ length: LEAST_TRIED }).findIndex((_, count) => isTaken(count)),
    ),
    reserve: inner.reserve,
    keptForm: (writer) => [keeper?.find(writer), inner.keptForm(writer)],
    sizeOf: (value, form) =>
      isTaken(value) ? inner.sizeOf(...(chosen(value, form, 0) as [number, unknown])) : Number.NaN,
    store(writer, at, value, form) {
      const [stored, innerForm] = chosen(value, form, writer.base + at);
      writer.log?.counts.set(`${name} ${stored}`, Number(value));
      inner.store(writer, at, stored, innerForm);
    },
  };
}
