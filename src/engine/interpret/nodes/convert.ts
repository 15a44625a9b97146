import { isBinary } from "../../../base/binary.ts";
import { describe, expected, Fault, quote } from "../../../base/error.ts";
import { sameValue } from "../../../base/objects.ts";
import { isBytes } from "../../../base/typed-arrays.ts";
import type { Reader } from "../../io/reader.ts";
import { MORE } from "../../io/reader.ts";
import type { Run } from "../../io/run.ts";
import type { ConvertSchema } from "../../language/convert.ts";
import { isReferenced } from "../../language/names.ts";
import type { Context } from "../prepare/context.ts";
import { conversion } from "../prepare/functions.ts";
import { keeperOf } from "../prepare/kept.ts";
import { around, type Step } from "../prepare/step.ts";

/** Roughly the bytes that a value holds. */
function sizeOf(value: unknown, seen?: Set<object>): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return 0;
  if (isBinary(value)) return value.byteLength;
  const visited = seen ?? new Set();
  if (visited.size === visited.add(value).size) return 0;
  const isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set;
  let size = 0;
  for (const part of isCollection ? value : Object.values(value))
    size += Math.max(Number(isCollection), sizeOf(part, visited));
  return size;
}

/** `before` is the count from before the conversions inside this one, whose values this one's replaces. */
export function countConverted(run: Run, before: number, value: unknown, offset: number): void {
  run.converted = Math.max(run.converted, before + sizeOf(value));
  const { maxBytes } = run.limits;
  if (run.converted > maxBytes)
    throw new Fault("limit", offset, `conversions give more than ${maxBytes} bytes (maxBytes)`);
}

export function convertStep({ type, name }: ConvertSchema, context: Context): Step {
  const { decode, encode } = conversion(name, context);
  const inside = context.wrapped();
  inside.lazy = false;
  inside.isField = false;
  const inner = inside.buildValue(type);
  const keeper = keeperOf("stored", (kept): kept is unknown => kept !== undefined, context);
  const wanted = `something that ${quote(name)} can convert`;

  /** What was kept may have been edited, or may belong to another branch, so it is only a candidate. */
  function gives(convert: (from: unknown) => unknown, from: unknown, to: unknown): boolean {
    try {
      return sameValue(convert(from), to);
    } catch {
      return false;
    }
  }

  /** Runs the conversion, unless generated code has done so before it gave up. */
  function decodeOnce(reader: Reader, stored: unknown): unknown {
    if (reader.pace === "slow" && reader.conversions?.at(-1)?.step === inner)
      return reader.conversions.pop()?.value;
    const value = decode(stored);
    if (reader.pace === "quick") {
      reader.conversions ??= [];
      reader.conversions.push({ step: inner, value });
    }
    return value;
  }

  const field = context.route.findLast((key) => key !== null) ?? "item";
  const isNamed = [field, "item"].some((each) => isReferenced(each, context.job.references));

  return around(inner, {
    read(reader) {
      const [start, before] =
        reader.frames.length > 0 ? (reader.frames.pop() as number[]) : [reader.offset, reader.converted];
      const stored = inner.read(reader);
      if (stored === MORE) {
        reader.frames.push([start, before]);
        return MORE;
      }
      if (reader.log) return reader.log.values.get(reader.decision);
      const value = decodeOnce(reader, stored);
      if (value === undefined) throw expected("bad-value", start, wanted, describe(stored));
      countConverted(reader, before, value, start);
      reader.tracer?.mark({ at: start, value });
      // Bytes are kept without a trial, which for compressed ones would cost far more than decoding them.
      if (keeper && (isBytes(stored) || !gives(encode, value, stored))) keeper.keep(reader, stored);
      return value;
    },
    write(writer, value) {
      const kept = keeper?.find(writer);
      const stored =
        kept !== undefined && gives(decode, kept, value)
          ? kept
          : value === undefined
            ? value
            : encode(value, writer.offset);
      if (stored === undefined) throw expected("bad-value", writer.offset, wanted, describe(value));
      // An expression must see the same number here as in the decoder.
      if (isNamed && typeof value !== "object" && !gives(decode, stored, value))
        throw expected(
          "bad-value",
          writer.offset,
          `a value that ${quote(name)} gives back unchanged`,
          describe(value),
        );
      const { converted, offset } = writer;
      // It must not pause, or the conversion would run again on each return.
      writer.writeWhole(inner, stored);
      countConverted(writer, converted, value, offset);
      return false;
    },
  });
}
