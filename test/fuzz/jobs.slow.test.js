// The tests of expansion and lookup, and a baseline that neither flakes nor hides.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cannotRun, crashOf } from "../../src/cli/fuzz/endings.ts";
import { ReaderProcess } from "../../src/cli/fuzz/readers.ts";
import { judge } from "../support/formats.js";
import { folder, ROOT, run, termcodec } from "../support/helpers.js";
import { tool } from "../support/outside.js";

function fuzz(cwd, args, command) {
  const result = termcodec(["fuzz", ...args.split(" "), "--json", "--", ...command], { cwd });
  return { ...result, ...(result.stdout && JSON.parse(result.stdout)) };
}

const causes = ({ findings }) => findings.map(({ symptom, needs }) => `${symptom} ${needs.join(" ")}`);
const python = (context, script) => [tool(context, "python3"), script];
const node = (script) => [process.execPath, script];

test.for(["--persistent --runs 1500", "--runs 20"])("ncurses' tparm has no difference (%s)", (flags, context) => {
  const { findings, valid } = fuzz(
    folder(),
    `run --test expansion --uncaught ${flags}`,
    python(context, join(ROOT, "examples/libtinfo-tparm.py")),
  );
  expect(findings.filter(({ verdict }) => verdict === "valid")).toEqual([]);
  expect(valid).toBeGreaterThan(15);
});

test("unibilium's division by zero is found, shrunk, replayed and accepted by a baseline", (context) => {
  const cwd = folder({
    "reader.py": `import ctypes, json, sys
class Var(ctypes.Structure): _fields_ = [("i", ctypes.c_int), ("p", ctypes.c_char_p)]
library, out = ctypes.CDLL("libunibilium.so.4"), ctypes.create_string_buffer(4096)
for line in sys.stdin:
    case = json.loads(line)
    values = (Var * 9)(*[Var(0, each.encode("latin-1")) if isinstance(each, str) else Var(each, None) for each in case["parameters"]])
    size = library.unibi_run(case["template"].encode("latin-1"), values, out, 4096)
    print(json.dumps(out.raw[:size].decode("latin-1")), flush=True)`,
  });
  const args = "run --test expansion --persistent --runs 20 --baseline known";
  const { findings } = fuzz(cwd, `${args} --update-baseline`, python(context, "reader.py"));
  expect(causes({ findings })).toEqual(["crash %/", "crash %m"]);
  expect(JSON.parse(readFileSync(join(cwd, findings[0].folder, "input.json"))).template).toBe("%p1%{0}%/%d");
  expect(run("sh", ["-c", `${findings[0].reproduce}; echo $?`], { cwd }).stdout).toBe("136\n");
  expect(fuzz(cwd, args, python(context, "reader.py"))).toMatchObject({ status: 0, new: 0 });
  expect(fuzz(cwd, "replay findings", python(context, "reader.py"))).toMatchObject({ status: 1, new: 2 });
});

test("a wrong operator is one finding", () => {
  const cwd = folder({
    "reader.mjs": `import { createInterface } from "node:readline";
      import { expand } from ${JSON.stringify(join(ROOT, "dist/src/index.js"))};
      for await (const line of createInterface({ input: process.stdin })) {
        const { template, parameters } = JSON.parse(line);
        try { console.log(JSON.stringify(Buffer.from(expand(template.replaceAll("%^", "%|"), ...parameters)).toString("latin1"))); }
        catch { console.log("refused"); }
      }`,
  });
  expect(causes(fuzz(cwd, "run --test expansion --persistent", node("reader.mjs")))).toEqual(["differs %^"]);
});

test("ncurses' search has no finding", (context) => {
  const cwd = folder();
  judge(context, "cc", ["-o", "lookup", join(ROOT, "examples/libtinfo-lookup.c"), "-ltinfo"], { cwd });
  expect(fuzz(cwd, "run --test lookup", ["./lookup"])).toMatchObject({ status: 0, findings: [], runs: 500 });
});

/** A search in sh, with the first letter and the list of places as given. */
const searching = (letter, places) => [
  "sh",
  "-c",
  `IFS=:; for place in ${places}; do
     file="$place/$(printf %.1s "$TERM" ${letter})/$TERM"
     [ -n "$place" ] && [ -f "$file" ] && exec printf '{"names":["%s"]}' "$(tail -c +13 "$file" | tr '\\0' '\\n' | head -1 | sed 's/|/","/g')"
   done; exit 1`,
];
const ALL = '$TERMINFO "$HOME/.terminfo" $TERMINFO_DIRS';

