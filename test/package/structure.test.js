import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import Ajv from "ajv";
import fc from "fast-check";
import { schemas as terminfo } from "termcodec";
import { expect, test } from "vitest";
import { ROOT } from "../support/helpers.js";
import { filesUnder } from "../support/outside.js";
import { soundSchemas } from "../support/random-schemas.js";

const ENGINE = ["engine", "base"];
const BELOW_FORMATS = ["formats", "schema", ...ENGINE];
const MAY_IMPORT = {
  base: [],
  engine: ["base"],
  schema: [...ENGINE, "termcodec/engine"],
  formats: [...BELOW_FORMATS, "termcodec/engine", "node:zlib", "#deflate", "fflate"],
  "index.ts": BELOW_FORMATS,
  database: [...BELOW_FORMATS, "node:"],
  fuzz: [...BELOW_FORMATS, "fast-check"],
  interop: [...ENGINE, "restructure", "binary-parser"],
  cli: [...BELOW_FORMATS, "database", "fuzz", "node:", "commander", "jsonc-parser"],
};

const layerOf = (path) =>
  relative(ROOT, path)
    .replace(/^src\//, "")
    .split("/")[0];
// Our own entry points stay apart, since the shipped formats may use only one of them.
const packageOf = (target) => (target.startsWith("termcodec") ? target : target.replace(/(?<=^node:).*|\/.*/, ""));
const sources = ["src", "schema"]
  .flatMap((name) => filesUnder(join(ROOT, name)))
  .filter((path) => path.endsWith(".ts"));

const IMPORT = /^(?:import|export)( type)? [^;"]*\bfrom "([^"]+)"|\bimport[ (]"([^"]+)"/gm;
const imports = sources.flatMap((path) =>
  [...readFileSync(path, "utf8").matchAll(IMPORT)].map(([, isType, named, target = named]) => {
    const file = target.startsWith(".") ? join(dirname(path), target) : undefined;
    return {
      path: relative(ROOT, path),
      target: file ? relative(ROOT, file) : target,
      from: layerOf(path),
      to: file ? layerOf(file) : packageOf(target),
      isType,
    };
  }),
);

test("imports point one way", () => {
  const isAllowed = ({ from, to, target }) => [to, target].some((name) => MAY_IMPORT[from].includes(name));
  expect(imports.length).toBeGreaterThan(sources.length);
  expect(imports.filter((each) => each.from !== each.to && !isAllowed(each))).toEqual([]);
});

test("only the engine imports its io, interpret and generate folders, and language imports none of them", () => {
  const intoStages = imports.filter(({ target }) => /^src\/engine\/(io|interpret|generate)\//.test(target));
  expect(intoStages.length).toBeGreaterThan(0);
  expect(intoStages.filter(({ from, path }) => from !== "engine" || path.includes("/language/"))).toEqual([]);
});

test("the twelve shipped formats use only what termcodec/engine exports", () => {
  const own = imports.filter(({ path }) =>
    /^(src\/formats|schema)\/(?!terminfo|berkeley|netbsd|checked-codec|text)/.test(path),
  );
  expect(own.filter(({ target }) => target === "termcodec/engine").length).toBeGreaterThan(12);
  expect(own.filter(({ to }) => ENGINE.includes(to))).toEqual([]);
});

test("the reader and the writer know nothing of the steps that use them", () => {
  const fromIo = imports.filter(({ path }) => path.startsWith("src/engine/io/"));
  expect(fromIo.length).toBeGreaterThan(0);
  expect(fromIo.filter(({ target }) => /\/(interpret|generate)\//.test(target))).toEqual([]);
});

test("no modules import each other at run time", () => {
  // Takes away the imports of modules that import nothing, until only circles are left.
  let left = imports.filter(({ isType }) => !isType);
  for (let before; left.length !== before; ) {
    before = left.length;
    const importers = new Set(left.map(({ path }) => path));
    left = left.filter(({ target }) => importers.has(target));
  }
  expect(left.map(({ path, target }) => `${path} > ${target}`)).toEqual([]);
});

test("the engine knows nothing of terminfo, and only the command prints or exits", () => {
  const holding = (pattern) =>
    new Set(sources.filter((path) => pattern.test(readFileSync(path, "utf8"))).map(layerOf));
  expect(holding(/terminfo/i)).not.toContain("engine");
  expect(holding(/console\.|process\.(exit|stdout|stderr)/)).toEqual(new Set(["cli"]));
});

test("the JSON Schema takes the shipped schemas and any other, and refuses a mistake", () => {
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
