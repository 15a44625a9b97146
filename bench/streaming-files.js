// Writes the large files of the streaming benchmark, with no help from termcodec.

import { execFileSync } from "node:child_process";
import { closeSync, openSync, writeSync } from "node:fs";
import { createTar } from "nanotar";

const nameOf = (i) => `folder${i % 100}/file${i}.txt`;

/** Writes `head`, what `make` gives for each index, and `tail`. */
function writeAll(path, head, count, make, tail) {
  const fd = openSync(path, "w");
  writeSync(fd, head);
  for (let start = 0; start < count; start += 1000)
    writeSync(fd, Buffer.concat(Array.from({ length: Math.min(1000, count - start) }, (_, i) => make(start + i))));
  writeSync(fd, tail);
  closeSync(fd);
}

/** Python's zipfile, since it writes zip64. */
export function writeZip(path, count) {
  const script = `import sys, zipfile
with zipfile.ZipFile(sys.argv[1], "w") as archive:
    for i in range(int(sys.argv[2])): archive.writestr(f"folder{i % 100}/file{i}.txt", f"line {i}\\n" * 9)`;
  execFileSync("python3", ["-c", script, path, String(count)]);
}

export function writeTar(path, count) {
  const member = (i) => createTar([{ name: nameOf(i), data: `line ${i}\n`.repeat(1 + (i % 40)) }]).slice(0, 1024);
  writeAll(path, Buffer.alloc(0), count, member, Buffer.alloc(1024));
}

/** TCP and UDP in turn, over IPv4 and Ethernet, with up to 200 bytes of data. */
function packet(i) {
  const isTcp = i % 2 === 0;
  const size = (isTcp ? 20 : 8) + (i % 200);
  const bytes = Buffer.alloc(16 + 14 + 20 + size);
  for (const [at, number] of [1.7e9 + (i >> 10), i % 1e6, 34 + size, 34 + size].entries())
    bytes.writeUInt32LE(number, 4 * at);
  bytes.writeUInt16BE(0x0800, 28);
  const ip = [
    0x4500,
    20 + size,
    i & 0xffff,
    0x4000,
    isTcp ? 0x4006 : 0x4011,
    0,
    0x0a00,
    1 + (i % 250),
    0x0a00,
    0x0101,
  ];
  ip[5] = 0xffff - (ip.reduce((sum, word) => sum + word) % 0xffff || 0xffff);
  const transport = [40000 + (i % 50), 9000, ...(isTcp ? [i >> 16, i & 0xffff, 0, 1, 0x5018, 512] : [size])];
  for (const [at, word] of [...ip, ...transport].entries()) bytes.writeUInt16BE(word, 30 + 2 * at);
  return bytes;
}

export function writeCapture(path, count) {
  writeAll(
    path,
    Buffer.from("d4c3b2a1020004000000000000000000ffff000001000000", "hex"),
    count,
    packet,
    Buffer.alloc(0),
  );
}
