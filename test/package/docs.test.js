import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import * as engine from "termcodec/engine";
import { expect, test } from "vitest";
import { folder, ROOT, run } from "../support/helpers.js";
import { systemFiles } from "../support/outside.js";

import { blocks, PAGES, read } from "../support/pages.js";

test.for(PAGES.filter((page) => blocks(page, "ts").length > 0))(
  "the code in %s compiles, and gives what it says",
  (page, context) => {
    if (/termcodec\/node|\/lib\/terminfo/.test(blocks(page, "ts").join(""))) systemFiles(context);
    const code = blocks(page, "ts")
      .join("\n")
      .replace(/^(.+); \/\/ => (.+)$/gm, "same($1, $2);");
    const count = code.match(/^same\(/gm).length;
    const prelude = `import { deepStrictEqual } from "node:assert";
    const same = (actual: unknown, expected: unknown): void => { deepStrictEqual(actual, expected); console.log("ok"); };`;
    const cwd = folder({ "page.mts": `${prelude}\n${code}` });
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(ROOT, join(cwd, "node_modules/termcodec"));
    for (const name of ["fast-check", "@types"])
      symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));

    const tsc = [
      join(ROOT, "node_modules/typescript/bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--types",
      "node",
      "page.mts",
    ];
    expect(run(process.execPath, tsc, { cwd })).toMatchObject({ status: 0, stdout: "" });
    expect(run(process.execPath, ["page.mjs"], { cwd })).toEqual({
      status: 0,
      stdout: "ok\n".repeat(count),
      stderr: "",
    });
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

test("links lead somewhere", () => {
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
  expect(links.length).toBeGreaterThan(20);
  expect(
    links.filter(([file, anchor]) => !existsSync(join(ROOT, file)) || (anchor && !anchors(file).includes(anchor))),
  ).toEqual([]);
});
