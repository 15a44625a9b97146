/** Runs the reader under test, with no shell. */

import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { makeFolders } from "../../database/files.ts";
import type { Outcome } from "../../fuzz/failure.ts";
import { UsageError } from "../status.ts";
import { cannotRun, crashOf } from "./endings.ts";
import { MEMORY_CHECK_MS, megabytesOf } from "./memory.ts";
import type { CaseFormat } from "./staging.ts";
import { filesIn, plantTrees, variablesFor } from "./staging.ts";

/** For each of a run's two streams. Past this, the middle is left out. */
const MAX_OUTPUT = 32 << 20;

const GRACE_MS = 50;

/** A hang is confirmed with this many times the usual limit, and with at least so many milliseconds. */
const PATIENCE = { factor: 6, least: 10_000 };

export interface ReaderCommand {
  words: readonly string[];
  format: CaseFormat;
  /** Whether it stays alive, and takes a path, or an expansion, on each line. */
  persistent?: boolean | undefined;
  timeout: number;
  /** The end of the file's name. */
  suffix?: string | undefined;
  /** In megabytes. */
  memory?: number | undefined;
}

export const usesFile = (words: readonly string[]): boolean => words.some((word) => word.includes("{}"));
export const wordsFor = (words: readonly string[], file: string): string[] =>
  words.map((word) => word.split("{}").join(file));

const running = new Set<number>();

