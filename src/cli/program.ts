/** The commands' arguments and help. Each command's code is loaded only when it runs. */

import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { DIALECTS } from "../../schema/terminfo/dialects/index.ts";
import { VARIANTS } from "../../schema/terminfo/variants.ts";
import { print, tell } from "./output.ts";
import { BAD_USAGE, failed, OK } from "./status.ts";

/** Set by the build. */
declare const VERSION: string;

const ENTRY = "a compiled entry, a terminal's name, or - for standard input (default: $TERM)";

const dialect = (flag = "--dialect", help = "the order of the slots (default: ncurses)"): Option =>
  new Option(`${flag} <name>`, help).choices(Object.keys(DIALECTS));
const format = (help: string): Option => new Option("--format <variant>", help).choices(Object.keys(VARIANTS));
const folders = (): Option => new Option("--folders <style>", "x/xterm or 78/xterm").choices(["letter", "hex"]);
const strict = (): Option => new Option("--strict", "refuse what is past the manual's limits");
const schema = (): Option =>
  new Option("--schema <file>", "use this JSON schema, not terminfo's").conflicts([
    "dialect",
    "strict",
    "format",
    "as",
  ]);

function whole(flags: string, help: string, least: number, otherwise: number): Option {
  return new Option(flags, help).default(otherwise).argParser((text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) < 2 ** 31) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${2 ** 31 - 1}.`);
  });
}

const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  termcodec ${line}`).join("\n")}`;

type Action = (...args: never[]) => number | Promise<number>;

export async function run(argv: string[]): Promise<number> {
  let status = OK;
  const program = new Command("termcodec")
    .description("Read, write, compile and fuzz terminfo, or any binary format that a schema describes.")
    .version(VERSION)
    .exitOverride()
    .configureOutput({ writeOut: print, writeErr: (text) => tell(text.replace(/\n$/, "")) })
    .showHelpAfterError("(add --help for usage)")
    .addHelpText(
      "after",
      examples("show xterm-256color", "get setaf 2", "compile my.ti -o ~/.terminfo", "inspect vt100"),
    )
    .addHelpText(
      "after",
      "\nExit status: 0 for success, 1 for bad input, 2 for bad usage. See get and diff for theirs.",
    );

  const command = (parent: Command, name: string, help: string, load: () => Promise<Action>, ...shown: string[]) =>
    parent
      .command(name)
      .description(help)
      .addHelpText("after", examples(...shown))
      .action(async (...args) => {
        status = await (await load())(...(args as never[]));
      });

  command(
    program,
    "decode",
    "print an entry as JSON",
    async () => (await import("./commands/decode.ts")).decodeCommand,
    "decode xterm > xterm.json",
    "decode --schema png.json logo.png",
  )
    .argument("[file]", ENTRY)
    .addOption(strict())
    .addOption(dialect())
    .addOption(schema());

  command(
    program,
    "encode",
    "turn that JSON back into a compiled entry",
    async () => (await import("./commands/encode.ts")).encodeCommand,
    "encode xterm.json -o xterm",
    "encode xterm.json --as b64",
  )
    .argument("<file>", "JSON, or - for standard input")
    .option("-o, --output <file>", "where to write (default: standard output)")
    .addOption(format("the variant (default: the narrowest that holds the entry)"))
    .addOption(new Option("--as <encoding>", "write a value for TERMINFO").choices(["hex", "b64"]))
    .addOption(strict())
    .option("--no-strict", "allow all that ncurses reads")
    .addOption(dialect())
    .addOption(schema());

  command(
    program,
    "inspect",
    "print an annotated hex dump",
    async () => (await import("./commands/inspect.ts")).inspect,
    "inspect vt100",
    "inspect --schema png.json logo.png",
  )
    .argument("[file]", ENTRY)
    .addOption(strict())
    .addOption(dialect())
    .addOption(schema());

  command(
    program,
    "check",
    "decode and re-encode entries, and report each problem",
    async () => (await import("./commands/check.ts")).check,
    "check /lib/terminfo /usr/share/terminfo",
  )
    .argument("[paths...]", "files, folders, hashed databases or terminals' names (default: $TERM)")
    .addOption(strict())
    .addOption(dialect());

  command(
    program,
    "list",
    "list a database's entries",
    async () => (await import("./commands/list.ts")).list,
    "list /lib/terminfo",
  )
    .argument("[database]", "a folder or a hashed file (default: all on the search path)")
    .option("--json", "print JSON");

  command(
    program,
    "which",
    "say where an entry is found, and the places tried",
    async () => (await import("./commands/which.ts")).which,
    "which xterm",
  ).argument("[name]", "a terminal's name (default: $TERM)");

  command(
    program,
    "convert",
    "copy a database into another",
    async () => (await import("./commands/convert.ts")).convert,
    "convert /usr/share/terminfo terminfo.db",
    "convert /lib/terminfo for-macos --format legacy --lossy --folders hex",
  )
    .argument("<from>", "a folder, a hashed file, a compiled entry or a terminal's name")
    .argument("<to>", "a folder, or a hashed file if it ends in .db")
    .addOption(format("re-encode in this variant"))
    .option("--lossy", "with --format legacy: clamp and drop what does not fit, and list it")
    .addOption(dialect("--dialect", "the order of the slots in FROM (default: ncurses)"))
    .addOption(dialect("--to-dialect", "the order of the slots in TO (default: the same)"))
    .addOption(folders());

  command(
    program,
    "compile",
    "compile terminfo source, as tic -x does",
    async () => (await import("./commands/compile.ts")).compileCommand,
    "compile my.ti -o ~/.terminfo",
  )
    .argument("<files...>", "source files, or - for standard input")
    .requiredOption("-o, --output <database>", "a folder, or a hashed file if it ends in .db")
    .option("--literal", "store exactly what is typed")
    .addOption(strict())
    .addOption(dialect())
    .addOption(folders());

  command(
    program,
    "show",
    "print an entry as source, as infocmp -x does",
    async () => (await import("./commands/show.ts")).show,
    "show -1 xterm",
  )
    .argument("[file]", ENTRY)
    .option("-1, --one-per-line", "one capability on each line")
    .option("--long", "long names")
    .addOption(dialect());

  command(
    program,
    "diff",
    "list the capabilities that differ (exit 0: none, 1: some, 2: trouble)",
    async () => (await import("./commands/diff.ts")).diff,
    "diff xterm xterm-256color",
  )
    .argument("<a>", "a compiled entry or a terminal's name")
    .argument("<b>", "another")
    .addOption(dialect());

  command(
    program,
    "get",
    "print a capability, as tput does (exit 1: absent, 3: unknown terminal, 4: unknown capability)",
    async () => (await import("./commands/get.ts")).get,
    "get colors",
    "get -T xterm cup 5 10",
  )
    .argument("<capability>", "a short, long or extended name, or longname")
    .argument("[parameters...]")
    .option("-T, --terminal <name>", "a terminal's name, or a path with a slash (default: $TERM)")
    .addOption(dialect());

  const fuzz = program.command("fuzz").description("test a terminfo reader");

  command(
    fuzz,
    "corpus",
    "write test files, with a manifest and a dictionary",
    async () => (await import("./commands/fuzz-corpus.ts")).fuzzCorpus,
    "fuzz corpus -o corpus",
  )
    .requiredOption("-o, --output <folder>", "where to write")
    .addOption(whole("--seed <n>", "the same seed gives the same files", 0, 1))
    .addOption(whole("--count <n>", "how many files", 1, 200))
    .addOption(schema());

  command(
    fuzz,
    "run",
    "run a reader on test files (exit 1: findings)",
    async () => (await import("./commands/fuzz-run.ts")).fuzzRun,
    "fuzz run -- ./my-reader {}",
    "fuzz run --compare -- node print-json.js {}",
  )
    .argument("<command...>", "the reader; {} is the file, which otherwise goes to standard input")
    .option("-o, --output <folder>", "where to save findings", "findings")
    .option("--compare", "also compare the reader's JSON output with the expected entry")
    .addOption(whole("--seed <n>", "the same seed gives the same files", 0, 1))
    .addOption(whole("--runs <n>", "how many files", 1, 500))
    .addOption(whole("--timeout <ms>", "how long a run may take", 1, 5000))
    .addOption(whole("--jobs <n>", "how many runs at once", 1, 2));

  try {
    await program.parseAsync(argv, { from: "user" });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) return failed(error);
    return error.exitCode === 0 ? OK : BAD_USAGE;
  }
}
