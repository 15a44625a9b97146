// `compile: true` on each shape, against the faster peer and against straight code.

import { deepStrictEqual } from "node:assert";
import { codec } from "termcodec/engine";
import { report, time } from "./measure.js";
import { binaryParser, inOurForm, protocol } from "./peers/shapes.js";
import { straight } from "./peers/straight.js";
import { SHAPES } from "./shapes.js";

const codecs = Object.fromEntries(
  Object.entries(SHAPES).map(([name, { schema }]) => [name, codec(schema, { compile: true, copy: false })]),
);

/** The parts of `value` that `model` has: the peers' values hold counts too. */
function like(model, value) {
  if (model instanceof Uint8Array) return new Uint8Array(value);
  if (Array.isArray(model)) return value.map((item, i) => like(model[i], item));
  if (typeof model !== "object") return value;
  return Object.fromEntries(Object.keys(model).map((key) => [key, like(model[key], value[key])]));
}

async function compare(name, { label, value }) {
  const ours = codecs[name];
  const bytes = Buffer.from(ours.encode(value));
  const decoders = {
    ours: ours.decode,
    "binary-parser": (input) => binaryParser[name].parse(input),
    protodef: (input) => protocol.parsePacketBuffer(name, input).data,
    straight: straight[name].decode,
  };
  const encoders = {
    ours: ours.encode,
    protodef: (input) => protocol.createPacketBuffer(name, input),
    straight: straight[name].encode,
  };
  for (const [who, decode] of Object.entries(decoders)) {
    deepStrictEqual(
      like(value, who === "ours" || who === "straight" ? decode(bytes) : inOurForm(name, decode(bytes))),
      value,
    );
  }
  for (const [who, encode] of Object.entries(encoders))
    deepStrictEqual(Buffer.from(encode(decoders[who](bytes))), bytes);

  // Each encodes the value that it decoded. One header is too little to time, so there are a thousand calls.
  const calls = name === "header" ? 1000 : 1;
  const timed = (works, inputOf) =>
    time(
      Object.fromEntries(
        Object.entries(works).map(([who, work]) => {
          const [inputs, results] = [Array.from({ length: calls }, () => inputOf(who)), new Array(calls)];
          return [
            who,
            () => {
              for (let i = 0; i < calls; i++) results[i] = work(inputs[i]);
            },
          ];
        }),
      ),
    );
  const read = await timed(decoders, () => Buffer.from(bytes));
  const written = await timed(encoders, (who) => decoders[who](bytes));
  const peer = read.protodef < read["binary-parser"] ? "protodef" : "binary-parser";
  console.log(label);
  report("decode", read.ours / calls, peer, read[peer] / calls, 0.9);
  report("decode", read.ours / calls, "straight code", read.straight / calls, 1.5);
  report("encode", written.ours / calls, "protodef", written.protodef / calls, name === "packets" ? 1.1 : 0.5);
  report("encode", written.ours / calls, "straight code", written.straight / calls, 1.5);
}

export async function run() {
  for (const [name, shape] of Object.entries(SHAPES)) await compare(name, shape);
}
