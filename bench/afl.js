// The time until a planted crash is found: by `termcodec fuzz run`, and by AFL++ from two real entries.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { median, scratch, skip } from "./measure.js";

const SECONDS = 20;
const SLOTS = [5, 10, 87];
const FAULTS = [
  "no check of the terminator",
  "no check of a negative offset",
  "no check of an offset past the end",
  "doubles a count in 16 bits",
  "crashes on %p0 in a string",
  "crashes on 12,345 columns",
];
const [BIN, SOURCE] = ["../dist/bin/termcodec.cjs", "peers/faulty-reader.c"].map((path) =>
  fileURLToPath(new URL(path, import.meta.url)),
);
const AFL = {
  ...process.env,
  AFL_SKIP_CPUFREQ: "1",
  AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES: "1",
  AFL_NO_AFFINITY: "1",
  AFL_NO_UI: "1",
  AFL_QUIET: "1",
};

/** Seconds until `folder` has a name that starts with `prefix`. */
async function secondsUntil(folder, prefix, program, args) {
  const [start, child] = [performance.now(), spawn(program, args, { env: AFL, stdio: "ignore" })];
  const ended = once(child, "exit");
  const isFound = () => existsSync(folder) && readdirSync(folder).some((name) => name.startsWith(prefix));
  while (!isFound() && child.exitCode === null) await sleep(20);
  const seconds = isFound() ? (performance.now() - start) / 1000 : Number.POSITIVE_INFINITY;
  child.kill();
  await ended;
  return seconds;
}

async function race(fault, slot, starts) {
  const folder = mkdtempSync(join(scratch, "race-"));
  const [plain, instrumented] = ["cc", "afl-clang-fast"].map((compiler) => {
    const path = join(folder, compiler);
    spawnSync(compiler, ["-O1", `-DFAULT=${fault}`, `-DSLOT=${slot}`, "-o", path, SOURCE], {
      env: AFL,
      stdio: "inherit",
    });
    return path;
  });
  const [findings, out] = ["findings", "out"].map((name) => join(folder, name));
  const flags = ["--seconds", SECONDS, "--seed", slot, "--jobs", 1, "-o", findings];
  return [
    await secondsUntil(findings, "crash", process.execPath, [BIN, "fuzz", "run", ...flags, "--", plain, "{}"]),
    await secondsUntil(join(out, "default/crashes"), "id", "afl-fuzz", [
      "-i",
      starts,
      "-o",
      out,
      "-V",
      SECONDS,
      "-s",
      slot,
      "--",
      instrumented,
      "@@",
    ]),
  ];
}

export async function run() {
  if (spawnSync("afl-fuzz", ["-h"]).error || !existsSync("/lib/terminfo/v/vt100"))
    return skip("AFL++", "it needs afl++ and ncurses-base");
  const starts = join(scratch, "starts");
  mkdirSync(starts);
  for (const name of ["vt100", "xterm"]) copyFileSync(`/lib/terminfo/${name[0]}/${name}`, join(starts, name));
  console.log(`Seconds until the first crash, of at most ${SECONDS}: the median of ${SLOTS.length} slots`);
  console.log("".padEnd(38), "termcodec".padEnd(12), "AFL++");
  for (const [i, name] of FAULTS.entries()) {
    const times = [];
    for (const slot of SLOTS) times.push(await race(i + 1, slot, starts));
    const cells = [0, 1].map((side) => median(times.map((each) => each[side])));
    console.log(
      name.padEnd(38),
      ...cells.map((each) => (Number.isFinite(each) ? each.toFixed(1) : "not found").padEnd(12)),
    );
  }
}
