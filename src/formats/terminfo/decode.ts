import { VARIANTS } from "../../../schema/terminfo/variants.ts";
import { type Bytes, concat, toBytes } from "../../base/binary.ts";
import { CodecError } from "../../base/error.ts";
import { checkedOptions } from "../../base/options.ts";
import type { Chunks } from "../../engine/api.ts";
import { iterate } from "../../engine/interpreted.ts";
import { readerFor, streamerFor } from "./codecs.ts";
import type { DecodeOptions, Entry } from "./entry.ts";
import { DECODE_OPTIONS } from "./entry.ts";
import { explainWrongMagic, HEAD_SIZE, undecided } from "./lookalikes.ts";
import { type Names, namesOf } from "./names.ts";
import { named } from "./paths.ts";
import { toEntry } from "./to-entry.ts";

/** The engine's error in terminfo's words. `head` is the start of the input. */
export function explained(error: unknown, head: Uint8Array, names: Names): unknown {
  return named(explainWrongMagic(error, head), names);
}

/** Legacy's limit applies only once the input has ended without an extended section. */
export function checkLegacySize(file: { width: string; extended?: unknown }, size: number): void {
  const { bytes } = VARIANTS.legacy;
  if (file.width === "wide" || file.extended || size <= bytes) return;
  const reason = `expected at most ${bytes} bytes in an entry with no extended section, found ${size}`;
  throw new CodecError("limit", reason, { offset: bytes });
}

/**
 * Reads a compiled terminfo entry.
 * @throws CodecError if the bytes are damaged, or are not a compiled entry.
 * @example
 * decode(encode(basicTerminal)).numbers.colors; // => 256
 */
export function decode(input: Bytes, options?: DecodeOptions): Entry {
  const { strict, dialect } = checkedOptions(options, DECODE_OPTIONS);
  const bytes = toBytes(input);
  const names = namesOf(dialect);
  try {
    const file = readerFor(strict, bytes)(bytes);
    if (strict) checkLegacySize(file, bytes.length);
    return toEntry(file, bytes.length, names);
  } catch (error) {
    throw explained(error, bytes, names);
  }
}

/**
 * Reads a compiled entry from chunks of any size. It stops reading as soon as the input is known to be wrong.
 * @throws CodecError if the bytes are damaged, or are not a compiled entry.
 * @example
 * (await decodeStream([encode(basicTerminal)])).numbers.colors; // => 256
 */
export async function decodeStream(chunks: Chunks, options?: DecodeOptions): Promise<Entry> {
  const { strict, dialect } = checkedOptions(options, DECODE_OPTIONS);
  const names = namesOf(dialect);
  const decoder = streamerFor(strict)();
  let head = new Uint8Array(0);
  let size = 0;
  for await (const chunk of iterate(chunks)) {
    const bytes = toBytes(chunk);
    if (size < HEAD_SIZE) head = concat([head, bytes.subarray(0, HEAD_SIZE - size)]);
    size += bytes.length;
    try {
      decoder.push(bytes);
    } catch (error) {
      // One byte shows a wrong magic, but it can take a few more to say what the file is.
      if (!undecided(head)) throw explained(error, head, names);
    }
  }
  try {
    const file = decoder.end();
    if (strict) checkLegacySize(file, size);
    return toEntry(file, size, names);
  } catch (error) {
    throw explained(error, head, names);
  }
}
