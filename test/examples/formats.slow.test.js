import { createReadStream, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { messages, mo } from "../../src/formats/mo/index.ts";
import { parts, withComment } from "../../src/formats/png/index.ts";
import { transitions, tzif } from "../../src/formats/tzif/index.ts";
import { asyncOutcome, chunked, collect, folder, run } from "../support/helpers.js";
import { filesUnder, need, tool } from "../support/outside.js";

function installed(context, root, wanted, what) {
  const paths = filesUnder(root).filter(wanted);
  need(context, paths.length > 20, what);
  return paths;
}

const zones = (context) =>
  installed(context, "/usr/share/zoneinfo", (path) => readFileSync(path, "latin1").startsWith("TZif"), "tzdata");

test("every zone re-encodes exactly", (context) => {
  for (const path of zones(context))
    expect(readFileSync(path).equals(tzif.encode(tzif.decode(readFileSync(path)))), path).toBe(true);
});

test("every zone's transitions are zdump's", (context) => {
  const paths = zones(context);
  const [from, to] = [Date.UTC(1900, 0) / 1000, Date.UTC(2020, 0) / 1000];
  const lines = run(tool(context, "zdump"), ["-V", "-t", `${from},${to}`, ...paths])
    .stdout.trimEnd()
    .split("\n");
  const byZone = new Map(paths.map((path) => [path, []]));
  for (const line of lines) byZone.get(line.split(" ")[0]).push(line);
  let compared = 0;
  for (const path of paths) {
    const zone = tzif.decode(readFileSync(path));
    // zdump prints the second before each change and the second of it, and leap seconds too.
    const rows = byZone.get(path).map((line) => /^\S+ +(.*) UT = .* (\S+) isdst=(\d) gmtoff=(-?\d+)$/.exec(line));
    const state = (row) => row.slice(2).join(" ");
    const theirs = rows
      .filter((row, i) => i % 2 === 1 && state(row) !== state(rows[i - 1]))
      .map((row) => `${Date.parse(`${row[1]} UTC`) / 1000} ${state(row)}`);
    const all = transitions(zone).map(({ time, name, isDst, offset }) => ({
      time,
      state: `${name} ${Number(isDst)} ${offset}`,
    }));
    const leapsBy = (time) => zone.wide.leaps.findLast((leap) => leap.time <= time)?.correction ?? 0;
    const ours = all.filter(({ time, state }, i) => time > from && time <= to && state !== all[i - 1]?.state);
    expect(
      ours.map(({ time, state }) => `${Number(time) - leapsBy(time)} ${state}`),
      path,
    ).toEqual(theirs);
    compared += theirs.length;
  }
  expect(compared).toBeGreaterThan(10_000);
});

function unformatted(context, path) {
  const po = run(tool(context, "msgunfmt"), ["--no-wrap", path], { encoding: "latin1" }).stdout;
  const pairs = po.split("\n\n").map((block) => {
    const fields = [...block.matchAll(/^(msg\S+) ((?:".*"\n?)+)/gm)];
    const text = (pattern) =>
      fields
        .filter(([, key]) => pattern.test(key))
        .map(([, , value]) =>
          value
            .trimEnd()
            .split("\n")
            .map((part) => JSON.parse(part))
            .join(""),
        )
        .join("\0");
    return [(block.includes("msgctxt") ? `${text(/ctxt/)}\x04` : "") + text(/^msgid/), text(/^msgstr/)];
  });
  return { po, pairs: new Map(pairs) };
}

test("message catalogues re-encode exactly in both byte orders, and say what msgunfmt does", (context) => {
  const paths = installed(context, "/usr/share/locale", (path) => path.endsWith("/iso_3166-1.mo"), "iso-codes");
  for (const path of paths)
    expect(readFileSync(path).equals(mo.encode(mo.decode(readFileSync(path)))), path).toBe(true);
  for (const path of paths.filter((each) => /\/(de|fr|ja|ru|ar)\//.test(each))) {
    const { po, pairs } = unformatted(context, path);
    expect(pairs.size).toBeGreaterThan(100);
    expect(messages(readFileSync(path))).toEqual(pairs);
    const made = (endian) => {
      const output = join(folder(), "made.mo");
      run(tool(context, "msgfmt"), [`--endianness=${endian}`, "-o", output, "-"], {
        input: Buffer.from(po, "latin1"),
      });
      return readFileSync(output);
    };
    const [little, big] = [made("little"), made("big")];
    expect(mo.decode(big)).toEqual({ ...mo.decode(little), endian: "big" });
    expect(big.equals(mo.encode(mo.decode(big)))).toBe(true);
  }
});

const images = (context) =>
  installed(context, "/usr/share/icons/Adwaita", (path) => path.endsWith(".png"), "adwaita-icon-theme").slice(
    0,
    300,
  );

test("PNG files stream through unchanged, and a flipped bit is caught", async (context) => {
  for (const path of images(context)) {
    const chunks = await collect(
      parts.encodeRecords(parts.decodeRecords(createReadStream(path, { highWaterMark: 97 }))),
    );
    expect(Buffer.concat(chunks).equals(readFileSync(path)), path).toBe(true);
  }
  const damaged = readFileSync(images(context)[0]);
  damaged[20] ^= 1;
  expect((await asyncOutcome(collect(parts.decodeRecords(chunked(damaged))))).error).toMatchObject({
    code: "checksum",
    path: "[1].crc",
  });
});

test("pngcheck accepts a file with a chunk added", async (context) => {
  const edited = Buffer.concat(await collect(withComment(createReadStream(images(context)[0]), "made by a test")));
  const { status, stdout } = run(tool(context, "pngcheck"), ["-v", join(folder({ "a.png": edited }), "a.png")]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/iTXt.*keyword: Comment/)]);
});
