import { CodecError } from "../base/error.ts";
import type { HashFile } from "../formats/berkeley-db/file.ts";
import { openHash } from "../formats/berkeley-db/open.ts";
import { isName, resolve } from "../formats/terminfo/hashed-records.ts";
import { HEAD_SIZE, identify } from "../formats/terminfo/lookalikes.ts";
import { kindOf, type Path, withFile } from "./files.ts";
import { findInNetbsd, hasNetbsdMagic, openNetbsd } from "./netbsd.ts";
import { attempt, isSafeName, type OnProblem, type Stored } from "./store.ts";

/** The file is opened for each call, so there is nothing to close, and a newer file is seen at once. */
export function withHash<T>(path: Path, work: (hash: HashFile) => T): T {
  return withFile(path, (file) => {
    const hash = openHash(file);
    if (hash) return work(hash);
    const found = identify(file.read(0, HEAD_SIZE)) ?? (file.size === 0 ? "an empty file" : "another kind of file");
    throw new CodecError("bad-magic", `expected a Berkeley DB hash file, found ${found}`, { offset: 0 });
  });
}

/** Whether a file is a whole database: Berkeley DB's or NetBSD's. */
export function isHashFile(path: Path): boolean {
  return withFile(path, (file) => hasNetbsdMagic(file) || openHash(file) !== undefined);
}

/** The file that a place stands for, which may be named without its `.db` or `.cdb`. */
export function hashFileAt(place: string): string | undefined {
  const names = /\.c?db$/.test(place) ? [place] : [`${place}.db`, `${place}.cdb`, place];
  return names.find((name) => kindOf(name) !== undefined);
}

export function findInHashed(path: string, name: string): Stored | undefined {
  if (!isSafeName(name) || kindOf(path) === undefined) return undefined;
  const netbsd = openNetbsd(path);
  const bytes = netbsd ? findInNetbsd(netbsd, name) : withHash(path, (hash) => resolve(name, hash.get))?.bytes;
  return bytes && { bytes, path };
}

export function* allInHashed(path: Path, onProblem: OnProblem): Generator<[string, Stored]> {
  if (kindOf(path) === undefined) return;
  const netbsd = openNetbsd(path);
  if (netbsd) {
    for (const [name, index] of [...netbsd.index(onProblem)].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const bytes = attempt(() => netbsd.compiled(index), onProblem);
      if (bytes) yield [name, { bytes, path: String(path) }];
    }
    return;
  }
  const records = withHash(path, (hash) => hash.all(onProblem));
  for (const name of [...records.keys()].filter(isName).sort()) {
    const found = attempt(() => resolve(name, (key) => records.get(key)), onProblem);
    if (found) yield [name, { bytes: found.bytes, path: String(path) }];
  }
}
