// Readers that look at a few slots, and readers with one wrong rule for a pad.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { array, bytes, pointer, struct, u8, u16le } from "termcodec/engine";
import { mutations } from "termcodec/fuzz";
import { expect, test } from "vitest";
import { Campaign } from "../../src/fuzz/campaign.ts";
import { seeded } from "../../src/fuzz/random.ts";
import { terminfoSubject } from "../../src/fuzz/terminfo/subject.ts";
import { judge } from "../support/formats.js";
import { folder, fromHex, ROOT, termcodec, toHex } from "../support/helpers.js";
import { STANDARD } from "../support/in-process-reader.js";

const random = seeded(Number(process.env.SEED ?? 1));
const PLANTED = ["no terminator", "a negative offset", "an offset past the end", "a doubled count"];

function crashesIn(context, fault, slot) {
  const cwd = folder();
  judge(
    context,
    "cc",
    [`-DFAULT=${fault}`, `-DSLOT=${slot}`, "-o", "reader", join(ROOT, "bench/peers/faulty-reader.c")],
    { cwd },
  );
  return JSON.parse(termcodec(["fuzz", "run", "--json", "--", "./reader", "{}"], { cwd }).stdout).findings;
}

test.for(PLANTED.flatMap((name, i) => [0, 1].map(() => [name, random.nextInt(11, 413), i + 1])))(
  "the default run finds a reader that does not check for %s in slot %i",
  ([, slot, fault], context) => {
    const findings = crashesIn(context, fault, slot);
    expect(new Set(findings.map(({ symptom }) => symptom))).toEqual(new Set(["crash"]));
    if (fault < 4)
      expect(findings.map(({ description }) => description).join()).toContain(`(${STANDARD.strings[slot]})`);
  },
);

test("the same reader with no fault has no finding", (context) => {
  expect(crashesIn(context, 0, 5)).toEqual([]);
});

test("any schema's offsets are damaged all at once, and its counts overflow", () => {
  const schema = struct({ items: array(pointer(bytes(1), u8), { prefix: u16le }) });
  const all = [...mutations(schema, fromHex("0200 0405 0708"))];
  const made = (wanted) => all.filter(({ kind }) => kind === wanted).map((each) => toHex(each.bytes));
  expect(made("all-offsets-past-end")).toEqual(["020007070708"]);
  expect(made("count-overflow")).toEqual(["025004050708", "028004050708", "024004050708"]);
});

const FIRST_PAD = 'if (fault !== "pad") align();';

test.each([
  [FIRST_PAD, "at++;", ["no-pad"]],
  [FIRST_PAD, "at += namesSize % 2;", ["odd-boolean-count"]],
  [FIRST_PAD, "at += counts[0] % 2;", ["odd-names-size"]],
  [FIRST_PAD, "", ["pad"]],
  ["return entry;\n\n  align();", "return entry;", ["extended", "pad-before-extended"]],
  ["(booleanCount, 1);\n  align();", "(booleanCount, 1);", ["extended", "pad-in-extended"]],
])("one wrong rule for a pad is one finding (%#)", async (right, wrong, needs) => {
  const module = {};
  const source = readFileSync(join(ROOT, "test/support/reader.cjs"), "utf8");
  new Function("module", "require", source.replace(right, wrong))(module, createRequire(import.meta.url));
  async function read(file) {
    try {
      const stdout = JSON.stringify(module.exports.read(Buffer.from(file), "none", STANDARD));
      return { ended: "exit", status: 0, stdout, stderr: "" };
    } catch {
      return { ended: "exit", status: 1, stderr: "" };
    }
  }
  const subject = terminfoSubject();
  const findings = await new Campaign(subject, { jobs: 2, compare: true, read }).run(subject.cases(1), 500);
  expect(findings.map((each) => each.needs)).toEqual([needs]);
});
