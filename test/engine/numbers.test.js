import * as e from "termcodec/engine";
import { mutations } from "termcodec/fuzz";
import { toRestructure } from "termcodec/restructure";
import { expect, test } from "vitest";
import { errorOf, expectBothWays, fromHex, run, toHex } from "../support/helpers.js";
import { tool } from "../support/outside.js";

const { array, bytes, codec, derived, f16be, f16le, struct, varint } = e;
const midi = varint({ endian: "big" });
const zigzag = varint({ signed: true, zigzag: true });

test.each([
  ["MIDI", midi, 0x80, "81 00"],
  ["MIDI", midi, 0x3fff, "ff 7f"],
  ["MIDI", midi, 0x0fffffff, "ff ff ff 7f"],
  ["signed big-endian", varint({ signed: true, endian: "big" }), -129, "fe 7f"],
  ["zigzag", zigzag, -1, "01"],
  ["zigzag", zigzag, 64, "80 01"],
  ["zigzag", zigzag, -(2 ** 31), "ff ff ff ff 0f"],
  ["zigzag", zigzag, -Number.MAX_SAFE_INTEGER, "fd ff ff ff ff ff ff 1f"],
  ["64-bit zigzag", varint({ signed: true, zigzag: true, big: true }), -(2n ** 63n), "ffffffffffffffffff 01"],
  ["f16be", f16be, 65504, "7b ff"],
  ["f16le", f16le, -(2 ** -24), "01 80"],
])("%s number %#, alone and in a struct", (_name, type, value, hex) => {
  expectBothWays(type, value, hex);
  expectBothWays(struct({ list: array(type, 2) }), { list: [value, value] }, hex + hex);
});

test.each([
  ["MIDI", midi, "81 48", "81 49"],
  ["zigzag", zigzag, "90 03", "92 03"],
])("a %s varint works as a prefix and as a derived count, and is mutated as one", (_name, type, hex, next) => {
  const data = new Uint8Array(200);
  for (const schema of [
    struct({ data: bytes({ prefix: type }) }),
    struct({ n: derived(type), data: bytes("n") }),
  ]) {
    expectBothWays(schema, { data }, hex + toHex(data));
    const longer = [...mutations(schema, codec(schema).encode({ data }))].find(
      ({ kind }) => kind === "count-plus-one",
    );
    expect(longer.bytes.subarray(0, 2)).toEqual(fromHex(next));
  }
});

test("exact keeps a big-endian varint that is longer than it need be", () => {
  const format = codec(e.exact(struct({ n: midi })));
  expect(toHex(format.encode({ ...format.decode(fromHex("80 80 01")), n: 200 }))).toBe("808148");
});

test("zigzag needs a sign, a half float must not overflow, and an adapter refuses what it lacks", () => {
  expect(errorOf(() => codec(varint({ zigzag: true }))).code).toBe("bad-schema");
  expect(errorOf(() => codec(f16be).encode(65520)).code).toBe("bad-value");
  expect(errorOf(() => codec(array(f16be, 1, { typed: true }))).code).toBe("bad-schema");
  expect(errorOf(() => toRestructure(f16be)).code).toBe("unsupported");
});

test("every half float, and every tie between two, is encoded as in Python", (context) => {
  const halves = codec(array(f16le, { rest: true }));
  const words = new Uint8Array(Uint16Array.from({ length: 0x7c00 }, (_, word) => word).buffer);
  const values = halves.decode(words);
  const numbers = values.flatMap((value, i) => [value, -(value + (values[i + 1] ?? value)) / 2, value * 1.0001]);
  const script =
    "import json, struct, sys; n = json.load(sys.stdin, parse_int=float); print(struct.pack(f'<{len(n)}e', *n).hex())";
  const { stdout } = run(tool(context, "python3"), ["-c", script], { input: JSON.stringify(numbers) });
  expect(toHex(halves.encode(numbers)) === stdout.trim()).toBe(true);
  expect(toHex(halves.encode(values)) === toHex(words)).toBe(true);
});
