import { deepStrictEqual } from "node:assert";
import { array, codec, struct, text, u8, u16le, u32le } from "termcodec/engine";
import { report, time } from "./measure.js";
import * as binaryParser from "./peers/binary-parser.js";
import * as restructure from "./peers/restructure.js";

const point = struct({ x: u16le, y: u16le, z: u16le });
export const message = struct({
  id: u32le,
  name: text("utf-8", { prefix: u8 }),
  readings: array(u16le, { prefix: u8 }),
});

const pointsOf = (length) =>
  Array.from({ length }, (_, i) => ({ x: i & 0xffff, y: (i * 7) & 0xffff, z: (i * 31) & 0xffff }));
export const messagesOf = (length) =>
  Array.from({ length }, (_, id) => ({
    id,
    name: `${id % 10 === 0 ? "capteur n°" : "sensor "}${id % 997}`,
    readings: Array.from({ length: id % 9 }, (_, i) => (id * i) & 0xffff),
  }));

/** The peers' values hold counts too, and hidden properties. */
const only = (keys, items) =>
  items.map((item) => Object.fromEntries(keys.map((key) => [key, structuredClone(item[key])])));

async function compare(label, name, item, [parser, type], values, targets = []) {
  const schema = struct({ [name]: array(item, { prefix: u32le }) });
  const [interpreted, compiled] = [codec(schema), codec(schema, { compile: true })];
  const bytes = Buffer.from(interpreted.encode({ [name]: values }));
  const tasks = {
    interpreted: () => interpreted.decode(bytes),
    compiled: () => compiled.decode(bytes),
    binaryParser: () => parser.parse(bytes),
    restructure: () => type.fromBuffer(bytes),
  };
  for (const task of Object.values(tasks)) deepStrictEqual(only(Object.keys(values[0]), task()[name]), values);
  const times = await time(tasks);
  console.log(label);
  report("interpreted", times.interpreted, "restructure", times.restructure, targets[0]);
  report("interpreted", times.interpreted, "binary-parser", times.binaryParser);
  report("compile: true", times.compiled, "binary-parser", times.binaryParser, targets[1]);
}

async function streaming(label, item, values) {
  const whole = codec(array(item, { rest: true }));
  const records = codec(item);
  const bytes = whole.encode(values);
  const chunks = Array.from({ length: Math.ceil(bytes.length / 65536) }, (_, i) =>
    bytes.subarray(i << 16, (i + 1) << 16),
  );
  // Each keeps every record, as the whole-buffer decode must.
  const tasks = {
    whole: () => whole.decode(bytes),
    pushed() {
      const all = [];
      const decoder = records.recordDecoder((record) => all.push(record));
      for (const chunk of chunks) decoder.push(chunk);
      decoder.end();
      return all;
    },
    stream: async () => await whole.decodeStream(chunks),
    async iterated() {
      const all = [];
      for await (const record of records.decodeRecords(chunks)) all.push(record);
      return all;
    },
  };
  for (const task of Object.values(tasks)) deepStrictEqual(await task(), values);
  const times = await time(tasks);
  console.log(`${values.length} ${label} in 64 KiB chunks`);
  report("recordDecoder", times.pushed, "whole buffer", times.whole, 1.3);
  report("decodeStream", times.stream, "whole buffer", times.whole, 1.3);
  report("decodeRecords, an await for each", times.iterated, "whole buffer", times.whole, 1.3);
}

export async function run() {
  await compare(
    "1,000 records of three u16",
    "points",
    point,
    [binaryParser.points, restructure.points],
    pointsOf(1000),
    [1 / 15, 0.67],
  );
  await compare(
    "1,000 records with a string and a list",
    "messages",
    message,
    [binaryParser.messages, restructure.messages],
    messagesOf(1000),
  );
  await streaming("records of three u16", point, pointsOf(200_000));
  await streaming("records with a string and a list", message, messagesOf(50_000));
}
