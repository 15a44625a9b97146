import type { Command } from "commander";
import { databaseFlag, define, dialectFlag } from "../flags.ts";
import { type QueryFlags, query } from "../query.ts";

export function addGet(parent: Command): void {
  const help = {
    summary: "print a capability, as tput does",
    more: "It exits with 1 if that is absent, 3 for an unknown terminal, and 4 for an unknown capability.",
    examples: ["get colors", "get -T xterm cup 5 10", "get bold setaf 2"],
  };
  define(parent, "get", help, (capability: string, words: string[], options: QueryFlags) =>
    query([capability, ...words], options),
  )
    .argument("<capability>", "a short, long or extended name, or longname")
    .argument("[parameters...]", "its parameters, and then further capabilities")
    .option("-T, --terminal <name>", "a terminal's name, or a path with a slash (default: $TERM)")
    .option("-x", "with clear: leave the scrollback")
    .addOption(databaseFlag())
    .addOption(dialectFlag());
}
