// What `npm run fuzz` runs. `check` throws on a fault, and says whether the input was accepted.

import { deepStrictEqual, ok } from "node:assert";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { CodecError, compile, decode, decompile, encode, expand, view } from "termcodec";
import { codec } from "termcodec/engine";
import { page } from "../build/schema/berkeley-db/hash9.js";
import { header } from "../build/schema/berkeley-db/hash185.js";
import { CodecError as UnbundledError } from "../build/src/base/error.js";
import { HASH_PROBE } from "../build/src/formats/berkeley-db/file.js";
import { openHash } from "../build/src/formats/berkeley-db/open.js";
import { hash185 } from "../build/src/formats/berkeley-db/read185.js";
import { writeHash9 } from "../build/src/formats/berkeley-db/write9.js";
import { NetbsdDatabase } from "../build/src/formats/netbsd.js";
import { putRecords, resolve } from "../build/src/formats/terminfo/hashed-records.js";
import { anyMutation } from "../build/src/fuzz/cases.js";
import { Mutator } from "../build/src/fuzz/mutators.js";
import { edgy, oneIn, pick } from "../build/src/fuzz/random.js";
import { terminfoCases } from "../build/src/fuzz/terminfo/cases.js";
import { entrySampler } from "../build/src/fuzz/terminfo/entries.js";
import { smallCdb } from "../test/support/netbsd.js";
import { codecOf, exactValued, valued, valuesOf } from "../test/support/random-schemas.js";

/** `{ value }` or `{ refusal }`. Any error but a CodecError is a fault. */
function attempt(work) {
  try {
    return { value: work() };
  } catch (error) {
    if (error instanceof CodecError || error instanceof UnbundledError) return { refusal: error.message };
    throw error;
  }
}

/** A few bytes overwritten, leaning to the start of each page. */
function flipped(random, bytes, pageSize = bytes.length) {
  const result = Uint8Array.from(bytes);
  for (let n = random.nextInt(1, 4); n > 0 && bytes.length > 0; n--) {
    const start = pageSize * random.nextInt(0, Math.ceil(bytes.length / pageSize) - 1);
    result[start + random.nextInt(0, oneIn(random, 3) ? pageSize - 1 : pick(random, [12, 40, 230]))] = edgy(
      random,
      255,
    );
  }
  return result;
}

function spliced(random, text, words) {
  let result = text;
  for (let n = random.nextInt(0, 6); n > 0; n--) {
    const at = random.nextInt(0, result.length);
    const word = oneIn(random, 10) ? String.fromCharCode(random.nextInt(0, 255)) : pick(random, words);
    result =
      result.slice(0, at) + word.repeat(oneIn(random, 1000) ? 20000 : 1) + result.slice(at + random.nextInt(0, 2));
  }
  return Buffer.from(result, "latin1");
}

const decoder = {
  *inputs(random) {
    for (const { bytes } of terminfoCases(random.nextInt(0, 2 ** 31))) {
      yield bytes;
      for (let n = 0; n < 20; n++) yield flipped(random, bytes);
    }
  },
  check(bytes) {
    const { value, refusal } = attempt(() => decode(bytes));
    deepStrictEqual(attempt(() => view(bytes)).refusal, refusal);
    if (value)
      ok(Buffer.from(bytes).equals(encode(JSON.parse(JSON.stringify(value)))), "it re-encodes to other bytes");
    return value;
  },
};

/** Files of version 1.85, which we do not write: the samples if they are here, and one with one record. */
function oldFiles() {
  const zeros = (length) => Array(length).fill(0);
  const fields = {
    version: 2,
    endian: "little",
    pageSize: 256,
    tuning: zeros(6),
    maxBucket: 0,
    highMask: 1,
    lowMask: 0,
  };
  const small = new Uint8Array(1024);
  small.set(
    codec(header).encode({
      ...fields,
      fillFactor: 1,
      recordCount: 1,
      headerPages: 2,
      hashCheck: hash185(HASH_PROBE),
      spares: zeros(32),
    }),
  );
  small.set([2, 0, 255, 0, 250, 0], 512);
  const samples = process.env.TERMCODEC_SAMPLES;
  const sample = (name) => readFileSync(join(samples, "hashed", name));
  return [
    [small, 256],
    ...(samples
      ? [
          [sample("small-185-be256.db"), 256],
          [sample("small-185.db"), 4096],
        ]
      : []),
  ];
}

