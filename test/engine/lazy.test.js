// What `open` and `encodeStream` promise beyond the values, which test/property/lazy.test.js holds.

import { open as openFile } from "node:fs/promises";
import { join } from "node:path";
import { Readable } from "node:stream";
import * as e from "termcodec/engine";
import { expect, onTestFinished, test } from "vitest";
import { asyncOutcome, chunked, collect, folder, fromHex, toHex } from "../support/helpers.js";
import { resolved, SOURCES, seekable, watchedChunks } from "../support/lazy.js";

const { array, bytes, codec, lazy, pointer, region, struct, u8, u16be, u32be } = e;
const schema = struct({
  wide: u8,
  items: lazy(array(struct({ n: u16be, data: lazy(bytes({ prefix: u32be })) }), { rest: true })),
});
const log = codec(schema);
const logOf = (...sizes) => ({
  wide: 1,
  items: sizes.map((size, n) => ({ n, data: new Uint8Array(size).fill(n) })),
});
const failure = async (promise) => (await asyncOutcome(promise)).error;
const sent = async (format, value) => (await collect(format.encodeStream(value))).map(toHex).join("");
const each = test.each(Object.entries(SOURCES));

test("a FileHandle, a Node stream and a web stream give the same value", async () => {
  const value = logOf(3, 200_000, 0);
  const file = await openFile(join(folder({ log: log.encode(value) }), "log"));
  onTestFinished(() => file.close());
  const chunks = chunked(log.encode(value), [999]);
  for (const source of [file, Readable.from(chunks), Readable.toWeb(Readable.from(chunks))])
    expect(await resolved(await log.open(source))).toEqual(value);
});

test("with an input that can seek, handles work in any order, twice and at once, and skipped bytes are not read", async () => {
  const source = seekable(log.encode(logOf(1e6, 1e6, 5, 1e6)));
  const items = await (await log.open(source)).items.read();
  expect(items.map(({ data }) => data.size)).toEqual([1e6, 1e6, 5, 1e6]);
  expect(await items[2].data.read()).toEqual(new Uint8Array(5).fill(2));
  expect(source.reads.reduce((sum, [, length]) => sum + length, 0)).toBeLessThan(40_000);
  const firsts = await Promise.all([3, 1, 3].map(async (i) => (await items[i].data.read())[0]));
  expect(firsts).toEqual([3, 1, 3]);
});

test("offsets past 4 GiB work, and at() reads one item", async () => {
  const [start, count] = [5 * 2 ** 30, 2 ** 31];
  const head = codec(e.u64be).encode(BigInt(start));
  const read = async (offset, length) =>
    Uint8Array.from({ length }, (_, i) => head[offset + i] ?? (offset + i) % 251);
  const format = codec(struct({ list: pointer(lazy(array(u16be, count)), e.u64be) }));
  const { list } = await format.open({ size: start + 2 * count, read });
  const itemAt = (i) => 256 * ((start + 2 * i) % 251) + ((start + 2 * i + 1) % 251);
  expect([list.length, await list.at(9), await list.at(-1), await list.at(count)]).toEqual([
    count,
    itemAt(9),
    itemAt(count - 1),
    undefined,
  ]);
});

test("a lazy pointer is not followed, and a lazy region is not entered, until it is read", async () => {
  const format = codec(struct({ p: lazy(pointer(u8, u8)), r: lazy(region(e.range(u8, { max: 1 }), 1)), last: u8 }));
  const { p, r, last } = await format.open(fromHex("ff 09 07"));
  expect([last, (await failure(r.read())).path, (await failure(p.read())).code]).toEqual([7, "r", "bad-offset"]);
});

test("bytes that a pointer in a later lazy part leads to are not taken for trailing ones", async () => {
  const body = struct({ names: lazy(array(u8, { terminator: 0 })), p: lazy(pointer(u8, u8)) });
  const format = codec(struct({ body: lazy(body), last: u8 }));
  const opened = async (hex) => resolved(await format.open(fromHex(hex)));
  expect(await opened("05 00 04 07 09")).toEqual({ body: { names: [5], p: 9 }, last: 7 });
  expect(await failure(opened("05 00 04 07 09 00"))).toMatchObject({ code: "trailing", offset: 5 });
});

