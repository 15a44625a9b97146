import type { Command } from "commander";
import { type EntryFlags, readEntry } from "../entries.ts";
import { databaseFlag, define, dialectFlag, ENTRY, schemaFlag, strictFlag } from "../flags.ts";
import { labelled } from "../input.ts";
import { printItems } from "../items.ts";
import { MAX_JSON, mostValues } from "../json-input.ts";
import { asJson, printValue } from "../json-output.ts";
import { opensWhole, printOpened, streamingCodec } from "../large-value.ts";
import { Printer, print, warn } from "../output.ts";
import type { OtherFormat } from "../schema-file.ts";
import { dataPath, forSize, readData, readSchema } from "../schema-file.ts";
import { OK, UsageError } from "../status.ts";

async function printOther(file: string | undefined, other: OtherFormat): Promise<void> {
  const { bytes, label } = readData(file, other);
  const [printer, streaming] = [new Printer(), streamingCodec(other, bytes)];
  let values: number;
  try {
    // Reading it twice means that nothing is printed of a file which is refused.
    if (streaming && (await opensWhole(streaming, bytes)))
      values = await printOpened(await streaming.open(bytes), printer, "");
    else values = printValue(forSize(other, bytes).decode(bytes), printer, "");
  } catch (error) {
    throw labelled(label, error);
  }
  printer.add("\n");
  printer.flush();
  if (printer.total > MAX_JSON)
    warn(`${label}: this JSON has ${printer.total} bytes, and encode reads at most ${MAX_JSON}`);
  else if (values > mostValues())
    warn(
      `${label}: this JSON has ${values} values, and encode reads at most ${mostValues()} with a heap of this size`,
    );
}

async function decodeFile(
  file: string | undefined,
  options: EntryFlags & { schema?: string; items?: boolean },
): Promise<number> {
  if (options.items && options.schema === undefined) throw new UsageError("--items needs --schema");
  if (options.schema === undefined) print(asJson(readEntry(file, options)));
  else if (options.items) await printItems(dataPath(file), await readSchema(options.schema));
  else await printOther(file, await readSchema(options.schema));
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
