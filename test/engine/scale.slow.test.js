// Large inputs within the default limits, on a small heap. Work that grows with the square of the input would time out.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT, run } from "../support/helpers.js";

const ENGINE = JSON.stringify(pathToFileURL(join(ROOT, "dist/src/engine/index.js")));

test.each([
  [
    "40 MB of UTF-16",
    `codec(text("utf-16le", { rest: true })).decode(new Uint8Array(4e7).fill(4)).length`,
    "20000000",
  ],
  ["four million byte arrays", `codec(array(bytes(1), { rest: true })).decode(new Uint8Array(4e6))`, "limit"],
  ["400,000 pointers", `codec(array(pointer(u8, u32le), 4e5)).encode(Array(4e5).fill(7)).length`, "2000000"],
  [
    "many rows that name a field among many kept ones",
    `codec(exact(struct({ h: struct({ w: derived(u8), list: array(varint(), 1e5) }), rows: array(bytes("h.w"), 1e5) })))
      .decode(Uint8Array.from([1, ...Array(1e5).fill([0x80, 0]).flat(), ...Array(1e5).fill(7)])).rows.length`,
    "100000",
  ],
  [
    "many regions that are sized by a directory",
    `codec(struct({ dir: array(struct({ size: derived(u8) }), 1e5), data: array(region(pointer(u8, u8), ["at", "dir.size", ["index"]]), 1e5) }))
      .encode({ dir: Array(1e5).fill({}), data: Array(1e5).fill(7) }).length`,
    "300000",
  ],
])("%s end with a value or a CodecError", (_name, work, result) => {
  const script = `import { array, bytes, codec, CodecError, derived, exact, pointer, region, struct, text, u8, u32le, varint } from ${ENGINE};
    try { console.log(String(${work})); } catch (error) { console.log(error instanceof CodecError ? error.code : error); }`;
  const flags = ["--max-old-space-size=512", "--input-type=module", "-e", script];
  expect(run(process.execPath, flags)).toEqual({ status: 0, stdout: `${result}\n`, stderr: "" });
});
