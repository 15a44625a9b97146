/** Runs a command in a thread of its own if it could fill the heap. A full heap then ends the thread, and not the process. */

import { statSync } from "node:fs";
import { getHeapStatistics } from "node:v8";
import { Worker } from "node:worker_threads";
import { errorCode } from "../database/files.ts";
import { complain } from "./output.ts";
import { BAD_INPUT } from "./status.ts";

/** No schema makes more than about this many bytes of heap from a byte of input. */
const HEAP_PER_BYTE = 2000;

const heapLimit = (): number => getHeapStatistics().heap_size_limit;

/** Whether the value of an input of this size could fill the heap, at `heapPerByte`. */
export const isLarge = (size: number, heapPerByte = HEAP_PER_BYTE): boolean => size * heapPerByte > heapLimit();

function mayBeLarge(path: string): boolean {
  try {
    const stats = statSync(path === "-" ? "/dev/stdin" : path);
    return !stats.isFile() || isLarge(stats.size);
  } catch {
    // Most arguments are no files.
    return path === "-";
  }
}

export function needsThread([command, ...rest]: readonly string[]): boolean {
  const readsValues = ["decode", "encode", "check", "inspect"].includes(command);
  return readsValues && rest.some((each) => /^--schema(=|$)/.test(each)) && rest.some(mayBeLarge);
}

/** Runs the command that this process was started with again, in a thread. Returns its exit status. */
export function inThread(script: string, argv: readonly string[]): Promise<number> {
  const megabytes = Math.round(heapLimit() / 2 ** 20);
  const worker = new Worker(script, {
    argv: [...argv],
    resourceLimits: { maxOldGenerationSizeMb: megabytes, stackSizeMb: 4 },
  });
  return new Promise((resolve, reject) => {
    worker.on("exit", resolve).on("error", (error) => {
      if (errorCode(error) !== "ERR_WORKER_OUT_OF_MEMORY") return reject(error);
      const raise = `raise it with NODE_OPTIONS=--max-old-space-size=${4 * 2 ** Math.floor(Math.log2(megabytes))}`;
      complain(
        `the value does not fit in Node's heap of ${megabytes} MB; ${raise}, or use decode --items if the format has a lazy list`,
      );
      resolve(BAD_INPUT);
    });
  });
}
