import { Readable } from "node:stream";
import { array, bytes, codec, pointer, region, struct, text, u8, u16be, u32be } from "termcodec/engine";
import { expect, test } from "vitest";
import { valueDecoder } from "../../src/engine/interpret/decoder.ts";
import { prepare } from "../../src/engine/interpret/prepare/prepare.ts";
import { limitsOf } from "../../src/engine/options.ts";
import { ALL_STEPS as steps } from "../../src/engine/tables/all.ts";
import { asyncOutcome, chunked, collect, errorOf, fromHex, pushAll, ROOT, run, toHex } from "../support/helpers.js";

const record = codec(struct({ id: u8, name: text("ascii", { prefix: u8 }) }));
const RECORDS = [
  { id: 1, name: "ab" },
  { id: 2, name: "" },
  { id: 3, name: "c" },
];
const STREAM = fromHex("01026162 0200 030163");
const tick = () => new Promise((resolve) => setTimeout(resolve, 20));

test.each([
  ["a Node stream", (chunks) => Readable.from(chunks)],
  ["a web stream", (chunks) => ReadableStream.from(chunks)],
  ["a web stream that is not iterable", (chunks) => ({ getReader: () => ReadableStream.from(chunks).getReader() })],
  ["ArrayBuffers", (chunks) => chunks.map((chunk) => chunk.slice().buffer)],
])("input can be %s", async (_name, source) => {
  expect(await record.decodeStream(source(chunked(STREAM.subarray(0, 4))))).toEqual(RECORDS[0]);
  expect(await collect(record.decodeRecords(source(chunked(STREAM, [4]))))).toEqual(RECORDS);
});

test("a stream of strings is refused", async () => {
  expect((await asyncOutcome(record.decodeStream(["ab"]))).error.code).toBe("bad-argument");
});

test("a decoder goes on from where it stopped, and keeps only what it needs", () => {
  const program = prepare(array(text("ascii", { terminator: 0 }), { prefix: u16be }), {
    references: [],
    steps,
    mode: "values",
  });
  const starts = [];
  let largest = 0;
  const read = (reader) => {
    starts.push(reader.offset);
    largest = Math.max(largest, reader.bytes.length);
    return program.root.read(reader);
  };
  const decoder = valueDecoder({ ...program, root: { ...program.root, read } }, { maxBytes: 1e6, maxItems: 1e6 });
  for (const chunk of chunked(fromHex(`1000${"616200".repeat(4096)}`))) decoder.push(chunk);
  expect(decoder.end()).toEqual(Array(4096).fill("ab"));
  expect(starts.slice(2).every((start, i) => start >= i - 2)).toBe(true);
  expect(largest).toBeLessThanOrEqual(256);
});

test("the caller may reuse a chunk's buffer after pushing it", () => {
  const decoder = codec(bytes(2)).decoder();
  const chunk = Uint8Array.of(1);
  decoder.push(chunk);
  decoder.push(chunk.fill(2));
  expect(decoder.end()).toEqual(Uint8Array.of(1, 2));
  expect(errorOf(() => decoder.push(chunk)).code).toBe("bad-argument");
});

test("an endless stream is refused at the limit, and cancelled", async () => {
  let [sent, cancelled] = [0, false];
  const pull = (controller) => controller.enqueue(Uint8Array.of(++sent));
  const cancel = () => {
    cancelled = true;
  };
  const { error } = await asyncOutcome(
    codec(bytes({ rest: true }), { maxBytes: 50 }).decodeStream(new ReadableStream({ pull, cancel })),
  );
  expect([error.code, cancelled]).toEqual(["limit", true]);
  expect(sent).toBeLessThan(54);
});

test("a stream that ends in mid-record gives its whole records, and then an error", async () => {
  const seen = [];
  const consume = async () => {
    for await (const each of record.decodeRecords([STREAM.subarray(0, -1)])) seen.push(each);
  };
  expect((await asyncOutcome(consume())).error).toMatchObject({ code: "truncated", path: "[2].name", offset: 8 });
  expect(seen).toEqual(RECORDS.slice(0, 2));
});

test("limits apply to each record, not to the stream", async () => {
  const small = codec(array(u8, { prefix: u8 }), { maxBytes: 2, maxItems: 1 });
  expect(await collect(small.decodeRecords([fromHex("0107".repeat(50))]))).toHaveLength(50);
});

