/** A directory tree: `x/xterm`, or `78/xterm` where the file system ignores case. */

import { readdirSync } from "node:fs";
import { sep } from "node:path";
import { CodecError, quote } from "../base/error.ts";
import { kindOf, readEntryFile, withIoErrors } from "./files.ts";
import { attempt, isSafeName, type OnProblem, type Stored } from "./store.ts";

export type Folders = "letter" | "hex";

export function folderOf(name: string, folders: Folders): string {
  return folders === "letter" ? name[0] : name.charCodeAt(0).toString(16).padStart(2, "0");
}

/** Names are bytes, which need not be UTF-8. */
export function pathIn(root: string, ...names: string[]): string | Buffer {
  const start = root.endsWith(sep) ? root : root + sep;
  const rest = names.join(sep);
  return /[\x80-\xff]/.test(rest) ? Buffer.concat([Buffer.from(start), Buffer.from(rest, "latin1")]) : start + rest;
}

export function listFolder(path: string | Buffer): string[] {
  return kindOf(path) === "folder" ? withIoErrors(String(path), () => readdirSync(path, "latin1")) : [];
}

function fileOf(root: string, name: string): string | Buffer | undefined {
  const paths = (["letter", "hex"] as const).map((folders) => pathIn(root, folderOf(name, folders), name));
  return paths.find((path) => kindOf(path) !== undefined);
}

export function findInTree(root: string, name: string): Stored | undefined {
  const path = isSafeName(name) ? fileOf(root, name) : undefined;
  return path === undefined ? undefined : { bytes: readEntryFile(path), path: String(path) };
}

export function namesInTree(root: string, onProblem: OnProblem): string[] {
  const names = new Set<string>();
  for (const folder of listFolder(root).filter((name) => /^([^.]|[\da-f]{2})$/.test(name))) {
    for (const name of attempt(() => listFolder(pathIn(root, folder)), onProblem) ?? []) {
      if (name.startsWith(".")) continue;
      attempt(() => {
        if (isSafeName(name) && fileOf(root, name) !== undefined) return names.add(name);
        const path = quote(String(pathIn(root, folder, name)));
        throw new CodecError("not-found", `${path} is a link to nothing, or is not where its name is looked for`);
      }, onProblem);
    }
  }
  return [...names].sort();
}

export function* allInTree(root: string, onProblem: OnProblem): Generator<[string, Stored]> {
  for (const name of namesInTree(root, onProblem)) {
    const stored = attempt(() => findInTree(root, name), onProblem);
    if (stored) yield [name, stored];
  }
}
