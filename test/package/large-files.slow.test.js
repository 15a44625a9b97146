// The two schemas in the manual's page on large files, on files that ffmpeg and SQLite wrote.

import { join } from "node:path";
import { test } from "vitest";
import { judge } from "../support/formats.js";
import { folder } from "../support/helpers.js";
import { blocks } from "../support/pages.js";
import { expectToRun } from "../support/typed-code.js";

test("the manual's schemas read an MP4's title and a page of a database", (context) => {
  const [film, database] = ["film.mp4", "rows.db"].map((name) => join(folder(), name));
  judge(context, "ffmpeg", ["-v", "error", "-f", "lavfi", "-i", "sine=d=2", "-metadata", "title=Fjörd", film]);
  judge(context, "sqlite3", [database, "create table t(n); insert into t values (1), (2), (3), (4), (5)"]);
  expectToRun(`${blocks("docs/large-files.md", "ts").join("\n")}
import { open } from "node:fs/promises";
await find(await mp4.open(await open(${JSON.stringify(film)})), TITLE); // => "Fjörd"
await (await sqlite.open(await open(${JSON.stringify(database)}))).pages.at(1); // => { kind: "tableLeaf", firstFree: 0, cells: 5 }
`);
});
