import fc from "fast-check";
import { capabilities, decode, decodeStream, encode, schemas, view } from "termcodec";
import { codec } from "termcodec/engine";
import { arbitrary, entries, files, mutants } from "termcodec/fuzz";
import { describe, expect, test } from "vitest";
import { asyncOutcome, chunked, meaning, outcome, toHex } from "../support/helpers.js";
import { damaged, plainEncode, plainEntries, rawFiles } from "../support/plain-terminfo.js";

const FORMATS = ["legacy", "extended", "wide"];
const KINDS = ["booleans", "numbers", "strings"];
const throughJson = (value) => JSON.parse(JSON.stringify(value));
const sorted = (entry) => [
  entry.names,
  ...KINDS.map((kind) => Object.entries(entry[kind]).sort(([a], [b]) => (a < b ? -1 : 1))),
];

const readable = fc.oneof(
  entries().map((entry) => encode(entry)),
  files().map((file) => file.bytes),
  { weight: 3, arbitrary: rawFiles },
  ...FORMATS.map((format) => arbitrary(schemas[format]).map(codec(schemas[format]).encode)),
);
const anyBytes = fc.oneof(
  readable,
  damaged(readable),
  fc.oneof(...FORMATS.map((format) => mutants(schemas[format]))).map((each) => each.bytes),
);
const many = { numRuns: 5 * fc.readConfigureGlobal().numRuns };

describe.each(FORMATS)("%s", (format) => {
  test("decode(encode(e)) is e", () => {
    fc.assert(
      fc.property(
        entries({ format }),
        (entry) => void expect(decode(encode(entry), { strict: true })).toEqual(entry),
      ),
    );
  });

  test("encode agrees with a plain writer, and decode reads that back", () => {
    const holds = (entry) => {
      const bytes = plainEncode(entry, format);
      expect(toHex(encode(entry, { format }))).toBe(toHex(bytes));
      expect(sorted(decode(bytes))).toEqual(sorted(entry));
      expect(toHex(encode(decode(bytes)))).toBe(toHex(bytes));
      expect(decode(encode(entry)).layout).toBeUndefined();
    };
    fc.assert(fc.property(plainEntries(format), holds));
  });
});

test("encode(decode(b)) is b for every layout, also through JSON", () => {
  fc.assert(
    fc.property(readable, (bytes) => void expect(toHex(encode(throughJson(decode(bytes))))).toBe(toHex(bytes))),
    many,
  );
});

test.each(["aix", "hpux", "osf1"])("encode(decode(b)) is b in the dialect %s", (dialect) => {
  const holds = (bytes) =>
    void expect(toHex(encode(throughJson(decode(bytes, { dialect })), { dialect }))).toBe(toHex(bytes));
  fc.assert(fc.property(readable, holds));
});

test("damaged bytes give a CodecError or an exact round trip", () => {
  const holds = (bytes) => {
    const { value, error } = outcome(() => decode(bytes));
    if (error) expect(error.offset).toBeLessThanOrEqual(bytes.length);
    else expect(toHex(encode(throughJson(value)))).toBe(toHex(bytes));
  };
  fc.assert(fc.property(anyBytes, holds), many);
});

test("an edit wins over the layout", () => {
  const holds = (bytes, additions, drops, rename) => {
    fc.pre(bytes.length < 20000);
    const entry = decode(bytes);
    if (rename) entry.names = additions.names;
    for (const kind of KINDS) {
      const kept = Object.entries(entry[kind]).filter((_, i) => !drops[i % drops.length]);
      const changed = kept.map(([name, value], i) => [
        name,
        typeof value === "string" && i % 3 === 0 ? `${value}!` : value,
      ]);
      entry[kind] = Object.fromEntries([...changed, ...Object.entries(additions[kind])]);
    }
    expect(sorted(decode(encode(entry)))).toEqual(sorted(entry));
  };
  const additions = fc.oneof(...FORMATS.map(plainEntries));
  fc.assert(fc.property(readable, additions, fc.array(fc.boolean(), { minLength: 1 }), fc.boolean(), holds), many);
});

test("any chunking gives the same entry or error as the whole input", async () => {
  const holds = async (bytes, sizes, strict) => {
    const streamed = await asyncOutcome(decodeStream(chunked(bytes, sizes), { strict }));
    expect(JSON.stringify(streamed)).toBe(JSON.stringify(outcome(() => decode(bytes, { strict }))));
  };
  const sizes = fc.array(fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 300 })), { minLength: 1 });
  await fc.assert(fc.asyncProperty(anyBytes, sizes, fc.boolean(), holds), many);
});

test("view agrees with decode", () => {
  const holds = (bytes, strict) => {
    const { value: entry, error } = outcome(() => decode(bytes, { strict }));
    const viewed = outcome(() => view(bytes, { strict }));
    expect(viewed.error).toEqual(error);
    if (error) return;
    const { names, booleans, numbers, strings } = meaning(entry);
    const own = (values, name) => (Object.hasOwn(values, name) ? (values[name] ?? undefined) : undefined);
    const asked = [
      ...KINDS.flatMap((kind) => [...Object.keys(entry[kind]), ...capabilities[kind].map(([name]) => name)]),
      "",
      "a",
      "X",
      "toString",
    ];
    expect(viewed.value.names).toEqual(names);
    expect(
      asked.map((name) => [viewed.value.flag(name), viewed.value.number(name), viewed.value.string(name)]),
    ).toEqual(asked.map((name) => [own(booleans, name) === true, own(numbers, name), own(strings, name)]));
  };
  fc.assert(fc.property(anyBytes, fc.boolean(), holds), many);
});
