import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { encode } from "termcodec";
import { array, bytes, exact, pointer, struct, text, u8 } from "termcodec/engine";
import { expect, onTestFinished, test } from "vitest";
import { judge } from "../support/formats.js";
import { entry, folder, termcodec } from "../support/helpers.js";
import { ADM3A } from "../support/manual.js";
import { tool } from "../support/outside.js";

const HOSTILE = '</script><img src=x onerror="document.title=1"><!--';
const SCHEMA = exact(struct({ first: u8, note: pointer(text("ascii", { terminator: 0 }), u8) }));
const FILE = Buffer.from(`\x07\x04??${HOSTILE}\0`);

async function opened(context, file, schema, options) {
  const cwd = folder({ "<b>": file, schema: JSON.stringify(schema ?? null) });
  const { stdout } = termcodec(
    ["inspect", "--html", ...(schema ? ["--schema", typeof schema === "string" ? schema : "schema"] : []), "./<b>"],
    { cwd },
  );
  const browser = await chromium.launch({ executablePath: tool(context, "chromium") });
  onTestFinished(() => browser.close());
  const page = await browser.newPage(options);
  const events = [];
  page.on("pageerror", (error) => events.push(error)).on("request", (request) => events.push(request.url()));
  const url = pathToFileURL(join(folder({ "page.html": stdout }), "page.html")).href;
  await page.goto(url);
  onTestFinished(() => expect(events).toEqual([url]));
  const texts = (selector) => page.locator(selector).allTextContents();
  const find = async (query) => {
    await page.fill("#search", query);
    await page.keyboard.press("Escape");
    return page.textContent("#status");
  };
  const press = async (key) => {
    await page.keyboard.press(key);
    return page.textContent("#status");
  };
  return { page, texts, find, press };
}

test("pointing at or selecting a byte shows its field, and the reverse, also by keyboard", async (context) => {
  const { page, texts } = await opened(context, ADM3A);
  await page.hover("#byte-2");
  expect(await texts("#fields .pointed .label")).toEqual(["namesSize"]);
  await page.getByText("magic", { exact: true }).click();
  expect(await texts(".numbers .selected")).toEqual(["1a", "01"]);
  await page.keyboard.press("ArrowDown");
  expect(await texts(".numbers .selected")).toEqual(["10", "00"]);
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("ArrowLeft");
  expect(await texts("[aria-selected=true] .label")).toEqual(["magic"]);
  await page.keyboard.press("/");
  await page.keyboard.type("cols");
  expect(await texts(".numbers .selected")).toEqual(["50", "00"]);
});

test("a pointer leads to its target, unexplained bytes stand out, and a file's text is never markup", async (context) => {
  const { page, texts } = await opened(context, FILE, SCHEMA);
  expect(await texts(".numbers .unexplained")).toEqual(["3f", "3f"]);
  await page.locator(".link").first().click();
  expect(await page.locator(".numbers .cursor").getAttribute("id")).toBe("byte-4");
  expect(await page.textContent("#status")).toContain("</script><img");
  expect([await page.locator("img, b").count(), await page.title()]).toEqual([0, "./<b>"]);
});

test("a damaged file shows its failing byte and the message, in the light and the dark theme", async (context) => {
  const { page, texts } = await opened(context, ADM3A.with(5, 0xff));
  expect(await texts(".numbers .failing")).toEqual(["02"]);
  expect(await page.textContent("#error")).toContain("booleanCount at byte 4");
  const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await background()).not.toBe(light);
});

test("the page of a large file says what is left out, and draws only the visible rows", async (context) => {
  const { page } = await opened(context, Buffer.alloc(1_300_000), array(u8, { rest: true }));
  expect(await page.textContent("#left-out")).toMatch(/\d/);
  expect(await page.locator(".row").count()).toBeLessThan(200);
});

const program = (context) => readFileSync(tool(context, "ls"));

test("a group's size is that of its bytes, and an offset leads to its target and back", async (context) => {
  const file = program(context);
  const { page, find, press } = await opened(context, file, "elf");
  const listing = judge(context, "readelf", ["-SW", tool(context, "ls")]);
  const [, name, offset, size] = /\[ 1] (\S+) +\S+ +\w+ (\w+) (\w+)/.exec(listing);
  const start = `0x${Number.parseInt(offset, 16).toString(16)}`;
  expect(await find("file.sections[1]")).toContain(
    `file.sections[1]  ·  ${start}, ${Number.parseInt(size, 16) + name.length + 1} bytes`,
  );
  expect(await page.textContent("[aria-selected=true] .value")).toContain(`"${name}"`);

  const before = await find("FILE.headers[1].offset");
  expect(await press("Enter")).toMatch(new RegExp(`^file.sections\\[1].data  ·  ${start}, \\d+ bytes$`));
  expect(await press("Backspace")).toBe(before);
  await find("shoff");
  expect(await press("Enter")).toContain("file.headers[0].name");
  expect(await find("file.headers[15]")).toMatch(/^file.headers\[15] {2}/);
  expect(await find("0x18")).toContain("file.entry");
  expect([await find("no such field"), await page.locator("[aria-selected=true], .selected").count()]).toEqual([
    "",
    0,
  ]);
  expect(await page.textContent("#keys")).toContain("Backspace");
});

