import { CodecError, type ErrorCode } from "../base/error.ts";
import { printable } from "../formats/text.ts";
import { complain, tell } from "./output.ts";

export const OK = 0;
export const BAD_INPUT = 1;
export const BAD_USAGE = 2;

export class UsageError extends Error {}

/** An error with more lines to print under its message. */
export class Detailed extends CodecError {
  readonly lines: readonly string[];

  constructor(code: ErrorCode, message: string, lines: readonly string[]) {
    super(code, message);
    this.lines = lines;
  }
}

/** Prints an error, never with a stack, and returns the exit status for it. */
export function failed(error: unknown, status = BAD_INPUT): number {
  const isOurs = error instanceof CodecError || error instanceof UsageError;
  complain(isOurs ? error.message : `unexpected failure: ${String(error)}`);
  for (const line of error instanceof Detailed ? error.lines : []) tell(printable(line));
  const isUsage = error instanceof UsageError || (error instanceof CodecError && error.code === "bad-argument");
  return isUsage ? BAD_USAGE : status;
}
