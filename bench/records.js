import { deepStrictEqual } from "node:assert";
import { array, codec, struct, u32le } from "termcodec/engine";
import { report, time } from "./measure.js";
import * as binaryParser from "./peers/binary-parser.js";
import * as restructure from "./peers/restructure.js";

import { message, messagesOf, point, pointsOf, SHAPES } from "./shapes.js";

// As in a program with many schemas, none of which may be quicker for coming first.
for (const { schema, value } of Object.values(SHAPES)) codec(schema).decode(codec(schema).encode(value));

/** The peers' values hold counts too, and hidden properties. */
const only = (keys, items) =>
  items.map((item) => Object.fromEntries(keys.map((key) => [key, structuredClone(item[key])])));

async function compare(label, name, item, [parser, type], values) {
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
  report("interpreted", times.interpreted, "restructure", times.restructure, 0.1);
  report("interpreted", times.interpreted, "binary-parser", times.binaryParser);
  report("compile: true", times.compiled, "binary-parser", times.binaryParser, 0.9);
}

async function streaming(label, item, values, compile) {
  const whole = codec(array(item, { rest: true }), { compile });
  const records = codec(item, { compile });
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
    async batched() {
      const all = [];
      for await (const batch of records.decodeBatches(chunks)) all.push(batch);
      return all;
    },
    async iterated() {
      const all = [];
      for await (const record of records.decodeRecords(chunks)) all.push(record);
      return all;
    },
  };
  for (const task of Object.values(tasks)) deepStrictEqual((await task()).flat(), values);
  const times = await time(tasks);
  console.log(`${values.length} ${label} in 64 KiB chunks, ${compile ? "compiled" : "interpreted"}`);
  report("decodeBatches", times.batched, "whole buffer", times.whole, 1.2);
  report("decodeStream", times.stream, "whole buffer", times.whole);
  report("recordDecoder", times.pushed, "whole buffer", times.whole);
  report("decodeRecords, an await for each", times.iterated, "whole buffer", times.whole);
}

export async function run() {
  await compare(
    "1,000 records of three u16",
    "points",
    point,
    [binaryParser.points, restructure.points],
    pointsOf(1000),
  );
  await compare(
    "1,000 records with a string and a list",
    "messages",
    message,
    [binaryParser.messages, restructure.messages],
    messagesOf(1000),
  );
  for (const compile of [false, true]) {
    await streaming("records of three u16", point, pointsOf(200_000), compile);
    await streaming("records with a string and a list", message, messagesOf(50_000), compile);
  }
}
