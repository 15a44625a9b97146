import fc from "fast-check";
import { fromJson, toJson } from "termcodec/engine";
import { expect, test } from "vitest";
import { chunked, exactly, outcome, pushAll, toHex } from "../support/helpers.js";
import { codecOf, exactValued } from "../support/random-schemas.js";

const change = fc.tuple(
  fc.nat(),
  fc.constantFrom("set", "set", "set", "add", "insert", "widen", "cut"),
  fc.oneof(fc.nat(8), fc.nat(255), fc.constantFrom(32, 48, 255)),
);

/** Damage that is often accepted: a changed byte, one more byte, a longer varint, a lost end. */
function damage(original, changes) {
  const bytes = [...original];
  for (const [where, how, byte] of changes) {
    const at = where % Math.max(1, bytes.length);
    if (how === "set") bytes[at] = byte;
    else if (how === "add") bytes.push(byte);
    else if (how === "insert") bytes.splice(at, 0, byte);
    else if (how === "widen") bytes.splice(at, 1, bytes[at] | 0x80, 0);
    else bytes.pop();
  }
  return Uint8Array.from(bytes);
}

const inputs = fc
  .tuple(exactValued, fc.array(fc.array(change, { minLength: 1, maxLength: 3 }), { minLength: 20, maxLength: 20 }))
  .map(([[schema, value], damages]) => [schema, value, damages]);

/** The damaged inputs that the schema still accepts. */
function accepted([schema, value, damages]) {
  const format = codecOf(schema);
  const original = format.encode(value);
  const all = damages.map((changes) => damage(original, changes));
  return all
    .map((bytes) => ({ format, bytes, ...outcome(() => format.decode(bytes)) }))
    .filter(({ error }) => !error);
}

const many = { numRuns: 3 * fc.readConfigureGlobal().numRuns };

test("an exact schema re-encodes whatever it accepts, also through JSON, and streams to the same value", () => {
  let kept = 0;
  const holds = (input) => {
    for (const { format, bytes, value } of accepted(input)) {
      expect(toHex(format.encode(value))).toBe(toHex(bytes));
      expect(toHex(format.encode(fromJson(JSON.parse(exactly(value)))))).toBe(toHex(bytes));
      expect(exactly(pushAll(format.decoder(), chunked(bytes, [3])))).toBe(exactly(value));
      if (exactly(value).includes("$kept")) kept++;
    }
  };
  fc.assert(fc.property(inputs, holds), many);
  expect(kept).toBeGreaterThan(many.numRuns);
});

const LAYOUT = ["$$kept", "arrangement", "tally", "recomputed"];
const meaningOf = (value) =>
  JSON.stringify(toJson(value), (key, part) => (LAYOUT.includes(key) ? undefined : part));

/** The JSON of a value with its nth string, list or number changed. */
function edited(value, nth, grow) {
  let seen = 0;
  const visit = (part, key) => {
    if (LAYOUT.includes(key) || part === null || part?.$bigint || part?.$float) return part;
    if (typeof part === "object" && !Array.isArray(part)) {
      if (Object.keys(part).some((name) => /^\$\w+Array$/.test(name))) return part;
      return Object.fromEntries(Object.entries(part).map(([name, each]) => [name, visit(each, name)]));
    }
    if (seen++ !== nth) return Array.isArray(part) ? part.map(visit) : part;
    // A float of 16 bits would round a larger number that has 1 added.
    if (Number.isInteger(part) && Math.abs(part) < 1e6) return Math.abs(part) < 2048 ? part + 1 : part >> 1;
    if (typeof part === "number") return part;
    if (typeof part === "boolean") return part;
    return grow ? part.concat(Array.isArray(part) ? part.slice(0, 1) : "61") : part.slice(2);
  };
  return fromJson(visit(toJson(value)));
}

test("an edit overrides the kept bytes, or is refused", () => {
  let won = 0;
  const holds = (input, nth, grow) => {
    for (const { format, value } of accepted(input)) {
      const wanted = edited(value, nth, grow);
      const { value: bytes } = outcome(() => format.encode(wanted));
      if (!bytes) continue;
      expect(meaningOf(format.decode(bytes))).toBe(meaningOf(wanted));
      if (meaningOf(wanted) !== meaningOf(value)) won++;
    }
  };
  fc.assert(fc.property(inputs, fc.nat(4), fc.boolean(), holds), many);
  expect(won).toBeGreaterThan(many.numRuns);
});
