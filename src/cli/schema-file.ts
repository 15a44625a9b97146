/** `--schema`. */

import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { CodecError, quote } from "../base/error.ts";
import { type Fields, isFields } from "../base/objects.ts";
import { errorCode, kindOf, type Path, withIoErrors } from "../database/files.ts";
import type { Codec, CodecOptions } from "../engine/api.ts";
import { codec } from "../engine/codec.ts";
import type { Node } from "../engine/language/nodes.ts";
import { about, type Input, readFile } from "./input.ts";
import { JsonText } from "./json-input.ts";
import { UsageError } from "./status.ts";

export interface OtherFormat {
  schema: Node;
  /** The schema to `open`. It is `schema`, unless the module exports another. */
  streamed: Node;
  options: CodecOptions;
  format: Codec<unknown>;
  /** Whether every value of the schema is a valid file. A schema that does not say is taken to be so. */
  complete: boolean;
}

/** Each shipped format has a folder here, with an index. */
const FORMATS = join(__dirname, "../modules/src/formats");
const moduleOf = (name: string): string => join(FORMATS, name, "index.js");

async function imported(path: string): Promise<Omit<OtherFormat, "format">> {
  withIoErrors(path, () => statSync(path));
  let exported: Fields;
  try {
    exported = await import(pathToFileURL(path).href);
  } catch (error) {
    const hint =
      errorCode(error) === "ERR_UNKNOWN_FILE_EXTENSION"
        ? "; this version of Node cannot run TypeScript, so compile the module first"
        : "";
    throw new CodecError(
      "bad-schema",
      `${path}: the module failed: ${isFields(error) ? error.message : error}${hint}`,
    );
  }
  // A module that was compiled to CommonJS has its exports one level down.
  const own = isFields(exported.default) && "default" in exported.default ? exported.default : exported;
  if (own.default === undefined)
    throw new CodecError(
      "bad-schema",
      `${path}: expected a module with the schema as its default export, found no default export`,
    );
  const [schema, streamed] = [own.default, own.streamed ?? own.default] as Node[];
  return { schema, streamed, options: own.options ?? {}, complete: own.complete !== false };
}

function saved(path: string): Omit<OtherFormat, "format"> {
  const schema = new JsonText(readFile(path)).value as Node;
  return { schema, streamed: schema, options: {}, complete: true };
}

export async function readSchema(given: string): Promise<OtherFormat> {
  let path = given;
  if (/^[\w-]+$/.test(given) && given !== "-" && (kindOf(given) ?? "folder") === "folder") {
    const names = readdirSync(FORMATS).filter((name) => existsSync(moduleOf(name)));
    if (!names.includes(given))
      throw new CodecError(
        "not-found",
        `${quote(given)}: no such file; the shipped formats are ${names.join(", ")}`,
      );
    path = moduleOf(given);
  }
  const found = /\.[cm]?[jt]s$/.test(path) ? await imported(path) : saved(path);
  return { ...found, format: about(given, () => codec(found.schema, found.options)) };
}

/** Another format's file, for which a terminal's name will not do. */
export function dataPath(file: Path | undefined): Path {
  if (file !== undefined) return file;
  throw new UsageError("with --schema, name the file to read, or give - for standard input");
}

export const readData = (file: Path | undefined, { options }: OtherFormat): Input =>
  readFile(dataPath(file), options.maxBytes);

/** For an input from this size, generated code repays its making, and its values take less memory. */
const WORTH_COMPILING = 1 << 20;

export const forSize = ({ format, schema, options }: OtherFormat, { length }: Uint8Array): Codec<unknown> =>
  length < WORTH_COMPILING ? format : codec(schema, { compile: true, ...options });