test("in chunks, a part that has passed is an error, and one that is half read is skipped", async () => {
  const { items } = await log.open(chunked(log.encode(logOf(9, 9, 9)), [4]));
  const seen = [];
  for await (const item of items) {
    if (item.n === 1) for await (const _ of item.data) break;
    seen.push(item);
  }
  expect(seen.map(({ n }) => n)).toEqual([0, 1, 2]);
  expect(await failure(seen[0].data.read())).toMatchObject({
    path: "items[0].data",
    message: expect.stringContaining("has passed"),
  });
  expect((await failure(collect(items))).message).toContain("read already");
});

test("chunks are taken only as needed, and leaving a loop early releases them", async () => {
  const source = watchedChunks(chunked(log.encode(logOf(...Array(100).fill(94))), [100]));
  for await (const { n } of (await log.open(source)).items) if (n === 2) break;
  expect(source).toMatchObject({ taken: 3, isReleased: true });
});

test("the bytes of one handle can be opened in their turn", async () => {
  const outer = await log.open(log.encode({ wide: 0, items: [{ n: 0, data: log.encode(logOf(2)) }] }));
  const [{ data }] = await outer.items.read();
  expect(await resolved(await log.open(data))).toEqual(logOf(2));
});

each("the limits apply to each piece and not to the file (%s)", async (_name, source) => {
  const format = codec(schema, { maxBytes: 100, maxItems: 5 });
  const value = logOf(...Array(20).fill(90), 5000);
  const input = log.encode(value);
  expect(await resolved(await format.open(source(input)))).toEqual(value);
  expect(await sent(format, await format.open(source(input)))).toBe(toHex(input));
  const readEach = async () => {
    for await (const { data } of (await format.open(source(input))).items) await data.read();
  };
  expect(await failure(readEach())).toMatchObject({ code: "limit", path: "items[20].data" });
});

each("the items before a fault come out, and then decode's error (%s)", async (_name, source) => {
  const input = log.encode(logOf(1, 1, 9)).subarray(0, -12);
  const seen = [];
  const readAll = async () => {
    for await (const { n } of (await log.open(source(input))).items) seen.push(n);
  };
  expect([(await failure(readAll())).message, seen]).toEqual([log.trace(input).error.message, [0, 1]]);
});

each("an item with a wrong checksum is not handed out (%s)", async (_name, source) => {
  const sum = e.checksum({ algorithm: "crc32", endian: "big", over: ["n"] });
  const format = codec(lazy(array(struct({ n: u8, sum, data: lazy(bytes("n")) }), { rest: true })));
  const iterator = (await format.open(source(fromHex("01 00000000 07"))))[Symbol.asyncIterator]();
  expect(await failure(iterator.next())).toMatchObject({ code: "checksum", path: "[0].sum" });
});

each("a typed array gives its items in a loop (%s)", async (_name, source) => {
  const format = codec(lazy(array(u16be, { prefix: u8 }, { typed: true })));
  expect(await collect(await format.open(source(fromHex("02 0001 0002"))))).toEqual([1, 2]);
});

const part = lazy(bytes({ prefix: u8 }));
const functions = { same: { decode() {}, encode: (value) => value } };

test.each([
  ["schema: reconcile", e.reconcile(struct({ part }), "same"), true],
  ["schema.a: convert", struct({ a: e.convert(part, "same") }), true],
  ["schema: a union with fallback", e.union("k", { a: struct({ part }) }, { fallback: true }), true],
  [
    "schema.part: a checksum",
    struct({ part, sum: e.checksum({ algorithm: "crc32", endian: "big", over: ["part"] }) }),
    true,
  ],
  ["schema: a pointer", struct({ p: lazy(pointer(u8, u8)) }), false],
  ["schema.after: this field follows", struct({ part, after: u8 }), false],
  ["schema: this array", array(part, 2), false],
  ["schema: this region", region(part, { rest: true }), false],
])("%s is refused before any byte is read", async (start, refused, alsoIfSeekable) => {
  const [format, chunks] = [codec(refused, { functions }), watchedChunks([fromHex("0100")])];
  const error = await failure(format.open(chunks));
  expect([error.code, error.message.slice(0, start.length), chunks.taken]).toEqual(["unsupported", start, 0]);
  expect((await failure(format.open(fromHex("0100"))))?.code === "unsupported").toBe(alsoIfSeekable);
});

test("an input that gives too little, and something that is no input, are errors", async () => {
  expect((await failure(log.open({ size: 9, read: async () => new Uint8Array(0) }))).code).toBe("truncated");
  expect((await failure(log.open("log.bin"))).code).toBe("bad-argument");
});

