import type { Command } from "commander";
import { databaseFlag, define, dialectFlag } from "../flags.ts";
import { type QueryFlags, query } from "../query.ts";

export function addGet(parent: Command): void {
  const help = {
    summary: "print a capability, as tput does",
    more: "It exits with 1 if the terminal lacks the capability, 3 if the terminal is unknown, and 4 if the capability is unknown.",
    examples: ["get colors", "get -T xterm cup 5 10", "get bold setaf 2"],
  };
  define(parent, "get", help, (capability: string, words: string[], options: QueryFlags) =>
    query([capability, ...words], options),
  )
    .argument(
      "<capability>",
      "a capability's short, long or extended name, or \"longname\" for the terminal's description",
    )
    .argument("[parameters...]", "the capability's parameters, which more capabilities may follow")
    .option(
      "-T, --terminal <name>",
      "a terminal's name, or a compiled file's path if it has a slash (default: $TERM)",
    )
    .option("-x", "with the capability clear, do not erase the scrollback")
    .addOption(databaseFlag())
    .addOption(dialectFlag());
}
