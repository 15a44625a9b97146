import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { array, exact, pointer, struct, text, u8 } from "termcodec/engine";
import { expect, onTestFinished, test } from "vitest";
import { folder, termcodec } from "../support/helpers.js";
import { ADM3A } from "../support/manual.js";
import { tool } from "../support/outside.js";

const HOSTILE = '</script><img src=x onerror="document.title=1"><!--';
const SCHEMA = exact(struct({ first: u8, note: pointer(text("ascii", { terminator: 0 }), u8) }));
const FILE = Buffer.from(`\x07\x04??${HOSTILE}\0`);

async function opened(context, file, schema, options) {
  const cwd = folder({ "<b>": file, schema: JSON.stringify(schema ?? null) });
  const { stdout } = termcodec(["inspect", "--html", ...(schema ? ["--schema", "schema"] : []), "./<b>"], { cwd });
  const browser = await chromium.launch({ executablePath: tool(context, "chromium") });
  onTestFinished(() => browser.close());
  const page = await browser.newPage(options);
  const events = [];
  page.on("pageerror", (error) => events.push(error)).on("request", (request) => events.push(request.url()));
  const url = pathToFileURL(join(folder({ "page.html": stdout }), "page.html")).href;
  await page.goto(url);
  onTestFinished(() => expect(events).toEqual([url]));
  const texts = (selector) => page.locator(selector).allTextContents();
  return { page, texts };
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
