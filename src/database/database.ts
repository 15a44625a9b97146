import type { Dialect } from "../../schema/terminfo/dialects/index.ts";
import { type Bytes, isBinary, toBytes } from "../base/binary.ts";
import { CodecError, describe, quote } from "../base/error.ts";
import { checkedOptions } from "../base/options.ts";
import { decode } from "../formats/terminfo/decode.ts";
import { encode } from "../formats/terminfo/encode.ts";
import { aliasesOf, type Entry } from "../formats/terminfo/entry.ts";
import { oneOf } from "../formats/terminfo/names.ts";
import { view } from "../formats/terminfo/view.ts";
import { kindOf } from "./files.ts";
import { allInHashed, findInHashed, hashFileAt, withHash } from "./hashed.ts";
import { putInHashed } from "./hashed-writer.ts";
import { openNetbsd, refuseNetbsd } from "./netbsd.ts";
import { batchOf, type Folders, hidesNothing, type OnProblem, type Store, type Stored } from "./store.ts";
import { allInTree, findInTree, namesInTree } from "./tree.ts";
import { putInTree } from "./tree-writer.ts";

/** The options of `openDatabase`. */
export interface DatabaseOptions {
  /** Let the first `put` make it: a hashed file if the path ends in ".db", else a tree. */
  create?: boolean;
  /** A tree's folders: `x/xterm` or `78/xterm`. Default: as the tree has them. */
  folders?: Folders;
  /** The order of the standard capabilities. Default: "ncurses". */
  dialect?: Dialect;
}

/** A tree of compiled entries, or a hashed file of them. There is nothing to close. */
export interface Database {
  /** A Berkeley DB file and NetBSD's terminfo.cdb are both "hashed". */
  readonly kind: "tree" | "hashed";
  /** The folder or the file. */
  readonly path: string;
  /** The entry that has this name, or undefined. It throws a CodecError if the entry is damaged. */
  get(name: string): Entry | undefined;
  /** The bytes as they are stored, for `view`. */
  find(name: string): Stored | undefined;
  /** Every name that leads to something, aliases too. Without `onProblem`, damage is thrown. */
  names(onProblem?: OnProblem): string[];
  /** Adds or replaces entries, under all their names. Compiled entries are stored unchanged. */
  put(entries: Entry | Bytes | readonly (Entry | Bytes)[]): void;
}

function treeStore(path: string, folders?: Folders): Store {
  return {
    kind: "tree",
    path,
    find: (name) => findInTree(path, name),
    names: (onProblem) => namesInTree(path, onProblem),
    all: (onProblem) => allInTree(path, onProblem),
    put: (batch, watcher) => putInTree(path, batch, folders, watcher),
  };
}

function hashedStore(path: string): Store {
  // So that a file of the wrong kind is refused now.
  const isNetbsd = kindOf(path) !== undefined && openNetbsd(path) !== undefined;
  if (kindOf(path) && !isNetbsd) withHash(path, () => {});
  return {
    kind: "hashed",
    path,
    find: (name) => findInHashed(path, name),
    names: (onProblem) => Array.from(allInHashed(path, onProblem), ([name]) => name),
    all: (onProblem) => allInHashed(path, onProblem),
    put: (batch, watcher) => (isNetbsd ? refuseNetbsd(path) : putInHashed(path, batch, watcher)),
  };
}

export function openStore(path: string, { create, folders }: DatabaseOptions = {}): Store {
  if (typeof path !== "string" || !/^[^\0]+$/.test(path))
    throw new CodecError("bad-argument", `expected a path, found ${describe(path)}`);
  if (folders !== undefined) oneOf("folders", folders, { letter: true, hex: true });
  const kind = kindOf(path);
  if (kind === "folder") return treeStore(path, folders);
  if (kind) return hashedStore(path);
  if (create && path.endsWith(".cdb")) refuseNetbsd(path);
  if (create) return path.endsWith(".db") ? hashedStore(path) : treeStore(path, folders);
  const file = hashFileAt(path);
  if (file && kindOf(file) === "file") return hashedStore(file);
  throw new CodecError("not-found", `${quote(path)}: no such folder or hashed database`);
}

function refuseDamage(error: CodecError): void {
  if (!hidesNothing(error)) throw error;
}

/**
 * Opens a tree of compiled entries, a hashed file, or NetBSD's terminfo.cdb.
 * @throws CodecError if the path is not a database, or does not exist and `create` is not set.
 * @example
 * const database = openDatabase("terminfo", { create: true });
 * database.put(compile("mine|my terminal, cols#132,"));
 * database.names(); // => ["mine"]
 */
export function openDatabase(path: string, options?: DatabaseOptions): Database {
  const { create, folders, dialect } = checkedOptions(options, ["create", "folders", "dialect"]);
  const store = openStore(path, { create, folders });
  const compiled = (item: Entry | Bytes): Uint8Array =>
    isBinary(item) ? toBytes(item) : encode(item, { dialect });
  return {
    kind: store.kind,
    path: store.path,
    find: store.find,
    get(name) {
      const stored = store.find(name);
      return stored && decode(stored.bytes, { dialect });
    },
    names: (onProblem = refuseDamage) => store.names(onProblem),
    put(entries) {
      const all = [entries].flat().map(compiled);
      store.put(batchOf(all.map((bytes) => [bytes, aliasesOf(view(bytes).names)])));
    },
  };
}
