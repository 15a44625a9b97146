import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { decode, encode, schemas } from "termcodec";
import { array, bytes, derived, struct, text, u8, u16le, u32be, when } from "termcodec/engine";
import { arbitrary, entries, files, mutants, mutations, verdictOf } from "termcodec/fuzz";
import { expect, test } from "vitest";
import { Campaign } from "../../src/fuzz/campaign.ts";
import { terminfoCases } from "../../src/fuzz/terminfo/cases.ts";
import { terminfoSubject } from "../../src/fuzz/terminfo/subject.ts";
import { traitsOf } from "../../src/fuzz/terminfo/traits.ts";
import { entry, errorOf, folder, meaning } from "../support/helpers.js";
import { outcomeOf, STANDARD } from "../support/in-process-reader.js";
import { ncursesReads, tic, unibiliumReads } from "../support/outside.js";
import { soundSchemas, withValue } from "../support/random-schemas.js";

const smallest = (values, fails) => fc.check(fc.property(values, (value) => !fails(value))).counterexample[0];

function firstCases(count) {
  const cases = terminfoCases(1);
  return Array.from({ length: count }, () => cases.next().value);
}

test("arbitrary favours boundary values", () => {
  expect(fc.sample(arbitrary(u32be))).toEqual(expect.arrayContaining([0, 1, 2 ** 32 - 1]));
  expect(fc.sample(arbitrary(bytes({ prefix: u8 })), 1000).map((each) => each.length)).toEqual(
    expect.arrayContaining([0, 255]),
  );
});

test("arbitrary shrinks to the least value, with dependent fields still valid", () => {
  const list = struct({ name: text("utf-8", { prefix: u8 }), items: array(u16le, { prefix: u8 }) });
  expect(smallest(arbitrary(list), ({ items }) => items.some((item) => item >= 1000))).toEqual({
    name: "",
    items: [1000],
  });
  const paired = struct({
    n: derived(u8),
    v: u8,
    a: array(u8, "n"),
    b: array(u8, "n"),
    c: when([">", "v", 1], u8),
  });
  expect(smallest(arbitrary(paired), ({ b, c }) => b.length >= 2 && c !== undefined)).toEqual({
    v: 2,
    a: [0, 0],
    b: [0, 0],
    c: 0,
  });
});

test("arbitrary has values for nearly all random schemas, and says so when it has none", () => {
  expect(fc.sample(soundSchemas, 500).filter((schema, seed) => withValue(schema, seed)).length).toBeGreaterThan(
    490,
  );
  const impossible = struct({ a: text("utf-16le", { count: 3, unit: "bytes" }) });
  expect(errorOf(() => fc.sample(arbitrary(impossible))).code).toBe("unsupported");
});

test("entries cover the variants, the limits, odd values and both parities of each pad", () => {
  const all = fc.sample(entries(), 1500).map((each) => encode(each));
  expect(all.map((each) => each.length)).toEqual(expect.arrayContaining([4095, 4096, 4097, 32767, 32768]));
  expect(all.map((each) => each[2])).toEqual(expect.arrayContaining([127, 128]));
  const extended = all.map(traitsOf).filter((traits) => traits.includes("extended"));
  for (const trait of [
    "32-bit",
    "pad",
    "pad-before-extended",
    "pad-in-extended",
    "empty-string",
    "8-bit",
    "cancelled-boolean",
    "cancelled-number",
    "cancelled-string",
  ]) {
    expect(new Set(extended.map((traits) => traits.includes(trait))).size, trait).toBe(2);
  }
});

test("entries, files and mutants shrink", () => {
  expect(smallest(entries({ name: "t" }), (each) => encode(each)[1] === 2)).toEqual(
    entry({ names: ["t", "a"], numbers: { cols: 32768 } }),
  );
  expect(smallest(files(), (file) => file.traits.includes("valueless-string")).bytes.length).toBeLessThan(50);
  expect(smallest(mutants(schemas.wide), (each) => each.kind === "count-huge").bytes.length).toBeLessThan(20);
});

