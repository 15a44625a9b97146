import { closeSync, constants, fstatSync, mkdirSync, openSync, readSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { LENIENT } from "../../schema/terminfo/variants.ts";
import { toByteString } from "../base/binary.ts";
import { CodecError, quote } from "../base/error.ts";
import { isFields } from "../base/objects.ts";
import type { RandomAccess } from "../formats/berkeley-db/file.ts";
import { readable } from "../formats/text.ts";

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

function isMissing(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR", "ENAMETOOLONG"].includes(errorCode(error) ?? "");
}

/** A path need not be UTF-8. */
export type Path = string | Buffer;

export const shownPath = (path: Path): string => (typeof path === "string" ? path : readable(toByteString(path)));

/** Turns the system's errors into ours. Any other is returned as it is. */
function ioError(error: unknown, path: Path): unknown {
  // Not instanceof: under Jest, Node's errors are of another realm.
  if (!isFields(error) || typeof error.syscall !== "string") return error;
  const reason = /^\w+: ([^,]+)/.exec(String(error.message))?.[1] ?? error.message;
  return new CodecError(isMissing(error) ? "not-found" : "io", `${quote(shownPath(path))}: ${reason}`, {
    cause: error,
  });
}

export function withIoErrors<T>(path: Path, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw ioError(error, path);
  }
}

/** Follows links. Undefined if nothing is there. */
export function kindOf(path: Path): "folder" | "file" | "special" | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && (stats.isDirectory() ? "folder" : stats.isFile() ? "file" : "special");
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw ioError(error, path);
  }
}

/** Runs `work` on a regular file. Opening does not block, so a pipe in a database cannot hang a lookup. */
export function withFile<T>(path: Path, work: (file: RandomAccess) => T): T {
  return withIoErrors(path, () => {
    const fd = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    try {
      const stats = fstatSync(fd);
      if (!stats.isFile()) throw new CodecError("io", `${quote(shownPath(path))}: not a regular file`);
      const read = (offset: number, length: number): Uint8Array => {
        const bytes = new Uint8Array(Math.max(0, Math.min(length, stats.size - offset)));
        let filled = 0;
        for (let got = 1; got > 0 && filled < bytes.length; filled += got) {
          got = readSync(fd, bytes, filled, bytes.length - filled, offset + filled);
        }
        return filled < bytes.length ? bytes.subarray(0, filled) : bytes;
      };
      return work({ size: stats.size, read });
    } finally {
      closeSync(fd);
    }
  });
}

/** Enough of a file to decode it, or to show that it is too large. */
export function readEntryFile(path: Path): Uint8Array {
  return withFile(path, (file) => file.read(0, LENIENT.bytes + 1));
}

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Makes a folder and its parents, and says whether it was new. Node's own way never returns under /proc. */
export function makeFolders(path: Path): boolean {
  if (kindOf(path) === "folder") return false;
  if (typeof path === "string" && dirname(path) !== path && !kindOf(dirname(path))) makeFolders(dirname(path));
  try {
    mkdirSync(path);
    return true;
  } catch (error) {
    // Another writer may have been quicker.
    if (errorCode(error) === "EEXIST" && kindOf(path) === "folder") return false;
    throw error;
  }
}
