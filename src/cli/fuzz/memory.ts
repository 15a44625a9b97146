import { readdirSync, readFileSync } from "node:fs";

export const MEMORY_CHECK_MS = 5;

/** The resident memory of a process and of all that it has started, as Linux gives it. */
export function megabytesOf(pid: number | string | undefined): number {
  try {
    const own = Number(/^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "latin1"))?.[1] ?? 0) / 1024;
    return childrenOf(pid).reduce((sum, child) => sum + megabytesOf(child), own);
  } catch {
    // It has just ended.
    return 0;
  }
}

function childrenOf(pid: number | string | undefined): string[] {
  const parentOf = (other: string): string | undefined => {
    try {
      const stat = readFileSync(`/proc/${other}/stat`, "latin1");
      return stat.slice(stat.lastIndexOf(")")).split(" ")[2];
    } catch {
      return undefined;
    }
  };
  // Not every kernel lists a process's children. They were started later, so they mostly have higher numbers.
  return readdirSync("/proc").filter((other) => Number(other) > Number(pid) && parentOf(other) === String(pid));
}
