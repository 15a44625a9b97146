// ELF, WebAssembly and Java classes, each against its own tools.

import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as elfExample from "../../src/formats/elf/index.ts";
import * as javaExample from "../../src/formats/java-class/index.ts";
import * as wasmExample from "../../src/formats/wasm/index.ts";
import { codecFor, decodeExactly, installed, judge, samples, saved } from "../support/formats.js";
import { folder, ROOT, run } from "../support/helpers.js";
import { filesUnder, tool } from "../support/outside.js";

const [elf, java, wasm] = [elfExample, javaExample, wasmExample].map(codecFor);
const rows = (text, pattern) => [...text.matchAll(pattern)].map((row) => row.slice(1));
const hex = (number) => number.toString(16);
const bare = (digits) => hex(BigInt(`0x${digits}`));

test("ELF files of both classes and orders have readelf's segments, sections and symbols", (context) => {
  const objects = ["elf32-big", "elf64-big", "elf32-little"].map((target) => {
    const path = join(folder(), "made.o");
    judge(context, "objcopy", ["-I", "binary", "-O", target, saved("data", "some data"), path]);
    return path;
  });
  const libraries = installed(context, "/usr/lib", /-linux-gnu\/(crt1\.o|libtinfo\.so\.6\.\d+)$/, "libc6-dev");
  const forms = new Set();
  for (const path of [
    ...["ls", "tar", "tic"].map((name) => tool(context, name)),
    ...objects,
    ...libraries,
    ...samples(/\.o$/),
  ]) {
    const value = decodeExactly(elf, path);
    const { segments, headers, sections } = value.file;
    forms.add(`${value.class} ${value.file.endian}`);
    const readelf = (flag) => judge(context, "readelf", ["-W", flag, path]);
    expect(segments.map(({ offset, filesz }) => [hex(offset), hex(filesz)])).toEqual(
      rows(readelf("-l"), /^ +\w+ +0x(\w+) 0x\w+ 0x\w+ 0x(\w+)/gm).map((row) => row.map(bare)),
    );
    expect(sections.map(({ name }, i) => [name, hex(headers[i].offset), hex(headers[i].size)])).toEqual(
      rows(readelf("-S"), /^ +\[ *\d+] (\S*) +\S+ +[\da-f]{8,} (\w+) (\w+)/gm).map(([name, ...rest]) => [
        name,
        ...rest.map(bare),
      ]),
    );
    // readelf shows a section's symbol by the section's name, and adds a version to others.
    const symbols = sections.flatMap((section) => section.symbols ?? []).filter(({ info }) => info.type !== 3);
    expect(symbols.map(({ value: address, name }) => [hex(address), name.split("@")[0]])).toEqual(
      rows(readelf("-s"), /^ +\d+: (\w+) +\w+ (?!SECTION)\w+ +\w+ +\w+ +\w+ ?([^@\s]*)/gm).map(
        ([address, name]) => [bare(address), name],
      ),
    );
  }
  expect(forms.size).toBe(4);
});

test("an edited program still runs", (context) => {
  const value = elf.decode(readFileSync(tool(context, "ls")));
  const section = value.file.sections.find(({ name }) => name === ".rodata");
  section.data.set(Buffer.from("Howto:"), Buffer.from(section.data).indexOf("Usage:"));
  const path = saved("ls", elf.encode(value));
  chmodSync(path, 0o755);
  expect(run(path, ["--help"]).stdout).toMatch(/^Howto: /);
});

const modules = (context) => [
  ...installed(context, "/usr/lib/wasm32-wasi", /\.o$/, "wasi-libc"),
  ...installed(context, join(ROOT, "node_modules/playwright-core"), /\.wasm$/, "playwright-core"),
  ...samples(/\.wasm$/),
];
const listOf = ({ sections }, name) => sections.find(({ section }) => section === name)?.[`${name}s`] ?? [];

test("WebAssembly modules have the imports and exports that Node finds", (context) => {
  for (const path of modules(context)) {
    const value = decodeExactly(wasm, path);
    const module = new WebAssembly.Module(readFileSync(path));
    const imports = listOf(value, "import").map(({ module: from, name, description }) => ({
      module: from,
      name,
      kind: description.kind,
    }));
    expect(imports).toEqual(WebAssembly.Module.imports(module));
    expect(listOf(value, "export").map(({ name, kind }) => ({ name, kind }))).toEqual(
      WebAssembly.Module.exports(module),
    );
  }
});

test("a module with an export or an import renamed is still valid", (context) => {
  for (const path of modules(context)) {
    const value = wasm.decode(readFileSync(path));
    const kind = listOf(value, "export").length > 0 ? "export" : "import";
    listOf(value, kind)[0].name = "é".repeat(100);
    expect(WebAssembly.Module[`${kind}s`](new WebAssembly.Module(wasm.encode(value)))[0].name).toBe(
      "é".repeat(100),
    );
  }
});

function classes(context) {
  const root = folder();
  judge(context, "unzip", [
    "-q",
    installed(context, "/usr/share/java", /\/commons-lang3[-\d.]*\.jar$/, "libcommons-lang3-java")[0],
    "*.class",
    "-d",
    root,
  ]);
  return [...filesUnder(root), ...samples(/\.class$/)];
}

test("the classes of a Debian jar have javap's constants and members", (context) => {
  const paths = classes(context);
  const listings = judge(context, "javap", ["-v", "-p", ...paths], { encoding: "latin1" })
    .split(/^Classfile /m)
    .slice(1);
  let doubled = 0;
  for (const [i, path] of paths.entries()) {
    const { constants, fields, methods } = decodeExactly(java, path);
    const theirs = rows(listings[i], /^ +#(\d+) = (\w+) *(.*)$/gm);
    const ours = constants.flatMap((each, index) => (each ? [[String(index + 1), each.tag.toLowerCase()]] : []));
    expect(ours, path).toEqual(theirs.map(([index, tag]) => [index, tag.toLowerCase()]));
    for (const [index, , shown] of theirs) {
      const { text } = constants[index - 1];
      if (/^[\w/;()<>$]+$/.test(text ?? "")) expect(text).toBe(shown);
    }
    const descriptors = [...fields, ...methods].map(({ descriptorIndex }) => constants[descriptorIndex - 1].text);
    expect(descriptors, path).toEqual(rows(listings[i], /^ {4}descriptor: (.*)$/gm).flat());
    if (constants.includes(null)) doubled++;
  }
  expect(doubled).toBeGreaterThan(20);
});

test("javap reads a class with a constant changed", (context) => {
  const value = java.decode(readFileSync(classes(context).find((path) => path.endsWith("/StringUtils.class"))));
  value.constants.find((each) => each?.text === "isEmpty").text = "isVide\u00e9\0\u{1f600}";
  const listing = judge(
    context,
    "javap",
    ["-J-Dfile.encoding=UTF-8", "-J-Dstdout.encoding=UTF-8", saved("A.class", java.encode(value))],
    { noisy: true },
  );
  expect(listing).toContain("boolean isVide\u00e9\0\u{1f600}(");
});
