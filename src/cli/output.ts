import { fstatSync, lstatSync, renameSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { dirname, join } from "node:path";
import { errorCode, kindOf, pause, withIoErrors, writeReplacement } from "../database/files.ts";
import type { OnProgress } from "../database/store.ts";
import { octal, toUtf8 } from "../formats/text.ts";

type Stream = 1 | 2;

/** Not through process.stdout, which is slow to set up and reports a closed pipe only later. */
function write(fd: Stream, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(fd, bytes, done);
    } catch (error) {
      // Nobody is reading any more. The work goes on, so that the exit status is still true.
      if (errorCode(error) === "EPIPE") return;
      if (errorCode(error) !== "EAGAIN") throw error;
      pause(1);
    }
  }
}

export function isTerminal(fd: Stream): boolean {
  return fstatSync(fd).isCharacterDevice() && (fd === 1 ? process.stdout : process.stderr).isTTY === true;
}

/** Text with its control characters escaped. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => octal(toUtf8(character)));
}

let progressShown = false;

function clearProgress(): void {
  if (progressShown) write(2, "\r\x1b[K");
  progressShown = false;
}

export function print(data: string | Uint8Array): void {
  clearProgress();
  withIoErrors("standard output", () => write(1, data));
}

/** Writes lines to standard error, escaped. */
export function tell(message: string): void {
  clearProgress();
  write(2, `${message.split("\n").map(printable).join("\n")}\n`);
}

export function warn(message: string): void {
  tell(`termcodec: warning: ${message}`);
}

export function complain(message: string): void {
  tell(`termcodec: ${message}`);
}

/** Shows a count on standard error, if that is a terminal, until anything else is printed. */
export function progress(label: string): OnProgress {
  if (!isTerminal(2)) return () => {};
  process.once("exit", clearProgress);
  let shownAt = 0;
  return (done, total) => {
    if (Date.now() - shownAt < 100) return;
    shownAt = Date.now();
    progressShown = true;
    write(2, `\r${label} ${done}${total > 0 ? ` of ${total}` : ""}\x1b[K`);
  };
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
export type Paint = (style: keyof typeof STYLES, text: string) => string;

export function painter(): Paint {
  const inColour = !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(1);
  return (style, text) => (inColour && text !== "" ? `\x1b[${STYLES[style]}m${text}\x1b[m` : text);
}

/** JSON in ASCII, so that no byte can act on a terminal or be changed by an editor. */
export function asJson(value: unknown): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value, null, 2).replace(/[\x7f-\uffff]/g, escaped)}\n`;
}

/** Leaves the old file or the new one, whatever happens. */
export function writeAtomically(path: string, bytes: Uint8Array): void {
  withIoErrors(path, () => {
    // A device or a pipe, or a link such as /dev/stdout, is to be written to and not replaced.
    const isDescriptor =
      /^\/(dev|proc)\//.test(path) && lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    if (isDescriptor || kindOf(path) === "special") return writeFileSync(path, bytes);
    const temporary = join(dirname(path), `.termcodec.${process.pid}.${Date.now()}`);
    try {
      writeReplacement(temporary, bytes, path);
      renameSync(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}
