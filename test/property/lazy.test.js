// Wherever `lazy` is put, `open` gives what `decode` gives and `encodeStream` gives what `encode` gives.

import fc from "fast-check";
import { codec, exact, toJson } from "termcodec/engine";
import { expect, test } from "vitest";
import { oneIn, pick, seeded } from "../../src/fuzz/random.ts";
import { asyncOutcome, chunked, collect, exactly, outcome, toHex } from "../support/helpers.js";
import { isHandle, mapParts, resolved, SOURCES, withLazyParts } from "../support/lazy.js";
import { damaged } from "../support/plain-terminfo.js";
import { codecOf, functions, valued } from "../support/random-schemas.js";
import * as tangled from "../support/tangled-schemas.js";

const seeds = fc.noShrink(fc.noBias(fc.nat()));
const numRuns = 3 * fc.readConfigureGlobal().numRuns;

/** The limits apply to the whole value in `decode` and to each piece in `open`, so here no limit on size is reached. */
const UNLIMITED = { maxBytes: Number.POSITIVE_INFINITY, maxItems: Number.POSITIVE_INFINITY };

const randomCases = valued
  .chain(([schema, value]) => {
    const whole = fc.constant(codecOf(schema).encode(value));
    return fc.tuple(fc.constant(schema), fc.tuple(whole, damaged(whole), damaged(whole)), seeds);
  })
  .map(([schema, inputs, seed]) => ({ schema, inputs, seed, functions }));

const tangledCases = seeds.map((seed) => {
  const random = seeded(seed);
  const { schema, format } = tangled.tangledSchema(random, (each) => (oneIn(random, 4) ? exact(each) : each));
  const accepted = tangled.acceptedInputs(random, format).map(({ bytes }) => bytes);
  const junk = Uint8Array.from({ length: random.nextInt(0, 12) }, () => random.nextInt(0, 3));
  const inputs = [
    junk,
    ...accepted.slice(0, 3).flatMap((bytes) => [bytes, bytes.subarray(0, -1), Uint8Array.of(...bytes, 0)]),
  ];
  return { schema, inputs, seed, functions: tangled.functions };
});

/** `open` keeps nothing in an `exact` around a lazy part, and counts the largest size from the start of a piece. */
const comparable = (result) =>
  JSON.stringify(toJson(result), (key, part) =>
    key === "$$kept" || (key === "message" && part.includes(String(2 ** 52))) ? undefined : part,
  );

const REFUSED = /cannot have a lazy part|must come before a lazy part|holds a lazy part|cannot be read from chunks/;

/** Calls `holds` with a plain codec, the same with lazy parts, and each input. It returns false if that is refused. */
async function forCases(cases, holds) {
  const counts = { tried: 0, refused: 0 };
  const property = fc.asyncProperty(cases, async ({ schema, inputs, seed, functions: own }) => {
    const random = seeded(seed);
    const parted = withLazyParts(random, schema, pick(random, [1, 2, 3, 6]));
    const options = { functions: own, ...UNLIMITED, compile: oneIn(random, 2) };
    const [plain, format] = [codec(schema, options), codec(parted, options)];
    for (const bytes of inputs) {
      const about = `${toHex(bytes)} with ${JSON.stringify(parted)}, compile: ${options.compile}`;
      counts[
        (await holds({ plain, format, bytes, random, about, isTyped: about.includes('"typed"') })) === false
          ? "refused"
          : "tried"
      ]++;
    }
  });
  await fc.assert(property, { numRuns });
  expect(counts.tried).toBeGreaterThan(counts.refused);
}

const CASES = [
  ["random", randomCases],
  ["tangled", tangledCases],
];

test.each(CASES)("lazy changes nothing for decode, encode and trace (%s schemas)", (_name, cases) =>
  forCases(cases, ({ plain, format, bytes, about }) => {
    const all = (each) => [
      outcome(() => each.decode(bytes)),
      outcome(() => each.encode(each.decode(bytes))),
      each.trace(bytes).spans.length,
    ];
    expect(exactly(all(format)), about).toBe(exactly(all(plain)));
  }),
);

test.each(CASES)("reading every handle gives the value or the error of decode (%s schemas)", (_name, cases) =>
  forCases(cases, async ({ plain, format, bytes, random, about, isTyped }) => {
    const kind = pick(random, Object.keys(SOURCES));
    const [source, wanted] = [SOURCES[kind](bytes), outcome(() => plain.decode(bytes))];
    // A loop gives the items of a typed array as a list, and names the item in an error.
    const loops = () => oneIn(random, 2) && !isTyped;
    const found = await asyncOutcome(format.open(source).then((value) => resolved(value, loops)));
    if (REFUSED.test(found.error?.message)) {
      expect(source.taken ?? source.reads?.length ?? 0).toBe(0);
      return false;
    }
    expect(comparable(found), `${kind}: ${about}`).toBe(comparable(wanted));
  }),
);

/** The value with an iterable for about half of the lazy lists and bytes that the handles in `opened` stand for. */
async function withIterables(opened, random) {
  if (!isHandle(opened)) return mapParts(opened, (part) => withIterables(part, random));
  const value = await withIterables(await opened.read(), random);
  if (!opened[Symbol.asyncIterator] || oneIn(random, 3)) return value;
  const [parts, measure] =
    "at" in opened ? [[...value], { length: value.length }] : [chunked(value, [2]), { size: value.length }];
  return oneIn(random, 2)
    ? { ...measure, [Symbol.iterator]: () => parts.values() }
    : Object.assign(
        (async function* () {
          yield* parts;
        })(),
        measure,
      );
}

test.each(CASES)(
  "encodeStream gives the bytes of encode, from values, handles and iterables (%s schemas)",
  (_name, cases) =>
    forCases(cases, async ({ plain, format, bytes, random, about }) => {
      const { value, error } = outcome(() => plain.decode(bytes));
      if (error) return true;
      const sent = (given) =>
        asyncOutcome(
          collect(format.encodeStream(given, { chunkSize: 3 })).then((chunks) => chunks.map(toHex).join("")),
        );
      const opened = await asyncOutcome(format.open(bytes));
      if (opened.error) return !REFUSED.test(opened.error.message) && expect.fail(about);
      expect(await sent(value), about).toEqual(outcome(() => toHex(plain.encode(value))));

      const kept = await resolved(opened.value, () => false);
      const wanted = outcome(() => toHex(plain.encode(kept))).value;
      const kind = pick(random, [...Object.keys(SOURCES), "iterables"]);
      const given = await asyncOutcome(
        kind === "iterables" ? withIterables(opened.value, random) : format.open(SOURCES[kind](bytes)),
      );
      if (given.error) return !REFUSED.test(given.error.message) && expect.fail(about);
      const found = await sent(given.value);
      // These iterables know their number of items, but not their size in bytes.
      if (kind === "iterables" && /an iterable with a size, since the format stores/.test(found.error?.message))
        return false;
      expect(found.value ?? (wanted && found.error), `${kind}: ${about}`).toEqual(wanted);
    }),
);
