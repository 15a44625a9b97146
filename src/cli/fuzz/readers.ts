/** Runs the reader under test, with no shell. */

import { spawn } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { quote } from "../../base/error.ts";
import { folderOf } from "../../database/tree.ts";
import type { Outcome } from "../../fuzz/campaign.ts";
import { TERMINAL } from "../../fuzz/terminfo/cases.ts";
import { UsageError } from "../status.ts";

const MAX_OUTPUT = 4 << 20;

/** What a wrapper script exits with when its own child is killed. */
const RELAYED: Readonly<Record<number, string | undefined>> = {
  132: "SIGILL",
  134: "SIGABRT",
  135: "SIGBUS",
  136: "SIGFPE",
  139: "SIGSEGV",
};

/** Makes `root` a database that holds the case, in both styles of folder, and returns the file. */
export function place(root: string, bytes: Uint8Array): string {
  const [file] = (["letter", "hex"] as const).map((style) => {
    const folder = join(root, folderOf(TERMINAL, style));
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, TERMINAL), bytes);
    return join(folder, TERMINAL);
  });
  return file;
}

export function usesFile(command: readonly string[]): boolean {
  return command.some((word) => word.includes("{}"));
}

export function withFile(command: readonly string[], file: string): string[] {
  return command.map((word) => word.split("{}").join(file));
}

const running = new Set<number>();

/** Each reader leads a process group, so this also ends whatever it started. */
function end(pid: number): void {
  running.delete(pid);
  try {
    process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

export function endAll(): void {
  for (const pid of running) end(pid);
}

export function runReader(
  command: readonly string[],
  root: string,
  bytes: Uint8Array,
  timeout: number,
): Promise<Outcome> {
  const [program, ...args] = withFile(command, place(root, bytes));
  // Left alone, the sanitizers exit with 1, which would pass for a refusal.
  const aborting = { ASAN_OPTIONS: "abort_on_error=1", UBSAN_OPTIONS: "halt_on_error=1:abort_on_error=1" };
  const env = { ...aborting, ...process.env, TERMINFO: root, TERM: TERMINAL };
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { env, detached: true });
    child.on("error", (error) => reject(new UsageError(`cannot run ${quote(program)}: ${error.message}`)));
    const { pid } = child;
    if (pid === undefined) return;
    running.add(pid);
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"] as const) {
      child[name].setEncoding("utf8").on("data", (text: string) => {
        if (output[name].length < MAX_OUTPUT) output[name] += text;
      });
    }
    // A reader may end without reading all of its input.
    child.stdin.on("error", () => {}).end(usesFile(command) ? undefined : bytes);
    let timedOut = false;
    const timer = setTimeout(() => {
      timedOut = child.exitCode === null && child.signalCode === null;
      end(pid);
      // A process that left the group could hold these open for ever.
      child.stdout.destroy();
      child.stderr.destroy();
    }, timeout);
    child.on("exit", () => end(pid));
    child.on("close", (status, killedBy) => {
      clearTimeout(timer);
      const signal = killedBy ?? RELAYED[status ?? 0];
      if (timedOut) resolve({ ended: "timeout" });
      else
        resolve(
          signal ? { ended: "signal", signal, ...output } : { ended: "exit", status: status ?? 0, ...output },
        );
    });
  });
}
