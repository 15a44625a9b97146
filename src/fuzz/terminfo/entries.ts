import { KINDS, type Kind } from "../../../schema/terminfo/capabilities.ts";
import { type Format, VARIANTS } from "../../../schema/terminfo/variants.ts";
import { CodecError } from "../../base/error.ts";
import { MAX_NARROW, MAX_WIDE, viewerFor } from "../../formats/terminfo/codecs.ts";
import { encode } from "../../formats/terminfo/encode.ts";
import { type Entry, type Value, valuesOf } from "../../formats/terminfo/entry.ts";
import { isExtendedName, namesOf, oneOf } from "../../formats/terminfo/names.ts";
import { edgy, oneIn, pick, type Random } from "../random.ts";
import type { Sampler } from "../sampler.ts";
import { smallerEntries } from "./shrink.ts";
import { unlessRefused } from "./verdict.ts";

/** The options of `entries`. */
export interface EntryOptions {
  /** Only entries for which `encode` picks this variant. */
  format?: Format;
  /** The first name of every entry. */
  name?: string;
}

export const FRAGMENTS = [
  "\x1b[",
  "%p1%d",
  "%i",
  "%?%p1%t",
  "%e",
  "%;",
  "$<5>",
  "\x9b",
  "\x80",
  "\xff",
  "\r",
  "\\",
  ",",
  "^",
  " ",
  "m",
];
const EXTENDED_NAMES = ["AX", "XT", "U8", "RGB", "E3", "Ms", "Ss", "Se", "Smulx", "kUP5", "Tc", "constructor", "0"];
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

function word(random: Random, length: number): string {
  return Array.from({ length }, () => LETTERS[random.nextInt(0, LETTERS.length - 1)]).join("");
}

function randomNames(random: Random, first = word(random, random.nextInt(1, 10))): string[] {
  if (oneIn(random, 8)) return [first];
  const aliases = Array.from(
    { length: random.nextInt(0, 2) },
    (_, i) => `${word(random, random.nextInt(1, 8))}-${i}`,
  );
  const room = VARIANTS.legacy.names - [first, ...aliases, "a "].join("|").length - 1;
  const length = oneIn(random, 6) ? room - random.nextInt(0, 1) : random.nextInt(1, 20);
  return [first, ...aliases, `a ${word(random, length)}`];
}

function randomValue(random: Random, kind: Kind, wide: boolean): Value {
  if (oneIn(random, kind === "booleans" ? 24 : 8)) return null;
  if (kind === "booleans") return true;
  if (kind === "numbers") return edgy(random, wide && oneIn(random, 2) ? MAX_WIDE : MAX_NARROW);
  const part = (): string =>
    oneIn(random, 3) ? String.fromCharCode(random.nextInt(1, 255)) : pick(random, FRAGMENTS);
  return Array.from({ length: random.nextInt(0, 5) }, part).join("");
}

/** The variant that `encode` picks; undefined if it refuses the entry. */
function formatOf(entry: Entry): Format | undefined {
  const file = unlessRefused(() => viewerFor()(encode(entry)));
  return file && (file.width === "wide" ? "wide" : file.extended ? "extended" : "legacy");
}

/** Lengthens a string until the entry takes `size` bytes, or as near as a pad allows. */
export function grownTo(entry: Entry, size: number, format?: Format): Entry {
  const withText = (cbt: string): Entry => ({ ...entry, strings: { ...entry.strings, cbt } });
  const start = entry.strings.cbt ?? "";
  const options = { strict: false, format };
  const missing = size - encode(withText(start), options).length;
  for (const length of missing < 0 ? [] : [missing, missing - 1, missing + 1]) {
    const grown = withText(start + "x".repeat(Math.max(0, length)));
    const actual = unlessRefused(() => encode(grown, options).length);
    if (actual === size) return grown;
    // The pad before an extended section takes up an odd byte, so the last one goes after it.
    const last = Object.keys(entry.strings).find(
      (name) => isExtendedName(name, namesOf()) && entry.strings[name] !== null,
    );
    if (actual === size - 1)
      return last ? { ...grown, strings: { ...grown.strings, [last]: `${entry.strings[last]}x` } } : grown;
  }
  return entry;
}

function draft(random: Random, format: Format, name?: string): Entry {
  const known = namesOf();
  const wide = format === "wide";
  const entry: Entry = { names: randomNames(random, name), booleans: {}, numbers: {}, strings: {} };
  const most = oneIn(random, 10) ? 120 : 6;
  const isExtended = format === "extended" || (wide && oneIn(random, 2));
  for (const kind of KINDS) {
    const values = valuesOf(entry, kind);
    const standard = known.inOrder[kind];
    for (let n = random.nextInt(0, most); n > 0; n--) {
      values[oneIn(random, 2) ? pick(random, standard) : standard[edgy(random, standard.length - 1)]] = randomValue(
        random,
        kind,
        wide,
      );
    }
    for (let n = isExtended ? random.nextInt(0, Math.min(most, 20) / 2) : 0; n > 0; n--) {
      const extra = oneIn(random, 2) ? pick(random, EXTENDED_NAMES) : `X${word(random, random.nextInt(0, 6))}`;
      // Some readers keep all extended names in one table.
      if (!KINDS.some((other) => Object.hasOwn(entry[other], extra)))
        values[extra] = randomValue(random, kind, wide);
    }
  }
  if (wide)
    entry.numbers[oneIn(random, 3) ? "Xwide" : "pairs"] = MAX_NARROW + 1 + edgy(random, MAX_WIDE - MAX_NARROW - 1);
  if (!oneIn(random, 8)) return entry;
  const limit = VARIANTS[oneIn(random, 2) ? "legacy" : format].bytes;
  return grownTo(entry, limit + random.nextInt(-1, limit < VARIANTS[format].bytes ? 2 : 0), format);
}

export function entrySampler({ format, name }: EntryOptions): Sampler<Entry, Entry> {
  if (format !== undefined) oneOf("format", format, VARIANTS);
  if (name !== undefined && !/^[\w.+-]{1,64}$/.test(name)) {
    throw new CodecError("bad-argument", "expected up to 64 letters, digits and . + - _", { path: "name" });
  }
  return {
    value: (entry) => entry,
    sample(random) {
      for (const wanted = format ?? pick(random, ["legacy", "extended", "wide"] as const); ; ) {
        const entry = draft(random, wanted, name);
        if (formatOf(entry) === wanted) return entry;
      }
    },
    *smaller(entry) {
      for (const less of smallerEntries(entry)) {
        const own = formatOf(less);
        if (own !== undefined && own === (format ?? own)) yield less;
      }
    },
  };
}