test.each([
  ["", ALL, []],
  ["| tr A-Z a-z", ALL, ["refused capital"]],
  ["", '"$HOME/.terminfo" $TERMINFO $TERMINFO_DIRS', ["differs HOME-has-it"]],
  ["", "$TERMINFO $TERMINFO_DIRS", ["refused HOME-has-it"]],
])("a search with one fault has one finding, which can be reproduced (%#)", (letter, places, wanted) => {
  const [cwd, reader] = [folder(), searching(letter, places)];
  const found = fuzz(cwd, "run --test lookup --runs 200", reader);
  expect(causes(found)).toEqual(wanted);
  for (const { reproduce, symptom, folder: saved } of found.findings) {
    expect(run("sh", ["-c", reproduce], { cwd }).status).toBe(Number(symptom === "refused"));
    expect([reader, searching("", ALL)].map((each) => fuzz(cwd, `replay ${saved}`, each).status)).toEqual([1, 0]);
  }
});

const crashing = (
  line,
) => `require("node:readline").createInterface({ input: process.stdin }).on("line", (path) => {
  const { size } = require("node:fs").statSync(path);
  ${line}
  console.log("ok");
});`;

test.each([
  ["this release", (text) => text],
  ["an earlier release", (text) => text.replace(/^# failed.*\n/gm, "")],
])("a crashing line that is only formatted anew is known to a baseline of %s", (_name, aged) => {
  const cwd = folder({ "reader.cjs": crashing('if (size === 4096) throw new Error("no");') });
  const args = "run --runs 60 --uncaught --persistent --baseline known";
  fuzz(cwd, `${args} --update-baseline`, node("reader.cjs"));
  writeFileSync(join(cwd, "known"), aged(readFileSync(join(cwd, "known"), "utf8")));
  const formatted = "if (size===4096)\n    throw new Error('no');";
  writeFileSync(join(cwd, "reader.cjs"), crashing(formatted));
  expect(fuzz(cwd, "replay findings --persistent --baseline known", node("reader.cjs"))).toMatchObject({
    status: 0,
    new: 0,
  });
  expect(fuzz(cwd, args, node("reader.cjs"))).toMatchObject({ status: 0, new: 0, unseen: [] });
  writeFileSync(join(cwd, "reader.cjs"), crashing(`${formatted}\nif (size === 32768) throw new Error("more");`));
  expect(fuzz(cwd, args, node("reader.cjs"))).toMatchObject({ status: 1, new: 1 });
});

/** A reader that gives this answer to 32-bit files, and reads the others well. */
const answering = (answer) => `import { readFileSync } from "node:fs";
  import { createInterface } from "node:readline";
  import { decode } from ${JSON.stringify(join(ROOT, "dist/src/index.js"))};
  for await (const path of createInterface({ input: process.stdin })) {
    const file = readFileSync(path);
    console.log(file[1] === 2 ? "${answer}" : JSON.stringify(decode(file)));
  }`;

test("a case that differed and is now refused is new, and --ignore takes its feature", () => {
  const cwd = folder({ "differs.mjs": answering("{}"), "refuses.mjs": answering("refused") });
  const args = "run --runs 20 --compare --persistent";
  fuzz(cwd, `${args} --baseline known --update-baseline`, node("differs.mjs"));
  const statuses = (each) => ["differs.mjs", "refuses.mjs"].map((name) => fuzz(cwd, each, node(name)).status);
  expect(statuses("replay findings --persistent --baseline known")).toEqual([0, 1]);
  expect(statuses(`${args} --baseline known`)).toEqual([0, 1]);
  expect(statuses(`${args} --ignore 32-bit`)).toEqual([0, 0]);
  expect(statuses(`${args} --ignore empty-string`)).toEqual([1, 1]);
});

test("a case that is only slow is no hang", () => {
  expect(fuzz(folder(), "run --runs 2 --timeout 50", ["sleep", "0.5"])).toMatchObject({
    status: 0,
    findings: [],
    slow: 2,
  });
});

test("the summary says if no case was valid, and --seconds replaces the number of runs", () => {
  const { status, stdout } = termcodec("fuzz run --schema png --seconds 1 -- false".split(" "), { cwd: folder() });
  expect([status, stdout]).toEqual([0, expect.stringContaining("no test case was valid")]);
  expect(fuzz(folder(), "run --seconds 1 --runs 5", ["true"]).status).toBe(2);
});

test("an exception of Windows is a crash, and an ordinary status is not", () => {
  expect([3221225477, -1073741819, 0xc0000096, 139].map((code) => crashOf(code, null))).toEqual([
    "ACCESS_VIOLATION",
    "ACCESS_VIOLATION",
    "EXCEPTION_0xC0000096",
    "SIGSEGV",
  ]);
  expect([0, 1, 255, 2 ** 32 - 1].filter((code) => crashOf(code, null))).toEqual([]);
});

test("a reader whose start throws at once is reported like one that is missing", async () => {
  // Node throws for a NUL on every system, as it does for a .cmd file on Windows.
  const reader = new ReaderProcess({ words: ["reader.cmd", "\0"], format: "schema", timeout: 1000 }, folder());
  await expect(reader.read(new Uint8Array(1))).rejects.toThrow(/^cannot run "reader.cmd".*cmd \/c/);
  expect(cannotRun("reader", new Error("no")).message).toBe('cannot run "reader": no');
});
