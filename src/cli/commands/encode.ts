import { type Command, Option } from "commander";
import { formatPath, type Key } from "../../base/error.ts";
import { fromJson } from "../../base/json.ts";
import { attempt } from "../../database/store.ts";
import type { Span } from "../../engine/api.ts";
import { walker } from "../../engine/checked.ts";
import { codec } from "../../engine/codec.ts";
import { KEPT } from "../../engine/language/exact.ts";
import type { EncodeOptions } from "../../formats/terminfo/entry.ts";
import { accentIn } from "../../formats/terminfo/mistakes.ts";
import { define, dialectFlag, formatFlag, schemaFlag, strictFlag } from "../flags.ts";
import { type Input, readFile } from "../input.ts";
import { JsonText, MAX_JSON } from "../json-input.ts";
import { isTerminal, print, warn } from "../output.ts";
import { type OtherFormat, readSchema } from "../schema-file.ts";
import { OK, UsageError } from "../status.ts";
import { encodeTyped } from "../typed-entry.ts";
import { writeOutput } from "../writing.ts";

interface Options extends EncodeOptions {
  output?: string;
  as?: "hex" | "b64";
  schema?: string;
}

const MAX_WARNINGS = 20;

/** The keys of `given` that did not come back from its bytes. */
function* lostKeys(given: unknown, stored: unknown, keys: Key[] = []): Generator<string> {
  if (typeof given !== "object" || typeof stored !== "object" || !given || !stored || ArrayBuffer.isView(stored))
    return;
  for (const [key, value] of Object.entries(given)) {
    const path = [...keys, Array.isArray(given) ? Number(key) : key];
    // These are kept only while they say something.
    if (value === undefined || ["arrangement", "tally", KEPT].includes(key)) continue;
    if (Object.hasOwn(stored, key)) yield* lostKeys(value, Reflect.get(stored, key), path);
    else yield formatPath(path);
  }
}

/** A warning for each text in which a letter that was typed as it is has become one byte. */
function accentWarnings(
  json: JsonText,
  input: Input,
  bytes: Uint8Array,
  { schema, options }: OtherFormat,
): string[] {
  if (input.bytes.every((byte) => byte < 0x80)) return [];
  const found = new Map<string, string>();
  const span = ({ path, start, end, value }: Span): void => {
    const message = typeof value === "string" && value.length === end - start ? accentIn(value) : undefined;
    if (message && found.size < MAX_WARNINGS) found.set(formatPath(path), message);
  };
  walker(schema, options)(bytes, { span, turn() {} });
  const places = json.locate([...found.keys()]);
  // Bytes that were decoded are printed as escapes.
  return [...found].flatMap(([path, message], i) =>
    /\\u00[a-f]/i.test(places[i].spelling ?? "") && !/[\xa1-\xff]/.test(places[i].spelling ?? "")
      ? []
      : `line ${places[i].line}: ${path}: ${message}`,
  );
}

function encodeOther(input: Input, other: OtherFormat): { bytes: Uint8Array; warnings: string[] } {
  const { schema, options, format } = other;
  const json = new JsonText(input);
  const value = json.located(() => fromJson(json.value));
  const lost = new Set<string>();
  const strictly = attempt(
    () => codec(schema, { ...options, strictKeys: true }).encode(value),
    ({ path }) => lost.add(path),
  );
  const bytes = strictly ?? json.located(() => format.encode(value));
  // The strict encoder stops at the first.
  for (const path of strictly
    ? []
    : lostKeys(
        value,
        attempt(
          () => format.decode(bytes),
          () => {},
        ),
      ))
    if (lost.add(path).size === MAX_WARNINGS) break;
  const paths = [...lost];
  const places = paths.length > 0 ? json.locate(paths) : [];
  return {
    bytes,
    warnings: [
      ...json.warnings,
      ...accentWarnings(json, input, bytes, other),
      ...paths.map(
        (path, i) => `line ${places[i].line}: ${path}: no such field is in the schema, so it is not stored`,
      ),
    ],
  };
}

async function encodeFile(file: string, options: Options): Promise<number> {
  const { output = "-", as } = options;
  if (output === "-" && !as && isTerminal(1)) throw new UsageError("the output is binary; give -o FILE");
  const other = options.schema === undefined ? undefined : await readSchema(options.schema);
  const input = readFile(file, MAX_JSON);
  const { bytes, warnings } = other ? encodeOther(input, other) : encodeTyped(input, options);
  for (const warning of warnings) warn(`${input.label}: ${warning}`);
  const result = as
    ? Buffer.from(`${as}:${Buffer.from(bytes).toString(as === "hex" ? "hex" : "base64")}\n`)
    : bytes;
  if (output === "-") print(result);
  else writeOutput(output, result);
  return OK;
}

export function addEncode(parent: Command): void {
  define(
    parent,
    "encode",
    {
      summary: "turn JSON, such as decode prints, into a binary file",
      examples: ["encode xterm.json -o xterm", "encode xterm.json --as b64"],
    },
    encodeFile,
  )
    .argument("<file>", "a JSON file, or - for standard input")
    .option("-o, --output <file>", "where to write (default: standard output)")
    .addOption(formatFlag("the variant to write; by default, the narrowest one that holds the entry"))
    .addOption(
      new Option("--as <encoding>", "write the entry as text that the TERMINFO variable can hold").choices([
        "hex",
        "b64",
      ]),
    )
    .addOption(strictFlag())
    .option("--no-strict", "allow any entry that ncurses can read, even beyond those limits")
    .addOption(dialectFlag())
    .addOption(schemaFlag());
}
