// Encodes 1 GiB of records and decodes them again as they come. It runs alone, so that the peak is its own.

import { strictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { bytes, codec, struct, text, u8, u16le, u32le } from "termcodec/engine";

const SIZE = 2 ** 30;
const file = fileURLToPath(import.meta.url);

async function stream() {
  const records = codec(struct({ id: u32le, name: text("utf-8", { prefix: u8 }), data: bytes({ prefix: u16le }) }));
  const data = new Uint8Array(200);
  let [sent, received, size] = [0, 0, 0];
  function* source() {
    while (size < SIZE) yield { id: sent, name: "sensor", data: data.subarray(sent++ % 200) };
  }
  async function* counted(chunks) {
    for await (const chunk of chunks) {
      size += chunk.length;
      yield chunk;
    }
  }
  const start = performance.now();
  for await (const { id } of records.decodeRecords(counted(records.encodeRecords(source()))))
    strictEqual(id, received++);
  strictEqual(received, sent);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  const peak = Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);
  console.log(
    `1 GiB, ${sent} records, encoded and decoded in ${seconds} s: ${peak} MB resident at most, ${peak < 150 ? "meets" : "MISSES"} 150`,
  );
}

export function run() {
  // Through a shell, since a process that Node forks inherits the peak of its parent.
  execFileSync("sh", ["-c", '"$0" "$1"; true', process.execPath, file], { stdio: "inherit" });
}

if (process.argv[1] === file) await stream();
