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

export function readUpTo(fd: number, most: number, takesAny = false): Uint8Array {
  const parts: Uint8Array[] = [];
  for (let size = 0; size < (takesAny ? 1 : most); ) {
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

export const labelOf = (path: Path): string => (path === "-" ? "standard input" : shownPath(path));

/** Reads a file or standard input, and at most one byte more than `limit`. */
export function readStart(path: Path, limit: number): Input {
  const label = labelOf(path);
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

/** An error with a file's name before its message. */
export function labelled(label: string, error: unknown): unknown {
  if (!(error instanceof CodecError) || error instanceof Detailed || error.message.startsWith(quote(label)))
    return error;
  return new CodecError(error.code, `${label}: ${error.message}`, { cause: error });
}

/** Puts a file's name before the errors of `work`. */
export function about<T>(label: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw labelled(label, error);
  }
}
