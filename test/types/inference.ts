// Checked by types.test.js, against the built declarations.

import { Readable } from "node:stream";
import type { Arbitrary } from "fast-check";
import { decodeStream, type Entry, type EntryView, encode } from "termcodec";
import * as e from "termcodec/engine";
import { arbitrary } from "termcodec/fuzz";
import { expectTypeOf } from "vitest";

const { array, codec, constant, derived, struct, text, u8 } = e;

const header = struct({
  magic: constant("HD"),
  size: derived(u8),
  id: e.u64le,
  mode: e.enumeration(u8, { off: 0, on: 1 }),
  flags: e.flags(u8, { a: 1 }),
  bits: e.bits({ x: 4, y: 4 }),
  slot: e.sentinels(e.i8, [[-1, null]]),
  pad: e.align(2),
  name: text("utf-8", "size"),
  far: e.pointer(e.bytes(1), u8),
  extra: e.when("flags.a", array(e.varint({ big: true }), 2)),
  either: e.when("flags.a", u8, text("ascii", 1)),
  crc: e.checksum({ algorithm: "crc32", endian: "big", over: ["name"] }),
});
expectTypeOf<e.Infer<typeof header>>().toEqualTypeOf<{
  id: bigint;
  mode: "off" | "on";
  flags: { a: boolean };
  bits: { x: number; y: number };
  slot: number | null;
  name: string;
  far: Uint8Array;
  extra?: bigint[] | undefined;
  either: number | string;
}>();

const sized = codec(struct({ size: derived(u8), name: text("ascii", "size") }));
sized.encode({ name: "a" });
// @ts-expect-error: a derived field is not asked for
sized.encode({ name: "a", size: 1 });
// @ts-expect-error: the others are
sized.encode({});

const shapes = e.union("kind", { dot: struct({ m: constant("D") }), circle: struct({ m: constant("C"), r: u8 }) });
const shape = codec(shapes).decode(new Uint8Array(0));
if (shape.kind === "circle") expectTypeOf(shape.r).toEqualTypeOf<number>();
else expectTypeOf(shape).toEqualTypeOf<{ kind: "dot" }>();
expectTypeOf(arbitrary(shapes)).toEqualTypeOf<Arbitrary<typeof shape>>();

const tree = e.recursive("tree", struct({ value: u8, children: array(e.recurse("tree"), { prefix: u8 }) }));
expectTypeOf(codec(tree).decode(new Uint8Array(0)).children[0].children[0].value).toEqualTypeOf<number>();

const nested = e.recursive("list", array(e.recurse("list"), { prefix: u8 }));
expectTypeOf(codec(nested).decode(new Uint8Array(0))[0][0].length).toEqualTypeOf<number>();

const pairs = struct([
  ["10", u8],
  ["pad", e.align(2)],
]);
expectTypeOf<e.Infer<typeof pairs>>().toEqualTypeOf<{ "10": number }>();

expectTypeOf(sized.decodeRecords([])).toEqualTypeOf<AsyncIterableIterator<{ name: string }>>();
expectTypeOf(sized.decodeStream(new ReadableStream<Uint8Array>())).toEqualTypeOf<Promise<{ name: string }>>();
expectTypeOf(decodeStream(Readable.from([]))).toEqualTypeOf<Promise<Entry>>();

// Standard names are declared properties and literal types, which is what an editor offers.
type Declared<T> = keyof { [K in keyof T as string extends K ? never : K]: 0 };
expectTypeOf<"cup" | "setaf">().toExtend<Declared<Entry["strings"]>>();
expectTypeOf<"cols">().not.toExtend<Declared<Entry["strings"]>>();
expectTypeOf<Extract<Parameters<EntryView["string"]>[0], "cursor_address">>().toEqualTypeOf<"cursor_address">();
encode({ names: ["t"], booleans: { am: true, XT: null }, numbers: { cols: 80 }, strings: {} });
// @ts-expect-error: an absent boolean is left out
encode({ names: ["t"], booleans: { am: false }, numbers: {}, strings: {} });

