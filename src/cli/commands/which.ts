import type { Command } from "commander";
import { printable } from "../../formats/text.ts";
import { findNamed } from "../entries.ts";
import { define } from "../flags.ts";
import { print } from "../output.ts";
import { OK } from "../status.ts";

function which(name: string | undefined): number {
  const { path, tried } = findNamed(name, {}, true);
  const lines = [path, ...tried.map(({ place, problem }) => `  tried ${place}: ${problem}`)];
  print(lines.map((line) => `${printable(line)}\n`).join(""));
  return OK;
}

export function addWhich(parent: Command): void {
  define(
    parent,
    "which",
    { summary: "print where an entry is found, and the places that were tried first", examples: ["which xterm"] },
    which,
  ).argument("[name]", "a terminal's name (default: $TERM)");
}
