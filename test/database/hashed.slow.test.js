import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decode, encode } from "termcodec";
import { openDatabase } from "termcodec/node";
import { expect, test } from "vitest";
import { openHash } from "../../src/formats/berkeley-db/open.ts";
import { writeHash9 } from "../../src/formats/berkeley-db/write9.ts";
import { entry, errorOf, folder, run, toHex } from "../support/helpers.js";
import { cProgram, sample, systemFiles, tool } from "../support/outside.js";

const binary = (text) => Buffer.from(text, "latin1");
const inMemory = (bytes, onRead = () => {}) =>
  openHash({
    size: bytes.length,
    read: (offset, length) => onRead(length) || bytes.subarray(offset, offset + length),
  });
const refuse = (error) => {
  throw error;
};

/** Keys and values of many sizes, so that both leave their pages in every way. */
const RECORDS = new Map(
  Array.from({ length: 400 }, (_, i) => [
    `${i}\xe9`.padEnd(i % 10 === 0 ? 3 * i : 0, "k"),
    Buffer.alloc(i % 7 === 0 ? 23 * i + 1 : i + 1, `${i}.`),
  ]),
);

function readsBack(path) {
  const file = inMemory(readFileSync(path));
  const hexes = (records) => new Map([...records].map(([key, value]) => [key, toHex(value)]));
  expect(hexes(file.all(refuse))).toEqual(hexes(RECORDS));
  expect(hexes([...RECORDS.keys()].map((key) => [key, file.get(key)]))).toEqual(hexes(RECORDS));
  expect(file.get("none")).toBeUndefined();
}

const layouts = (sizes) => sizes.flatMap((size) => [1234, 4321].map((order) => [size, order]));

test.for(layouts([512, 4096, 65536]))(
  "db5.3_load's file with pages of %i in the order %i reads back",
  ([size, order], context) => {
    const path = join(folder(), "made.db");
    const lines = [...RECORDS].flatMap(([key, value]) => [` ${toHex(binary(key))}`, ` ${toHex(value)}`]);
    const input = [
      "VERSION=3",
      "format=bytevalue",
      "type=hash",
      `db_pagesize=${size}`,
      `db_lorder=${order}`,
      "HEADER=END",
      ...lines,
      "DATA=END",
      "",
    ].join("\n");
    expect(run(tool(context, "db5.3_load"), [path], { input }).status).toBe(0);
    readsBack(path);
  },
);

test.for(layouts([256, 1024, 4096]))(
  "libdb 1.85's file with pages of %i in the order %i reads back",
  ([size, order], context) => {
    const path = join(folder(), "made.db");
    const input = [...RECORDS].map(([key, value]) => `${toHex(binary(key))}\n${toHex(value)}\n`).join("");
    expect(
      run(cProgram(context, "libdb185-put", ["-l:libdb1.so.2"], "libdb1-compat"), [path, size, order], { input })
        .status,
    ).toBe(0);
    readsBack(path);
    const whole = readFileSync(path);
    expect(errorOf(() => inMemory(whole.subarray(0, whole.length / 2)).all(refuse))).toBeDefined();
  },
);

test("version 8, with its unsorted pages, reads as version 9 does", (context) => {
  const bytes = writeHash9(new Map([["key", binary("value")]]));
  bytes[16] = 8;
  for (let at = 4096 + 25; at < bytes.length; at += 4096) bytes[at] = 2;
  expect(run(tool(context, "db5.3_dump"), ["-p", join(folder({ "v8.db": bytes }), "v8.db")]).stdout).toContain(
    " key\n value\n",
  );
  expect(toHex(inMemory(bytes).get("key"))).toBe(toHex("value"));
});

