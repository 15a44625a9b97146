import { deepStrictEqual, strictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { report, scratch, skip, time } from "./measure.js";

export const TERMCODEC = fileURLToPath(new URL("../dist/bin/termcodec.cjs", import.meta.url));
export const SOURCE = join(process.env.TERMCODEC_SAMPLES ?? "", "source/terminfo.src");
export const NO_SOURCE = "TERMCODEC_SAMPLES must name a folder that has ncurses' source/terminfo.src";

// A bare environment, since variables such as NODE_EXTRA_CA_CERTS slow every start and would flatter the ratio.
function execute(program, ...args) {
  const { status, stdout } = spawnSync(program, args, { env: { PATH: process.env.PATH, TERM: "xterm" } });
  strictEqual(status, 0);
  return stdout;
}

function contents(root) {
  const paths = readdirSync(root).flatMap((folder) =>
    readdirSync(join(root, folder)).map((name) => join(folder, name)),
  );
  return new Map(paths.map((path) => [path, readFileSync(join(root, path))]));
}

async function compiling() {
  if (!existsSync(SOURCE)) return skip("compile", NO_SOURCE);
  if (spawnSync("tic", ["-V"]).error) return skip("compile", "tic is not installed");
  let runs = 0;
  const fresh = () => join(scratch, `compiled-${runs++}`);
  const tasks = {
    ours: () => execute(process.execPath, TERMCODEC, "compile", SOURCE, "-o", fresh()),
    tic: () => execute("tic", "-x", "-o", fresh(), SOURCE),
  };
  for (const task of Object.values(tasks)) task();
  deepStrictEqual(contents(join(scratch, "compiled-0")), contents(join(scratch, "compiled-1")));
  const times = await time(tasks, { rounds: 7 });
  report("termcodec compile terminfo.src", times.ours, "tic -x", times.tic, 1);
}

export async function run() {
  console.log("whole processes");
  const tasks = {
    ours: () => execute(process.execPath, TERMCODEC, "get", "bold"),
    node: () => execute(process.execPath, "-e", "0"),
  };
  strictEqual(String(tasks.ours()), "\x1b[1m");
  const times = await time(tasks);
  report("termcodec get bold", times.ours, "node -e 0", times.node, 1.5);
  await compiling();
}
