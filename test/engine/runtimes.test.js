import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import * as r from "restructure";
import { decodeStream } from "termcodec";
import { array, bytes, checksum, codec, convert, struct, text, toJson, u8, u16be } from "termcodec/engine";
import { toRestructure } from "termcodec/restructure";
import { expect, test } from "vitest";
import { asyncOutcome, ROOT, run } from "../support/helpers.js";

test("bad input on one branch of a tee is refused without waiting for the other", async () => {
  const source = new ReadableStream({ start: (control) => control.enqueue(new Uint8Array(100)) });
  expect((await asyncOutcome(decodeStream(source.tee()[0]))).error.code).toBe("bad-magic");
});

test.each([false, true])("arrays and objects from another realm are accepted (compile: %s)", (compile) => {
  const value = runInNewContext("({ data: Uint8Array.of(1, 2), list: [3], samples: Uint16Array.of(4) })");
  const format = codec(struct({ data: bytes(2), list: array(u8, 1), samples: array(u16be, 1, { typed: true }) }), {
    compile,
  });
  expect([...format.encode(value)]).toEqual([1, 2, 3, 0, 4]);
  expect(toJson(value).data).toEqual({ $bytes: "0102" });
  expect(format.decode(runInNewContext("Uint8Array.of(1, 2, 3, 0, 4).buffer")).list).toEqual([3]);
});

test("a file system error from another realm does not end the lookup", () => {
  const script = `
    globalThis.Error = require("node:vm").runInNewContext("Error");
    import("termcodec/node").then(({ load }) =>
      console.log(load("t", { env: { TERMINFO: "/dev/null/x", TERMINFO_DIRS: "/" + "x".repeat(5000) }, fallback: [{ names: ["mine"], booleans: {}, numbers: {}, strings: {} }] }).names[0]));`;
  expect(run(process.execPath, ["-e", script], { cwd: ROOT })).toEqual({ status: 0, stdout: "mine\n", stderr: "" });
});

test.each([false, true])("a user's error passes through as it is (compile: %s)", async (compile) => {
  const mine = new RangeError("Maximum call stack size exceeded");
  const fail = () => {
    throw mine;
  };
  const options = { compile, functions: { f: { decode: fail, encode: fail }, sum: fail } };
  const converted = codec(array(convert(u8, "f"), 1), options);
  const summed = codec(struct({ a: u8, sum: checksum({ algorithm: "sum", type: u8, over: ["a"] }) }), options);
  const plain = codec(u8, options);
  const works = [
    () => converted.decode(Uint8Array.of(1)),
    () => converted.encode([1]),
    () => converted.trace(Uint8Array.of(1)),
    () => summed.decode(Uint8Array.of(1, 1)),
    () => summed.encode({ a: 1 }),
    () => plain.recordDecoder(fail).push(Uint8Array.of(1)),
    () => plain.decodeStream({ [Symbol.iterator]: () => ({ next: fail }) }),
  ];
  for (const work of works) await expect((async () => work())()).rejects.toBe(mine);
});

test("from CommonJS, a parser nests in CommonJS's binary-parser", () => {
  const script = `
    const { Parser } = require("binary-parser");
    const { toBinaryParser } = require("termcodec/binary-parser");
    const { struct, u8 } = require("termcodec/engine");
    console.log(JSON.stringify(new Parser().nest("a", { type: toBinaryParser(struct({ b: u8 })) }).parse(Buffer.of(7))));`;
  const canRequire = process.features.require_module;
  const flags = canRequire ? [] : ["--experimental-require-module"];
  expect(run(process.execPath, [...flags, "-e", script], { cwd: ROOT }).stdout).toBe('{"a":{"b":7}}\n');
});

test("the caller can say which Parser to build from", async () => {
  const { Parser } = createRequire(import.meta.url)("binary-parser");
  const { toBinaryParser } = await import("termcodec/binary-parser");
  expect(toBinaryParser(struct({ b: u8 }), { Parser })).toBeInstanceOf(Parser);
});

test("a restructure field of fixed size works in LazyArray and Reserved", () => {
  const point = toRestructure(struct({ x: u8, name: text("ascii", 2) }));
  const outer = new r.Struct({ skipped: new r.Reserved(point), list: new r.LazyArray(point, 2) });
  expect(outer.fromBuffer(Buffer.from("000\x01ab\x02cd")).list.get(1)).toEqual({ x: 2, name: "cd" });
});
