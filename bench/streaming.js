// Large files through `open`, against the tools that people use for them. Each run is a process of its own.

import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, openSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { median, report, scratch, skip } from "./measure.js";
import { writeCapture, writeTar, writeZip } from "./streaming-files.js";

const JOBS = fileURLToPath(new URL("streaming-jobs.js", import.meta.url));
const MOST_MEMORY = 150e6;

function timed(program, args, options) {
  const start = performance.now();
  const output = execFileSync(program, args, options);
  return { micros: 1000 * (performance.now() - start), ...(output && JSON.parse(output)) };
}

const job = (name) => (path) => timed(process.execPath, [JOBS, name, path]);

function tcpdump(path) {
  const nowhere = openSync("/dev/null", "w");
  const result = timed("tcpdump", ["-nn", "-r", path], {
    env: { ...process.env, TZ: "UTC" },
    stdio: ["ignore", nowhere, "ignore"],
  });
  closeSync(nowhere);
  return result;
}

const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;

function compare({ work, write, count, ours, peer, theirs, target }) {
  const path = join(scratch, "large");
  write(path, count);
  const runs = Array.from({ length: 7 }, () => [ours(path), theirs(path)]);
  if (runs.flat().some((run) => (run.count ?? count) !== count)) throw new Error(`${work}: a wrong count`);
  const [own, other] = [0, 1].map((side) => median(runs.map((pair) => pair[side].micros)));
  report(work, own, peer, other, target);
  write(path, 10 * count);
  const memory = [Math.max(...runs.map(([run]) => run.memory)), ours(path).memory];
  const verdict = Math.max(...memory) < MOST_MEMORY ? "meets" : "MISSES";
  console.log(
    `  peak memory ${megabytes(memory[0])}, and ${megabytes(memory[1])} at ten times the size: ${verdict} ${megabytes(MOST_MEMORY)}`,
  );
  rmSync(path);
}

/** GNU tar writes the headers, and the file system keeps the zeros between them as a hole. */
function listHugeMember(size) {
  const [big, path] = [join(scratch, "big"), join(scratch, "huge.tar")];
  writeFileSync(big, "");
  truncateSync(big, size);
  writeFileSync(path, spawnSync("sh", ["-c", "tar --format=gnu -cf - big | head -c 512"], { cwd: scratch }).stdout);
  truncateSync(path, 512 + size + 10240);
  const { bytesRead, memory } = job("listTar")(path);
  console.log(
    `list a tar with a member of ${size / 2 ** 30} GiB: ${bytesRead} bytes read, peak memory ${megabytes(memory)}`,
  );
}

export function run() {
  console.log("Streaming, with compile: true; the median of 7 whole processes");
  compare({
    work: "list 70,000 zip members",
    write: writeZip,
    count: 70_000,
    ours: job("listZip"),
    peer: "yauzl",
    theirs: job("yauzl"),
    target: 0.5,
  });
  compare({
    work: "read 70,000 tar members",
    write: writeTar,
    count: 70_000,
    ours: job("readTar"),
    peer: "tar-stream",
    theirs: job("tarStream"),
    target: 1,
  });
  if (spawnSync("tcpdump", ["--version"]).error) skip("a capture", "it needs tcpdump");
  else
    compare({
      work: "decode 500,000 packets",
      write: writeCapture,
      count: 500_000,
      ours: job("readCapture"),
      peer: "tcpdump",
      theirs: tcpdump,
      target: 2,
    });
  if (process.platform !== "linux") skip("a huge tar member", "it needs GNU tar and sparse files");
  else for (const gibibytes of [9, 90]) listHugeMember(gibibytes * 2 ** 30);
}
