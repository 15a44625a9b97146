import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Bench } from "tinybench";

export const scratch = mkdtempSync(join(tmpdir(), "termcodec-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Each task's median time in µs. The tasks take many short turns, so that a slow spell of the machine
 * falls on all alike. `selfTimed` tasks return their own time.
 */
export async function time(tasks, { rounds = 41, milliseconds = 25, selfTimed = {} } = {}) {
  const times = Object.fromEntries(Object.keys({ ...tasks, ...selfTimed }).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    const bench = new Bench({
      time: milliseconds,
      iterations: 1,
      warmup: round === 0,
      warmupIterations: 2,
      throws: true,
    });
    for (const [name, task] of Object.entries(tasks))
      bench.add(name, task, { async: task.constructor !== Function });
    for (const task of await bench.run()) times[task.name].push(task.result.latency.p50 * 1000);
    for (const [name, task] of Object.entries(selfTimed)) times[name].push(await task());
  }
  return Object.fromEntries(Object.entries(times).map(([name, each]) => [name, median(each)]));
}

const show = (micros) =>
  micros >= 1e4 ? `${(micros / 1000).toFixed(1)} ms` : `${Number(micros.toPrecision(3))} µs`;

export function report(work, ours, peer, theirs, target) {
  const ratio = ours / theirs;
  const verdict =
    target === undefined ? "" : `${ratio <= target ? "meets" : "MISSES"} ${Number(target.toPrecision(2))}`;
  const cells = [
    work.padEnd(34),
    show(ours).padStart(10),
    peer.padEnd(16),
    show(theirs).padStart(10),
    ratio.toFixed(3),
    verdict,
  ];
  console.log(cells.join("  ").trimEnd());
}

export function skip(what, reason) {
  console.log(`skipped ${what}: ${reason}`);
}

/** Keeps this thread and new processes on one core, where taskset exists, since cores can differ in speed. */
export function pin() {
  const taskset = (...args) => spawnSync("taskset", ["-cp", ...args, process.pid], { encoding: "utf8" }).stdout;
  const cores = taskset()?.split(": ")[1]?.trim();
  if (cores) taskset(Number.parseInt(cores, 10));
  return () => cores && taskset(cores);
}
