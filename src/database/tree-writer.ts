import { existsSync, linkSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CodecError, plural } from "../base/error.ts";
import { quoted } from "../formats/text.ts";
import { errorCode, makeFolders, type Path, withIoErrors } from "./files.ts";
import { withLock } from "./lock.ts";
import { destination, replaceable, replaceFile, temporaryName, writeLike } from "./replace.ts";
import { type Batch, type Folders, saying, type Watcher } from "./store.ts";
import { folderOf, listFolder, pathIn } from "./tree.ts";

interface Target {
  folder: string;
  name: string;
  bytes: Uint8Array;
}

/** The longest file name that common file systems take. */
const MAX_NAME = 255;

function ignoresCase(staging: string): boolean {
  writeFileSync(join(staging, "case"), "");
  return existsSync(join(staging, "CASE"));
}

/** An existing tree keeps its style. A new one has letters, unless they would collide. */
function styleOf(existing: readonly string[], folded: boolean): Folders {
  if (existing.some((name) => name.length === 1)) return "letter";
  return folded || existing.some((name) => /^[\da-f]{2}$/.test(name)) ? "hex" : "letter";
}

function targetsOf(root: string, batch: Batch, folders: Folders, existing: readonly string[]): Target[] {
  const targets: Target[] = [];
  for (const [bytes, names] of batch) {
    for (const name of names) {
      if (name.length > MAX_NAME) throw new CodecError("limit", `${quoted(name)} is too long for a file's name`);
      targets.push({ folder: folderOf(name, folders), name, bytes });
      // A copy in the other style of folder would go on answering with the old entry.
      const other = folderOf(name, folders === "hex" ? "letter" : "hex");
      if (existing.includes(other) && existsSync(pathIn(root, other, name)))
        targets.push({ folder: other, name, bytes });
    }
  }
  return targets;
}

/** On a file system that ignores case. Two names of one entry may share a file. */
function refuseCollisions(root: string, targets: readonly Target[]): void {
  const fold = (folder: string, name: string): string => `${folder}/${name}`.toLowerCase();
  const holders = new Map<string, { name: string; bytes?: Uint8Array }>();
  for (const folder of new Set(targets.map((target) => target.folder))) {
    for (const name of listFolder(pathIn(root, folder))) holders.set(fold(folder, name), { name });
  }
  const incoming = new Map(targets.map(({ name, bytes }) => [name, bytes]));
  const collisions: string[] = [];
  for (const target of targets) {
    const holder = holders.get(fold(target.folder, target.name));
    if (!holder) holders.set(fold(target.folder, target.name), target);
    else if (incoming.get(holder.name) !== target.bytes)
      collisions.push(`${quoted(target.name)} and ${quoted(holder.name)}`);
  }
  if (collisions.length === 0) return;
  throw new CodecError(
    "conflict",
    `this file system ignores case, so these names collide: ${collisions.join(", ")}`,
  );
}

/** Writes each entry once, with hard links or else copies for its other names. */
function stage(
  root: string,
  staging: string,
  targets: readonly Target[],
  isNew: boolean,
  watcher?: Watcher,
): string[] {
  const written = new Map<Uint8Array, { path: string; access: string }>();
  return targets.map(({ bytes, folder, name }, i) => {
    const path = join(staging, String(i));
    const old = isNew ? undefined : replaceable(pathIn(root, folder, name));
    const access = old ? `${old.uid} ${old.gid} ${old.mode}` : "";
    const first = written.get(bytes);
    watcher?.progress(i, targets.length);
    try {
      if (first && (!old || first.access === access)) {
        linkSync(first.path, path);
        return path;
      }
    } catch {
      // Some file systems have no links. Any other cause will stop the copy too.
    }
    withIoErrors(pathIn(root, folder, name), () => writeLike(path, bytes, old, false));
    written.set(bytes, { path, access });
    return path;
  });
}

function makeFolder(path: Path): void {
  withIoErrors(path, () => makeFolders(typeof path === "string" ? destination(path) : path));
}

function moveIn(root: string, staged: string, { folder, name, bytes }: Target): void {
  const path = pathIn(root, folder, name);
  withIoErrors(path, () => {
    try {
      renameSync(staged, path);
    } catch (error) {
      // The folder is on another file system.
      if (errorCode(error) !== "EXDEV") throw error;
      replaceFile(path, pathIn(root, folder, temporaryName()), bytes);
    }
  });
}

/**
 * Every file is complete before the first is renamed into place. A link among the entries is an alias, so it is
 * replaced and not followed.
 */
export function putInTree(root: string, batch: Batch, folders?: Folders, watcher?: Watcher): void {
  let [done, total] = [0, 0];
  const write = (staging: string): void => {
    const folded = ignoresCase(staging);
    const existing = listFolder(root).filter((name) => !name.startsWith("."));
    const targets = targetsOf(root, batch, folders ?? styleOf(existing, folded), existing);
    if (folded) refuseCollisions(root, targets);
    total = targets.length;
    for (const folder of new Set(targets.map((target) => target.folder)))
      if (existing.includes(folder)) makeFolder(pathIn(root, folder));
    const staged = stage(root, staging, targets, existing.length === 0, watcher);
    for (const folder of new Set(targets.map((target) => target.folder))) makeFolder(pathIn(root, folder));
    for (; done < total; done++) moveIn(root, staged[done], targets[done]);
  };
  saying(
    () => (done === 0 ? "nothing was written" : `${done} of ${plural(total, "name")} had been written`),
    () => {
      makeFolder(root);
      withIoErrors(root, () => withLock(root, ".lock.", write, watcher));
    },
  );
}