test("Tab changes sides both ways, and the status line follows the wheel", async (context) => {
  const { page, press } = await opened(context, program(context), "elf");
  for (const side of ["bytes", "fields", "bytes"]) {
    await press("Tab");
    expect(await page.evaluate("document.activeElement.id")).toBe(side);
  }
  await page.hover("#byte-64");
  expect(await page.textContent("#status")).toContain("segments[0].type");
  await page.mouse.wheel(0, 140);
  await expect.poll(() => page.textContent("#status")).toContain("segments[2].type");
});

test("an offset that leads out of the file is blamed on the field that holds it", async (context) => {
  const { page, texts } = await opened(context, program(context).subarray(0, 20_000), "elf");
  expect(await page.textContent("#error")).toMatch(
    /^file.shoff at byte 40 \(0x28\): .* as the offset of file.headers$/,
  );
  expect([await page.getAttribute(".numbers .failing", "id"), await texts("[aria-selected=true] .label")]).toEqual([
    "byte-40",
    ["shoff"],
  ]);
});

test("the tree of a cut file shows the field that failed", async (context) => {
  const { page, texts } = await opened(context, Buffer.of(1), struct({ head: struct({ a: u8, b: bytes(2) }) }));
  expect(await texts("[aria-selected=true] .label, [aria-selected=true] .value")).toEqual([
    "b",
    expect.stringContaining("expected 2 bytes"),
  ]);
  expect(await page.textContent("#facts")).toMatch(/^1 byte, /);
});

test("shared bytes belong to both fields, and a long value can be read whole", async (context) => {
  const long = "word ".repeat(300);
  const note = pointer(text("ascii", long.length), u8);
  const { page, find } = await opened(
    context,
    Buffer.from(`\x02\x02${long}`),
    struct({ first: note, second: note }),
  );
  for (const name of ["first", "second"]) {
    await find(name);
    expect(await page.getAttribute("#byte-2", "class")).toContain("selected");
  }
  expect(await page.textContent("#whole")).toBe(`"${long}"`);
  await page.hover("#byte-2");
  expect(await page.locator("#fields .pointed").count()).toBe(2);
});

test("an extended capability's name is told from its value, and long names are found", async (context) => {
  const { find, press } = await opened(context, encode(entry({ numbers: { colors: 8 }, strings: { kUP5: "up" } })));
  expect(await find("MAX_colors")).toMatch(/^numbers.colors .* 8$/);
  await find("extended name offsets.kUP5");
  expect(await press("Enter")).toContain("kUP5 (name)");
});

function archiveOf(context, command, files) {
  const cwd = folder(files);
  judge(context, "sh", ["-c", command], { cwd });
  return readFileSync(join(cwd, "made.out"));
}

test("the page of a large zip has its directory, and leaves out the middle of its data", async (context) => {
  const file = archiveOf(context, "zip -q0 made.out big small", { big: Buffer.alloc(9 << 20, 7), small: "hello" });
  const { page, texts, find, press } = await opened(context, file, "zip");
  expect(await find("directoryOffset")).toMatch(/\(offset\)$/);
  expect(await press("Enter")).toContain("members[0].signature");
  expect(await texts(".numbers .selected")).toEqual(["50", "4b", "01", "02"]);
  expect(await find("members[1].crc")).toMatch(/\(derived\)$/);
  await find("members[1].file.data");
  expect(await texts(".letters .selected")).toEqual([..."hello"]);
  await find("0x480000");
  expect((await texts("#bytes .row")).filter((row) => /\d+ bytes are left out/.test(row))).toHaveLength(1);
  expect(await page.textContent("#left-out")).toContain("middle");
});

test("a tar member's row has its name, and its uid is a number", async (context) => {
  const file = archiveOf(context, "tar --owner=u:1234 -cf made.out a.txt b.txt", { "a.txt": "a", "b.txt": "b" });
  const { page, find, press } = await opened(context, file, "tar");
  await find("members[1]");
  await press("ArrowLeft");
  expect(await page.textContent("[aria-selected=true] .value")).toBe('"b.txt"');
  expect(await find("members[0].uid")).toMatch(/ 1234$/);
});
