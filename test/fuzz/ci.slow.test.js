// What a maintainer needs to keep `fuzz run` in CI.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { placeIn } from "../../src/fuzz/stderr.ts";
import { BIN, folder, ROOT, run, termcodec } from "../support/helpers.js";
import { need, tool } from "../support/outside.js";

function fuzz(cwd, args, command) {
  const result = termcodec(["fuzz", ...args.split(" "), "--", ...command], { cwd });
  return args.includes("--json") ? { ...result, ...JSON.parse(result.stdout) } : result;
}

/** A reader that says this, and exits, on any file of under `size` bytes. */
const saying = (words, size = 1e9) => [
  "sh",
  "-c",
  `test "$(wc -c < "$1")" -ge ${size} || { printf '%s\\n' "$0" >&2; exit 2; }`,
  words,
  "{}",
];
const PANIC = "thread 'main' panicked at src/read.rs:7:9:\nindex out of bounds";

test.each([
  ["Rust", PANIC, "read.rs:7"],
  [
    "Go",
    "panic: runtime error: slice bounds\n\ngoroutine 1 [running]:\nmain.read()\n\t/src/read.go:7 +0x1d",
    "read.go:7",
  ],
  ["Python", 'Traceback (most recent call last):\n  File "read.py", line 7, in read\nIndexError: no', "read.py:7"],
  ["Node", "RangeError: no\n    at read (/src/read.js:7:9)\n\nNode.js v20.0.0", "read.js:7"],
  ["Java", 'Exception in thread "main" java.lang.Error: no\n\tat Read.read(Read.java:7)', "Read.java:7"],
  [".NET", "Unhandled exception. System.Exception: no\n   at Read.Main() in /src/Read.cs:line 7", "Read.cs:7"],
])("a %s failure is one crash with --uncaught, and is otherwise only counted", (_language, words, place) => {
  const cwd = folder();
  const reader = saying(words, 12);
  expect(fuzz(cwd, "run --runs 120", reader)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\d+ runs ended in .*--uncaught/),
  });
  const { status, findings } = fuzz(cwd, "run --runs 120 --uncaught --json", reader);
  expect([status, findings]).toMatchObject([1, [{ symptom: "crash", place: expect.stringContaining(place) }]]);
  expect(findings[0].count).toBeGreaterThan(1);
  expect(readFileSync(join(cwd, findings[0].folder, "stderr.txt"), "utf8")).toBe(`${words}\n`);
});

test("a finding has the same id with any seed, a baseline accepts it, and replay tries it again", () => {
  const cwd = folder();
  const ids = ["1", "2"].map(
    (seed) => fuzz(cwd, `run --runs 5 --uncaught --json --seed ${seed}`, saying(PANIC)).findings[0].id,
  );
  expect([ids[1], readdirSync(join(cwd, "findings"))]).toEqual([ids[0], ["crash-1"]]);
  expect(fuzz(cwd, "run --runs 5 --uncaught --baseline known --update-baseline", saying(PANIC)).status).toBe(0);
  writeFileSync(join(cwd, "saved"), `\ufeff# ours\r\n${ids[0]} \r\n`, "utf16le");
  for (const file of ["known", "saved"])
    expect(fuzz(cwd, `run --runs 5 --uncaught --baseline ${file}`, saying(PANIC)).status).toBe(0);
  expect(
    fuzz(cwd, "run --runs 5 --uncaught --baseline known -o other", saying(PANIC.replace("read.rs", "new.rs")))
      .status,
  ).toBe(1);

  expect(fuzz(cwd, "replay findings --uncaught --json", saying(PANIC))).toMatchObject({
    status: 1,
    findings: [{ id: ids[0] }],
  });
  expect(fuzz(cwd, "replay findings --uncaught --baseline known", saying(PANIC)).status).toBe(0);
  expect(fuzz(cwd, "replay findings --uncaught", ["true"]).status).toBe(0);
  termcodec(["fuzz", "corpus", "-o", "corpus", "--count", "10"], { cwd });
  expect(["true", "false"].map((reader) => fuzz(cwd, "replay corpus", [reader]).status)).toEqual([0, 1]);
});

test("a finding is saved while the run goes on, and a bad -o is refused before it starts", async () => {
  const cwd = folder({ file: "" });
  const args = ["fuzz", "run", "--runs", "1000000", "--uncaught", "--", ...saying(PANIC)];
  const child = spawn(process.execPath, [BIN, ...args], { cwd, stdio: "ignore" });
  await expect.poll(() => existsSync(join(cwd, "findings/crash-1/finding.json")), { timeout: 60_000 }).toBe(true);
  child.kill("SIGINT");
  expect((await once(child, "exit"))[0]).toBe(130);
  expect(fuzz(cwd, "run -o file/x", ["touch", "ran"]).stderr).toContain("file/x");
  expect(existsSync(join(cwd, "ran"))).toBe(false);
});

