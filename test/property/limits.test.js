import fc from "fast-check";
import { decode, decodeStream, encode, view } from "termcodec";
import { expect, test } from "vitest";
import { asyncOutcome, chunked, outcome, toHex } from "../support/helpers.js";
import { plainEncode, plainEntries } from "../support/plain-terminfo.js";

const few = { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 5) };

/** The error code of each way in, or "ok". */
async function codes(entry, format, chunkSize) {
  const bytes = plainEncode(entry, format);
  const encoded = outcome(() => encode(entry, { format }));
  if (encoded.value) expect(toHex(encoded.value)).toBe(toHex(bytes));
  const streamed = await asyncOutcome(decodeStream(chunked(bytes, [chunkSize]), { strict: true }));
  const results = [
    encoded,
    outcome(() => decode(bytes, { strict: true })),
    outcome(() => view(bytes, { strict: true })),
    streamed,
  ];
  return [...new Set(results.map(({ error }) => error?.code ?? "ok"))];
}

/** Lengthens a string in the last table, after which there is no pad. */
function ofSize(entry, format, size) {
  const withText = (text) => ({
    ...entry,
    strings: { ...entry.strings, [format === "legacy" ? "cbt" : "Xfill"]: text },
  });
  return withText("x".repeat(size - plainEncode(withText(""), format).length));
}

test.each([
  ["legacy", 4096],
  ["extended", 32768],
  ["wide", 32768],
])("%s holds %i bytes and no more", async (format, limit) => {
  const holds = async (entry, chunkSize) => {
    for (const [size, code] of [
      [limit, "ok"],
      [limit + 1, "limit"],
    ]) {
      const sized = ofSize(entry, format, size);
      expect(plainEncode(sized, format)).toHaveLength(size);
      expect(await codes(sized, format, chunkSize)).toEqual([code]);
    }
  };
  await fc.assert(fc.asyncProperty(plainEntries(format), fc.integer({ min: 1, max: 5000 }), holds), few);
});

test.each(["legacy", "extended", "wide"])("%s holds a names field of 128 bytes and no more", async (format) => {
  const holds = async (entry, chunkSize) => {
    const named = (size) => ({ ...entry, names: ["t", "x".repeat(size - 3)] });
    expect(await codes(named(128), format, chunkSize)).toEqual(["ok"]);
    expect(await codes(named(129), format, chunkSize)).toEqual(["limit"]);
    expect(decode(plainEncode(named(512), format)).layout.namesSize).toBe(512);
    expect(outcome(() => decode(plainEncode(named(513), format))).error.code).toBe("limit");
  };
  await fc.assert(fc.asyncProperty(plainEntries(format), fc.integer({ min: 1, max: 200 }), holds), few);
});

test("a stream is refused at the header that breaks the limit", async () => {
  const holds = async (entry) => {
    const bytes = plainEncode(ofSize(entry, "legacy", 32769), "legacy");
    let taken = 0;
    function* oneByOne() {
      while (taken < bytes.length) yield bytes.subarray(taken, ++taken);
    }
    expect((await asyncOutcome(decodeStream(oneByOne()))).error.code).toBe("limit");
    expect(taken).toBe(12);
  };
  await fc.assert(fc.asyncProperty(plainEntries("legacy"), holds), few);
});
