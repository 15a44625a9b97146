// The options for edits that change a size.

import * as e from "termcodec/engine";
import { expect, test } from "vitest";
import { errorOf, expectBothWays, fromHex, toHex } from "../support/helpers.js";

const { array, bytes, codec, constant, derived, exact, pointer, range, region, struct, text, u8, u16be, union } = e;
const counted = bytes({ prefix: u8 });

function edit(schema, hex, change, options) {
  const format = codec(schema, options);
  const value = format.decode(fromHex(hex));
  expect(toHex(format.encode(value))).toBe(toHex(fromHex(hex)));
  change(value);
  return toHex(format.encode(value));
}

test.each([
  ["grows", "aabb", "09 07 0000 ee 0000 01bb 02aabb"],
  ["shrinks", "", "02 07 00 00 ee 0000 01bb"],
])("with pinned, a target that %s moves nothing else", (_name, data, hex) => {
  const schema = exact(struct({ a: pointer(counted, u8), b: pointer(counted, u8) }), { pinned: true });
  const change = (value) => Object.assign(value, { a: fromHex(data) });
  expect(edit(schema, "02 07 01aa ee 0000 01bb", change)).toBe(toHex(fromHex(hex)));
});

test("with pinned, a new target goes to the end, and fields that grow into kept bytes are refused", () => {
  const list = array(pointer(u8, u8), { prefix: u8 });
  const pinned = (type) => exact(struct({ list: type }), { pinned: true });
  const add = (value) => value.list.push(8);
  expect(edit(pinned(pointer(list, u8)), "01 0105 0000 07 00", add)).toBe("07000000000700" + "02050a" + "08");
  expect(() => edit(pinned(list), "01 03 ee 07", add)).toThrow("bytes in $kept");
});

test("a pointer can count from the start of the input, through a varint prefix and a checksum", () => {
  const far = pointer(counted, u8, { from: "input" });
  expectBothWays(
    struct({ a: u8, r: region(struct({ far }), { prefix: e.varint() }), z: u8 }),
    { a: 1, r: { far: fromHex("07") }, z: 2 },
    "01 01 04 02 0107",
  );
  const functions = { first: (data) => data[0] };
  const summed = struct({ far, sum: e.checksum({ algorithm: "first", type: u8, over: ["far"] }) });
  expectBothWays(summed, { far: fromHex("07") }, "02 02 0107", { functions });
});

test("offsets into another box follow its bytes when a box before it grows", () => {
  const chunk = pointer(bytes(2), u8, { from: "input", existing: "anywhere" });
  const index = region(struct({ title: counted, chunks: array(chunk, { rest: true }) }), { prefix: u8 });
  const movie = struct({ index, data: bytes({ rest: true }) });
  const retitle = (value) => Object.assign(value.index, { title: fromHex("61") });
  expect(edit(movie, "03 00 04 06 aabb ccdd", retitle)).toBe("040161" + "0507" + "aabbccdd");
  expect(edit(exact(movie), "03 00 06 04 aabb aabb", retitle)).toBe("040161" + "0705" + "aabbaabb");
  expect(() => edit(movie, "03 00 04 06 aabb ccdd", (value) => value.data.fill(0))).toThrow(
    "index.chunks[0] at byte 2: expected a target whose bytes (aa bb)",
  );
});

test("a compressed name follows the name that it points to, and editing only one of the two is refused", () => {
  const rest = pointer(e.recurse("name"), u8, { existing: "earlier" });
  const name = e.recursive(
    "name",
    union("kind", {
      root: struct({ mark: constant("\0") }),
      pointer: struct({ mark: constant("\xc0"), rest }),
      label: struct({ label: text("ascii", { prefix: u8 }), rest: e.recurse("name") }),
    }),
  );
  const message = struct({ id: counted, names: array(name, 3) });
  const hex = "00 0161 00 0162 c001 0163 c004";
  expect(edit(message, hex, (value) => Object.assign(value, { id: fromHex("ff") }))).toBe(
    "01ff" + "016100" + "0162c002" + "0163c005",
  );
  expect(() => edit(message, hex, (value) => Object.assign(value.names[0], { label: "x" }))).toThrow(
    "another field writes before this",
  );
  expect(errorOf(() => codec(message).decode(fromHex("00 c003 00 00"))).code).toBe("bad-offset");
});

