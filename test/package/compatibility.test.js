// released.json is what users may rely on. It is added to, and never changed.

import { decode, encode } from "termcodec";
import { codec, fromJson, toJson } from "termcodec/engine";
import { expect, test } from "vitest";
import { fromHex, ROOT, run, toHex } from "../support/helpers.js";
import released from "./released.json";

test.each(Object.entries(released.exports))("%s has every released export, and no other", async (name, names) => {
  expect(Object.keys(await import(name)).sort()).toEqual(names.split(" "));
});

test("a released entry still decodes to its released JSON, and the reverse", () => {
  expect(decode(fromHex(released.entry.hex))).toEqual(released.entry.json);
  expect(toHex(encode(released.entry.json))).toBe(released.entry.hex);
});

test("a stored schema with every kind of node still reads and writes its data", () => {
  const { json, value, hex } = released.schema;
  expect(toJson(codec(json).decode(fromHex(hex)))).toEqual(value);
  expect(toHex(codec(json).encode(fromJson(value)))).toBe(hex);
});

const FORMATS = "elf java-class mo msgpack pcap png riff tar truetype tzif wasm zip".split(" ");

test("the formats' old paths give the same objects as the new ones", () => {
  const script = `for (const name of ${JSON.stringify(FORMATS)}) {
    const [old, now] = [await import("termcodec/examples/formats/" + name), await import("termcodec/formats/" + name)];
    if (old.default.kind && Object.keys(now).every((key) => old[key] === now[key])) console.log(name);
  }
  console.log((await import("termcodec/examples/formats/rules/dns")).dns.kind);`;
  const { stdout } = run(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT });
  expect(stdout.trim().split("\n")).toEqual([...FORMATS, "struct"]);
});
