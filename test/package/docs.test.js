import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import * as engine from "termcodec/engine";
import { expect, test } from "vitest";
import { BIN, folder, ROOT, run } from "../support/helpers.js";
import { systemFiles, tool } from "../support/outside.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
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

/** In the output that a page shows, `...` stands for anything. */
const patternOf = (shown) =>
  new RegExp(
    `^${shown
      .split(/\.\.\.\n?/)
      .map((part) => part.replace(/[^\w\s]/g, "\\$&"))
      .join(".*")}$`,
    "s",
  );

test.for(PAGES.filter((page) => blocks(page, "console").length > 0))(
  "the commands in %s print what it shows",
  (page, context) => {
    systemFiles(context);
    const cwd = folder({ "bin/termcodec": `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n` });
    chmodSync(join(cwd, "bin/termcodec"), 0o755);
    symlinkSync(join(ROOT, "examples"), join(cwd, "examples"));
    const env = { PATH: `${cwd}/bin:${process.env.PATH}`, HOME: cwd };
    for (const step of blocks(page, "console").join("").split(/^\$ /m).slice(1)) {
      const [, command, shown] = /^(.*?)\n(.*)/s.exec(step);
      for (const name of ["cc", "python3"]) if (command.split(" ").includes(name)) tool(context, name);
      const { status, stdout } = run("sh", ["-c", `exec 2>&1; ${command}`], { cwd, env });
      expect(stdout.slice(0, 1e5), command).toMatch(patternOf(shown));
      expect(status, command).toBeLessThanOrEqual(/ (diff|fuzz) /.test(command) ? 1 : 0);
    }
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
