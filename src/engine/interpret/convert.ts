import { describe, expected, quote } from "../../base/error.ts";
import { sameValue } from "../../base/objects.ts";
import { isBytes } from "../../base/typed-arrays.ts";
import { MORE } from "../io/reader.ts";
import type { ConvertSchema } from "../language/convert.ts";
import type { Context } from "./context.ts";
import { conversion } from "./functions.ts";
import { keeperOf } from "./kept.ts";
import { around, type Step } from "./step.ts";

export function convertStep({ type, name }: ConvertSchema, context: Context): Step {
  const { decode, encode } = conversion(name, context);
  const inside = context.wrapped();
  inside.lazy = false;
  const inner = inside.buildValue(type);
  const keeper = keeperOf("stored", (kept): kept is unknown => kept !== undefined, context);
  const wanted = `something that ${quote(name)} can convert`;

  /** What was kept may have been edited, or may belong to another arm, so it is only a candidate. */
  function gives(convert: (from: unknown) => unknown, from: unknown, to: unknown): boolean {
    try {
      return sameValue(convert(from), to);
    } catch {
      return false;
    }
  }

  return around(inner, {
    read(reader) {
      const start = reader.frames.length > 0 ? (reader.frames.pop() as number) : reader.offset;
      const stored = inner.read(reader);
      if (stored === MORE) {
        reader.frames.push(start);
        return MORE;
      }
      const value = decode(stored);
      if (value === undefined) throw expected("bad-value", start, wanted, describe(stored));
      // Bytes are kept without a trial, which for compressed ones would cost far more than decoding them.
      if (keeper && (isBytes(stored) || !gives(encode, value, stored))) keeper.keep(reader, stored);
      return value;
    },
    write(writer, value) {
      const kept = keeper?.find(writer);
      const stored =
        kept !== undefined && gives(decode, kept, value) ? kept : value === undefined ? value : encode(value);
      if (stored === undefined) throw expected("bad-value", writer.offset, wanted, describe(value));
      // It must not pause, or the conversion would run again on each return.
      writer.open++;
      inner.write(writer, stored);
      writer.open--;
      return false;
    },
  });
}
