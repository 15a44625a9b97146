import { mkdirSync, realpathSync, renameSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { CodecError } from "../engine/error.ts";
import type { HashFile } from "../formats/berkeley-db/file.ts";
import { openHash } from "../formats/berkeley-db/open.ts";
import { writeHash9 } from "../formats/berkeley-db/write9.ts";
import { HEAD_SIZE, identify } from "../formats/terminfo/foreign.ts";
import { isName, putRecords, resolve } from "../formats/terminfo/hashed-records.ts";
import { kindOf, withFile, withIoErrors, writeReplacement } from "./files.ts";
import { withLock } from "./lock.ts";
import { attempt, type Batch, isSafeName, type OnProblem, type Stored } from "./store.ts";

/** The file is opened for each call, so there is nothing to close, and a newer file is seen at once. */
export function withHash<T>(path: string, work: (hash: HashFile) => T): T {
  return withFile(path, (file) => {
    const hash = openHash(file);
    if (hash) return work(hash);
    const found = identify(file.read(0, HEAD_SIZE)) ?? (file.size === 0 ? "an empty file" : "another kind of file");
    throw new CodecError("bad-magic", `expected a Berkeley DB hash file, found ${found}`, { offset: 0 });
  });
}

export function isHashFile(path: string): boolean {
  return withFile(path, (file) => openHash(file) !== undefined);
}

export function findInHashed(path: string, name: string): Stored | undefined {
  if (!isSafeName(name) || kindOf(path) === undefined) return undefined;
  const found = withHash(path, (hash) => resolve(name, hash.get));
  return found && { bytes: found.bytes, path };
}

export function* allInHashed(path: string, onProblem: OnProblem): Generator<[string, Stored]> {
  if (kindOf(path) === undefined) return;
  const records = withHash(path, (hash) => hash.all(onProblem));
  for (const name of [...records.keys()].filter(isName).sort()) {
    const found = attempt(() => resolve(name, (key) => records.get(key)), onProblem);
    if (found) yield [name, { bytes: found.bytes, path }];
  }
}

/** Every record, or an error: rewriting a file from a part of it would lose the rest. */
function existingRecords(hash: HashFile): Map<string, Uint8Array> {
  if (hash.version === "1.85") {
    const reason =
      "cannot add to a 1.85 file, since its readers could not open version 9; convert it to a new file";
    throw new CodecError("unsupported", reason);
  }
  return hash.all((error) => {
    throw error;
  });
}

/** Writes the whole file anew, and renames it into place. */
export function putInHashed(given: string, batch: Batch): void {
  withIoErrors(given, () => {
    const path = kindOf(given) ? realpathSync(given) : given;
    mkdirSync(dirname(path), { recursive: true });
    withLock(dirname(path), `.${basename(path)}.lock.`, (staging) => {
      const records = kindOf(path) ? withHash(path, existingRecords) : new Map<string, Uint8Array>();
      putRecords(records, batch);
      writeReplacement(join(staging, "new"), writeHash9(records), path);
      renameSync(join(staging, "new"), path);
    });
  });
}
