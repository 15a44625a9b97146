import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { CodecError, quote } from "../base/error.ts";
import { errorCode, pause } from "./files.ts";
import { withTemporary } from "./replace.ts";
import type { Watcher } from "./store.ts";

const PATIENCE_MS = 30_000;

/** Tells a process from an earlier one with the same pid, as in a container that was restarted. */
function birthOf(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    return stat.slice(stat.lastIndexOf(")")).split(" ")[20];
  } catch {
    return pid === process.pid ? String(Math.round(performance.timeOrigin)) : undefined;
  }
}

function isRunning(pid: number, birth: string | undefined): boolean {
  const actual = birthOf(pid);
  // Another thread of ours would have given our birth.
  if (pid === process.pid || (birth && actual)) return birth === actual;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/**
 * Runs `work` as the only writer, with a private folder in which to prepare files.
 *
 * That folder is the lock: a writer makes its own, and goes ahead if it then sees no other. As no two
 * have the same name, one left by a killed process can be removed without a race.
 */
export function withLock(folder: string, prefix: string, work: (staging: string) => void, watcher?: Watcher): void {
  const host = hostname().replace(/[^\w-]/g, "_");
  const own = `${prefix}${host}.${process.pid}.${birthOf(process.pid)}_${Math.random().toString(36).slice(2)}`;
  const isHeld = (name: string): boolean => {
    const holder =
      name !== own &&
      name.startsWith(prefix) &&
      /^([\w-]*)\.(\d+)\.(?:(\d+)_)?\w*$/.exec(name.slice(prefix.length));
    if (!holder) return false;
    if (holder[1] !== host || isRunning(Number(holder[2]), holder[3])) return true;
    rmSync(join(folder, name), { recursive: true, force: true });
    return false;
  };
  for (const deadline = Date.now() + PATIENCE_MS; ; pause(5 + Math.random() * 45)) {
    const rival = withTemporary(join(folder, own), () => {
      mkdirSync(join(folder, own));
      const found = readdirSync(folder).find(isHeld);
      if (found === undefined) work(join(folder, own));
      return found && join(folder, found);
    });
    if (!rival) return;
    if (Date.now() > deadline)
      throw new CodecError(
        "conflict",
        `another writer holds the lock; if no other is running, remove ${quote(rival)}`,
      );
    watcher?.waiting(rival);
  }
}
