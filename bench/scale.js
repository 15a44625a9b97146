// Time and peak memory of the commands that take a whole database, at one and at ten times the real size.

import { strictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "termcodec";
import { openDatabase } from "termcodec/node";
import { NO_SOURCE, SOURCE, TERMCODEC } from "./commands.js";
import { median, scratch, skip } from "./measure.js";
import { paths } from "./terminfo.js";

const copies = (times, make) => Array.from({ length: times }, (_, i) => make(String.fromCharCode(0x61 + i)));

function measure(argsFor) {
  const preload = join(scratch, "peak.cjs");
  writeFileSync(preload, 'process.on("exit", () => console.error(process.resourceUsage().maxRSS));');
  const runs = [0, 1, 2].map((run) => {
    const start = performance.now();
    // Through a shell, since a process that Node forks inherits the peak of its parent.
    const command = ["-c", '"$@"; exit $?', "sh", process.execPath, "-r", preload, TERMCODEC, ...argsFor(run)];
    const { status, stderr } = spawnSync("sh", command, {
      cwd: scratch,
      env: { PATH: process.env.PATH },
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    strictEqual(status, 0, stderr);
    return [(performance.now() - start) / 1000, (Number(stderr.trimEnd().split("\n").at(-1)) * 1024) / 1e6];
  });
  return `${median(runs.map(([seconds]) => seconds)).toFixed(2)} s, ${median(runs.map(([, size]) => size)).toFixed(0)} MB`.padEnd(
    20,
  );
}

function prepare(times) {
  const entries = paths.map((path) => decode(readFileSync(path)));
  const renamed = (letter) =>
    entries.map((entry) => ({
      ...entry,
      names: entry.names.map((name) => letter + name),
      layout: { ...entry.layout, namesSize: 512 },
    }));
  openDatabase(join(scratch, `tree${times}`), { create: true }).put(copies(times, renamed).flat());
  if (!existsSync(SOURCE)) return;
  const text = readFileSync(SOURCE, "latin1");
  const prefixed = (letter) =>
    text
      .replace(/^[^#\s].*/gm, (line) => letter + line.replaceAll("|", `|${letter}`))
      .replaceAll("use=", `use=${letter}`);
  writeFileSync(join(scratch, `source${times}`), copies(times, prefixed).join(""), "latin1");
}

export function run() {
  const works = {
    "check a tree": (n) => ["check", `tree${n}`],
    "list a tree": (n) => ["list", `tree${n}`],
    "convert a tree to a hashed file": (n, i) => ["convert", `tree${n}`, `${n}-${i}.db`],
    "check a hashed file": (n) => ["check", `${n}-0.db`],
    "convert a hashed file to a tree": (n, i) => ["convert", `${n}-0.db`, `back${n}-${i}`],
  };
  if (existsSync(SOURCE))
    works["compile terminfo.src"] = (n, i) => ["compile", `source${n}`, "-o", `compiled${n}-${i}`];
  else skip("compile", NO_SOURCE);
  for (const times of [1, 10]) prepare(times);
  console.log(`${"".padEnd(34)}${"once".padEnd(20)}ten times`);
  for (const [name, args] of Object.entries(works)) {
    console.log(
      name.padEnd(34) +
        [1, 10]
          .map((times) => measure((i) => args(times, i)))
          .join("")
          .trimEnd(),
    );
  }
}