test("calls to next() that overlap get the records in order", async () => {
  const records = record.decodeRecords(chunked(STREAM, [6]));
  const results = await Promise.all([1, 2, 3, 4].map(() => records.next()));
  expect(results.map((result) => result.value)).toEqual([...RECORDS, undefined]);
});

test("records pass through web transforms both ways", async () => {
  const stream = ReadableStream.from(RECORDS)
    .pipeThrough(record.encodeTransform())
    .pipeThrough(record.decodeTransform());
  expect(await collect(stream)).toEqual(RECORDS);
  const cut = ReadableStream.from([STREAM.subarray(0, 1)]).pipeThrough(record.decodeTransform());
  expect((await asyncOutcome(collect(cut))).error.code).toBe("truncated");
});

test("a record that cannot be encoded writes no bytes, and the earlier records are still written", async () => {
  const chunks = [];
  const consume = async () => {
    for await (const chunk of record.encodeRecords([RECORDS[0], { id: 2, name: "é" }])) chunks.push(toHex(chunk));
  };
  expect((await asyncOutcome(consume())).error.path).toBe("[1].name");
  expect(chunks).toEqual(["01026162"]);
});

test.each([
  ["decodeRecords", STREAM, (source) => record.decodeRecords(source)],
  ["encodeRecords", RECORDS[0], (source) => record.encodeRecords(source, { chunkSize: 8 })],
  [
    "decodeTransform",
    STREAM,
    (source) => ReadableStream.from(source).pipeThrough(record.decodeTransform()).values(),
  ],
  [
    "encodeTransform",
    RECORDS[0],
    (source) => ReadableStream.from(source).pipeThrough(record.encodeTransform()).values(),
  ],
])("%s reads its source only as far as its output is consumed", async (_name, item, open) => {
  let [taken, closed] = [0, false];
  function* source() {
    try {
      while (++taken < 1000) yield item;
    } finally {
      closed = true;
    }
  }
  const output = open(source());
  await output.next();
  await tick();
  expect(taken).toBeLessThan(6);
  await output.return();
  await expect.poll(() => closed).toBe(true);
});

test("encodeChunks encodes only as far as is asked for", () => {
  let touched = 0;
  const items = Array.from({ length: 1000 }, () => Object.defineProperty({}, "x", { get: () => ++touched }));
  const chunks = codec(struct({ items: array(struct({ x: u32be }), { prefix: u32be }) })).encodeChunks(
    { items },
    { chunkSize: 12 },
  );
  expect(toHex(chunks.next().value)).toBe("000003e80000000100000002");
  expect(touched).toBe(2);
});

test("where code generation is banned, compile: true still works", () => {
  const script = `import * as e from "termcodec/engine";
    console.log(e.codec(e.array(e.struct({ x: e.u8 }), 1), { compile: true }).decode(Uint8Array.of(7))[0].x);`;
  const args = ["--disallow-code-generation-from-strings", "--input-type=module", "-e", script];
  expect(run(process.execPath, args, { cwd: ROOT }).stdout).toBe("7\n");
});

test("a stream does not hold the bytes that a padded region skips", () => {
  const schema = struct({ r: region(u8, 10_000_000, { padded: true }), last: u8 });
  const program = prepare(schema, { mode: "values", steps, references: [] });
  let held = 0;
  const read = (reader) => {
    held = Math.max(held, reader.bytes.length);
    return program.root.read(reader);
  };
  const decoder = valueDecoder({ ...program, root: { read } }, limitsOf({}));
  expect(pushAll(decoder, [...Array(10_000).fill(new Uint8Array(1000).fill(7)), Uint8Array.of(9)])).toEqual({
    r: 7,
    last: 9,
  });
  expect(held).toBeLessThan(10_000);
});

test.each([false, true])(
  "decodePrefix gives a value and its size, and ignores what follows (compile: %s)",
  (compile) => {
    const format = codec(struct({ name: pointer(text("ascii", { terminator: 0 }), u8) }), {
      compile,
      maxBytes: 4,
    });
    expect(format.decodePrefix(Uint8Array.of(1, 97, 0, 9, 9, 9, 9))).toEqual({ value: { name: "a" }, size: 3 });
    expect(() => format.decodePrefix(Uint8Array.of(1, 97))).toThrow(/^name at byte 1: expected the terminator/);
  },
);
