// Generated code is only a quick way: on any schema it gives the interpreter's values, bytes and errors.

import fc from "fast-check";
import { array, fromJson, struct, u8 } from "termcodec/engine";
import { expect, test } from "vitest";
import { chunked, exactly, outcome, pushAll, toHex } from "../support/helpers.js";
import { damaged } from "../support/plain-terminfo.js";
import { codecOf, valued } from "../support/random-schemas.js";

const inputs = valued.chain(([schema, value]) => {
  const whole = fc.constant(codecOf(schema).encode(value));
  return fc.tuple(fc.constant(schema), fc.oneof(whole, damaged(whole)));
});
const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
const small = fc.integer({ min: 1, max: 60 });
const limits = fc.oneof(
  fc.constant({}),
  fc.record({ maxBytes: small, maxItems: small, maxDepth: fc.integer({ min: 1, max: 3 }) }, { requiredKeys: [] }),
);
const many = { numRuns: 3 * fc.readConfigureGlobal().numRuns };

function expectAlike(schema, options, work) {
  const [interpreted, compiled] = [false, true].map((compile) =>
    exactly(work(codecOf(schema, { ...options, compile }))),
  );
  expect(compiled).toBe(interpreted);
}

test("generated code agrees with the interpreter in decoding, whole and streamed", () => {
  const holds = ([schema, bytes], chunkSizes, options) =>
    expectAlike(schema, options, (format) => [
      outcome(() => format.decode(bytes)),
      outcome(() => pushAll(format.decoder(), chunked(bytes, chunkSizes))),
    ]);
  fc.assert(fc.property(inputs, sizes, limits, holds), many);
});

test("generated code agrees with the interpreter in decoding records, and lists long enough for a DataView", () => {
  const holds = ([schema, bytes], chunkSizes, options) => {
    fc.pre(bytes.length > 0 && bytes.length < 300);
    const repeated = Buffer.concat(Array(Math.ceil(1100 / bytes.length)).fill(bytes));
    expectAlike(schema, options, (format) => {
      const seen = [];
      return [
        seen,
        outcome(() =>
          pushAll(
            format.recordDecoder((record) => seen.push(record)),
            chunked(repeated, chunkSizes),
          ),
        ),
      ];
    });
    const list = array(struct({ schema, after: array(u8, 0) }), { rest: true });
    fc.pre(outcome(() => codecOf(list)).value);
    expectAlike(list, options, (format) => [
      outcome(() => format.decode(repeated)),
      outcome(() => pushAll(format.decoder(), chunked(repeated, [300]))),
    ]);
  };
  fc.assert(fc.property(inputs, sizes, limits, holds));
});

/** The value with its nth part, of any type, replaced. */
function spoiled(value, nth, junk) {
  let parts = 0;
  const json = JSON.parse(exactly(value), (key, part) => (!key.startsWith("$") && parts++ === nth ? junk : part));
  return outcome(() => fromJson(json)).value;
}

test("generated code agrees with the interpreter in encoding, whole and in chunks, of good and bad values", () => {
  const junk = fc.constantFrom(
    -1,
    0,
    1,
    255,
    256,
    1.5,
    2 ** 32,
    1e39,
    "1",
    "",
    "é",
    "\ud800",
    "\0",
    null,
    true,
    [],
    [0],
    {},
    undefined,
    { $bigint: "1" },
    { $bytes: "00" },
  );
  const holds = ([schema, value], nth, other, options) =>
    expectAlike(schema, options, (format) =>
      [value, spoiled(value, nth, other)].map((each) => [
        outcome(() => format.encode(each)),
        outcome(() => [...format.encodeChunks(each, { chunkSize: 5 })].map(toHex).join("")),
      ]),
    );
  fc.assert(fc.property(valued, fc.nat(8), junk, limits, holds), many);
});
