// Usage: node streaming-jobs.js JOB FILE. Each job is what a user's program would be, and loads only what it needs.

import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";

async function opened(name, source) {
  const [{ codec }, { streamed, options }] = await Promise.all([
    import("termcodec/engine"),
    import(`termcodec/formats/${name}`),
  ]);
  return codec(streamed, { ...options, compile: true }).open(source);
}

const JOBS = {
  async listZip(path) {
    let count = 0;
    for await (const { name } of (await opened("zip", await open(path))).archive.directory.members)
      if (name) count++;
    return { count };
  },
  async yauzl(path) {
    const { default: yauzl } = await import("yauzl");
    return new Promise((resolve, reject) =>
      yauzl.open(path, (error, zip) => {
        if (error) return reject(error);
        let count = 0;
        zip.on("entry", ({ fileName }) => fileName && count++).on("end", () => resolve({ count }));
      }),
    );
  },
  async readTar(path) {
    let [count, size] = [0, 0];
    for await (const { content } of (await opened("tar", createReadStream(path))).members) {
      for await (const chunk of content.data) size += chunk.length;
      count++;
    }
    return { count, size };
  },
  async tarStream(path) {
    const { default: tar } = await import("tar-stream");
    let [count, size] = [0, 0];
    for await (const entry of createReadStream(path).pipe(tar.extract())) {
      for await (const chunk of entry) size += chunk.length;
      count++;
    }
    return { count, size };
  },
  async readCapture(path) {
    let count = 0;
    for await (const { frame } of (await opened("pcap", createReadStream(path))).capture.packets)
      if (frame.ethernet.ipv4.ttl) count++;
    return { count };
  },
  async listTar(path) {
    const file = await open(path);
    let [count, bytesRead] = [0, 0];
    async function read(offset, length) {
      const result = await file.read(Buffer.alloc(length), 0, length, offset);
      bytesRead += result.bytesRead;
      return result.buffer.subarray(0, result.bytesRead);
    }
    for await (const { name } of (await opened("tar", { size: (await file.stat()).size, read })).members)
      if (name) count++;
    return { count, bytesRead };
  },
};

const result = await JOBS[process.argv[2]](process.argv[3]);
console.log(JSON.stringify({ ...result, memory: 1024 * process.resourceUsage().maxRSS }));
