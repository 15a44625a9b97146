import { CodecError } from "../base/error.ts";
import { quoted } from "../formats/text.ts";

/** An entry's bytes, and where they are kept. */
export interface Stored {
  /** The compiled entry. One from NetBSD's database is encoded as term(5). */
  bytes: Uint8Array;
  /** A file of a tree, or a hashed database. */
  path: string;
}

/** Entries with the names that find each. No name is in two lists. */
export type Batch = ReadonlyMap<Uint8Array, readonly string[]>;

export type OnProblem = (error: CodecError) => void;
/** `x/xterm`, or `78/xterm`. */
export type Folders = "letter" | "hex";

/** Is told how a write is going. */
export interface Watcher {
  progress(done: number, total: number): void;
  waiting(lock: string): void;
}

/** What trees and hashed files both do. Names have one character for each byte. */
export interface Store {
  readonly kind: "tree" | "hashed";
  readonly path: string;
  find(name: string): Stored | undefined;
  /** The names that lead to something. */
  names(onProblem: OnProblem): string[];
  /** Each name with its bytes. */
  all(onProblem: OnProblem): Iterable<[name: string, stored: Stored]>;
  put(batch: Batch, watcher?: Watcher): void;
}

/** Any other name could lead out of a tree, and is never looked up. */
export function isSafeName(name: string): boolean {
  return typeof name === "string" && name !== "." && name !== ".." && /^[^/\\|\0\u0100-\uffff]+$/.test(name);
}

/** Gives each name to the last entry that asks for it, as tic does. */
export function batchOf(entries: Iterable<readonly [bytes: Uint8Array, names: readonly string[]]>): Batch {
  const owners = new Map<string, Uint8Array>();
  for (const [bytes, names] of entries) {
    for (const name of names) {
      // A leading dot would name the tree's own root as the folder.
      if (!isSafeName(name) || name.startsWith(".")) {
        const reason = `cannot store an entry as ${quoted(name)}: a name may not be empty, begin with "." or hold a slash`;
        throw new CodecError("bad-value", reason, { path: "names" });
      }
      owners.set(name, bytes);
    }
  }
  const batch = new Map<Uint8Array, string[]>();
  for (const [name, bytes] of owners) batch.get(bytes)?.push(name) ?? batch.set(bytes, [name]);
  return batch;
}

/** Runs `work`, and hands a `CodecError` to `onProblem` so that the caller can go on. */
export function attempt<T>(work: () => T, onProblem: OnProblem): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    onProblem(error);
    return undefined;
  }
}

/** Whether a problem is only a name that leads nowhere, as opposed to damage that could hide entries. */
export function hidesNothing({ code, path }: CodecError): boolean {
  return path === "" && (code === "loop" || code === "not-found");
}

/** Adds to a failure how much had been written by then. */
export function saying<T>(written: () => string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CodecError) || !["io", "not-found"].includes(error.code)) throw error;
    throw new CodecError(error.code, `${error.message}; ${written()}`, { cause: error.cause });
  }
}
