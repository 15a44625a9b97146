import type { Command } from "commander";
import { type EntryFlags, readEntry } from "../entries.ts";
import { databaseFlag, define, dialectFlag, ENTRY, schemaFlag, strictFlag } from "../flags.ts";
import { about } from "../input.ts";
import { printItems } from "../items.ts";
import { asJson, printValue } from "../json-output.ts";
import { print } from "../output.ts";
import { dataPath, readData, readSchema } from "../schema-file.ts";
import { OK, UsageError } from "../status.ts";

async function decodeFile(
  file: string | undefined,
  options: EntryFlags & { schema?: string; items?: boolean },
): Promise<number> {
  if (options.items && options.schema === undefined) throw new UsageError("--items needs --schema");
  if (options.schema === undefined) print(asJson(readEntry(file, options)));
  else if (options.items) await printItems(dataPath(file), await readSchema(options.schema));
  else {
    const other = await readSchema(options.schema);
    const { bytes, label } = readData(file, other);
    about(label, () => printValue(other.format.decode(bytes)));
  }
  return OK;
}

export function addDecode(parent: Command): void {
  define(
    parent,
    "decode",
    {
      summary: "print a binary file as JSON",
      examples: [
        "decode xterm > xterm.json",
        "decode --schema png logo.png",
        "decode --items --schema pcap big.pcap",
      ],
    },
    decodeFile,
  )
    .argument("[file]", ENTRY)
    .addOption(databaseFlag())
    .addOption(strictFlag())
    .addOption(dialectFlag())
    .addOption(schemaFlag())
    .option("--items", "with --schema, print the items of the first lazy list as JSON Lines, in little memory");
}
