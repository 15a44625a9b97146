/** `custom`: a function of the caller's finds where its data ends. */

import { concat, copy } from "../../../base/binary.ts";
import { describe, expected, quote } from "../../../base/error.ts";
import type { Fields } from "../../../base/objects.ts";
import { isFields, sameValue } from "../../../base/objects.ts";
import { isBytes } from "../../../base/typed-arrays.ts";
import type { Reader } from "../../io/reader.ts";
import { MORE } from "../../io/reader.ts";
import type { CustomSchema } from "../../language/custom.ts";
import type { Context } from "../prepare/context.ts";
import { conversion } from "../prepare/functions.ts";
import { isSize, keeperOf } from "../prepare/kept.ts";
import type { Step } from "../prepare/step.ts";
import { step } from "../prepare/step.ts";
import { countConverted } from "./convert.ts";

/**
 * The function starts again each time that it is called. In a stream it is shown at most this many times the bytes that
 * have come, and `SPARE` bytes more. Beyond that it waits for more input, which keeps the cost linear.
 */
const [MOST_PASSES, SPARE] = [4, 1 << 14];

/** A stream uses its buffer again, and a value may be a view of the bytes, so the function is shown a copy. */
const copies = new WeakMap<Reader, { base: number; bytes: Uint8Array }>();

function bytesAhead(reader: Reader): Uint8Array {
  const { bytes, pos, end, offset, filled } = reader;
  if (reader.final) return bytes.subarray(pos, end);
  let known = copies.get(reader);
  if (!known || offset < known.base || known.base + known.bytes.length < reader.base + end) {
    known = { base: offset, bytes: copy(bytes, pos, filled) };
    copies.set(reader, known);
  }
  return known.bytes.subarray(offset - known.base, reader.base + end - known.base);
}

export function customStep({ name }: CustomSchema, context: Context): Step {
  const { decode, encode } = conversion(name, context);
  const keeper = keeperOf("stored", isBytes, context);

  /** Returns `MORE` if the bytes end too soon. */
  function find(reader: Reader): { value: unknown; size: number } | typeof MORE {
    const bytes = bytesAhead(reader);
    const result = decode(bytes);
    if (result === undefined)
      throw expected("bad-value", reader.offset, `something that ${quote(name)} can decode`, "other bytes");
    if (result === "more") {
      // If no more can come, this throws the error that says why.
      if (!reader.starved()) reader.has(bytes.length + 1);
      return MORE;
    }
    const { value, size } = isFields(result) ? result : ({} as Fields);
    if (value === undefined || !isSize(size))
      throw expected(
        "bad-value",
        reader.offset,
        `{ value, size }, "more" or undefined from ${quote(name)}`,
        describe(result),
      );
    return reader.has(size) ? { value, size } : MORE;
  }

  /** What was kept may belong to the value before an edit. A function may have to see a byte after its data. */
  function gives(kept: Uint8Array, value: unknown): boolean {
    try {
      let result = decode(kept);
      if (result === "more") result = decode(concat([kept, new Uint8Array(16)]));
      return isFields(result) && result.size === kept.length && sameValue(result.value, value);
    } catch {
      return false;
    }
  }

  return step({
    read(reader) {
      const [shown, here] = [(reader.frames.pop() as number | undefined) ?? 0, reader.end - reader.pos];
      const isDue = shown + here <= MOST_PASSES * here + SPARE || !reader.starved();
      const found = isDue ? find(reader) : MORE;
      if (found === MORE) {
        reader.frames.push(isDue ? shown + here : shown);
        return MORE;
      }
      const { value, size } = found;
      const { pos, offset } = reader;
      reader.pos += size;
      if (reader.log) return reader.log.values.get(reader.decision);
      countConverted(reader, reader.converted, value, offset);
      keeper?.keep(reader, copy(reader.bytes, pos, pos + size));
      reader.tracer?.note("value", offset, offset + size, { value });
      return value;
    },
    write(writer, value) {
      const [kept, { offset }] = [keeper?.find(writer), writer];
      const bytes = kept && gives(kept, value) ? kept : value === undefined ? value : encode(value, offset);
      if (!isBytes(bytes))
        throw expected("bad-value", offset, `something that ${quote(name)} can encode as bytes`, describe(value));
      countConverted(writer, writer.converted, value, offset);
      writer.put(bytes);
      return false;
    },
  });
}
