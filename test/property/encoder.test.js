// The encoder is right or refuses, on schemas in which the hard parts of the language meet.

import fc from "fast-check";
import { exact, fromJson } from "termcodec/engine";
import { expect, test } from "vitest";
import { nodesIn } from "../../src/engine/language/descriptors.ts";
import { seeded } from "../../src/fuzz/random.ts";
import { exactly, outcome, toHex } from "../support/helpers.js";
import { acceptedInputs, edited, tangledSchema } from "../support/tangled-schemas.js";

const { seed: SEED, numRuns: RUNS } = fc.readConfigureGlobal();
const numRuns = 5 * RUNS;

/** For the everyday suite and the full one, with the default seed. Any change in what the encoder takes shows here. */
const COUNTS = {
  30: {
    decoded: [14, 983],
    "plain in chunks": [0, 588],
    plain: [395, 983],
    "exact in chunks": [0, 800],
    exact: [359, 1159],
    "pinned in chunks": [0, 796],
    pinned: [363, 1159],
  },
  200: {
    decoded: [113, 6920],
    "plain in chunks": [0, 4107],
    plain: [2813, 6920],
    "exact in chunks": [0, 5418],
    exact: [2517, 7935],
    "pinned in chunks": [0, 5375],
    pinned: [2560, 7935],
  },
};

/** With another seed or number of runs, only the share that is refused can be held. */
function expectRefusals(name, refused, count, largestShare) {
  if (SEED === 1 && COUNTS[RUNS]) expect([refused, count]).toEqual(COUNTS[RUNS][name]);
  else expect(refused / count).toBeLessThan(largestShare);
}

const plain = (schema) => schema;
const pinned = (schema) => exact(schema, { pinned: true });

/** Calls `holds` on some inputs of each random schema. Returns how many there were. */
function forInputs(wrap, holds) {
  let count = 0;
  const property = fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => {
    const random = seeded(seed);
    const { schema, format, compiled } = tangledSchema(random, wrap);
    for (const { bytes, value } of acceptedInputs(random, format).slice(0, 10)) {
      count++;
      holds({
        schema,
        format,
        compiled,
        bytes,
        value,
        random,
        about: `${toHex(bytes)} with ${JSON.stringify(schema)}`,
      });
    }
  });
  fc.assert(property, { numRuns });
  expect(count).toBeGreaterThan(4 * numRuns);
  return count;
}

/** `given` with only the keys that `decoded` has, which leaves out the extra ones and what `exact` keeps. The encoder
 * works out the read-only numbers, whose names start with "r", and the tags of `firstFit` unions. */
function within(decoded, given) {
  if (Array.isArray(decoded) && Array.isArray(given)) return given.map((item, i) => within(decoded[i], item));
  if (decoded?.constructor !== Object || given?.constructor !== Object) return given;
  const keys = Object.keys(decoded).filter((key) => key !== "$kept" && !/^r\d/.test(key));
  return Object.fromEntries(keys.map((key) => [key, within(decoded[key], given[key])]));
}

/** Gives `given` the tag of each case that `firstFit` has changed to. Its other keys must still be the same. */
function takeTags(decoded, given) {
  if (typeof decoded !== "object" || typeof given !== "object" || !decoded || !given) return;
  if ("fit" in decoded) given.fit = decoded.fit;
  for (const key of Object.keys(decoded)) takeTags(decoded[key], given[key]);
}

test.each([
  ["exact", (schema) => exact(schema)],
  ["pinned", pinned],
])("whatever an %s schema decodes, it encodes to the same bytes, also through JSON", (_name, wrap) => {
  forInputs(wrap, ({ format, compiled, bytes, value, about }) => {
    for (const each of [format, compiled])
      expect(
        outcome(() => toHex(each.encode(fromJson(JSON.parse(exactly(each.decode(bytes))))))),
        about,
      ).toEqual({ value: toHex(bytes) });
    expect(exactly(compiled.decode(bytes)), about).toBe(exactly(value));
  });
});

// Outside `exact`, a value may lack what its bytes depended on: the manual's "What the encoder may refuse" has the cases.
test("what a plain schema decodes, it encodes to bytes that decode to the same value, or in rare cases refuses", () => {
  let refused = 0;
  const count = forInputs(plain, ({ format, compiled, value, about }) => {
    const { value: bytes, error } = outcome(() => format.encode(value));
    expect(
      outcome(() => compiled.encode(value)),
      about,
    ).toEqual({ value: bytes, error });
    if (error) refused++;
    else expect(exactly(format.decode(bytes)), about).toBe(exactly(value));
  });
  expectRefusals("decoded", refused, count, 0.03);
});

test.each([
  ["plain", plain],
  ["exact", (schema) => exact(schema)],
  ["pinned", pinned],
])("an edited value of a %s schema is refused, or decodes as it was given", (name, wrap) => {
  let [written, inChunksRefused] = [0, 0];
  const count = forInputs(wrap, ({ schema, format, compiled, value, random, about }) => {
    const wanted = edited(random, edited(random, value));
    const { value: bytes, error } = outcome(() => format.encode(wanted));
    expect(
      outcome(() => compiled.encode(wanted)),
      about,
    ).toEqual({ value: bytes, error });
    if (!bytes) return;
    written++;
    const decoded = format.decode(bytes);
    if (nodesIn(schema).some(({ firstFit }) => firstFit)) takeTags(decoded, wanted);
    expect(exactly(within(decoded, wanted)), about).toBe(exactly(within(decoded, decoded)));
    const chunks = outcome(() => [...format.encodeChunks(wanted, { chunkSize: 1 })].map(toHex).join(""));
    // It cannot take back the chunks of a first attempt, so it may refuse.
    if (chunks.error) inChunksRefused++;
    else expect(chunks.value, about).toBe(toHex(bytes));
  });
  expectRefusals(`${name} in chunks`, inChunksRefused, written, 0.01);
  expectRefusals(name, count - written, count, 2 / 3);
});
