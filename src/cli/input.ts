import { closeSync, openSync, readSync } from "node:fs";
import { LENIENT } from "../../schema/terminfo/variants.ts";
import { concat } from "../base/binary.ts";
import { CodecError, quote } from "../base/error.ts";
import { errorCode, kindOf, pause, withIoErrors } from "../database/files.ts";
import { locate } from "../database/lookup.ts";
import { decode } from "../formats/terminfo/decode.ts";
import type { DecodeOptions, Entry } from "../formats/terminfo/entry.ts";
import { decodeText } from "../formats/text.ts";

export interface Input {
  bytes: Uint8Array;
  /** What to call it in messages. */
  label: string;
}

/** The engine's default limit, which is also that of source text. */
const LARGE = 64 << 20;

function readUpTo(fd: number, most: number): Uint8Array {
  const parts: Uint8Array[] = [];
  for (let size = 0; size < most; ) {
    const part = new Uint8Array(Math.min(most - size, 1 << 16));
    try {
      const got = readSync(fd, part);
      if (got === 0) break;
      parts.push(part.subarray(0, got));
      size += got;
    } catch (error) {
      if (errorCode(error) === "EOF") break;
      if (errorCode(error) !== "EAGAIN") throw error;
      pause(1);
    }
  }
  return concat(parts);
}

/** Reads a file or standard input, and at most one byte more than `limit`. */
function readStart(path: string, limit: number): Input {
  const label = path === "-" ? "standard input" : path;
  return withIoErrors(label, () => {
    const fd = path === "-" ? 0 : openSync(path, "r");
    try {
      return { bytes: readUpTo(fd, limit + 1), label };
    } finally {
      if (path !== "-") closeSync(fd);
    }
  });
}

export function readFile(path: string, limit = LARGE): Input {
  const input = readStart(path, limit);
  if (input.bytes.length <= limit) return input;
  throw new CodecError("limit", `${input.label}: expected at most ${limit} bytes, found more`);
}

function isPath(argument: string): boolean {
  return argument === "-" || /[/\\]/.test(argument) || (kindOf(argument) ?? "folder") !== "folder";
}

/** A compiled entry from a file, or else by a terminal's name. */
export function readCompiled(argument: string | undefined): Input {
  if (argument !== undefined && isPath(argument)) return readStart(argument, LENIENT.bytes);
  try {
    const { bytes, path } = locate(argument);
    return { bytes, label: path };
  } catch (error) {
    if (argument === undefined || !(error instanceof CodecError)) throw error;
    throw new CodecError(error.code, `no file ${quote(argument)}, and ${error.message}`);
  }
}

/** Puts a file's name before the errors of `work`. */
export function about<T>(label: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CodecError) || error.message.startsWith(quote(label))) throw error;
    throw new CodecError(error.code, `${label}: ${error.message}`, { cause: error });
  }
}

export function readEntry(argument: string | undefined, options: DecodeOptions): Entry {
  const { bytes, label } = readCompiled(argument);
  return about(label, () => decode(bytes, options));
}

export function parseJson({ bytes, label }: Input): unknown {
  return about(label, () => {
    const text = decodeText(bytes);
    try {
      return JSON.parse(text);
    } catch (error) {
      const { message } = error as Error;
      const position = /at position (\d+)/.exec(message)?.[1];
      const lines = text.slice(0, Number(position)).split("\n");
      const place = position ? ` at line ${lines.length}, column ${lines[lines.length - 1].length + 1}` : "";
      throw new CodecError(
        "syntax",
        `not valid JSON${place}: ${message.replace(/ in JSON at.*/s, "").replace(/\s+/g, " ")}`,
      );
    }
  });
}