/** Each reader leads a process group, so this also ends whatever it started. */
function end(pid: number): void {
  if (!running.delete(pid)) return;
  try {
    process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

export function endAll(): void {
  for (const pid of running) end(pid);
}

/** What a stream has said since it was last taken. */
class Output {
  private head = "";
  private tail = "";

  add(text: string): void {
    if (this.head.length < MAX_OUTPUT) this.head += text;
    else this.tail = (this.tail + text).slice(-(1 << 20));
  }

  take(): string {
    const all =
      this.tail.length < 1 << 20 ? this.head + this.tail : `${this.head}\n[the middle is left out]\n${this.tail}`;
    [this.head, this.tail] = ["", ""];
    return all;
  }
}

/** One job's reader. It is started for each case, or if it is persistent, whenever it is not running. */
export class ReaderProcess {
  private readonly command: ReaderCommand;
  private readonly root: string;
  private readonly files: string[];
  private readonly stdout = new Output();
  private readonly stderr = new Output();
  private child: ChildProcessWithoutNullStreams | undefined;
  private waiting: { resolve(outcome: Outcome): void; reject(error: Error): void } | undefined;
  private killedFor: "timeout" | "memory" | undefined;

  constructor(command: ReaderCommand, root: string) {
    this.command = command;
    this.root = root;
    this.files = filesIn(root, command.format, command.suffix);
    for (const file of this.files) makeFolders(dirname(file));
  }

  private environment(bytes: Uint8Array): NodeJS.ProcessEnv {
    // Left alone, the sanitizers exit with 1, which would pass for a refusal.
    const env = {
      ASAN_OPTIONS: "abort_on_error=1",
      UBSAN_OPTIONS: "halt_on_error=1:abort_on_error=1",
      ...process.env,
    };
    // `setupterm` would take these over the entry's own values.
    const { format } = this.command;
    const sizes = format === "schema" ? {} : { LINES: undefined, COLUMNS: undefined, CC: undefined };
    return { ...env, ...sizes, ...variablesFor(this.root, format, bytes) };
  }

  private finish(outcome: Outcome): void {
    this.waiting?.resolve(outcome);
    this.waiting = undefined;
  }

  private onAnswer(text: string): void {
    this.stdout.add(text);
    if (!this.command.persistent || !text.includes("\n")) return;
    const [line] = this.stdout.take().split("\n");
    const stderr = this.stderr.take();
    const isRefusal = /^refused\b/.test(line);
    this.finish({
      ended: "exit",
      status: isRefusal ? 1 : 0,
      isAnswer: true,
      stdout: line,
      stderr: isRefusal ? `${stderr}${line}\n` : stderr,
    });
  }

  private onClose(code: number | null, killedBy: string | null): void {
    const [stdout, stderr] = [this.stdout.take(), this.stderr.take()];
    const signal = crashOf(code, killedBy);
    this.child = undefined;
    if (this.killedFor) this.finish({ ended: this.killedFor, stdout, stderr });
    else if (signal) this.finish({ ended: "signal", signal, stdout, stderr });
    else if (code === 0 && this.command.persistent) {
      this.waiting?.reject(
        new UsageError(
          "the reader ended without an answer; with --persistent it must print a line for each that it reads",
        ),
      );
    } else this.finish({ ended: "exit", status: code ?? 0, stdout, stderr });
  }

  private start(bytes: Uint8Array): ChildProcessWithoutNullStreams {
    const [program, ...args] = wordsFor(this.command.words, this.files[0]);
    let child: ChildProcessWithoutNullStreams;
    try {
      // On Windows, a process that is detached gets a console window of its own.
      child = spawn(program, args, { env: this.environment(bytes), detached: process.platform !== "win32" });
    } catch (error) {
      // Some failures are thrown at once, and the others come as an event.
      throw cannotRun(program, error);
    }
    child.on("error", (error) => this.waiting?.reject(cannotRun(program, error)));
    const { pid } = child;
    if (pid === undefined) return child;
    running.add(pid);
    child.stdout.setEncoding("utf8").on("data", (text: string) => this.onAnswer(text));
    child.stderr.setEncoding("utf8").on("data", (text: string) => this.stderr.add(text));
    // A reader may end without reading all of its input.
    child.stdin.on("error", () => {});
    child.on("exit", () => end(pid)).on("close", (code, signal) => this.onClose(code, signal));
    return child;
  }

  /** Harm from an earlier file can show on a later one, so a new process has the last word on a death. */
  async read(bytes: Uint8Array, isPatient = false): Promise<Outcome> {
    const { timeout } = this.command;
    const limit = isPatient ? Math.min(2 ** 31 - 1, Math.max(PATIENCE.factor * timeout, PATIENCE.least)) : timeout;
    const isUsed = this.child !== undefined;
    const outcome = await this.attempt(bytes, limit);
    if (!isUsed || this.child) return outcome;
    const again = await this.attempt(bytes, limit);
    // A reader that was only slow the first time has not been harmed.
    return this.child && outcome.ended !== "exit" && outcome.ended !== "timeout"
      ? { ...outcome, isLate: true }
      : again;
  }

  private attempt(bytes: Uint8Array, timeout: number): Promise<Outcome> {
    const { persistent, words, format, memory } = this.command;
    for (const file of this.files) writeFileSync(file, bytes);
    if (format === "lookup") plantTrees(this.root, bytes);
    const child = this.child ?? this.start(bytes);
    const outcome = new Promise<Outcome>((resolve, reject) => {
      this.waiting = { resolve, reject };
    });
    this.killedFor = undefined;
    this.child = child;
    if (persistent) child.stdin?.write(format === "expansion" ? bytes : `${this.files[0]}\n`);
    else child.stdin?.end(usesFile(words) ? undefined : bytes);
    const kill = (reason: "timeout" | "memory"): void => {
      if (child.exitCode === null && child.signalCode === null) this.killedFor ??= reason;
      end(child.pid as number);
      // A process that left the group could hold these open for ever.
      child.stdout.destroy();
      child.stderr.destroy();
    };
    // Making the next cases may have kept this process busy, so what the reader has done meanwhile is heard first.
    let timer = setTimeout(() => {
      timer = setTimeout(kill, GRACE_MS, "timeout");
    }, timeout);
    const watch = memory && setInterval(() => megabytesOf(child.pid) > memory && kill("memory"), MEMORY_CHECK_MS);
    return outcome.finally(() => {
      clearTimeout(timer);
      clearInterval(watch);
    });
  }
}
