import { existsSync, linkSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CodecError, quote } from "../base/error.ts";
import { withIoErrors } from "./files.ts";
import { withLock } from "./lock.ts";
import type { Batch, OnProgress } from "./store.ts";
import { type Folders, folderOf, listFolder, pathIn } from "./tree.ts";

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
      if (name.length > MAX_NAME) throw new CodecError("limit", `${quote(name)} is too long for a file's name`);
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
      collisions.push(`${quote(target.name)} and ${quote(holder.name)}`);
  }
  if (collisions.length === 0) return;
  throw new CodecError(
    "conflict",
    `this file system ignores case, so these names collide: ${collisions.join(", ")}`,
  );
}

/** Writes each entry once, with hard links or else copies for its other names. */
function stage(staging: string, targets: readonly Target[], onProgress?: OnProgress): string[] {
  const written = new Map<Uint8Array, string>();
  return targets.map(({ bytes }, i) => {
    const path = join(staging, String(i));
    const first = written.get(bytes);
    onProgress?.(i, targets.length);
    try {
      if (first !== undefined) linkSync(first, path);
      if (first !== undefined) return path;
    } catch {
      // Some file systems have no links. Any other cause will stop the copy too.
    }
    writeFileSync(path, bytes);
    written.set(bytes, path);
    return path;
  });
}

/** Every file is complete before the first is renamed into place, and a rename never follows a link. */
export function putInTree(root: string, batch: Batch, folders?: Folders, onProgress?: OnProgress): void {
  withIoErrors(root, () => {
    mkdirSync(root, { recursive: true });
    withLock(root, ".lock.", (staging) => {
      const folded = ignoresCase(staging);
      const existing = listFolder(root);
      const targets = targetsOf(root, batch, folders ?? styleOf(existing, folded), existing);
      if (folded) refuseCollisions(root, targets);
      const staged = stage(staging, targets, onProgress);
      for (const folder of new Set(targets.map((target) => target.folder))) {
        mkdirSync(pathIn(root, folder), { recursive: true });
      }
      for (const [i, { folder, name }] of targets.entries()) renameSync(staged[i], pathIn(root, folder, name));
    });
  });
}