test.for([
  ["full.db", 2925, ["rlogin-color"]],
  ["small.db", 26, ["solo"]],
  ["small-185.db", 27, []],
  ["small-185-be256.db", 27, []],
])("%s has %i usable names", ([name, count, lost], context) => {
  const database = openDatabase(sample(context, "hashed", name));
  const problems = [];
  const names = database.names((error) => problems.push(error.message));
  expect(names).toHaveLength(count);
  expect(database.names()).toEqual(names);
  expect(problems).toEqual(lost.map((each) => `"${each}" is an alias of itself, and has no entry`));
  for (const each of lost) expect(errorOf(() => database.get(each)).code).toBe("loop");
  for (const each of names) expect(database.get(each).names).toContain(each);
});

test("libdb verifies what we write, and finds every key in it", (context) => {
  const files = systemFiles(context).map(({ bytes }) => bytes);
  const path = join(folder(), "system.db");
  openDatabase(path, { create: true }).put(files.slice(20));
  openDatabase(path).put(files.slice(0, 20));
  expect(run(tool(context, "db5.3_verify"), [path]).status).toBe(0);

  const expected = files.flatMap((bytes) => {
    const { names } = decode(bytes);
    return [
      [names.join("|"), `00${toHex(bytes)}`],
      ...names.slice(0, -1).map((name) => [name, `02${toHex(names.join("|"))}`]),
    ];
  });
  const input = expected.map(([key]) => `${key}\n`).join("");
  const values = run(cProgram(context, "libdb-get", ["-ldb-5.3"], "libdb5.3-dev"), [path], { input }).stdout.split(
    "\n",
  );
  expect(expected.filter(([, value], i) => values[i] !== value).map(([key]) => key)).toEqual([]);
});

test("a lookup reads only the pages that it needs", () => {
  const records = new Map(Array.from({ length: 5000 }, (_, i) => [`key${i}`, Buffer.alloc(2000, i)]));
  let read = 0;
  const file = inMemory(writeHash9(records), (length) => {
    read += length;
  });
  expect(file.get("key77")[0]).toBe(77);
  expect(read).toBeLessThan(3 * 4096);
});

/** Page 0 is the meta page, 1 and 2 are buckets, and 3 and 4 hold the value. */
function spoiled(page, offset, value) {
  const bytes = Buffer.from(writeHash9(new Map([["b", Buffer.alloc(5000)]])));
  bytes.writeUInt32LE(value, page * 4096 + offset);
  return bytes;
}

test.each([
  ["a bucket that links to itself", spoiled(1, 16, 1), "loop"],
  ["an overflow chain that loops", spoiled(4, 16, 3), "loop"],
  ["a link outside the file", spoiled(3, 16, 1e9), "bad-offset"],
  ["a chain that ends early", spoiled(3, 16, 0), "bad-length"],
  ["an item outside its page", spoiled(1, 26, 0xffff), "bad-offset"],
  ["a huge number of buckets", spoiled(0, 72, 0xffffffff), "loop"],
  ["checksums", spoiled(0, 24, 0x010800), "unsupported"],
  ["another version", spoiled(0, 16, 7), "unsupported"],
  ["an odd page size", spoiled(0, 20, 1000), "bad-value"],
])("%s is refused", (_name, bytes, code) => {
  expect(errorOf(() => inMemory(bytes).all(refuse)).code).toBe(code);
});

test("a loop of aliases is refused, and the other names still work", () => {
  const good = encode(entry({ names: ["good"] }));
  const records = new Map([
    ["a", binary("\x02b")],
    ["b", binary("\x02a")],
    ["good", Uint8Array.from([0, ...good])],
  ]);
  const database = openDatabase(join(folder({ "x.db": writeHash9(records) }), "x.db"));
  expect(errorOf(() => database.get("a")).code).toBe("loop");
  expect(database.names()).toEqual(["good"]);
});

test.each([
  ["damaged", spoiled(1, 16, 1), "loop"],
  ["not a database", binary("some notes of mine"), "bad-magic"],
])("a file that is %s is not rewritten", (_name, bytes, code) => {
  const path = join(folder({ "x.db": bytes }), "x.db");
  expect(errorOf(() => openDatabase(path).put(entry())).code).toBe(code);
  expect(readFileSync(path).equals(bytes)).toBe(true);
});
