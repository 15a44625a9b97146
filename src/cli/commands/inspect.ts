import type { Command } from "commander";
import { type EntryFlags, readCompiled } from "../entries.ts";
import { databaseFlag, define, dialectFlag, ENTRY, schemaFlag, strictFlag } from "../flags.ts";
import { dump } from "../inspect/dump.ts";
import { printPage } from "../inspect/html.ts";
import { schemaInspection } from "../inspect/notes.ts";
import { terminfoInspection } from "../inspect/terminfo.ts";
import { complain, painter } from "../output.ts";
import { readData, readSchema } from "../schema-file.ts";
import { BAD_INPUT, OK } from "../status.ts";

interface Options extends EntryFlags {
  schema?: string;
  html?: boolean;
}

async function inspect(file: string | undefined, options: Options): Promise<number> {
  const other = options.schema === undefined ? undefined : await readSchema(options.schema);
  const inspection = other
    ? schemaInspection(readData(file, other), other)
    : terminfoInspection(readCompiled(file, options), options);
  const error = options.html ? printPage(inspection) : dump(inspection, painter());
  if (error) complain(`${inspection.input.label}: ${error.message}`);
  return error ? BAD_INPUT : OK;
}

export function addInspect(parent: Command): void {
  const help = {
    summary: "show a file's bytes beside its fields",
    examples: ["inspect vt100", "inspect --html --schema elf /bin/ls > ls.html"],
  };
  define(parent, "inspect", help, inspect)
    .argument("[file]", ENTRY)
    .option("--html", "print a self-contained web page instead of text")
    .addOption(databaseFlag())
    .addOption(strictFlag())
    .addOption(dialectFlag())
    .addOption(schemaFlag());
}
