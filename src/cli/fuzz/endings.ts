/** Tells a crash from a refusal by the way in which a process has ended. */

import { quote } from "../../base/error.ts";
import { UsageError } from "../status.ts";

/** What a wrapper script exits with when its own child is killed, and the exceptions of Windows, which has no signals. */
const CRASHES: Readonly<Record<number, string | undefined>> = {
  132: "SIGILL",
  134: "SIGABRT",
  135: "SIGBUS",
  136: "SIGFPE",
  139: "SIGSEGV",
  2147483651: "BREAKPOINT",
  3221225477: "ACCESS_VIOLATION",
  3221225501: "ILLEGAL_INSTRUCTION",
  3221225620: "INTEGER_DIVIDE_BY_ZERO",
  3221225725: "STACK_OVERFLOW",
  3221226356: "HEAP_CORRUPTION",
  3221226505: "STACK_BUFFER_OVERRUN",
};

/** The name of the signal or the exception, or undefined if the process has only exited. */
export function crashOf(code: number | null, signal: string | null): string | undefined {
  const status = (code ?? 0) >>> 0;
  // Above these lie small negative numbers, which are a program's own choice.
  const isException = status >= 0xc0000000 && status < 0xd0000000;
  return (
    signal ?? CRASHES[status] ?? (isException ? `EXCEPTION_0x${status.toString(16).toUpperCase()}` : undefined)
  );
}

export function cannotRun(program: string, error: unknown): UsageError {
  const advice = /\.(cmd|bat)$/i.test(program)
    ? '; Windows runs such a file only in a shell, so put "cmd /c" before it'
    : "";
  return new UsageError(`cannot run ${quote(program)}: ${(error as Error).message}${advice}`);
}
