// Two of the example formats on real files, against the libraries that do nothing else.

import { deepStrictEqual } from "node:assert";
import { existsSync, readFileSync } from "node:fs";
import { decode, encode } from "@msgpack/msgpack";
import { codec } from "termcodec/engine";
import elf, { options } from "termcodec/formats/elf";
import msgpack from "termcodec/formats/msgpack";
import { report, skip, time } from "./measure.js";

const COUNTRIES = "/usr/share/iso-codes/json/iso_3166-1.json";

async function compare(label, schema, bytes, peer) {
  const [interpreted, compiled] = [false, true].map((compile) => codec(schema, { ...options, compile }));
  const value = interpreted.decode(bytes);
  deepStrictEqual(compiled.decode(bytes), value);
  for (const format of [interpreted, compiled])
    deepStrictEqual(Buffer.from(format.encode(value)), Buffer.from(bytes));
  const times = await time({
    decode: () => compiled.decode(bytes),
    encode: () => compiled.encode(value),
    slowDecode: () => interpreted.decode(bytes),
    slowEncode: () => interpreted.encode(value),
    ...peer,
  });
  console.log(`${label}, ${bytes.length} bytes, with compile: true`);
  report("decode", times.decode, "interpreted", times.slowDecode);
  report("encode", times.encode, "interpreted", times.slowEncode);
  if (!peer) return;
  report("decode", times.decode, "@msgpack/msgpack", times.theirDecode);
  report("encode", times.encode, "@msgpack/msgpack", times.theirEncode);
}

export async function run() {
  if (existsSync("/bin/ls") && process.platform === "linux")
    await compare("ELF, /bin/ls", elf, readFileSync("/bin/ls"));
  else skip("ELF", "it needs Linux's /bin/ls");
  if (!existsSync(COUNTRIES)) return skip("MessagePack", "it needs iso-codes");
  const countries = JSON.parse(readFileSync(COUNTRIES, "utf8"));
  const bytes = encode(countries);
  await compare("MessagePack, the countries of iso-codes", msgpack, bytes, {
    theirDecode: () => decode(bytes),
    theirEncode: () => encode(countries),
  });
}
