import { codec } from "../engine/codec.ts";
import type { Codec } from "../engine/interpreted.ts";
import type { Node } from "../engine/language/nodes.ts";
import { about, type Input, parseJson, readFile } from "./input.ts";
import { UsageError } from "./status.ts";

export function readSchema(path: string): { schema: Node; format: Codec<unknown> } {
  const input = readFile(path);
  const schema = parseJson(input) as Node;
  return { schema, format: about(input.label, () => codec(schema)) };
}

/** Another format's file, for which a terminal's name will not do. */
export function readData(file: string | undefined): Input {
  if (file === undefined) throw new UsageError("--schema needs a FILE, or - for standard input");
  return readFile(file);
}
