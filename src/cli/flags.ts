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

export const dialectFlag = (
  flag = "--dialect",
  help = "the vendor whose order of capabilities the file has",
): Option => new Option(`${flag} <name>`, help).choices(Object.keys(DIALECTS));
export const formatFlag = (help: string): Option =>
  new Option("--format <variant>", help).choices(Object.keys(VARIANTS));
export const foldersFlag = (): Option =>
  new Option("--folders <style>", "name the folders of a tree by letter (x/xterm) or in hex (78/xterm)").choices([
    "letter",
    "hex",
  ]);
export const strictFlag = (help = "refuse an entry that exceeds the size limits in term(5)"): Option =>
  new Option("--strict", help);
export const databaseFlag = (): Option =>
  new Option("-A, --database <path>", "look for the name only in this database: a folder or a hashed file");

export const schemaFlag = (): Option =>
  new Option(
    "--schema <file>",
    "work on another format than terminfo. Give its schema as a JSON file, as a module (which is run) with the schema as its default export, or as the name of a shipped format such as elf",
  ).conflicts(["dialect", "strict", "format", "as", "database"]);

export function wholeFlag(flags: string, help: string, least: number, otherwise?: number): Option {
  return new Option(flags, help).default(otherwise).argParser((text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) < 2 ** 31) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${2 ** 31 - 1}.`);
  });
}

export const seedFlag = (): Option =>
  wholeFlag("--seed <n>", "the seed for random choices; the same seed gives the same files", 0, 1);

/** Words separated by commas. The flag may be given again. */
export const listFlag = (flags: string, help: string): Option =>
  new Option(flags, help).argParser((text, before: string[] = []) => [
    ...before,
    ...text.split(/[,\s]+/).filter(Boolean),
  ]);
