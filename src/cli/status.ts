import { CodecError } from "../base/error.ts";
import { complain } from "./output.ts";

export const OK = 0;
export const BAD_INPUT = 1;
export const BAD_USAGE = 2;

export class UsageError extends Error {}

/** Prints an error, never with a stack, and returns the exit status for it. */
export function failed(error: unknown, status = BAD_INPUT): number {
  const isOurs = error instanceof CodecError || error instanceof UsageError;
  complain(isOurs ? error.message : `unexpected failure: ${String(error)}`);
  const isUsage = error instanceof UsageError || (error instanceof CodecError && error.code === "bad-argument");
  return isUsage ? BAD_USAGE : status;
}
