/** What several commands' arguments and help have in common. */

import { type Command, InvalidArgumentError, Option } from "commander";
import { DIALECTS } from "../../schema/terminfo/dialects/index.ts";
import { VARIANTS } from "../../schema/terminfo/variants.ts";

export const ENTRY = "a compiled file, a terminal's name, or - for standard input (default: $TERM)";

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  termcodec ${line}`).join("\n")}`;

interface Help {
  /** For the list of commands. */
  summary: string;
  more?: string;
  examples: string[];
}

/** Adds a command, whose action returns the exit status. */
export function define(
  parent: Command,
  name: string,
  help: Help,
  action: (...args: never[]) => number | Promise<number>,
): Command {
  return parent
    .command(name)
    .summary(help.summary)
    .description([`${help.summary[0].toUpperCase()}${help.summary.slice(1)}.`, help.more].filter(Boolean).join(" "))
    .addHelpText("after", examples(...help.examples))
    .action(async (...args) => {
      process.exitCode = await action(...(args as never[]));
    });
}

export const dialectFlag = (flag = "--dialect", help = "the order of the slots"): Option =>
  new Option(`${flag} <name>`, help).choices(Object.keys(DIALECTS));
export const formatFlag = (help: string): Option =>
  new Option("--format <variant>", help).choices(Object.keys(VARIANTS));
export const foldersFlag = (): Option =>
  new Option("--folders <style>", "x/xterm or 78/xterm").choices(["letter", "hex"]);
export const strictFlag = (help = "refuse what is past the manual's limits"): Option =>
  new Option("--strict", help);
export const databaseFlag = (): Option =>
  new Option("-A, --database <path>", "look for the name in this folder or hashed file alone");

export const schemaFlag = (): Option =>
  new Option(
    "--schema <file>",
    "use another format: its schema as JSON, a module whose default export it is (the module is run), or the name of an example such as elf",
  ).conflicts(["dialect", "strict", "format", "as", "database"]);

export function wholeFlag(flags: string, help: string, least: number, otherwise?: number): Option {
  return new Option(flags, help).default(otherwise).argParser((text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) < 2 ** 31) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${2 ** 31 - 1}.`);
  });
}

export const seedFlag = (): Option => wholeFlag("--seed <n>", "the same seed gives the same files", 0, 1);

/** Words separated by commas. The flag may be given again. */
export const listFlag = (flags: string, help: string): Option =>
  new Option(flags, help).argParser((text, before: string[] = []) => [
    ...before,
    ...text.split(/[,\s]+/).filter(Boolean),
  ]);