test("encodeStream takes items only as chunks are asked for, and releases them when it is left", async () => {
  const items = watchedChunks(Array(1000).fill({ n: 1, data: new Uint8Array(94) }));
  for await (const _ of log.encodeStream({ wide: 1, items }, { chunkSize: 250 })) break;
  expect(items).toMatchObject({ taken: 3, isReleased: true });
});

test("encodeStream leaves out an optional part whose handle reads as undefined, as encode does", async () => {
  const format = codec(struct({ a: u8, last: e.optional(lazy(region(e.optional(u8), { prefix: u8 }))) }));
  const copied = async (hex) => sent(format, await format.open(fromHex(hex)));
  expect([await copied("07 00"), await copied("07 01 09")]).toEqual(["07", "070109"]);
});

test("encodeStream works out the sizes, pads and checksums around a stream", async () => {
  const sum = e.checksum({ algorithm: "crc32", endian: "big", over: ["size"] });
  const data = region(lazy(bytes({ rest: true })), { prefix: e.varint() });
  const format = codec(
    struct({
      size: e.derived(u16be),
      sum,
      body: region(data, "size"),
      list: lazy(array(u8, { terminator: 0 })),
      pad: e.align(8),
    }),
  );
  const value = { body: new Uint8Array(300).fill(7), list: [1, 2, 3] };
  const streams = {
    body: Object.assign(watchedChunks(chunked(value.body, [99])), { size: 300 }),
    list: watchedChunks(value.list),
  };
  expect(await sent(format, streams)).toBe(toHex(format.encode(value)));
});

const giving = (parts, measure) => Object.assign(watchedChunks(parts), measure);

test.each([
  [part, giving([fromHex("07")], { size: 2 }), "expected 2 bytes from the iterable, found 1"],
  [part, giving([fromHex("070809")], { size: 2 }), "expected 2 bytes from the iterable, found more"],
  [part, giving([fromHex("07")]), "expected an iterable with a size"],
  [part, giving(["text"], { size: 4 }), "expected a chunk of bytes"],
  [lazy(array(u8, { prefix: u8 })), giving([7], { length: 2 }), "expected 2 items from the iterable, found 1"],
  [lazy(array(u8, { prefix: u8 })), giving([7, 8], { length: 1 }), "expected 1 item from the iterable, found more"],
  [lazy(array(u8, { prefix: u8 })), giving([7]), "expected an iterable with a length"],
  [e.limit(part, 9), giving([fromHex("07")], { size: 2 }), "expected 2 bytes from the iterable, found 1"],
  [
    lazy(array(u8, { terminator: [7, 8] })),
    giving([7, 8]),
    "a[0] at byte 0: expected an item that does not begin with the terminator",
  ],
  [lazy(array(u8, { until: "item" })), giving([1, 1]), "a[1] at byte 1: expected no item after"],
  [lazy(array(u8, { until: "item" })), giving([0]), "to hold for the last item"],
  [lazy(array(u8, { rest: true })), giving([1, 300]), "a[1] at byte 1: expected an integer"],
  [
    lazy(array(e.union("k", { esc: struct({ m: e.constant("AB") }), ch: struct({ c: u8 }) }), { rest: true })),
    giving([65, 66].map((c) => ({ k: "ch", c }))),
    'a[0] at byte 0: expected a value whose bytes decode as the case "ch"',
  ],
])("encodeStream refuses an iterable that does not suit (%#)", async (node, a, message) => {
  const error = await failure(sent(codec(struct({ a: node })), { a }));
  expect([error.path[0], error.message]).toEqual(["a", expect.stringContaining(message)]);
});

test("a list is skipped whose regions end with the target of a pointer in a lazy part", async () => {
  const item = e.region(e.lazy(e.struct({ a: e.pointer(e.u8, e.u8) })), { prefix: e.u8 });
  const format = e.codec(e.struct({ items: e.lazy(e.array(item, { prefix: e.u8 })), last: e.u8 }));
  expect((await format.open(Uint8Array.of(1, 2, 1, 7, 9))).last).toBe(9);
});

test("a custom part that a length names is copied through its handle", async () => {
  const one = {
    decode: (data) => (data.length > 0 ? { value: data[0], size: 1 } : "more"),
    encode: (n) => Uint8Array.of(n),
  };
  const format = e.codec(e.struct({ n: e.lazy(e.custom("one")), data: e.bytes("n") }), { functions: { one } });
  expect(toHex(Buffer.concat(await collect(format.encodeStream(await format.open(fromHex("0107"))))))).toBe("0107");
});
