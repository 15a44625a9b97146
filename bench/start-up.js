// What a program waits for before its first coloured word: from its first import to the bytes of setaf.

import { strictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { report, scratch, time } from "./measure.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

const PROGRAMS = {
  ours: `const [{ render }, { load }] = await Promise.all([import("termcodec"), import("termcodec/node")]);
    const red = Buffer.from(render(load("xterm-256color"), "setaf", 1)).toString("latin1");`,
  blessed: `const { default: blessed } = await import("blessed");
    const red = blessed.tput({ terminal: "xterm-256color" }).setaf(1);`,
  // Its terminfo module alone, which its manual does not offer.
  "blessed/lib/tput": `const { default: Tput } = await import("blessed/lib/tput.js");
    const red = Tput({ terminal: "xterm-256color" }).setaf(1);`,
};

export async function run() {
  const project = join(scratch, "start-up");
  mkdirSync(join(project, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(project, "node_modules/termcodec"));
  symlinkSync(join(ROOT, "node_modules/blessed"), join(project, "node_modules/blessed"));
  const selfTimed = Object.entries(PROGRAMS).map(([name, body], i) => {
    const file = join(project, `${i}.mjs`);
    writeFileSync(
      file,
      `const start = process.hrtime.bigint(); ${body}\nconst taken = Number(process.hrtime.bigint() - start) / 1000;\nconsole.log(JSON.stringify([taken, red]));`,
    );
    const task = () => {
      const [taken, red] = JSON.parse(
        spawnSync(process.execPath, [file], { env: { PATH: process.env.PATH } }).stdout,
      );
      strictEqual(red, "\x1b[31m");
      return taken;
    };
    return [name, task];
  });
  const times = await time({}, { selfTimed: Object.fromEntries(selfTimed) });
  console.log("start-up: importing, loading xterm-256color and rendering setaf");
  report("termcodec", times.ours, "blessed", times.blessed);
  report("termcodec", times.ours, "blessed/lib/tput", times["blessed/lib/tput"], 0.8);
}
