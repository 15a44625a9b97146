import { join } from "node:path";
import { isMainThread } from "node:worker_threads";
import { Command, CommanderError } from "commander";
import { getOwn } from "../base/objects.ts";
import { printable } from "../formats/text.ts";
import { addCheck } from "./commands/check.ts";
import { addCompile } from "./commands/compile.ts";
import { addConvert } from "./commands/convert.ts";
import { addDecode } from "./commands/decode.ts";
import { addDiff } from "./commands/diff.ts";
import { addEncode } from "./commands/encode.ts";
import { addFuzzCorpus } from "./commands/fuzz-corpus.ts";
import { addFuzzReplay } from "./commands/fuzz-replay.ts";
import { addFuzzRun } from "./commands/fuzz-run.ts";
import { addGet } from "./commands/get.ts";
import { addInspect } from "./commands/inspect.ts";
import { addList } from "./commands/list.ts";
import { addShow } from "./commands/show.ts";
import { addWhich } from "./commands/which.ts";
import { examples } from "./flags.ts";
import { inThread, needsThread } from "./heap.ts";
import { print, tell } from "./output.ts";
import { BAD_USAGE, failed, OK, UsageError } from "./status.ts";

/** Set by the build. */
declare const VERSION: string;

const GROUPS: Readonly<Record<string, ((parent: Command) => void)[]>> = {
  "Look at a terminal's entry:": [addShow, addGet, addDiff, addWhich, addList],
  "Install or move entries:": [addCompile, addConvert],
  "Work on a file (terminfo, or another format with --schema):": [addInspect, addDecode, addEncode, addCheck],
  "Test a program that reads such files:": [addFuzz],
};

const COUNTERPARTS = { tic: "compile", tput: "get", infocmp: "show (or diff)", toe: "list", captoinfo: "compile" };

function addFuzz(parent: Command): void {
  const fuzz = parent
    .command("fuzz")
    .summary("make test files, and run a reader on them")
    .description("Make test files, and run a reader on them. The reader is the program that you want to test.")
    .helpCommand("help [command]", "print a command's options and examples");
  for (const add of [addFuzzRun, addFuzzReplay, addFuzzCorpus]) add(fuzz);
}

export async function run(argv: string[]): Promise<number> {
  const counterpart = getOwn(COUNTERPARTS, argv[0] ?? "");
  // Thrown, it would reach main, whose bundle has error classes of its own.
  if (counterpart) return failed(new UsageError(`in place of ${argv[0]}, run: termcodec ${counterpart}`));

  if (isMainThread && needsThread(argv)) return inThread(join(__dirname, "main.cjs"), argv);

  const program = new Command("termcodec")
    .description("Read, write, compile and fuzz terminfo, or any binary format.")
    .version(VERSION, undefined, "print the version")
    .helpOption(undefined, "print this help")
    .exitOverride()
    .configureHelp({ subcommandTerm: (command) => command.name(), minWidthToWrap: 20 })
    .configureOutput({
      writeOut: print,
      writeErr: (text) => tell(text.replace(/\n$/, "")),
      // The message may hold an argument, and that a line break.
      outputError: (text) =>
        tell(
          text
            .trimEnd()
            .split(/\n(?=\(Did you mean [^\n]*$)/)
            .map(printable)
            .join("\n"),
        ),
    })
    .showHelpAfterError("(add --help for usage)")
    .addHelpText(
      "after",
      examples("show xterm-256color", "get setaf 2", "compile my.ti", "inspect --schema elf /bin/ls"),
    )
    .addHelpText("after", "\nExit status: 0 for success, 1 for bad input, 2 for bad usage.");
  for (const [heading, commands] of Object.entries(GROUPS)) {
    program.commandsGroup(heading);
    for (const add of commands) add(program);
  }
  program.commandsGroup("Learn more:").helpCommand("help [command]", "print a command's options and examples");

  try {
    await program.parseAsync(argv, { from: "user" });
    return Number(process.exitCode ?? OK);
  } catch (error) {
    if (!(error instanceof CommanderError)) return failed(error);
    return error.exitCode === 0 ? OK : BAD_USAGE;
  }
}
