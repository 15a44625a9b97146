// Small schemas in which pointers, derived fields, tested unions, optional parts, pads and conversions meet often.

import * as e from "termcodec/engine";
import { oneIn, pick } from "../../src/fuzz/random.ts";
import { outcome } from "./helpers.js";

const { array, bytes, constant, derived, pointer, region, struct, text, u8, union, when } = e;

/** Data that ends itself: a run of bytes that are not 0, and then a 0. Its value is how many there are. */
export const run = {
  decode: (data) => (data.includes(0) ? { value: data.indexOf(0), size: data.indexOf(0) + 1 } : "more"),
  encode: (count) =>
    Number.isInteger(count) && count >= 0 && count < 99 ? Uint8Array.of(...Array(count).fill(1), 0) : undefined,
};

export const functions = {
  run,
  halved: { decode: (stored) => stored >> 1, encode: (value) => (Number.isInteger(value) ? 2 * value : undefined) },
  plusOne: { decode: (stored) => stored - 1, encode: (count) => count + 1 },
  sum: (data) => data.reduce((sum, byte) => sum + byte, 0) % 3,
};

function schemaMaker(random) {
  const any = (...choices) => pick(random, choices);
  const either = (...makers) => any(...makers)();
  const small = () => random.nextInt(0, 3);
  let count = 0;

  const linear = (name) => any(name, name, name, ["*", name, 2], ["+", name, 1], ["-", name, 1], ["/", name, 2]);
  const named = (names, make) => (names.length > 0 ? make(pick(random, names)) : small());
  const testOf = (names) =>
    named(names, (name) =>
      any(name, ["==", name, small()], ["<=", name, small()], [">", name, small()], ["&", name, 1]),
    );
  const prefix = () => ({ prefix: any(u8, u8, u8, e.varint(), e.convert(u8, "plusOne")) });
  const length = (names) => (oneIn(random, 4) ? prefix() : named(names, linear));

  function offsetPointer(type, names) {
    const options = {
      ...any({}, {}, {}, { null: 0 }, { shared: true }, { align: 2 }, { base: named(names, linear) }),
      ...any({}, {}, {}, {}, { from: any("input", "input", "region") }),
      ...any({}, {}, {}, {}, { existing: any("earlier", "anywhere") }),
    };
    return pointer(type, oneIn(random, 3) && names.length > 0 ? linear(pick(random, names)) : u8, options);
  }

  function overBits(names) {
    const number = () => any(e.bitField(2), e.bitField(7), e.expGolomb(), e.bitField(named(names, linear)));
    const own = `n${count++}`;
    const type = either(
      number,
      () => array(number(), named(names, linear)),
      () => array(e.bitField(any(3, 4)), any({ prefix: e.bitField(2) }, { rest: true })),
      () => struct({ [own]: derived(number()), f: when(testOf(names), number()), g: array(e.bitField(1), own) }),
      () => union("k", { a: struct({ m: constant(e.bitField(1), 1), f: number() }), b: struct({ g: number() }) }),
    );
    return e.bitwise(type, { first: any("msb", "lsb", "lsb") });
  }

  const leaf = (names) =>
    either(
      () => u8,
      () => bytes(length(names)),
      () => bytes(length(names)),
      () => text("bytes", length(names), { pad: "\0" }),
      () => text("bytes", { terminator: 0 }),
      () => e.convert(u8, "halved"),
      () => e.computed(named(names, linear)),
      () => e.range(u8, { max: 1 }),
      () =>
        either(
          () => e.custom("run"),
          () => overBits(names),
        ),
    );

  function cases(names, depth) {
    const body = (first) => fields(names, depth, first);
    const magic = () => constant(any("\x01", "\x02", "\x01\x02", "\0\0"));
    return either(
      () => union("k", { a: when(testOf(names), body()), b: body() }),
      () => union("k", { a: when(testOf(names), body()), b: when(testOf(names), body()), c: body() }),
      () => union("k", { a: body({ m: magic() }), b: body() }),
      () => union("k", { a: any(body(), when(testOf(names), body())), b: body() }, { fallback: true }),
      () =>
        union("fit", { a: body({ m: constant("\x01") }), b: body({ m: constant("\x02") }) }, { firstFit: true }),
    );
  }

  function node(names, depth) {
    if (depth === 0) return leaf(names);
    const inner = () => node(names, depth - 1);
    const rest = () =>
      either(
        inner,
        () => e.optional(inner()),
        () => array(inner(), { rest: true }),
      );
    return either(
      () => leaf(names),
      () => fields(names, depth - 1),
      () => cases(names, depth - 1),
      () => cases(names, depth - 1),
      () => offsetPointer(inner(), names),
      () => offsetPointer(inner(), names),
      () => when(testOf(names), inner(), any(undefined, undefined, u8, constant("\x01"))),
      () => array(inner(), length(names)),
      () => region(rest(), any(length(names), prefix())),
      () => region(inner(), any(length(names), prefix()), { padded: true }),
      () => array(struct({ f: leaf([["previous", "p", 1]]), g: inner(), p: u8 }), 2),
      () => region(rest(), { ...any(prefix(), { count: named(names, linear) }), orEnd: true }),
      () => array(inner(), { terminator: 0, orEnd: true }),
      () => e.limit(inner(), 6),
      () => e.computed(["position"]),
      () => region(e.slotted(inner(), { count: named(names, linear), offset: u8 }), prefix()),
    );
  }

  function fields(outer, depth, first = {}) {
    const [names, own] = [[...outer], { ...first }];
    for (let left = random.nextInt(0, 2); left > 0; left--) {
      const name = `n${count++}`;
      const isDerived = !oneIn(random, 3);
      own[name] = isDerived
        ? derived(u8)
        : any(u8, u8, u8, pointer(u8, u8), e.custom("run"), e.bitwise(e.expGolomb()));
      names.push(name);
      if (own[name] === u8 && oneIn(random, 4)) {
        own[`r${count}`] = e.computed(linear(name), { readOnly: true });
        names.push(`r${count++}`);
      }
      // A derived field needs some length that names it.
      if (isDerived) own[`f${count++}`] = oneIn(random, 2) ? leaf([name]) : node([name], depth);
    }
    for (let left = random.nextInt(0, 2); left > 0; left--)
      own[`f${count++}`] = oneIn(random, 12) ? e.align(2) : node(names, depth);
    if (oneIn(random, 20) && Object.keys(own).length > 0)
      own.sum = e.checksum({ algorithm: "sum", type: u8, over: Object.keys(own) });
    return struct(own);
  }

  return () => {
    const schema = fields([], any(1, 1, 2));
    return oneIn(random, 6) ? struct({ schema, last: e.optional(node([], 1)) }) : schema;
  };
}

