import { CodecError, formatPath, type Key } from "../../base/error.ts";
import { fromJson } from "../../base/json.ts";
import type { Codec } from "../../engine/interpreted.ts";
import { encode } from "../../formats/terminfo/encode.ts";
import type { EncodeOptions, Entry } from "../../formats/terminfo/entry.ts";
import { about, parseJson, readFile } from "../input.ts";
import { isTerminal, print, writeAtomically } from "../output.ts";
import { readSchema } from "../schema-file.ts";
import { OK, UsageError } from "../status.ts";

interface Options extends EncodeOptions {
  output?: string;
  as?: "hex" | "b64";
  schema?: string;
}

/** Room for the JSON of the largest value that the engine takes by default. */
const MAX_JSON = 256 << 20;

/** A misspelt key would otherwise be dropped without a word. */
function refuseUnknown(given: unknown, known: unknown, keys: Key[] = []): void {
  if (typeof given !== "object" || typeof known !== "object" || !given || !known || given instanceof Uint8Array)
    return;
  for (const [key, value] of Object.entries(given)) {
    const path = [...keys, Array.isArray(given) ? Number(key) : key];
    // These two are kept only while they say something.
    if (value === undefined || key === "arrangement" || key === "tally") continue;
    if (!Object.hasOwn(known, key))
      throw new CodecError("bad-value", "no such field is stored", { path: formatPath(path) });
    refuseUnknown(value, Reflect.get(known, key), path);
  }
}

function encodeWith(format: Codec<unknown>, json: unknown): Uint8Array {
  const value = fromJson(json);
  const bytes = format.encode(value);
  refuseUnknown(value, format.decode(bytes));
  return bytes;
}

function encodeEntry(json: unknown, options: Options): Uint8Array {
  const bytes = encode(json as Entry, options);
  refuseUnknown(json, { names: 0, booleans: 0, numbers: 0, strings: 0, layout: 0 });
  if (!options.as) return bytes;
  return Buffer.from(`${options.as}:${Buffer.from(bytes).toString(options.as === "hex" ? "hex" : "base64")}\n`);
}

export function encodeCommand(file: string, options: Options): number {
  const { output = "-" } = options;
  if (output === "-" && !options.as && isTerminal(1)) throw new UsageError("the output is binary; give -o FILE");
  const format = options.schema === undefined ? undefined : readSchema(options.schema).format;
  const input = readFile(file, MAX_JSON);
  const json = parseJson(input);
  const bytes = about(input.label, () => (format ? encodeWith(format, json) : encodeEntry(json, options)));
  if (output === "-") print(bytes);
  else writeAtomically(output, bytes);
  return OK;
}
