/** Writing files and databases from the command line. */

import { writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { runInNewContext } from "node:vm";
import { errorCode, kindOf, withIoErrors } from "../database/files.ts";
import { clearLitter, descriptorOf, destination, replaceFile, temporaryName } from "../database/replace.ts";
import type { Batch, Store, Watcher } from "../database/store.ts";
import { about } from "./input.ts";
import { progress, statusLine, write } from "./output.ts";

/** Ctrl-C would end the process in the middle of `work`, and leave its lock and its temporary files behind. */
export function tidily(work: () => void): void {
  try {
    runInNewContext("work()", { work }, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    if (errorCode(error) !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    clearLitter();
    process.exit(130);
  }
}

export function watcher(): Watcher {
  const show = statusLine();
  return {
    progress: progress("writing"),
    waiting: (lock) => show(() => `waiting for another writer, which holds ${lock}`),
  };
}

export function putAll(store: Store, batch: Batch): void {
  tidily(() => about(store.path, () => store.put(batch, watcher())));
}

export function writeOutput(given: string, bytes: Uint8Array): void {
  withIoErrors(given, () => {
    const path = destination(given);
    // Opening such a path again would cut short the file that the shell opened for appending.
    const descriptor = descriptorOf(path);
    if (descriptor !== undefined) write(descriptor, bytes);
    else if (kindOf(path) === "special") writeFileSync(path, bytes);
    else tidily(() => replaceFile(path, `${dirname(path)}/${temporaryName()}`, bytes));
  });
}
