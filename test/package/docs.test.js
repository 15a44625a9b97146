import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import * as engine from "termcodec/engine";
import { expect, test } from "vitest";
import { ROOT } from "../support/helpers.js";
import { systemFiles } from "../support/outside.js";

import { blocks, PAGES, read } from "../support/pages.js";
import { expectToRun } from "../support/typed-code.js";

test.for(PAGES.filter((page) => blocks(page, "ts").length > 0))(
  "the code in %s compiles, and gives what it says",
  (page, context) => {
    if (/termcodec\/node|\/lib\/terminfo/.test(blocks(page, "ts").join(""))) systemFiles(context);
    expectToRun(blocks(page, "ts").join("\n"));
  },
);

test("each builder has a heading", () => {
  const headings = read("docs/nodes.md")
    .match(/^### .*/gm)
    .join(" ")
    .split(" ");
  const others = ["CodecError", "codec", "toJson", "fromJson"];
  const builders = Object.entries(engine).flatMap(([name, value]) =>
    typeof value === "function" && !others.includes(name) ? name : [],
  );
  expect(builders.length).toBeGreaterThan(20);
  expect(headings).toEqual(expect.arrayContaining(builders));
});

test("every link leads to a file in the package, and to a heading that exists", () => {
  const links = PAGES.flatMap((page) =>
    [...read(page).matchAll(/]\((?!https:)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => [
      file ? join(dirname(page), file) : page,
      anchor,
    ]),
  );
  const anchors = (page) =>
    read(page)
      .match(/^#+ .*/gm)
      .map((heading) => heading.replace(/^#+ /, "").toLowerCase().replaceAll(" ", "-"));
  const isPacked = (file) => ["README.md", ...JSON.parse(read("package.json")).files].includes(file.split("/")[0]);
  expect(links.length).toBeGreaterThan(20);
  expect(
    links.filter(
      ([file, anchor]) =>
        !isPacked(file) || !existsSync(join(ROOT, file)) || (anchor && !anchors(file).includes(anchor)),
    ),
  ).toEqual([]);
});