/** The next schema that `codec` accepts, and that codec. */
export function tangledSchema(random, wrap) {
  for (;;) {
    const schema = wrap(schemaMaker(random)());
    const { value: format } = outcome(() => e.codec(schema, { functions, maxBytes: 4096 }));
    if (format && schema.fields?.length !== 0)
      return { schema, format, compiled: e.codec(schema, { functions, maxBytes: 4096, compile: true }) };
  }
}

/** Inputs of small numbers that the codec accepts, with their values. */
export function acceptedInputs(random, format) {
  const accepted = [];
  for (let tries = 0; tries < 12; tries++) {
    const all = Uint8Array.from({ length: 14 }, (_, i) => random.nextInt(0, oneIn(random, 3) ? i + 3 : 2));
    for (let size = 0; size <= all.length; size++) {
      const { value, error } = outcome(() => format.decode(all.subarray(0, size)));
      if (!error) accepted.push({ bytes: all.subarray(0, size), value });
      if (error?.code === "trailing") break;
    }
  }
  return accepted;
}

/** A copy of a value with one part changed, grown, shortened or removed. */
export function edited(random, value) {
  if (value instanceof Uint8Array || typeof value === "string") {
    const more = typeof value === "string" ? `${value}\x01` : Uint8Array.of(...value, random.nextInt(0, 2));
    return oneIn(random, 2) ? more : value.slice(1);
  }
  if (typeof value !== "object" || value === null)
    return oneIn(random, 8) ? pick(random, [null, undefined]) : random.nextInt(0, 4);
  if (Array.isArray(value) && (value.length === 0 || oneIn(random, 2)))
    return oneIn(random, 2) ? [...value, value[0]] : value.slice(1);
  const key = pick(
    random,
    Object.keys(value).filter((name) => name !== "$kept"),
  );
  if (key === undefined) return value;
  const part = key === "k" || key === "fit" ? pick(random, ["a", "b", "c"]) : edited(random, value[key]);
  return Array.isArray(value) ? value.with(Number(key), part) : { ...value, [key]: part };
}
