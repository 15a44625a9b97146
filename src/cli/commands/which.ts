import { locate } from "../../database/lookup.ts";
import { print, printable } from "../output.ts";
import { OK } from "../status.ts";

export function which(name: string | undefined): number {
  const { path, tried } = locate(name);
  const lines = [path, ...tried.map(({ place, problem }) => `  tried ${place}: ${problem}`)];
  print(lines.map((line) => `${printable(line)}\n`).join(""));
  return OK;
}