test("files cover the layouts of real compilers", () => {
  const traits = fc.sample(files(), 300).flatMap((file) => file.traits);
  const wanted = [
    "trailing-absent-slots",
    "unusual-table",
    "unknown-slots",
    "valueless-string",
    "old-item-count",
    "unsorted-names",
    "solaris-cancel",
    "long-names",
  ];
  expect(traits).toEqual(expect.arrayContaining(wanted));
});

test("mutations say what they changed, and what the result is", () => {
  const bytes = encode(entry({ strings: { bel: "a" } }));
  const all = [...mutations(schemas.legacy, bytes, { judge: verdictOf })];
  expect([...new Set(all.map((each) => each.kind))].sort()).toEqual([
    ...["at-end", "far-negative", "far-past-end", "negative", "past-end"].map((name) => `all-offsets-${name}`),
    ...["", "-cut", "-shortened"].map((name) => `all-unterminated${name}`),
    ...["all-overflow", "huge", "minus-one", "negative", "overflow", "plus-one", "zero"].map(
      (name) => `count-${name}`,
    ),
    ...["cut", "limit-plus-one"],
    ...[
      "missing-pad",
      "missing-terminator",
      "offset-at-end",
      "offset-negative",
      "offset-past-end",
      "swapped-magic",
    ],
  ]);
  expect(all).toContainEqual({
    bytes: bytes.with(10, 3),
    kind: "count-plus-one",
    path: "tableSize",
    description: "tableSize at byte 10: 2 changed to 3",
    verdict: "damaged",
  });
  const [names, size] = all.filter((each) => each.kind === "limit-plus-one");
  expect([decode(names.bytes).layout.namesSize, size.bytes.length, names.verdict, size.verdict]).toEqual([
    129,
    4097,
    "tolerated",
    "tolerated",
  ]);
  expect(errorOf(() => [...mutations(schemas.legacy, bytes.subarray(1))]).code).toBe("bad-magic");
});

test("every kind of change is made to every header field within the first 200 cases", () => {
  const labels = firstCases(200).map((each) => each.label);
  const counts = ["booleanCount", "numberCount", "stringCount", "tableSize"];
  for (const field of ["namesSize", ...counts, ...["itemCount", ...counts].map((name) => `extended.${name}`)]) {
    const kinds = ["count-plus-one", "count-minus-one", "count-zero", "count-negative", "count-huge", "cut"];
    expect(labels).toEqual(expect.arrayContaining(kinds.map((kind) => `${kind} ${field}`)));
  }
  expect(labels).toEqual(
    expect.arrayContaining([
      "swapped-magic magic",
      "limit-plus-one",
      "limit-plus-one namesSize",
      "missing-pad pad",
      "missing-pad extended.headerPad",
      "missing-pad extended.pad",
    ]),
  );
});

const findingsIn = (read, { runs = 500, seed = 1, ...scope } = {}) =>
  new Campaign(terminfoSubject(scope), { jobs: 2, compare: true, read: async (bytes) => read(bytes) }).run(
    terminfoCases(seed),
    runs,
  );

test.each([
  ["16-bit", "32-bit", 100],
  ["valueless", "valueless-string", 60],
  ["pad", "pad", 30],
  ["item-count", "old-item-count", 60],
  ["4096", "over-4096", 4110],
])("the mistake %s is found, and shrunk", async (mistake, trait, size) => {
  const findings = await findingsIn((bytes) => outcomeOf(mistake, bytes));
  expect(findings.length).toBeLessThan(4);
  for (const { needs } of findings) expect(needs).toContain(trait);
  expect(findings[0].smallest.bytes.length).toBeLessThan(size);
});

test("nothing is found in the correct reader", async () => {
  expect(await findingsIn((bytes) => outcomeOf("none", bytes), { runs: 1500, seed: 2 })).toEqual([]);
});

