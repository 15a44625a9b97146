import { Parser } from "binary-parser";
import fc from "fast-check";
import * as r from "restructure";
import { schemas as terminfo } from "termcodec";
import { toBinaryParser } from "termcodec/binary-parser";
import { codec } from "termcodec/engine";
import { arbitrary } from "termcodec/fuzz";
import { toRestructure } from "termcodec/restructure";
import { expect, test } from "vitest";
import { exactly, outcome, toHex } from "../support/helpers.js";
import { rawFiles } from "../support/plain-terminfo.js";
import { soundFields, withValue } from "../support/random-schemas.js";

/** Each peer has the schema after a byte of its own, so that an origin other than 0 is tried. */
function peersOf(schema) {
  const type = outcome(() => toRestructure(schema));
  const parser = outcome(() => toBinaryParser(schema));
  for (const { error } of [type, parser]) if (error) expect(error.code).toBe("unsupported");
  return {
    outer: type.value && new r.Struct({ first: r.uint8, inner: type.value }),
    parser: parser.value && new Parser().uint8("first").nest("inner", { type: parser.value }),
  };
}

function agree({ outer, parser }, bytes, value) {
  const input = Uint8Array.from([7, ...bytes]);
  if (parser) expect(exactly(parser.parse(input).inner)).toBe(exactly(value));
  if (!outer) return;
  expect(exactly(outer.fromBuffer(input).inner)).toBe(exactly(value));
  expect(toHex(outer.toBuffer({ first: 7, inner: value }))).toBe(toHex(input));
}

test.each(Object.keys(terminfo))("all three implementations agree on %s terminfo", (name) => {
  const format = codec(terminfo[name]);
  const peers = peersOf(terminfo[name]);
  expect(peers.outer && peers.parser).toBeDefined();
  const unusual = rawFiles.filter((bytes) => "value" in outcome(() => format.decode(bytes)));
  const inputs = fc.oneof(arbitrary(terminfo[name]).map(format.encode), unusual);
  fc.assert(fc.property(inputs, (bytes) => agree(peers, bytes, format.decode(bytes))));
});

test("the adapters agree with the engine on random schemas, or refuse them by name", () => {
  let translated = 0;
  const holds = (whole, seed) => {
    const peers = peersOf(whole);
    const [schema, value] = ((peers.outer || peers.parser) && withValue(whole, seed)) || [];
    if (!schema) return;
    translated++;
    agree(peers, codec(schema).encode(value), value);
  };
  const numRuns = 8 * fc.readConfigureGlobal().numRuns;
  fc.assert(fc.property(soundFields, fc.nat(), holds), { numRuns });
  expect(translated).toBeGreaterThan(numRuns / 20);
});
