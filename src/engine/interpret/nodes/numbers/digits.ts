import { fromByteString, matches, toByteString } from "../../../../base/binary.ts";
import { describe, expected, quote } from "../../../../base/error.ts";
import type { Reader } from "../../../io/reader.ts";
import { MORE, WAIT } from "../../../io/reader.ts";
import type { Role } from "../../../io/trace.ts";
import { type DigitsSchema, digitsRange, digitsText } from "../../../language/digits.ts";
import { BYTE } from "../../../language/length.ts";
import type { Context } from "../../prepare/context.ts";
import { isSize, keeperOf } from "../../prepare/kept.ts";
import type { Step } from "../../prepare/step.ts";
import { step } from "../../prepare/step.ts";
import { refuseOrEnd } from "../sequences/extent.ts";
import { checkedTerminator, terminated } from "../sequences/terminator.ts";
import type { NumberEncoding } from "./numeral.ts";

const ALPHABET = "0123456789abcdefghijklmnopqrstuvwxyz";

export function digitsEncoding(node: DigitsSchema, context: Context, role: Role = "value"): NumberEncoding {
  const { length, radix = 10, end = "" } = node;
  refuseOrEnd(length, context);
  const width = "count" in length && typeof length.count === "number" ? length.count : undefined;
  if (width === undefined && !("terminator" in length)) context.fail("expected a width or a terminator");
  if (radix < 2 || radix > 36) context.fail(`expected a radix from 2 to 36, found ${radix}`);
  if (!/^[ \0]*$/.test(end)) context.fail(`expected "end" to hold only spaces and NULs, found ${quote(end)}`);
  if (width !== undefined && width <= end.length) context.fail("the width leaves no room for a digit");
  const tail = "terminator" in length ? toByteString(checkedTerminator(length.terminator, BYTE, context)) : "";
  const numerals = ALPHABET.slice(0, radix);
  if (tail && (numerals + end).includes(tail[0].toLowerCase()))
    context.fail("the terminator could be read as part of the number");
  // A field of fixed width may be blank, which formats such as tar use for 0.
  const form = new RegExp(`^ *([${numerals}]${tail ? "+" : "*"})[ \\0]*$`, "i");
  const keeper = keeperOf("digits", (kept) => typeof kept === "string", context);
  const extent = tail ? terminated(fromByteString(tail), 1, context) : undefined;
  const [, max] = digitsRange(node);

  function parse(text: string): number | undefined {
    const found = text.length <= Math.max(width ?? 0, 1024) ? form.exec(text) : null;
    const value = found ? Number.parseInt(found[1] || "0", radix) : Number.NaN;
    return Number.isSafeInteger(value) ? value : undefined;
  }

  const encode: NumberEncoding["encode"] = (value, kept) => {
    const isTrue =
      typeof kept === "string" && parse(kept) === value && (tail ? !kept.includes(tail[0]) : kept.length === width);
    return fromByteString((isTrue ? kept : digitsText(node, Number(value))) + tail);
  };

  const suffix = fromByteString(end);
  /** The number, if it has no space in front and its spelling need not be kept. Most are so, and that needs no string. */
  function plainAt(bytes: Uint8Array, from: number): number | undefined {
    if (width === undefined || radix > 10) return undefined;
    const to = from + width;
    let [at, value] = [from, 0];
    for (; at < to && bytes[at] >= 0x30 && bytes[at] < 0x30 + radix; at++)
      value = value * radix + (bytes[at] - 0x30);
    if (value > max) return undefined;
    if (keeper)
      return node.fill !== "spaces" && at === to - end.length && matches(bytes, at, suffix) ? value : undefined;
    while (at < to && (bytes[at] === 0 || bytes[at] === 0x20)) at++;
    return at === to ? value : undefined;
  }

  function readText(reader: Reader, size: number): number {
    const text = toByteString(reader.bytes, reader.pos, reader.pos + size);
    const value = parse(text);
    if (value === undefined)
      throw expected("bad-value", reader.offset, `a number in base ${radix}`, describe(text));
    if (keeper && text !== digitsText(node, value)) keeper.keep(reader, text);
    return value;
  }

  const own = step({
    min: width ?? 1 + tail.length,
    size: width,
    read(reader) {
      const size = extent?.read(reader) ?? (width as number);
      if (size === WAIT || !reader.has(size)) return MORE;
      const value = plainAt(reader.bytes, reader.pos) ?? readText(reader, size);
      reader.tracer?.note(role, reader.offset, reader.offset + size, { value, node });
      reader.tracer?.note("terminator", reader.offset + size, reader.offset + size + tail.length);
      reader.pos += size + tail.length;
      return value;
    },
    write(writer, value) {
      if (!isSize(value) || value > max)
        throw expected("bad-value", writer.offset, `an integer from 0 to ${max}`, describe(value));
      writer.put(encode(value, keeper?.find(writer)));
      return false;
    },
  });
  return { step: own, encode, keptForm: (writer) => keeper?.find(writer) };
}

export const digitsStep = (node: DigitsSchema, context: Context): Step => digitsEncoding(node, context).step;
