import { closeSync, openSync, readSync } from "node:fs";
import { concat } from "../base/binary.ts";
import { CodecError, quote } from "../base/error.ts";
import { errorCode, type Path, pause, shownPath, withIoErrors } from "../database/files.ts";
import { Detailed } from "./status.ts";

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
export function readStart(path: Path, limit: number): Input {
  const label = path === "-" ? "standard input" : shownPath(path);
  return withIoErrors(label, () => {
    const fd = path === "-" ? 0 : openSync(path, "r");
    try {
      return { bytes: readUpTo(fd, limit + 1), label };
    } finally {
      if (path !== "-") closeSync(fd);
    }
  });
}

export function readFile(path: Path, limit = LARGE): Input {
  const input = readStart(path, limit);
  if (input.bytes.length <= limit) return input;
  throw new CodecError("limit", `${input.label}: expected at most ${limit} bytes, found more`);
}

/** Puts a file's name before the errors of `work`. */
export function about<T>(label: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CodecError) || error instanceof Detailed || error.message.startsWith(quote(label)))
      throw error;
    throw new CodecError(error.code, `${label}: ${error.message}`, { cause: error });
  }
}