const hashed = {
  *inputs(random) {
    const old = oldFiles();
    const mutator = new Mutator(page(4096, "little"));
    for (;;) {
      const records = new Map();
      putRecords(
        records,
        new Map([1, 2, 3, 4].map((n) => [encode(entrySampler({ name: `t${n}` }).sample(random)), [`t${n}`]])),
      );
      const file = writeHash9(records);
      const start = 4096 * random.nextInt(1, file.length / 4096 - 1);
      const plan = mutator.plan(file.subarray(start, start + 4096));
      for (let n = 0; n < 30; n++) {
        const changed = anyMutation(random, plan).apply() ?? [];
        yield Buffer.concat([file.subarray(0, start), Uint8Array.from(changed), file.subarray(start + 4096)]);
        yield flipped(random, file, 4096);
        yield flipped(random, ...pick(random, old));
      }
    }
  },
  check(bytes) {
    let damaged = false;
    const { value } = attempt(() => {
      const file = openHash({
        size: bytes.length,
        read: (offset, length) => bytes.subarray(offset, offset + length),
      });
      const records = file?.all(() => {
        damaged = true;
      });
      for (const key of [...(records?.keys() ?? [])].slice(0, 8)) attempt(() => resolve(key, file.get));
      return records;
    });
    return value && !damaged;
  },
};

const netbsd = {
  *inputs(random) {
    for (;;) yield flipped(random, smallCdb());
  },
  check(bytes) {
    return attempt(() => {
      const database = new NetbsdDatabase(bytes);
      return [...database.index(() => {}).values()].map((record) => database.compiled(record));
    }).value;
  },
};

const SOURCE_WORDS = [
  ..."\n\t,|\\^%.#=@ 0x7:",
  "\r\n",
  "\n\t",
  "use=a,",
  "use=b,",
  "\na,",
  "\nb|c d,",
  "XT@,",
  "box1=a,",
  "%{32}",
  "\\000",
  "__proto__",
  ", am",
  "\nc|a termcap entry:",
  "\\\n\t:",
  ":tc=a:",
  ":cm=5*%i%r%+ %d:",
];

const source = {
  *inputs(random) {
    for (const entries = entrySampler({}); ; ) {
      const text = [1, 2].map(() => decompile(entries.sample(random), { long: oneIn(random, 2) })).join("");
      for (let n = 0; n < 10; n++) yield spliced(random, text, SOURCE_WORDS);
    }
  },
  check(bytes) {
    const meaning = ({ layout: _layout, ...rest }) => rest;
    const [entries] = [false, true].map(
      (literal) => attempt(() => compile(bytes, { literal, onWarning() {} })).value,
    );
    for (const entry of entries?.slice(0, 5) ?? []) {
      deepStrictEqual(compile(decompile(entry), { literal: true }).map(meaning), [meaning(entry)]);
    }
    return entries;
  },
};

const anySchema = fc.oneof(valued, exactValued).map(([schema]) => schema);

/** An input is a schema as a line of JSON, and then damaged bytes for it. */
const schemas = {
  *inputs(random) {
    for (;;) {
      const seed = random.nextInt(0, 2 ** 31);
      const [schema] = fc.sample(anySchema, { seed, numRuns: 1 });
      const line = Buffer.from(`${JSON.stringify(schema)}\n`);
      for (const value of attempt(() => fc.sample(valuesOf(schema), { seed, numRuns: 3 })).value ?? []) {
        const bytes = codecOf(schema).encode(value);
        for (let n = 0; n < 20; n++) yield Buffer.concat([line, flipped(random, bytes)]);
      }
    }
  },
  check(input) {
    const end = input.indexOf("\n");
    const [schema, bytes] = [JSON.parse(input.subarray(0, end)), new Uint8Array(input.subarray(end + 1))];
    const [plain, compiled] = [false, true].map((compile) => codecOf(schema, { compile }));
    const result = attempt(() => plain.decode(bytes));
    deepStrictEqual(
      attempt(() => compiled.decode(bytes)),
      result,
    );
    deepStrictEqual(plain.trace(bytes).error?.message, result.refusal);
    if (result.refusal) return false;
    if (schema.kind === "exact") deepStrictEqual(plain.encode(result.value), bytes);
    else attempt(() => plain.encode(result.value));
    return true;
  },
};

const PROGRAM_WORDS = [..."+-*/m&|^=<>AO!~dcoxXsli?te;%{'Pgp:# .0"]
  .map((letter) => `%${letter}`)
  .concat([..."19}'aZ.-"], "%p1", "%p2", "%9999d", "%.9999s");

const expander = {
  *inputs(random) {
    for (;;)
      yield spliced(
        random,
        Array.from({ length: random.nextInt(0, 30) }, () => pick(random, PROGRAM_WORDS)).join(""),
        PROGRAM_WORDS,
      );
  },
  check(bytes) {
    const run = () => attempt(() => expand(bytes.toString("latin1"), -(2 ** 31), "text", 0, -1));
    const first = run();
    // The second run has the parsed template of the first.
    deepStrictEqual(run(), first);
    return first.value;
  },
};

export const TARGETS = { decoder, hashed, netbsd, source, expander, schemas };
