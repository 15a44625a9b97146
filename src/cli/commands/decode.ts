import { toJson } from "../../base/json.ts";
import type { DecodeOptions } from "../../formats/terminfo/entry.ts";
import { about, readEntry } from "../input.ts";
import { asJson, print } from "../output.ts";
import { readData, readSchema } from "../schema-file.ts";
import { OK } from "../status.ts";

export function decodeCommand(file: string | undefined, options: DecodeOptions & { schema?: string }): number {
  if (options.schema === undefined) print(asJson(readEntry(file, options)));
  else {
    const { format } = readSchema(options.schema);
    const { bytes, label } = readData(file);
    print(asJson(toJson(about(label, () => format.decode(bytes)))));
  }
  return OK;
}
