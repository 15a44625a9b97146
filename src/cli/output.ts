import { fstatSync, writeSync } from "node:fs";
import { errorCode, pause, withIoErrors } from "../database/files.ts";
import type { Watcher } from "../database/store.ts";
import { printable } from "../formats/text.ts";

type Stream = 0 | 1 | 2;

/** Returns false if the pipe is closed. process.stdout is slow to set up, and reports that only later. */
export function write(fd: number, data: string | Uint8Array): boolean {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(fd, bytes, done);
    } catch (error) {
      // Nobody is reading any more. The work goes on, so that the exit status is still true.
      if (errorCode(error) === "EPIPE") return false;
      if (errorCode(error) !== "EAGAIN") throw error;
      pause(1);
    }
  }
  return true;
}

export function isTerminal(fd: Stream): boolean {
  // The first test spares most runs the loading of Node's streams.
  return fstatSync(fd).isCharacterDevice() && (require("node:tty") as typeof import("node:tty")).isatty(fd);
}

let progressShown = false;

function clearProgress(): void {
  if (progressShown) write(2, "\r\x1b[K");
  progressShown = false;
}

export function print(data: string | Uint8Array): boolean {
  clearProgress();
  return withIoErrors("standard output", () => write(1, data));
}

/** Writes lines to standard error, escaped. */
export function tell(message: string): void {
  clearProgress();
  write(2, `${message.split("\n").map(printable).join("\n")}\n`);
}

export function warn(message: string): void {
  complain(`warning: ${message}`);
}

/** One line, whatever the paths in it hold. */
export function complain(message: string): void {
  tell(`termcodec: ${printable(message)}`);
}

/** Shows a line on standard error, if that is a terminal, until anything else is printed. */
export function statusLine(): (text: () => string) => void {
  if (!isTerminal(2)) return () => {};
  process.once("exit", clearProgress);
  let shownAt = 0;
  return (text) => {
    if (Date.now() - shownAt < 100) return;
    shownAt = Date.now();
    progressShown = true;
    write(2, `\r${printable(text()).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  };
}

export function progress(label: string): Watcher["progress"] {
  const show = statusLine();
  return (done, total) => show(() => `${label} ${done}${total > 0 ? ` of ${total}` : ""}`);
}

/** Output of any size, a piece at a time. */
export class Printer {
  /** Whether nobody is reading any more. */
  isClosed = false;
  /** How many characters have been added in all. */
  total = 0;
  private pieces: string[] = [];
  private size = 0;
  /** How many of the pieces make up whole lines. */
  private committed = 0;

  readonly add = (text: string): void => {
    this.pieces.push(text);
    this.size += text.length;
    this.total += text.length;
    if (this.size <= 1 << 16) return;
    if (this.committed > 0) this.flushCommitted();
    else this.flush();
  };

  commit(): void {
    this.committed = this.pieces.length;
  }

  /** Leaves out a line that is unfinished, and may never be finished. */
  flushCommitted(): void {
    const text = this.pieces.splice(0, this.committed).join("");
    [this.size, this.committed] = [this.size - text.length, 0];
    if (!print(text)) this.isClosed = true;
  }

  flush(): void {
    this.commit();
    this.flushCommitted();
  }
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
export type Paint = (style: keyof typeof STYLES, text: string) => string;

export function painter(): Paint {
  const inColour = !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(1);
  return (style, text) => (inColour && text !== "" ? `\x1b[${STYLES[style]}m${text}\x1b[m` : text);
}
