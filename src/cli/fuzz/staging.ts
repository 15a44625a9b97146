/** How a case reaches the reader: the files that it becomes, and the environment that leads to them. */

import { copyFileSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { CodecError, describe } from "../../base/error.ts";
import { folderOf } from "../../database/tree.ts";
import { TERMINAL } from "../../fuzz/terminfo/landmarks.ts";
import type { Scene } from "../../fuzz/terminfo/lookup-subject.ts";

/** What the cases are. The first two are files to decode. */
export type CaseFormat = "terminfo" | "schema" | "expansion" | "lookup";

/**
 * The first is the one that `{}` stands for. For terminfo, `root` is also a database that holds the case in both
 * styles of folder.
 */
export function filesIn(root: string, format: CaseFormat, suffix = ""): string[] {
  if (format !== "terminfo") return [join(root, `input${suffix || (format === "schema" ? "" : ".json")}`)];
  const inTree = (["letter", "hex"] as const).map((style) => join(root, folderOf(TERMINAL, style), TERMINAL));
  return suffix ? [join(root, `input${suffix}`), ...inTree] : inTree;
}

const TREES = "trees";

const sceneOf = (bytes: Uint8Array): Scene => JSON.parse(Buffer.from(bytes).toString());

/** A saved case may have been edited, and must not lead to a file outside its folder. */
function inside(folder: string, path: string): string {
  if (/^[\w.+-]+(\/[\w.+-]+)*$/.test(path) && !path.split("/").includes("..")) return join(folder, path);
  throw new CodecError("bad-value", `expected a path inside the case's folder, found ${describe(path)}`);
}

/** Makes the trees of a lookup case, in place of any earlier ones. */
export function plantTrees(root: string, bytes: Uint8Array): void {
  const [folder, { files, HOME }] = [join(root, TREES), sceneOf(bytes)];
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(inside(folder, HOME), { recursive: true });
  const links: [string, string][] = [];
  for (const [name, content] of Object.entries(files)) {
    const path = inside(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content === "string") writeFileSync(path, Buffer.from(content, "hex"));
    else links.push([content.link, path]);
  }
  // Last, so that nothing is written through one. Windows lets few users make a link, so it gets a copy.
  for (const [target, path] of links) {
    if (process.platform === "win32") copyFileSync(join(dirname(path), target), path);
    else symlinkSync(target, path);
  }
}

/** The variables to set, or with undefined to remove. */
export function variablesFor(
  root: string,
  format: CaseFormat,
  bytes: Uint8Array,
): Record<string, string | undefined> {
  if (format === "terminfo") return { TERMINFO: resolve(root), TERM: TERMINAL };
  if (format !== "lookup") return {};
  const { TERM, HOME, TERMINFO, TERMINFO_DIRS } = sceneOf(bytes);
  const full = (path: string): string => path && resolve(root, TREES, path);
  return {
    TERM,
    HOME: full(HOME),
    TERMINFO: TERMINFO && full(TERMINFO),
    TERMINFO_DIRS: TERMINFO_DIRS?.map(full).join(delimiter),
  };
}
