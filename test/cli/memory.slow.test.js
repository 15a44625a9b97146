// Small input must not ask for much memory. Each run has a heap of 512 MB.

import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as e from "termcodec/engine";
import { codec, fromJson, toJson } from "termcodec/engine";
import { expect, test } from "vitest";
import { writeCapture } from "../../bench/streaming-files.js";
import { BIN, errorOf, folder } from "../support/helpers.js";
import { systemFiles } from "../support/outside.js";

const { array, bytes, pointer, recurse, recursive, struct, u8, u32le, when } = e;

function capped(args, files, megabytes = 512) {
  const cwd = folder(files);
  const output = openSync(join(cwd, "printed"), "w");
  const { status, stderr } = spawnSync(process.execPath, [`--max-old-space-size=${megabytes}`, BIN, ...args], {
    cwd,
    env: {},
    stdio: ["ignore", output, "pipe"],
    maxBuffer: 1 << 28,
  });
  closeSync(output);
  return { status, stderr: String(stderr), printed: join(cwd, "printed") };
}

function expectRefusal({ status, stderr }, words) {
  expect([status, stderr.slice(-600)]).toEqual([1, expect.stringMatching(words)]);
  expect(stderr).not.toMatch(/^\s+at |unexpected failure/m);
}

const withSchema = (command, schema, input) =>
  capped([...command.split(" "), "--schema", "s.json", "input"], { "s.json": JSON.stringify(schema), input });

const next = when("more", pointer(recurse("node"), u8));
const DOUBLING = recursive("node", struct({ more: u8, left: next, right: next }));
const doubling = Uint8Array.from([...Array.from({ length: 60 }, (_, i) => [1, 3 * i + 3, 3 * i + 3]).flat(), 0]);

test.each(["decode", "inspect", "inspect --html", "check"])(
  "%s refuses a chain of nodes in which each points twice at the next",
  (command) => {
    const result = withSchema(command, DOUBLING, doubling);
    const said = command === "check" ? readFileSync(result.printed, "utf8") : "";
    expectRefusal({ ...result, stderr: said + result.stderr }, /at most \d+/);
  },
);

test.each(["decode", "inspect"])("%s refuses millions of items of no size", (command) => {
  expectRefusal(
    withSchema(command, array(struct({ a: struct({}) }), { prefix: u32le }), Uint8Array.of(0, 0, 0x40, 0)),
    /at most \d+/,
  );
});

test.each([
  ["inspect", "a million numbers", array(u8, { rest: true }), 1 << 20, /fffff +07 +\S*1048575\S* +7\n$/],
  ["inspect", "one field of 50 MB", bytes({ rest: true }), 50e6, /50000000 bytes/],
  ["decode", "one field of 50 MB", bytes({ rest: true }), 50e6],
])("%s prints %s", (command, _what, data, size, end) => {
  const { status, stderr, printed } = withSchema(command, struct({ data }), Buffer.alloc(size, 7));
  expect([status, stderr]).toEqual([0, ""]);
  const text = readFileSync(printed, "latin1");
  if (command === "decode") expect(JSON.parse(text).data.$bytes === "07".repeat(size)).toBe(true);
  else expect(text.slice(-3000)).toMatch(end);
});

const heirs = (count, parent) => Array.from({ length: count }, (_, i) => `t${i}, use=${parent},\n`).join("");

test.for([
  ["60,000 heirs of a large entry", () => heirs(60_000, "xterm-256color")],
  ["100,000 heirs of a long string", () => `p, u0=${"x".repeat(30_000)},\n${heirs(100_000, "p")}`],
  ["one line of 60 MiB", () => `t, u0=${"\\E".repeat(30 << 20)},`],
])("compile refuses %s", ([, source], context) => {
  systemFiles(context);
  expectRefusal(capped(["compile", "a.ti", "-o", "out.db"], { "a.ti": source() }), /\d{5}/);
});

test("encode refuses 60 MB of empty objects", () => {
  const input = `[${"{},".repeat(20e6)}{}]`;
  expectRefusal(capped(["encode", "input"], { input }), /values/);
  expectRefusal(withSchema("encode", array(struct({}), { prefix: u32le }), input), /values/);
});

test("deep nesting is a limit, not an overflow of the stack", () => {
  const text = "[".repeat(10_000) + "]".repeat(10_000);
  expectRefusal(withSchema("encode", array(u8, 1), text), /1000 levels/);
  for (const convert of [toJson, fromJson]) expect(errorOf(() => convert(JSON.parse(text))).code).toBe("limit");
});

test("the limit on values can be set", () => {
  const schema = array(struct({}), { prefix: u8 });
  expect(errorOf(() => codec(schema, { maxObjects: 10 }).decode(Uint8Array.of(200))).code).toBe("limit");
  expect(codec(schema).decode(Uint8Array.of(200))).toHaveLength(200);
});

test.each(["decode", "check", "inspect --html"])(
  "%s says how to raise the heap if a value does not fit in it",
  (command) => {
    const input = Buffer.concat([Buffer.from("dd00080000", "hex"), Buffer.alloc(4 << 19, "81a16101", "hex")]);
    expectRefusal(
      capped([...command.split(" "), "--schema", "msgpack", "input"], { input }, 64),
      /--max-old-space-size=\d+/,
    );
  },
);

test("decode and check stream a capture whose value would not fit in the heap", () => {
  const path = join(folder(), "many.pcap");
  writeCapture(path, 60_000);
  const files = { input: readFileSync(path) };
  expect(capped(["check", "--schema", "pcap", "input"], files, 48)).toMatchObject({ status: 0, stderr: "" });
  const { status, stderr, printed } = capped(["decode", "--schema", "pcap", "input"], files, 48);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/warning: .* values, and encode reads at most/)]);
  const whole = capped(["decode", "--schema", "pcap", "input"], files, 4096).printed;
  expect(readFileSync(printed).equals(readFileSync(whole))).toBe(true);
});