const chosen = struct({
  k: u8,
  body: e.union("is", { one: e.when(["==", "k", 1], struct({ a: u8 })), other: struct({ b: text("ascii", 1) }) }),
});
expectTypeOf<e.Infer<typeof chosen>["body"]>().toEqualTypeOf<
  { is: "one"; a: number } | { is: "other"; b: string }
>();

const wider = struct({
  bits: e.bits({ n: { width: 4, derived: true }, kind: { width: 4, values: { a: 1 }, open: true }, id: 64 }),
  flags: e.flags(e.u64le, { top: 1n << 63n }, { rest: "other" }),
  open: e.enumeration(u8, { a: 1 }, { open: true }),
  size: derived(e.when("flags.top", e.u16le, u8)),
  samples: array(e.f32le, "size", { typed: true }),
  pool: array(e.digits(2), "bits.n", { takes: 2 }),
  next: e.pointer(u8, u8, { null: 0 }),
  half: e.computed(["//", "size", 2]),
  same: e.equal("half", 1),
});
expectTypeOf<e.Infer<typeof wider>>().toEqualTypeOf<{
  bits: { kind: "a" | number; id: bigint };
  flags: { top: boolean; other: bigint };
  open: "a" | number;
  samples: Float32Array;
  pool: (number | null)[];
  next: number | null;
  half: number;
}>();

const dated = struct({ times: array(e.convert(e.u32le, "date"), 2), raw: e.bytes(1) });
const date = {
  decode: (seconds: number) => new Date(seconds * 1000),
  encode: (time: Date) => time.getTime() / 1000,
};
expectTypeOf(codec(dated, { functions: { date } }).decode).returns.toEqualTypeOf<{
  times: Date[];
  raw: Uint8Array;
}>();

expectTypeOf(codec(dated, { functions: { date } }).view(new Uint8Array(9)).times.at(0)).toEqualTypeOf<
  Date | undefined
>();

const widths = { a: 60, b: 4 };
expectTypeOf(codec(e.bits(widths)).decode).returns.toEqualTypeOf<{ a: number | bigint; b: number | bigint }>();

const entryWithData = struct({ n: u8, at: e.convert(u8, "date"), data: e.lazy(e.bytes({ prefix: u8 })) });
const log = struct({
  head: e.lazy(e.pointer(struct({ id: u8 }), u8)),
  items: e.lazy(array(entryWithData, 2)),
  rest: e.lazy(e.bytes({ rest: true })),
});
const logs = codec(log, { functions: { date: { decode: (n: number) => new Date(n), encode: (at: Date) => +at } } });
expectTypeOf(logs.decode).returns.toEqualTypeOf<{
  head: { id: number };
  items: { n: number; at: Date; data: Uint8Array }[];
  rest: Uint8Array;
}>();
const opened = await logs.open(new Blob([]));
expectTypeOf(await opened.head.read()).toEqualTypeOf<{ id: number }>();
expectTypeOf(opened.rest.size).toEqualTypeOf<number | undefined>();
for await (const item of opened.items) {
  expectTypeOf(item).toEqualTypeOf<{ n: number; at: Date; data: e.BytesHandle }>();
  for await (const chunk of item.data) expectTypeOf(chunk.length).toEqualTypeOf<number>();
}
logs.encodeStream(opened);
logs.encodeStream({
  ...opened,
  items: [{ n: 1, at: new Date(), data: Object.assign(Readable.from([]), { size: 0 }) }],
});
// @ts-expect-error: an item lacks its data
logs.encodeStream({ ...opened, items: new Set([{ n: 1, at: new Date() }]) });
await logs.open(await (await import("node:fs/promises")).open("log"));

const boxes = codec(e.recursive("box", struct({ id: u8, inside: e.lazy(array(e.recurse("box"), 1)) })));
for await (const box of (await boxes.open([])).inside)
  expectTypeOf((await box.inside.read())[0].id).toEqualTypeOf<number>();
export const plainly = <S extends e.Schema>(schema: S): e.Codec<e.Infer<S>> => codec(schema);
