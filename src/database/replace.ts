/** Replacing a file, so that nothing about it changes but its bytes. */

import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { CodecError, quote } from "../base/error.ts";
import { errorCode, kindOf, type Path, shownPath, withIoErrors } from "./files.ts";

/** As many as Linux follows. */
const MAX_LINKS = 40;

/** The temporary files and locks that exist now. */
const litter = new Set<Path>();

export function clearLitter(): void {
  for (const path of litter) rmSync(path, { recursive: true, force: true });
  litter.clear();
}

/** Runs `work`, and then removes whatever it has left at `path`. */
export function withTemporary<T>(path: Path, work: () => T): T {
  litter.add(path);
  try {
    return work();
  } finally {
    rmSync(path, { recursive: true, force: true });
    litter.delete(path);
  }
}

/** Where a path leads through symbolic links, whether or not anything is there yet. It stops at a descriptor. */
export function destination(given: string): string {
  let path = given.replace(/(?<=.)\/+$/, "");
  for (let links = 0; kindOf(dirname(path)) === "folder"; links++) {
    // A link counts from the folder that it is really in.
    const folder = realpathSync.native(dirname(path));
    if (descriptorOf(join(folder, basename(path))) !== undefined) return join(folder, basename(path));
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    if (links === MAX_LINKS) throw new CodecError("io", `${quote(given)}: too many symbolic links`);
    const target = readlinkSync(path);
    path = isAbsolute(target) ? target : `${folder}/${target}`;
  }
  return path;
}

/** The number of our own open file that a path stands for, if it does. */
export function descriptorOf(path: string): number | undefined {
  const [, number] = new RegExp(`^/(?:dev|proc/${process.pid}(?:/task/\\d+)?)/fd/(\\d+)$`).exec(path) ?? [];
  return number === undefined ? undefined : Number(number);
}

/** The regular file that is about to be replaced, if there is one. A rename would take no notice of its mode. */
export function replaceable(path: Path): Stats | undefined {
  return withIoErrors(path, () => {
    const old = lstatSync(path, { throwIfNoEntry: false });
    if (old?.isDirectory()) throw new CodecError("io", `${quote(shownPath(path))}: it is a folder`);
    if (old?.isFile()) accessSync(path, constants.W_OK);
    return old?.isFile() ? old : undefined;
  });
}

function keepOwner(fd: number, { uid, gid }: Stats): void {
  // Only root may give a file away, but others may keep its group.
  for (const owner of [uid, -1]) {
    try {
      fchownSync(fd, owner, gid);
      return;
    } catch (error) {
      if (!["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"].includes(errorCode(error) ?? "")) throw error;
    }
  }
}

/** Writes a new file with the owner, the group and the mode of `old`. */
export function writeLike(path: Path, bytes: Uint8Array, old: Stats | undefined, sync = true): void {
  const fd = openSync(path, "wx", old ? 0o600 : 0o666);
  try {
    writeFileSync(fd, bytes);
    if (old) keepOwner(fd, old);
    if (old) fchmodSync(fd, old.mode & 0o7777);
    if (sync) fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

export const temporaryName = (): string => `.termcodec.${process.pid}.${Math.random().toString(36).slice(2)}`;

/** Leaves the old file or the new one, whatever happens. `temporary` is in the same folder. */
export function replaceFile(path: Path, temporary: Path, bytes: Uint8Array): void {
  const old = replaceable(path);
  withTemporary(temporary, () => {
    writeLike(temporary, bytes, old);
    renameSync(temporary, path);
  });
}

export function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK | constants.X_OK);
    return statSync(folder).isDirectory();
  } catch (error) {
    return errorCode(error) === "ENOENT" && dirname(folder) !== folder && isWritable(dirname(folder));
  }
}