test("the printed command reproduces a finding when an argument holds a newline", () => {
  const cwd = folder();
  const { stdout } = fuzz(cwd, "run --runs 1 --uncaught", saying(PANIC));
  expect(run("sh", ["-c", stdout.split("\n")[3]], { cwd })).toMatchObject({ status: 2, stderr: `${PANIC}\n` });
});

test("a persistent reader is started again after a crash and after a hang", () => {
  const cwd = folder();
  const script =
    'echo >> starts; while read -r f; do case $(wc -c < "$f") in 0) kill -SEGV $$;; 4096) sleep 300;; esac; echo ok; done';
  const { findings, runs } = fuzz(cwd, "run --runs 200 --persistent --timeout 500 --json", ["sh", "-c", script]);
  expect([runs, findings.map((each) => each.symptom).sort()]).toEqual([200, ["crash", "hang"]]);
  expect(readFileSync(join(cwd, "starts"), "utf8").length).toBeLessThan(50);
});

test("a crash that needs earlier files is not blamed on the last one", () => {
  const script = "for n in 1 2 3; do read -r f; echo ok; done; read -r f; kill -SEGV $$";
  const { findings } = fuzz(folder(), "run --runs 30 --persistent --json", ["sh", "-c", script]);
  expect(findings).toMatchObject([
    { place: "an earlier file", detail: expect.stringContaining("without --persistent") },
  ]);
});

test("a known crash that needs earlier files stays known when it falls on other cases", () => {
  const cwd = folder();
  const dyingAfter = (count) => [
    "sh",
    "-c",
    `for n in $(seq ${count}); do read -r f; echo ok; done; read -r f; kill -SEGV $$`,
  ];
  const args = "run --runs 30 --persistent --baseline known";
  expect(fuzz(cwd, `${args} --update-baseline`, dyingAfter(3)).stdout).toContain("1 added");
  expect(fuzz(cwd, args, dyingAfter(4)).stdout).toContain("1 finding, 0 new");
});

test("fuzz run works on any schema, with shrinking and comparison", () => {
  const engine = JSON.stringify(join(ROOT, "dist/src/engine/index.js"));
  const cwd = folder({
    "list.mjs": `import { array, struct, u8 } from ${engine}; export default struct({ items: array(u8, { prefix: u8 }) });`,
  });
  const reader = (limit) => [
    "sh",
    "-c",
    `while read -r f; do echo "{\\"items\\":[$(od -An -v -tu1 -j1 -N${limit} "$f" 2>/dev/null | xargs | tr ' ' ,)]}"; done`,
  ];
  const args = "run --runs 60 --schema list.mjs --compare --persistent --json";
  expect(fuzz(cwd, args, reader(255)).findings).toEqual([]);
  expect(fuzz(cwd, args, reader(3)).findings).toMatchObject([{ symptom: "differs", size: 5 }]);
});

test("libtinfo, through setupterm, raises no false alarm", (context) => {
  const reader = [tool(context, "python3"), join(ROOT, "examples/libtinfo-reader.py")];
  const { findings } = fuzz(folder(), "run --runs 70 --uncaught --only standard --ignore names --json", [
    ...reader,
    "{}",
  ]);
  expect(findings.filter((each) => each.verdict === "valid")).toEqual([]);
  expect(fuzz(folder(), "run --runs 3 --compare --ignore names --persistent", reader).stdout).toMatch(/^differs: /);
});

test("unibilium's two known faults are found, and nothing else", (context) => {
  const cwd = folder();
  const built = run(
    tool(context, "cc"),
    ["-o", "reader", join(ROOT, "examples/unibilium-reader.c"), "-lunibilium"],
    { cwd },
  );
  need(context, built.status === 0, "libunibilium-dev");
  const { findings } = fuzz(cwd, "run --compare --json", ["./reader", "{}"]);
  expect(findings.map((each) => [each.symptom, each.description])).toEqual([
    ["refused", "extended, over-4096"],
    ["differs", "extended, cancelled-boolean"],
  ]);
});

test("a sanitizer's place is its innermost frame outside the runtime, with or without a line", () => {
  const frames = [
    "in __interceptor_strlen ../libsanitizer/a.inc:389",
    " (/lib/libtinfo.so.6+0x1046f)",
    "in main /src/main.c:3:7",
  ];
  const report = (some) => some.map((frame, i) => `    #${i} 0x7fe4 ${frame}`).join("\n");
  expect([frames, frames.toSpliced(1, 1)].map((some) => placeIn(report(some)))).toEqual([
    "libtinfo.so.6:0x1046f",
    "main.c:3",
  ]);
});
