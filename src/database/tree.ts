/** A directory tree: `x/xterm`, or `78/xterm` where the file system ignores case. */

import { readdirSync } from "node:fs";
import { sep } from "node:path";
import { CodecError, quote } from "../base/error.ts";
import { kindOf, type Path, readEntryFile, shownPath, withIoErrors } from "./files.ts";
import { attempt, type Folders, isSafeName, type OnProblem, type Stored } from "./store.ts";

export function folderOf(name: string, folders: Folders): string {
  return folders === "letter" ? name[0] : name.charCodeAt(0).toString(16).padStart(2, "0");
}

/** Names are bytes, which need not be UTF-8. */
export function pathIn(root: Path, ...names: string[]): Path {
  const rest = (String(root).endsWith(sep) ? "" : sep) + names.join(sep);
  if (typeof root === "string" && !/[\x80-\xff]/.test(rest)) return root + rest;
  return Buffer.concat([Buffer.from(root), Buffer.from(rest, "latin1")]);
}

export function listFolder(path: string | Buffer): string[] {
  return kindOf(path) === "folder" ? withIoErrors(path, () => readdirSync(path, "latin1")) : [];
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
        const path = quote(shownPath(pathIn(root, folder, name)));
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
