/** `decode --items`: the items of a lazy list as JSON Lines. */

import { hex } from "../base/binary.ts";
import { CodecError } from "../base/error.ts";
import { jsonKey, toJson } from "../base/json.ts";
import type { Fields } from "../base/objects.ts";
import { isFields, isPlainFields } from "../base/objects.ts";
import { isBytes } from "../base/typed-arrays.ts";
import type { Path } from "../database/files.ts";
import { inTurn } from "../engine/codec.ts";
import type { Handle } from "../engine/handles.ts";
import { nodesIn } from "../engine/language/descriptors.ts";
import { isLazy } from "../engine/language/lazy.ts";
import { inAscii } from "./json-output.ts";
import { withOpened } from "./opening.ts";
import { Printer } from "./output.ts";
import type { OtherFormat } from "./schema-file.ts";
import { UsageError } from "./status.ts";

type AnyHandle = Handle<unknown> & Partial<AsyncIterable<unknown>>;

export const isHandle = (value: unknown): value is AnyHandle => isFields(value) && typeof value.read === "function";
export const isList = (handle: AnyHandle): handle is AnyHandle & AsyncIterable<unknown> => "at" in handle;

/** Whether a value is small enough, and plain enough, to be turned into text in one go. */
function isAtHand(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return true;
  if (isBytes(value)) return value.length <= PIECE;
  if (Array.isArray(value)) return value.every(isAtHand);
  return isPlainFields(value) ? Object.values(value).every(isAtHand) : !isHandle(value);
}

const PIECE = 1 << 15;

/** Prints a value on one line, reading its lazy parts as it goes. */
async function printPart(value: unknown, printer: Printer): Promise<void> {
  const { add } = printer;
  let comma = "";
  if (isAtHand(value)) add(inAscii(JSON.stringify(toJson(value))));
  else if (Array.isArray(value) || (isHandle(value) && isList(value))) {
    add("[");
    for await (const item of value) {
      add(comma);
      await printPart(item, printer);
      comma = ",";
    }
    add("]");
  } else if (isBytes(value) || (isHandle(value) && Symbol.asyncIterator in value)) {
    add('{"$bytes":"');
    for await (const chunk of isBytes(value) ? [value] : (value as AsyncIterable<Uint8Array>))
      for (let at = 0; at < chunk.length; at += PIECE) add(hex(chunk.subarray(at, at + PIECE), ""));
    add('"}');
  } else if (isHandle(value)) await printPart(await value.read(), printer);
  else {
    add("{");
    for (const [key, part] of inTurn(value as Fields)) {
      const content = isHandle(part) && !(Symbol.asyncIterator in part) ? await part.read() : part;
      // A lazy part that turns out to be absent has had a handle all the same.
      if (content === undefined) continue;
      add(`${comma}${inAscii(JSON.stringify(jsonKey(key)))}:`);
      await printPart(content, printer);
      comma = ",";
    }
    add("}");
  }
}

async function firstList(value: unknown): Promise<AsyncIterable<unknown> | undefined> {
  if (isHandle(value))
    return isList(value) ? value : Symbol.asyncIterator in value ? undefined : firstList(await value.read());
  for (const [, part] of Array.isArray(value) ? value.entries() : isPlainFields(value) ? inTurn(value) : []) {
    const list = await firstList(part);
    if (list) return list;
  }
  return undefined;
}

export async function printItems(path: Path, other: OtherFormat): Promise<void> {
  if (!nodesIn(other.streamed).some((node) => node.kind === "array" && isLazy(node)))
    throw new UsageError("--items needs a list that is wrapped in lazy(), and this schema has no lazy list");
  const printer = new Printer();

  async function printList(value: unknown): Promise<void> {
    const list = await firstList(value);
    if (!list) throw new CodecError("bad-value", "expected a lazy list, but this file has none of the schema's");
    for await (const item of list) {
      await printPart(item, printer);
      printer.add("\n");
      printer.commit();
      if (printer.isClosed) return;
    }
  }

  try {
    await withOpened(path, other, printList, () => printer.flushCommitted());
  } finally {
    printer.flushCommitted();
  }
}
