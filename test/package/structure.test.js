import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import Ajv from "ajv";
import fc from "fast-check";
import { schemas as terminfo } from "termcodec";
import { expect, test } from "vitest";
import { ROOT } from "../support/helpers.js";
import { filesUnder } from "../support/outside.js";
import { soundSchemas } from "../support/random-schemas.js";

const BELOW_FORMATS = ["formats", "schema", "engine"];
const MAY_IMPORT = {
  engine: [],
  schema: ["engine"],
  formats: BELOW_FORMATS,
  "index.ts": BELOW_FORMATS,
  database: [...BELOW_FORMATS, "node:"],
  fuzz: [...BELOW_FORMATS, "fast-check"],
  interop: ["engine", "restructure", "binary-parser"],
  cli: [...BELOW_FORMATS, "database", "fuzz", "node:", "commander"],
  examples: ["termcodec/engine"],
};

const layerOf = (path) =>
  relative(ROOT, path)
    .replace(/^src\//, "")
    .split("/")[0];
// Our own entry points stay apart, since the examples may use only one of them.
const packageOf = (target) => (target.startsWith("termcodec") ? target : target.replace(/(?<=^node:).*|\/.*/, ""));
const sources = ["src", "schema", "examples"]
  .flatMap((name) => filesUnder(join(ROOT, name)))
  .filter((path) => path.endsWith(".ts"));

test("imports point one way", () => {
  const imports = sources.flatMap((path) =>
    [...readFileSync(path, "utf8").matchAll(/(?:\bfrom |\bimport[ (])"([^"]+)"/g)].map(([, target]) => ({
      path: relative(ROOT, path),
      from: layerOf(path),
      to: target.startsWith(".") ? layerOf(join(dirname(path), target)) : packageOf(target),
    })),
  );
  expect(imports.length).toBeGreaterThan(sources.length);
  expect(imports.filter(({ from, to }) => from !== to && !MAY_IMPORT[from].includes(to))).toEqual([]);
});

test("the engine knows nothing of terminfo, and only the command prints or exits", () => {
  const holding = (pattern) =>
    new Set(sources.filter((path) => pattern.test(readFileSync(path, "utf8"))).map(layerOf));
  expect(holding(/terminfo/i)).not.toContain("engine");
  expect(holding(/console\.|process\.(exit|stdout|stderr)/)).toEqual(new Set(["cli"]));
});

test("the JSON Schema takes the shipped schemas and any other, and refuses a slip", () => {
  const shipped = (name) => JSON.parse(readFileSync(join(ROOT, `dist/schemas/${name}.json`)));
  const isValid = new Ajv({ strictTuples: false }).compile(shipped("language"));
  for (const [name, schema] of Object.entries(terminfo)) {
    expect(shipped(`terminfo-${name}`)).toEqual({ $schema: "./language.json", ...schema });
    expect(isValid(shipped(`terminfo-${name}`))).toBe(true);
  }
  expect(fc.sample(soundSchemas).filter((schema) => !isValid(schema))).toEqual([]);
  expect(
    [{ kind: "u9" }, { kind: "align" }, { kind: "bytes", length: { count: ["^", 1, 2] } }].map((each) =>
      isValid(each),
    ),
  ).toEqual([false, false, false]);
});
