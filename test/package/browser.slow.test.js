import { once } from "node:events";
import { readFileSync, truncateSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { judge } from "../support/formats.js";
import { chunked, entry, folder, ROOT } from "../support/helpers.js";
import { tool } from "../support/outside.js";
import { plainEncode } from "../support/plain-terminfo.js";

const high = String.fromCharCode(...Array.from({ length: 128 }, (_, i) => 0x80 + i));
const ENTRY = entry({ numbers: { pairs: 65536 }, strings: { bel: high, Xs: high } });
const BYTES = plainEncode(ENTRY, "wide");

const SCRIPT = `
  import { decodeStream, encode } from "/dist/src/index.js";
  import { array, codec, struct, text, u8 } from "/dist/src/engine/index.js";
  let banned = false;
  try { new Function(""); } catch { banned = true; }
  const entry = await decodeStream((await fetch("/entry")).body);
  const compiled = codec(array(struct({ x: u8 }), 1), { compile: true }).decode(Uint8Array.of(7));
  const long = new TextEncoder().encode("é".repeat(100));
  const texts = [new SharedArrayBuffer(200), new ArrayBuffer(200, { maxByteLength: 400 })].map((buffer) => {
    new Uint8Array(buffer).set(long);
    return codec(text("utf-8", 200)).decode(new Uint8Array(buffer));
  });
  console.log(JSON.stringify({ banned, entry, bytes: [...encode(entry)], compiled, texts }));`;

async function respond({ url }, response, script) {
  response.setHeader("Content-Security-Policy", "default-src 'self'");
  // A page has SharedArrayBuffer only with these.
  response.setHeader("Cross-Origin-Opener-Policy", "same-origin");
  response.setHeader("Cross-Origin-Embedder-Policy", "require-corp");
  response.setHeader("Content-Type", url.endsWith(".js") ? "text/javascript" : "text/html");
  for (const chunk of url === "/entry" ? chunked(BYTES, [37]) : []) {
    response.write(chunk);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
  const pages = { "/": '<input type="file"><script type="module" src="/page.js"></script>', "/page.js": script };
  response.end(url.startsWith("/dist/") ? readFileSync(join(ROOT, url)) : pages[url]);
}

/** Serves a script, and returns the page and the first thing that the script logs. */
async function visit(context, script) {
  const browser = await chromium.launch({ executablePath: tool(context, "chromium"), args: ["--disable-quic"] });
  onTestFinished(() => browser.close());
  const server = createServer((request, response) => respond(request, response, script)).listen(0, "127.0.0.1");
  onTestFinished(() => server.close());
  await once(server, "listening");

  const page = await browser.newPage();
  const logged = new Promise((resolve, reject) => {
    page.on("console", (message) => message.type() === "log" && resolve(JSON.parse(message.text())));
    page.on("pageerror", reject);
  });
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return { page, logged };
}

const bundled = async (contents) =>
  (
    await build({
      stdin: { contents, resolveDir: ROOT },
      bundle: true,
      format: "esm",
      tsconfigRaw: "{}",
      write: false,
    })
  ).outputFiles[0].text;

test("Chromium opens a File of 5 GiB, and reads the member at its end", async (context) => {
  const cwd = folder({ big: "", last: "the end" });
  truncateSync(join(cwd, "big"), 5 * 2 ** 30);
  const script = "tar -cf - big | head -c 512 > all.tar; truncate -s +5G all.tar; tar -cf - last >> all.tar";
  judge(context, "sh", ["-c", script], { cwd, noisy: true });
  const { page, logged } = await visit(
    context,
    await bundled(`
    import { codec } from "termcodec/engine";
    import { options, streamed } from "termcodec/formats/tar";
    document.querySelector("input").onchange = async ({ target }) => {
      const [big, last] = await (await codec(streamed, options).open(target.files[0])).members.read();
      console.log(JSON.stringify([big.content.data.size, new TextDecoder().decode(await last.content.data.read())]));
    };`),
  );
  await page.setInputFiles("input", join(cwd, "all.tar"));
  expect(await logged).toEqual([5 * 2 ** 30, "the end"]);
});

test("Chromium streams and re-encodes an entry with eval banned, and reads text from any buffer", async (context) => {
  const { logged } = await visit(context, SCRIPT);
  expect(await logged).toEqual({
    banned: true,
    entry: ENTRY,
    bytes: [...BYTES],
    compiled: [{ x: 7 }],
    texts: Array(2).fill("é".repeat(100)),
  });
});

test("Chromium reads and edits a zip, and refuses damaged data", async (context) => {
  const cwd = folder({ "a.txt": "hello ".repeat(9999) });
  judge(context, "zip", ["-qX", "made.zip", "a.txt"], { cwd });
  const { logged } = await visit(
    context,
    await bundled(`
    import { codec } from "termcodec/engine";
    import zip, { options } from "termcodec/formats/zip";
    const [format, file] = [codec(zip, options), Uint8Array.from(${JSON.stringify([...readFileSync(join(cwd, "made.zip"))])})];
    const value = format.decode(file);
    const [member] = value.archive.directory.members;
    const size = member.file.data.length;
    member.file.data = new TextEncoder().encode("changed ".repeat(99));
    console.log(JSON.stringify([size, format.trace(file.with(35, 0xff)).error.code, [...format.encode(value)]]));`),
  );
  const [size, code, edited] = await logged;
  expect([size, code]).toEqual([59994, "bad-value"]);
  expect(judge(context, "unzip", ["-p", join(folder({ "a.zip": Uint8Array.from(edited) }), "a.zip")])).toBe(
    "changed ".repeat(99),
  );
});
