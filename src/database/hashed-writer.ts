import { realpathSync, renameSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { CodecError } from "../base/error.ts";
import type { HashFile } from "../formats/berkeley-db/file.ts";
import { writeHash9 } from "../formats/berkeley-db/write9.ts";
import { putRecords } from "../formats/terminfo/hashed-records.ts";
import { makeFolders, withIoErrors } from "./files.ts";
import { withHash } from "./hashed.ts";
import { withLock } from "./lock.ts";
import { destination, replaceable, writeLike } from "./replace.ts";
import { type Batch, saying, type Watcher } from "./store.ts";

/** Every record, or an error: rewriting a file from a part of it would lose the rest. */
function existingRecords(hash: HashFile): Map<string, Uint8Array> {
  if (hash.version === "1.85") {
    const reason =
      "cannot add to a Berkeley DB 1.85 file: only version 9 is written, and this file's readers could not open that; convert it to a new file";
    throw new CodecError("unsupported", reason);
  }
  return hash.all((error) => {
    throw error;
  });
}

/** Writes the whole file anew, and renames it into place. */
export function putInHashed(given: string, batch: Batch, watcher?: Watcher): void {
  const write = (path: string, staging: string): void => {
    const old = replaceable(path);
    const records = old ? withHash(path, existingRecords) : new Map<string, Uint8Array>();
    putRecords(records, batch);
    writeLike(join(staging, "new"), writeHash9(records, watcher?.progress), old);
    renameSync(join(staging, "new"), path);
  };
  saying(
    () => "nothing was written",
    () =>
      withIoErrors(given, () => {
        const path = destination(given);
        makeFolders(dirname(path));
        withLock(
          realpathSync.native(dirname(path)),
          `.${basename(path)}.lock.`,
          (staging) => write(path, staging),
          watcher,
        );
      }),
  );
}