const derValue = (content) =>
  union(
    "form",
    {
      one: struct({ mark: constant(u8, 0x81), content: region(content, { prefix: range(u8, { min: 128 }) }) }),
      two: struct({ mark: constant(u8, 0x82), content: region(content, { prefix: range(u16be, { min: 256 }) }) }),
      short: struct({ content: region(content, { prefix: range(u8, { max: 127 }) }) }),
    },
    { firstFit: true },
  );

test.each([
  ["short", 127, "7f"],
  ["short", 128, "8180"],
  ["short", 256, "820100"],
  ["two", 1, "01"],
  [undefined, 200, "81c8"],
])("firstFit encodes the case %s with %i bytes as %s", (form, size, head) => {
  for (const compile of [false, true]) {
    const encoded = codec(derValue(bytes({ rest: true })), { compile }).encode({
      form,
      content: new Uint8Array(size),
    });
    expect(toHex(encoded)).toBe(head + "00".repeat(size));
  }
});

test("firstFit changes every level of a deep value, reports a mistake at the bottom, and drops no field", () => {
  const tree = codec(e.recursive("der", derValue(struct({ data: counted, inner: e.optional(e.recurse("der")) }))));
  const nested = (data, depth) => ({
    form: "short",
    content: depth === 0 ? { data } : { data: fromHex(""), inner: nested(data, depth - 1) },
  });
  expect(tree.decode(tree.encode(nested(new Uint8Array(200), 40))).form).toBe("two");
  expect(errorOf(() => tree.encode(nested("text", 40))).message).toContain("expected a Uint8Array");
  const either = union(
    "k",
    { a: struct({ m: constant("A"), a: u8 }), b: struct({ m: constant("B") }) },
    { firstFit: true },
  );
  expect(errorOf(() => codec(either).encode({ k: "a", a: 300 })).path).toBe("a");
});

test("firstFit also widens a derived length that is solved after the union", () => {
  const size = union(
    "form",
    { small: struct({ m: constant("s"), n: derived(u8) }), large: struct({ m: constant("L"), n: derived(u16be) }) },
    { firstFit: true },
  );
  const encoded = codec(struct({ size, data: bytes("size.n") })).encode({
    size: { form: "small" },
    data: new Uint8Array(256),
  });
  expect(toHex(encoded.subarray(0, 3))).toBe("4c0100");
});

test("a conversion can be a prefix or a derived field", () => {
  const bcd = {
    decode: (n) => 10 * (n >> 4) + (n & 15),
    encode: (n) => (n < 100 ? 16 * Math.floor(n / 10) + (n % 10) : undefined),
  };
  const [size, options, data] = [e.convert(u8, "bcd"), { functions: { bcd } }, new Uint8Array(12)];
  expectBothWays(bytes({ prefix: size }), data, `12${toHex(data)}`, options);
  expectBothWays(struct({ n: derived(size), data: bytes("n") }), { data }, `12${toHex(data)}`, options);
  expect(errorOf(() => codec(bytes({ prefix: size }), options).encode(new Uint8Array(100))).message).toContain(
    '"bcd" can convert, found 100',
  );
  expect(edit(exact(struct({ data: bytes({ prefix: size }) })), `0c${toHex(data)}`, () => {}, options)).toMatch(
    /^0c/,
  );
});

test("a read-only field is shown, and worked out again for the fields that name it", () => {
  const schema = struct({
    a: counted,
    at: e.computed(["position"], { readOnly: true }),
    copy: derived(u8),
    same: e.equal("copy", "at"),
  });
  expect(codec(schema).decode(fromHex("01aa 02")).at).toBe(2);
  expect(edit(schema, "01aa 02", (value) => Object.assign(value, { a: fromHex("aabb") }))).toBe("02aabb03");
});

test("an announce in a target that lies outside its region is not limited by that region", () => {
  const target = e.struct({ n: e.u8, ahead: e.announce("n"), data: e.bytes("n") });
  const schema = e.region(e.pointer(target, e.u8, { from: "input" }), { prefix: e.u8 });
  expect([...e.codec(schema).encode({ n: 2, data: Uint8Array.of(7, 8) })]).toEqual([1, 2, 2, 7, 8]);
});

test("a reconcile rule that refuses a value runs once, and not in each attempt of a search", () => {
  let calls = 0;
  const encode = () => {
    calls++;
    throw new e.CodecError("bad-value", "no");
  };
  const schema = struct({ n: derived(u8), a: region(u8, "n", { padded: true }), b: e.reconcile(u8, "rule") });
  const format = codec(schema, { functions: { rule: { decode() {}, encode } } });
  expect([errorOf(() => format.encode({ a: 1, b: 2 })).path, calls]).toEqual(["b", 2]);
});