function disagreements(context, reads, prepare) {
  const valid = firstCases(1500).filter((each) => each.verdict === "valid");
  const theirs = reads(
    context,
    valid.map((each) => each.bytes),
  );
  const text = (each) =>
    JSON.stringify(each && Object.values(prepare(meaning(each))).map((part) => Object.entries(part).sort()));
  return valid.filter((each, i) => text(each.expected) !== text(theirs[i]));
}

test("ncurses reads every valid case as expected", (context) => {
  expect(disagreements(context, ncursesReads, (each) => each).map((each) => each.description)).toEqual([]);
});

test("unibilium reads every valid case, except that it takes a cancelled boolean as true", (context) => {
  const set = (values) => Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null));
  const prepare = ({ names, booleans, numbers, strings }) => [names, set(booleans), set(numbers), set(strings)];
  const differing = disagreements(context, unibiliumReads, prepare);
  expect(
    differing.filter((each) => !each.traits.includes("cancelled-boolean")).map((each) => each.description),
  ).toEqual([]);
  expect(unibiliumReads(context, [encode(entry({ booleans: { am: null } }))])[0].booleans).toEqual({ am: true });
});

test("the first valid files give every capability a distinct value, and reach both size limits", () => {
  const valid = firstCases(60).filter((each) => each.verdict === "valid");
  const entries = valid.map((each) => each.expected);
  for (const kind of ["numbers", "strings"]) {
    const isFull = (each) =>
      new Set(STANDARD[kind].map((name) => each[kind][name] ?? 0)).size === STANDARD[kind].length;
    expect(entries.some(isFull)).toBe(true);
  }
  const patterns = STANDARD.booleans.map((name) =>
    entries.map((each) => Number(each.booleans[name] === true)).join(""),
  );
  expect(new Set(patterns).size).toBe(44);
  expect(patterns.every((pattern) => pattern.includes("1"))).toBe(true);
  expect(new Set(entries.map((each) => each.strings.acsc?.length % 2))).toEqual(new Set([0, 1, Number.NaN]));
  expect(valid.map((each) => each.bytes.length)).toEqual(expect.arrayContaining([4096, 32768]));
});

test("a reader that swaps two names, or spoils acsc, is found", async () => {
  const altered = (change) => (bytes) => {
    const result = outcomeOf("none", bytes);
    return result.status === 0 ? { ...result, stdout: change(result.stdout) } : result;
  };
  const swapped = altered((json) =>
    json.replace(/"(kf41|kf42)"/g, (_, name) => (name === "kf41" ? '"kf42"' : '"kf41"')),
  );
  expect((await findingsIn(swapped, { runs: 60 }))[0].failure.detail).toMatch(/strings.kf4[12]/);
  expect(await findingsIn(swapped, { runs: 60, ignore: ["key_f41", "kf42"] })).toEqual([]);
  const [{ failure }] = await findingsIn(
    altered((json) => json.replace('"acsc":"', "$&x")),
    { runs: 60 },
  );
  expect(failure.detail).toContain("strings.acsc");
});

test("a standard boolean of 0xFE is tolerated, since tic writes 0", (context) => {
  const made = readFileSync(join(tic(context, join(folder({ s: "t|a test, bw@, am,\n" }), "s")), "t/t"));
  expect(decode(made).booleans).toEqual({ am: true });
  expect(verdictOf(encode(entry({ booleans: { bw: null } })))).toBe("tolerated");
});

test("arbitrary keeps values small where nested arrays share a count, or counts share a name", () => {
  const sharing = struct({ n: u16le, a: array(array(array(u8, "n"), "n"), "n") });
  for (const { n } of fc.sample(arbitrary(sharing), 300)) expect(n).toBeLessThan(41);
  const level = (item) => struct({ wide: u8, n: when("wide", derived(u16le), derived(u8)), a: array(item, "n") });
  const values = fc.sample(arbitrary(level(level(level(u8)))), 300);
  expect(values.some(({ a }) => a.some((inner) => inner.a.length !== a.length))).toBe(true);
});
