// The command on other formats than terminfo.

import { join } from "node:path";
import * as e from "termcodec/engine";
import { expect, test } from "vitest";
import { folder, fromHex, ROOT, termcodec } from "../support/helpers.js";

const { constant, enumeration, struct, u8, u32be, union, varint, when } = e;

function command(words, schema, files) {
  const cwd = folder({ s: JSON.stringify(schema), ...files });
  const { status, stdout, stderr } = termcodec([...words, "--schema", "s", ...Object.keys(files)], { cwd });
  return { status, said: stdout + stderr };
}

test("--schema takes the schema and the codec's options from a module", () => {
  const cwd = folder({
    "s.mjs": `import { convert, struct, u8 } from ${JSON.stringify(join(ROOT, "dist/src/engine/index.js"))};
      export default struct({ a: convert(u8, "twice") });
      export const options = { functions: { twice: { decode: (n) => 2 * n, encode: (n) => n / 2 } } };`,
    "broken.mjs": 'throw new Error("mine")',
    file: "\x04",
  });
  expect(JSON.parse(termcodec(["decode", "--schema", "s.mjs", "file"], { cwd }).stdout)).toEqual({ a: 8 });
  expect(termcodec(["decode", "--schema", "broken.mjs", "file"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^termcodec: broken.mjs.*mine\n$/),
  });
});

test("the dump names a union's case, and shows a magic in hex", () => {
  const schema = struct({ body: union("kind", { capture: struct({ magic: constant(u32be, 0xa1b2c3d4) }) }) });
  expect(command(["inspect"], schema, { f: fromHex("a1b2c3d4") }).said).toMatch(/capture.*0xa1b2c3d4/s);
});

test("check gives the first byte that differs, with its field", () => {
  const { status, said } = command(["check"], struct({ a: u8, size: varint() }), {
    good: "\x01\x01",
    padded: fromHex("01 81 00"),
  });
  expect([status, said]).toEqual([1, expect.stringMatching(/padded.*(size.*byte 1|byte 1.*size)/)]);
  expect(said).not.toContain("good");
});

test("check warns of a test that can never hold", () => {
  const schema = struct({ kind: enumeration(u8, { on: 1 }), more: when(["is", "kind", "onn"], u8) });
  expect(command(["check"], schema, { f: "\x01" })).toEqual({
    status: 0,
    said: expect.stringMatching(/warning.*"onn"/),
  });
});

test("encode warns of a key that the schema lacks", () => {
  expect(command(["encode"], struct({ a: u8 }), { f: '{"a": 65, "b": 1}' })).toEqual({
    status: 0,
    said: expect.stringMatching(/^A.*warning.*\bb\b/),
  });
});
