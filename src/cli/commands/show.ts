import { type DecompileOptions, decompile } from "../../formats/terminfo/source/decompile.ts";
import { readEntry } from "../input.ts";
import { print } from "../output.ts";
import { OK } from "../status.ts";

export function show(file: string | undefined, options: DecompileOptions): number {
  print(decompile(readEntry(file, options), options));
  return OK;
}
