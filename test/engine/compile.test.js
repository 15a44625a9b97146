import { build } from "esbuild";
import * as e from "termcodec/engine";
import { expect, test } from "vitest";
import { SHAPES } from "../../bench/shapes.js";
import { checked } from "../../src/engine/checked.ts";
import { generator } from "../../src/engine/generate/index.ts";
import { prepare } from "../../src/engine/interpret/prepare/prepare.ts";
import { chunked, collect, errorOf, fromHex, pushAll, ROOT } from "../support/helpers.js";

const { array, bytes, codec, struct, u8 } = e;

test.each(Object.keys(SHAPES))("generated code reads %s with no help from the interpreter", (name) => {
  const { schema, value } = SHAPES[name];
  const quickener = generator({ maxBytes: 1 << 26, maxItems: 1 << 22, maxDepth: 100, maxObjects: 500_000 });
  prepare(schema, { ...checked(schema), mode: "values", observer: quickener });
  const encoded = codec(schema).encode(value);
  expect(quickener.decoder(() => "gave up", false)(encoded)).toStrictEqual(value);
  expect(Buffer.compare(codec(schema, { compile: true }).encode(value), encoded)).toBe(0);
});

test("falling back to the interpreter takes the same few passes, however deep the schema is", () => {
  let calls = 0;
  const counted = (value) => ++calls && value;
  const functions = { counted: { decode: counted, encode: counted } };
  // The limit has no code of its own, so each level goes from generated code to a step and back.
  const next = e.when("more", e.limit(struct({ inner: e.recurse("list") }), 1000));
  const format = codec(
    e.recursive("list", struct({ seen: e.convert(u8, "counted"), more: e.range(u8, { max: 1 }), next })),
    { compile: true, functions },
  );
  const levels = 60;
  const input = fromHex(`${"0701".repeat(levels - 1)}0702`);
  for (const read of [() => format.decode(input), () => pushAll(format.decoder(), chunked(input, [50]))]) {
    calls = 0;
    expect(errorOf(read).offset).toBe(2 * levels - 1);
    expect(calls).toBeLessThanOrEqual(2 * levels);
  }
  let value = { seen: 7, more: 2 };
  for (let i = 1; i < levels; i++) value = { seen: 7, more: 1, next: { inner: value } };
  calls = 0;
  expect(errorOf(() => format.encode(value)).offset).toBe(2 * levels - 1);
  expect(calls).toBeLessThanOrEqual(2 * levels);
});

test("text in a schema never becomes generated code", () => {
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is text that must not run
  const evil = '"]);globalThis.pwned=1;//\u2028`${globalThis.pwned=1}`*/';
  const inner = struct({
    m: e.constant("*/"),
    [`${evil}1`]: e.enumeration(u8, { [evil]: 1 }),
    f: e.flags(u8, { [evil]: 1 }),
    b: e.bits({ [evil]: 8 }),
    t: e.when(["is", `${evil}1`, evil], bytes({ prefix: u8 })),
  });
  const schema = e.recursive(evil, e.union(evil, { [evil]: inner }));
  const input = fromHex("2a2f 01 01 05 01 07");
  const format = codec(schema, { compile: true });
  expect(format.decode(input)).toStrictEqual(codec(schema).decode(input));
  expect(format.encode(format.decode(input))).toEqual(input);
  expect(globalThis.pwned).toBeUndefined();
});

test.each([false, true])(
  "copy: false gives views of a whole input, but copies from a stream (compile: %s)",
  (compile) => {
    const input = Buffer.from([9, 1, 2]).subarray(1);
    const [lending, copying] = [false, true].map((copy) => codec(struct({ a: bytes(2) }), { compile, copy }));
    const values = [lending.decode(input), copying.decode(input), pushAll(lending.decoder(), [input])];
    input.fill(0);
    expect(values).toStrictEqual([{ a: fromHex("0000") }, { a: fromHex("0102") }, { a: fromHex("0102") }]);
  },
);

test.each([false, true])(
  "decodeBatches gives each chunk's records, and those before a failure (compile: %s)",
  async (compile) => {
    const format = codec(struct({ a: array(e.range(u8, { max: 9 }), { prefix: u8 }) }), { compile });
    const chunks = ["0101 00 02", "03", "04 0105"].map(fromHex);
    expect(await collect(format.decodeBatches(chunks))).toEqual([
      [{ a: [1] }, { a: [] }],
      [{ a: [3, 4] }, { a: [5] }],
    ]);
    const batches = format.decodeBatches([fromHex("0101 01ff")]);
    expect((await batches.next()).value).toEqual([{ a: [1] }]);
    await expect(batches.next()).rejects.toMatchObject({ path: "[1].a[0]", offset: 3 });
  },
);

test("a bundle of decode alone has neither the generator nor the compiler of source", async () => {
  const bundleOf = async (contents) =>
    (await build({ stdin: { contents, resolveDir: ROOT }, bundle: true, write: false, tsconfigRaw: "{}" }))
      .outputFiles[0].text;
  const holds = (text) => ["new Function", "use= loop"].map((mark) => text.includes(mark));
  expect(holds(await bundleOf('import { decode } from "termcodec"; decode();'))).toEqual([false, false]);
  expect(
    holds(
      await bundleOf(
        'import { compile } from "termcodec"; import { codec } from "termcodec/engine"; compile(codec());',
      ),
    ),
  ).toEqual([true, true]);
});
