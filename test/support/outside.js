// Tools and data that we did not write. Where one is missing, a test skips, or fails in CI.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { folder, fromHex, latin1, ROOT, run, toHex } from "./helpers.js";

export function need(context, present, what) {
  if (present) return present;
  if (process.env.CI) throw new Error(`CI needs ${what}`);
  return context.skip(`it needs ${what}`);
}

export function tool(context, name) {
  const found = process.env.PATH.split(delimiter)
    .map((each) => join(each, name))
    .find((path) => existsSync(path));
  return need(context, found, `the program ${name}`);
}

export function filesUnder(root) {
  if (!existsSync(root)) return [];
  const files = readdirSync(root, { recursive: true, withFileTypes: true }).filter((file) => file.isFile());
  return files.map((file) => join(file.parentPath ?? file.path, file.name)).sort();
}

/** Whatever compiled entries the machine has. The tests name only those of Debian's ncurses-base. */
export function systemFiles(context) {
  need(context, existsSync("/lib/terminfo/x/xterm"), "Debian's ncurses-base");
  const paths = ["/lib/terminfo", "/usr/share/terminfo"].flatMap(filesUnder);
  return paths.map((path) => ({ path, bytes: new Uint8Array(readFileSync(path)) }));
}

export const hasFullDatabase = () => existsSync("/usr/share/terminfo/t/tvi912b-vb-p");

/** For a test that needs the entries which only ncurses-term has. */
export function allSystemFiles(context) {
  need(context, hasFullDatabase(), "Debian's ncurses-term");
  return systemFiles(context);
}

/** The samples are not part of the project, so even CI may be without them. */
export function sample(context, ...path) {
  if (!process.env.TERMCODEC_SAMPLES) context.skip("TERMCODEC_SAMPLES names no folder of samples");
  return join(process.env.TERMCODEC_SAMPLES, ...path);
}

export function cProgram(context, name, flags, library) {
  const program = join(folder(), name);
  const built = run(tool(context, "cc"), ["-o", program, join(ROOT, "test/support", `${name}.c`), ...flags]);
  need(context, built.status === 0, library);
  return program;
}

const text = (hex) => latin1(fromHex(hex));

/** What a C library makes of each file: an entry, or undefined if it refuses. */
function readWith(program, files) {
  const { stdout, status } = run(program, [], { input: files.map((bytes) => `${toHex(bytes)}\n`).join("") });
  if (status !== 0) throw new Error(`${program} failed`);
  return stdout
    .split("end\n")
    .slice(0, -1)
    .map((record) => {
      if (record === "") return undefined;
      const [names, ...lines] = record.trimEnd().split("\n");
      const pairs = { booleans: [], numbers: [], strings: [] };
      for (const [kind, name, value = ""] of lines.map((line) => line.split(" "))) {
        const present = kind === "booleans" ? true : kind === "numbers" ? Number(value) : text(value);
        pairs[kind].push([text(name), value === "@" ? null : present]);
      }
      const records = Object.entries(pairs).map(([kind, list]) => [kind, Object.fromEntries(list)]);
      return { names: text(names).split("|"), ...Object.fromEntries(records) };
    });
}

export const ncursesReads = (context, files) =>
  readWith(cProgram(context, "read-entries", ["-ltinfo"], "libncurses-dev"), files);

export const unibiliumReads = (context, files) =>
  readWith(cProgram(context, "read-entries", ["-DUNIBILIUM", "-lunibilium"], "libunibilium-dev"), files);

/** Compiles a file with `tic -x`, and returns the folder. */
export function tic(context, source) {
  need(context, run(tool(context, "tic"), ["-V"]).stdout.startsWith("ncurses 6.4"), "tic of ncurses 6.4");
  const output = folder();
  const { status, stderr } = run("tic", ["-x", "-o", output, source]);
  if (status !== 0) throw new Error(`tic failed: ${stderr}`);
  return output;
}
