import { basename } from "node:path";
import { decode } from "termcodec";
import { expect, test } from "vitest";
import { namesOf } from "../../src/formats/terminfo/names.ts";
import { asInfocmp } from "../../src/formats/terminfo/source/infocmp.ts";
import { folder, run, termcodec } from "../support/helpers.js";
import { need, systemFiles, tool } from "../support/outside.js";

function infocmp(context, args) {
  need(context, run(tool(context, "infocmp"), ["-V"]).stdout.startsWith("ncurses 6.4"), "infocmp of ncurses 6.4");
  return run("infocmp", args, { encoding: "latin1" }).stdout;
}

test.for([
  ["-xq", { layout: "wrapped" }],
  ["-1xqI", { layout: "one per line", sortsByLongName: true }],
  ["-0xqL", { layout: "one line", long: true, sortsByLongName: true }],
])("every system entry is printed as by infocmp %s", ([flags, style], context) => {
  infocmp(context, ["-V"]);
  const files = systemFiles(context);
  const script = `for path; do infocmp ${flags} -A "\${path%/*/*}" "\${path##*/}"; echo; done`;
  const theirs = run("sh", ["-c", script, "sh", ...files.map(({ path }) => path)], {
    encoding: "latin1",
  }).stdout.split(/(?<=\n)\n/);
  for (const [i, { path, bytes }] of files.entries())
    expect(asInfocmp(decode(bytes), namesOf(), style), basename(path)).toBe(theirs[i]);
});

test.for(["-x xterm", "-1x linux", "-x0 vt100", "-xqL screen", "-Ix ansi", "-x -A /lib/terminfo xterm-debian"])(
  "show %s prints what infocmp does, including the first line",
  (words, context) => {
    systemFiles(context);
    expect(termcodec(["show", ...words.split(" ")], { encoding: "latin1" }).stdout).toBe(
      infocmp(context, words.split(" ")),
    );
  },
);

test("compile takes -sx, and get refuses a generic entry as tput does", (context) => {
  const cwd = folder({ "a.ti": "any|a generic terminal,\n\tgn, cols#80,\n" });
  expect(termcodec(["compile", "-sx", "a.ti", "-o", "db"], { cwd }).status).toBe(0);
  const options = { cwd, env: { TERMINFO: "db" } };
  expect([
    termcodec(["get", "-T", "any", "colors"], options),
    run(tool(context, "tput"), ["-T", "any", "colors"], options),
  ]).toMatchObject(Array(2).fill({ status: 3, stdout: "" }));
});
