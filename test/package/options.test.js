import * as t from "termcodec";
import { toBinaryParser } from "termcodec/binary-parser";
import * as e from "termcodec/engine";
import * as fuzz from "termcodec/fuzz";
import { load, locate, openDatabase } from "termcodec/node";
import { expect, test } from "vitest";
import { asyncOutcome, entry, folder } from "../support/helpers.js";

const { codec, u8 } = e;
const file = t.encode(entry());
const lookUp = (find) => (options) => find("no such terminal", options && { ...options, fallback: [entry()] });
const outcomeOf = (work) => asyncOutcome((async () => work())());

test.each([
  ["codec", (options) => codec(u8, options), "maxbytes", "maxBytes"],
  ["encodeChunks", (options) => codec(u8).encodeChunks(1, options), "chunk_size", "chunkSize"],
  ["encodeRecords", (options) => codec(u8).encodeRecords([], options), "chunksize", "chunkSize"],
  ["bits", (options) => e.bits({ a: 8 }, options), "endain", "endian"],
  ["varint", (options) => e.varint(options), "zigZag", "zigzag"],
  ["enumeration", (options) => e.enumeration(u8, { a: 1 }, options), "opne", "open"],
  ["decode", (options) => t.decode(file, options), "strcit", "strict"],
  ["decodeStream", (options) => t.decodeStream([file], options), "dialet", "dialect"],
  ["view", (options) => t.view(file, options), "Strict", "strict"],
  ["encode", (options) => t.encode(entry(), options), "fromat", "format"],
  ["compile", (options) => t.compile("t|a test,\n", options), "onwarning", "onWarning"],
  ["decompile", (options) => t.decompile(entry(), options), "oneperline", "onePerLine"],
  ["load", lookUp(load), "systemPath", "systemPaths"],
  ["locate", lookUp(locate), "envs", "env"],
  ["openDatabase", (options) => openDatabase(folder(), options), "folder", "folders"],
  ["arbitrary", (options) => fuzz.arbitrary(u8, options), "function", "functions"],
  ["entries", (options) => fuzz.entries(options), "names", "name"],
  ["mutants", (options) => fuzz.mutants(u8, options), "jugde", "judge"],
  ["mutations", (options) => [...fuzz.mutations(u8, Uint8Array.of(1), options)], "juge", "judge"],
  ["toBinaryParser", (options) => toBinaryParser(u8, options), "parser", "Parser"],
])("%s refuses a misspelled option, and ignores null and other keys", async (_name, call, typed, meant) => {
  expect((await outcomeOf(() => call({ [typed]: 1 }))).error).toMatchObject({
    code: "bad-argument",
    message: `there is no option "${typed}"; did you mean "${meant}"?`,
  });
  expect(await outcomeOf(() => call({ somethingOfMine: 1 }))).not.toHaveProperty("error");
  expect((await outcomeOf(() => call(null))).error).toEqual((await outcomeOf(() => call(undefined))).error);
});

test.each([
  [e.text("ascii", 2, { pads: " " }), "pad"],
  [e.range(u8, { mx: 2 }), "max"],
  [e.pointer(u8, u8, { shard: true }), "shared"],
  [e.bits({ a: { width: 8, singed: true } }), "signed"],
  [e.bytes({ prefx: u8 }), "prefix"],
])("a misspelled key in a schema comes with a suggestion (%#)", (schema, meant) => {
  expect(() => codec(schema)).toThrow(`; did you mean "${meant}"?`);
});
