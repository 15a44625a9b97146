// The encoder is right or refuses, on schemas in which the hard parts of the language meet.

import fc from "fast-check";
import { exact, fromJson } from "termcodec/engine";
import { expect, test } from "vitest";
import { seeded } from "../../src/fuzz/random.ts";
import { exactly, outcome, toHex } from "../support/helpers.js";
import { acceptedInputs, edited, tangledSchema } from "../support/tangled-schemas.js";

const numRuns = 5 * fc.readConfigureGlobal().numRuns;
const plain = (schema) => schema;
const pinned = (schema) => exact(schema, { pinned: true });

/** Calls `holds` on some inputs of each random schema. Returns how many there were. */
function forInputs(wrap, holds) {
  let count = 0;
  const property = fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => {
    const random = seeded(seed);
    const { schema, format } = tangledSchema(random, wrap);
    for (const { bytes, value } of acceptedInputs(random, format).slice(0, 10)) {
      count++;
      holds({ format, bytes, value, random, about: `${toHex(bytes)} with ${JSON.stringify(schema)}` });
    }
  });
  fc.assert(property, { numRuns });
  expect(count).toBeGreaterThan(4 * numRuns);
  return count;
}

/** `given` with only the keys that `decoded` has, which leaves out the extra ones and what `exact` keeps. */
function within(decoded, given) {
  if (Array.isArray(decoded) && Array.isArray(given)) return given.map((item, i) => within(decoded[i], item));
  if (decoded?.constructor !== Object || given?.constructor !== Object) return given;
  const keys = Object.keys(decoded).filter((key) => key !== "$kept");
  return Object.fromEntries(keys.map((key) => [key, within(decoded[key], given[key])]));
}

test.each([
  ["exact", (schema) => exact(schema)],
  ["pinned", pinned],
])("whatever an %s schema decodes, it encodes to the same bytes, also through JSON", (_name, wrap) => {
  forInputs(wrap, ({ format, bytes, value, about }) => {
    expect(
      outcome(() => toHex(format.encode(fromJson(JSON.parse(exactly(value)))))),
      about,
    ).toEqual({ value: toHex(bytes) });
  });
});

// Outside `exact`, a value may lack what its bytes depended on: the manual's "What the encoder may refuse" has the cases.
test("what a plain schema decodes, it encodes to bytes that decode to the same value, or in rare cases refuses", () => {
  let refused = 0;
  const count = forInputs(plain, ({ format, value, about }) => {
    const { value: bytes, error } = outcome(() => format.encode(value));
    if (error) refused++;
    else expect(exactly(format.decode(bytes)), about).toBe(exactly(value));
  });
  expect(refused / count).toBeLessThan(0.005);
});

test.each([
  ["plain", plain],
  ["exact", (schema) => exact(schema)],
  ["pinned", pinned],
])("an edited value of a %s schema is refused, or decodes as it was given", (_name, wrap) => {
  let written = 0;
  const count = forInputs(wrap, ({ format, value, random, about }) => {
    const wanted = edited(random, edited(random, value));
    const { value: bytes } = outcome(() => format.encode(wanted));
    if (!bytes) return;
    written++;
    const decoded = format.decode(bytes);
    expect(exactly(within(decoded, wanted)), about).toBe(exactly(within(decoded, decoded)));
    const chunks = outcome(() => [...format.encodeChunks(wanted, { chunkSize: 1 })].map(toHex).join(""));
    expect(chunks, about).toEqual({ value: toHex(bytes) });
  });
  expect(written).toBeGreaterThan(count / 3);
});
