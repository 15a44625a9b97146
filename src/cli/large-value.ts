/** Decodes and checks a large file piece by piece, if its schema gives the same value that way. */

import { sameBytes } from "../base/binary.ts";
import { CodecError } from "../base/error.ts";
import { jsonKey } from "../base/json.ts";
import { isPlainFields } from "../base/objects.ts";
import type { Codec } from "../engine/api.ts";
import { codec } from "../engine/codec.ts";
import { nodesIn } from "../engine/language/descriptors.ts";
import { isLazy } from "../engine/language/lazy.ts";
import { isLarge } from "./heap.ts";
import { isHandle, isList } from "./items.ts";
import { inAscii, printValue } from "./json-output.ts";
import type { Printer } from "./output.ts";
import type { OtherFormat } from "./schema-file.ts";

/** About what the shipped formats take at most. */
const USUAL_HEAP_PER_BYTE = 100;

/** Undefined if the input is small, or if `open` would leave out what `exact` keeps. */
export function streamingCodec(
  { schema, streamed, options }: OtherFormat,
  bytes: Uint8Array,
): Codec<unknown, unknown, unknown> | undefined {
  const nodes = nodesIn(schema);
  const suits = streamed === schema && nodes.some(isLazy) && !nodes.some(({ kind }) => kind === "exact");
  return suits && isLarge(bytes.length, USUAL_HEAP_PER_BYTE)
    ? codec(schema, { ...options, compile: true })
    : undefined;
}

const hasHandle = (value: unknown): boolean =>
  isHandle(value) || ((Array.isArray(value) || isPlainFields(value)) && Object.values(value).some(hasHandle));

/** As `printValue`, for a value with handles. */
export async function printOpened(value: unknown, printer: Printer, margin: string): Promise<number> {
  if (!hasHandle(value)) return printValue(value, printer, margin);
  if (isHandle(value) && !isList(value)) return printOpened(await value.read(), printer, margin);
  const [open, close] = isPlainFields(value) ? "{}" : "[]";
  let [count, values] = [0, 1];
  for await (const each of isPlainFields(value) ? Object.entries(value) : (value as AsyncIterable<unknown>)) {
    const [key, part] = isPlainFields(value) ? (each as [string, unknown]) : [undefined, each];
    const content = isHandle(part) && !isList(part) ? await part.read() : part;
    if (key !== undefined && content === undefined) continue;
    printer.add(`${count++ === 0 ? open : ","}\n${margin}  `);
    if (key !== undefined) printer.add(`${inAscii(JSON.stringify(jsonKey(key)))}: `);
    values += 1 + (await printOpened(content, printer, `${margin}  `));
  }
  printer.add(count === 0 ? open + close : `\n${margin}${close}`);
  return values;
}

/** Reads every part, and keeps none. False if the schema cannot be opened. */
export async function opensWhole(format: Codec<unknown, unknown, unknown>, bytes: Uint8Array): Promise<boolean> {
  async function visit(value: unknown): Promise<void> {
    if (isHandle(value) && !isList(value)) return visit(await value.read());
    for await (const part of isHandle(value) && isList(value) ? value : Object.values(value as object))
      if (hasHandle(part)) await visit(part);
  }
  try {
    await visit([await format.open(bytes)]);
    return true;
  } catch (error) {
    if (error instanceof CodecError && error.code === "unsupported") return false;
    throw error;
  }
}

/** Whether the bytes come back as they are. */
export async function streamsBack(format: Codec<unknown, unknown, unknown>, bytes: Uint8Array): Promise<boolean> {
  let at = 0;
  for await (const chunk of format.encodeStream(await format.open(bytes))) {
    if (!sameBytes(chunk, bytes.subarray(at, at + chunk.length))) return false;
    at += chunk.length;
  }
  return at === bytes.length;
}
