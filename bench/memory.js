// The memory that a decoded value takes for each byte of input. Each format has a process of its own.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { encode as pack } from "@msgpack/msgpack";
import { codec } from "termcodec/engine";
import { scratch, skip } from "./measure.js";
import { writeCapture, writeTar, writeZip } from "./streaming-files.js";

const SELF = fileURLToPath(import.meta.url);

async function measure(name, path) {
  const [{ default: schema, options }, file] = [await import(`termcodec/formats/${name}`), readFileSync(path)];
  const format = codec(schema, options);
  const used = () => {
    for (let i = 0; i < 3; i++) globalThis.gc();
    return process.memoryUsage();
  };
  format.decode(file);
  const before = used();
  const values = Array.from({ length: Math.ceil(2e6 / file.length) }, () => format.decode(file));
  const after = used();
  return ["heapUsed", "arrayBuffers"].map((kind) => (after[kind] - before[kind]) / values.length / file.length);
}

function made(name, write) {
  const path = join(scratch, name);
  write(path);
  return path;
}

function output(name, program, args) {
  return () =>
    made(name, (path) => writeFileSync(path, execFileSync(program, args, { stdio: ["ignore", "pipe", "ignore"] })));
}

const JAR = "/usr/share/java/commons-lang3.jar";
const maps = Array.from({ length: 50_000 }, (_, id) => ({ id, name: `n${id % 1000}`, ok: true }));

/** A format, what the input is, and its path or a function that makes it. */
const INPUTS = [
  ["elf", "/bin/ls", "/bin/ls"],
  ["java-class", "StringUtils.class", output("class", "unzip", ["-p", JAR, "*/StringUtils.class"])],
  ["mo", "the German names of countries", "/usr/share/locale/de/LC_MESSAGES/iso_3166-1.mo"],
  ["msgpack", "maps of three short fields", () => made("maps", (path) => writeFileSync(path, pack(maps)))],
  ["pcap", "TCP and UDP with up to 200 bytes", () => made("pcap", (path) => writeCapture(path, 20_000))],
  ["png", "an icon", "/usr/share/icons/Adwaita/48x48/places/folder.png"],
  ["riff", "a second of sound", output("wav", "sox", ["-n", "-t", "wav", "-", "synth", "1"])],
  ["tar", "members of about 200 bytes", () => made("tar", (path) => writeTar(path, 5000))],
  ["truetype", "DejaVu Sans Mono", "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf"],
  ["tzif", "Europe/Berlin", "/usr/share/zoneinfo/Europe/Berlin"],
  ["wasm", "WASI's crt1.o", "/usr/lib/wasm32-wasi/crt1.o"],
  ["zip", "stored members of about 90 bytes", () => made("zip", (path) => writeZip(path, 10_000))],
];

export function run() {
  console.log("Bytes of memory for each byte of input: in the heap, and in byte arrays outside it");
  for (const [name, about, source] of INPUTS) {
    let path = "";
    try {
      path = typeof source === "string" ? source : source();
    } catch (error) {
      if (error.code !== "ENOENT" && !error.status) throw error;
    }
    if (!existsSync(path)) skip(name, `it needs ${about}`);
    else {
      const ratios = JSON.parse(execFileSync(process.execPath, ["--expose-gc", SELF, name, path]));
      console.log(name.padEnd(12), about.padEnd(34), ...ratios.map((each) => each.toFixed(1).padStart(6)));
    }
  }
}

if (process.argv[1] === SELF) console.log(JSON.stringify(await measure(...process.argv.slice(2))));
