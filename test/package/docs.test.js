import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { folder, ROOT, run, termcodec } from "../support/helpers.js";
import { systemFiles } from "../support/outside.js";

const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
const read = (page) => readFileSync(join(ROOT, page), "utf8");
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);

test.for(PAGES.filter((page) => blocks(page, "ts").length > 0))(
  "the code in %s compiles, and gives what it says",
  (page, context) => {
    systemFiles(context);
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

test("the README's dump is real", (context) => {
  systemFiles(context);
  const [, command, output] = /^\$ termcodec (.*?)\n(.*)/s.exec(blocks("README.md", "console")[0]);
  expect(termcodec(command.split(" ")).stdout.slice(0, output.length)).toBe(output);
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
