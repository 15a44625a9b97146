import {
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  fsyncSync,
  openSync,
  readSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { LENIENT } from "../../schema/terminfo/variants.ts";
import { CodecError, quote } from "../base/error.ts";
import type { RandomAccess } from "../formats/berkeley-db/file.ts";

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

function isMissing(error: unknown): boolean {
  return ["ENOENT", "ENOTDIR", "ENAMETOOLONG"].includes(errorCode(error) ?? "");
}

/** Turns the system's errors into ours. Any other is returned as it is. */
function ioError(error: unknown, path: string): unknown {
  if (!(error instanceof Error) || !("syscall" in error)) return error;
  const reason = /^\w+: ([^,]+)/.exec(error.message)?.[1] ?? error.message;
  return new CodecError(isMissing(error) ? "not-found" : "io", `${quote(path)}: ${reason}`, { cause: error });
}

export function withIoErrors<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw ioError(error, path);
  }
}

/** Follows links. Undefined if nothing is there. */
export function kindOf(path: string | Buffer): "folder" | "file" | "special" | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && (stats.isDirectory() ? "folder" : stats.isFile() ? "file" : "special");
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw ioError(error, String(path));
  }
}

/** Runs `work` on a regular file. Opening does not block, so a pipe in a database cannot hang a lookup. */
export function withFile<T>(path: string | Buffer, work: (file: RandomAccess) => T): T {
  return withIoErrors(String(path), () => {
    const fd = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    try {
      const stats = fstatSync(fd);
      if (!stats.isFile()) throw new CodecError("io", `${quote(String(path))}: not a regular file`);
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
export function readEntryFile(path: string | Buffer): Uint8Array {
  return withFile(path, (file) => file.read(0, LENIENT.bytes + 1));
}

/** Writes, through to the disk, a new file that is to take the place and the permissions of `replaces`. */
export function writeReplacement(path: string, bytes: Uint8Array, replaces: string): void {
  const fd = openSync(path, "wx");
  try {
    const old = statSync(replaces, { throwIfNoEntry: false });
    if (old) fchmodSync(fd, old.mode & 0o777);
    writeFileSync(fd, bytes);
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
