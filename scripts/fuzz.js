// Fuzzes our own readers. Usage: npm run fuzz -- [--seconds N] [--seed N] [--memory MB]

import { mkdirSync, writeFileSync } from "node:fs";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { Command, InvalidArgumentError } from "commander";
import { seeded } from "../build/src/fuzz/random.js";
import { TARGETS } from "./fuzz-targets.js";

const HANG_SECONDS = 10;

/** The input is put in shared memory first, so that it can be saved after a hang or a crash. */
function work({ name, seed, seconds, counters, current }) {
  const { inputs, check } = TARGETS[name];
  const deadline = Date.now() + 1000 * seconds;
  let accepted = 0;
  for (const input of inputs(seeded(seed))) {
    if (Date.now() > deadline) break;
    current.set(input);
    counters[1] = input.length;
    if (check(input)) accepted++;
    Atomics.add(counters, 0, 1);
  }
  parentPort.postMessage(accepted);
}

async function supervise(name, { seed, seconds, memory }) {
  const counters = new Int32Array(new SharedArrayBuffer(8));
  const current = new Uint8Array(new SharedArrayBuffer(1 << 22));
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { name, seed, seconds, counters, current },
    resourceLimits: { maxOldGenerationSizeMb: memory / 2 },
  });
  let watchdog;
  let peak = 0;
  try {
    const accepted = await new Promise((resolve, reject) => {
      worker.on("message", resolve).on("error", reject);
      let [runs, since] = [0, Date.now()];
      watchdog = setInterval(() => {
        if (counters[0] !== runs) [runs, since] = [counters[0], Date.now()];
        if (Date.now() - since > 1000 * HANG_SECONDS) reject(new Error("it hangs"));
        // Buffers are outside the heap, which is all that the worker's own limit covers.
        peak = Math.max(peak, process.memoryUsage.rss() >> 20);
        if (peak > memory) reject(new Error(`it takes more than ${memory} MB`));
      }, 100);
    });
    console.log(`${name}: ${counters[0]} inputs, ${accepted} accepted, ${peak} MB at most, no fault`);
  } catch (error) {
    const path = `findings/${name}-${seed}`;
    mkdirSync("findings", { recursive: true });
    writeFileSync(path, current.slice(0, counters[1]));
    console.log(`${name}: a fault after ${counters[0]} inputs, saved as ${path}\n${error.stack}`);
    process.exitCode = 1;
  } finally {
    clearInterval(watchdog);
    await worker.terminate();
  }
}

function number(text) {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Expected a number.");
}

if (isMainThread) {
  const { seconds, seed, memory } = new Command("npm run fuzz --")
    .option("--seconds <n>", "how long to run, over all targets", number, 60)
    .option("--seed <n>", "the seed for random choices", number, Date.now() % 1e6)
    .option("--memory <megabytes>", "report a target that takes more memory than this", number, 512)
    .parse()
    .opts();
  const names = Object.keys(TARGETS);
  console.log(`seed ${seed}, ${seconds / names.length} s for each of ${names.length} targets`);
  for (const name of names) await supervise(name, { seed, seconds: seconds / names.length, memory });
} else work(workerData);
