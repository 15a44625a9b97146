import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { CodecError, quote } from "../base/error.ts";
import { errorCode, pause } from "./files.ts";

const PATIENCE_MS = 30_000;

function isRunning(pid: number): boolean {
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
export function withLock<T>(folder: string, prefix: string, work: (staging: string) => T): T {
  const host = hostname().replace(/[^\w-]/g, "_");
  const own = `${prefix}${host}.${process.pid}.${Math.random().toString(36).slice(2)}`;
  const remove = (name: string): void => rmSync(join(folder, name), { recursive: true, force: true });
  const isHeld = (name: string): boolean => {
    const holder =
      name !== own && name.startsWith(prefix) && /^([\w-]*)\.(\d+)\.\w*$/.exec(name.slice(prefix.length));
    if (!holder) return false;
    if (holder[1] !== host || isRunning(Number(holder[2]))) return true;
    remove(name);
    return false;
  };

  for (const deadline = Date.now() + PATIENCE_MS; ; ) {
    mkdirSync(join(folder, own));
    let rival: string | undefined;
    try {
      rival = readdirSync(folder).find(isHeld);
      if (rival === undefined) return work(join(folder, own));
    } finally {
      remove(own);
    }
    if (Date.now() > deadline) {
      throw new CodecError(
        "conflict",
        `another writer is at work; if none is, remove ${quote(join(folder, rival))}`,
      );
    }
    pause(5 + Math.random() * 45);
  }
}
