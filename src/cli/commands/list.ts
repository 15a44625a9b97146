import type { Command } from "commander";
import { openStore } from "../../database/database.ts";
import { kindOf } from "../../database/files.ts";
import { searchPath } from "../../database/places.ts";
import { attempt } from "../../database/store.ts";
import { aliasesOf } from "../../formats/terminfo/entry.ts";
import { view } from "../../formats/terminfo/view.ts";
import { readable } from "../../formats/text.ts";
import { define } from "../flags.ts";
import { about } from "../input.ts";
import { asJson } from "../json-output.ts";
import { print, progress } from "../output.ts";
import { Problems } from "../problems.ts";

interface Listed {
  name: string;
  aliases: string[];
  description: string;
  path: string;
}

/** Long enough for nearly every name; the few longer ones push their descriptions along. */
const NAME_WIDTH = 23;

function list(database: string | undefined, options: { json?: boolean }): number {
  const problems = new Problems();
  const onProgress = progress("reading");
  const listed = new Map<string, Listed>();
  const add = (place: string): void => {
    for (const [key, { bytes, path }] of openStore(place).all(problems.about(place))) {
      const names = attempt(() => view(bytes).names, problems.about(`${place}(${readable(key)})`));
      if (!names) continue;
      const [name, ...aliases] = aliasesOf(names);
      const description = names.length > 1 ? names[names.length - 1] : "";
      // As in a lookup, the first database to have a name hides the others.
      const earlier = listed.get(name);
      const isOwnFile = key === name && earlier?.path.startsWith(place);
      if (!earlier || isOwnFile) listed.set(name, { name, aliases, description, path });
      onProgress(listed.size, 0);
    }
  };
  if (database !== undefined) about(database, () => add(database));
  for (const place of database === undefined ? searchPath() : []) {
    attempt(() => (kindOf(place) ?? kindOf(`${place}.db`)) && add(place), problems.about(place));
  }
  const sorted = [...listed.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  const line = ({ name, description }: Listed): string =>
    `${readable(name).padEnd(NAME_WIDTH)} ${readable(description)}`;
  print(options.json ? asJson(sorted) : sorted.map((each) => `${line(each).trimEnd()}\n`).join(""));
  return problems.status;
}

export function addList(parent: Command): void {
  define(
    parent,
    "list",
    { summary: "list a database's entries, as toe does", examples: ["list /lib/terminfo"] },
    list,
  )
    .argument("[database]", "a folder or a hashed file (default: every database on the search path)")
    .option("--json", "print JSON, with each entry's aliases and path");
}
