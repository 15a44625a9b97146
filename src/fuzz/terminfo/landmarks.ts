/** The entries that every campaign has, whatever its seed. */

import { VARIANTS } from "../../../schema/terminfo/variants.ts";
import { basicTerminal } from "../../formats/terminfo/basic.ts";
import type { Entry } from "../../formats/terminfo/entry.ts";
import { namesOf } from "../../formats/terminfo/names.ts";
import { seeded } from "../random.ts";
import { grownTo } from "./entries.ts";
import { ODDITIES } from "./files.ts";

/** Every case's first name, for readers that load by name. */
export const TERMINAL = "fuzz";

type Landmark = [label: string, entry: Entry];

const BARE: Entry = { names: [TERMINAL, "a test"], booleans: {}, numbers: {}, strings: {} };

const PLAIN: Entry = {
  ...BARE,
  booleans: { am: true },
  numbers: { cols: 80, lines: 24 },
  strings: { bel: "\x07", cr: "\r", cup: "\x1b[%i%p1%d;%p2%dH" },
};

const EXTENDED: Entry = {
  ...PLAIN,
  booleans: { am: true, AX: true, XT: true },
  numbers: { ...PLAIN.numbers, U8: 1 },
  strings: { ...PLAIN.strings, Ms: "\x1b]52;%p1%s;%p2%s\x07", Se: "\x1b[2 q" },
};

/** It has all three pads, so that each can be left out. */
export const PADDED: Entry = { ...EXTENDED, names: [TERMINAL, "a test."], booleans: { am: true, AX: true } };

const WIDE: Entry = { ...EXTENDED, numbers: { colors: 0x1000000, pairs: 0x10000, U8: 1, Xwide: 70000 } };

/** `setupterm` refuses a generic or a hard-copy terminal, so these stand in files of their own. */
export const UNUSABLE = ["gn", "hc"];

/** What readers do not only store, but look inside. */
const INTERPRETED = {
  acsc: "``aaffggjjkkllmmnnooppqqrrssttuuvvwwxx~~+\x10,\x11-\x18.\x190\xdb",
  smacs: "\x1b(0",
  rmacs: "\x1b(B",
  enacs: "\x1b)0",
  sgr: "\x1b[0%?%p6%t;1%;%?%p2%t;4%;%?%p1%p3%|%t;7%;m%?%p9%t\x1b(0%e\x1b(B%;",
  initc: "\x1b]4;%p1%d;rgb:%p2%{255}%*%{1000}%/%2.2X/%p3%{255}%*%{1000}%/%2.2X/%p4%{255}%*%{1000}%/%2.2X\x1b\\",
  flash: "\x1b[?5h$<100/>\x1b[?5l",
  rep: "%p1%c\x1b[%p2%{1}%-%db",
  pad: "\x80",
  kmous: "\x1b[<",
  u6: "\x1b[%i%d;%dR",
  u7: "\x1b[6n",
};

const withBooleans = (names: readonly string[]): Entry => ({
  ...PLAIN,
  booleans: Object.fromEntries(names.map((name) => [name, true as const])),
});
const distinctStrings = (names: readonly string[]): Entry["strings"] =>
  Object.fromEntries(names.map((name) => [name, `<${name}`]));

function ofCapabilities(): Landmark[] {
  const { booleans, numbers, strings } = namesOf().inOrder;
  const usable = booleans.filter((name) => !UNUSABLE.includes(name));
  // Any two booleans differ in one of these.
  const halves = Array.from({ length: Math.ceil(Math.log2(usable.length + 1)) }, (_, bit) =>
    usable.filter((_name, i) => ((i + 1) >> bit) & 1),
  );
  return [
    ["every string", { ...BARE, strings: { ...distinctStrings(strings), acsc: "qaxb" } }],
    ["every number", { ...BARE, numbers: Object.fromEntries(numbers.map((name, i) => [name, 101 + i])) }],
    ["realistic", { ...basicTerminal, names: BARE.names, strings: { ...basicTerminal.strings, ...INTERPRETED } }],
    ["odd acsc", { ...PLAIN, strings: { ...PLAIN.strings, acsc: "qqx" } }],
    ...halves.map((names): Landmark => ["half the booleans", withBooleans(names)]),
    ...UNUSABLE.map((name): Landmark => [`only ${name}`, withBooleans([name])]),
  ];
}

export function earlyLandmarks(): Landmark[] {
  const { legacy, extended, wide } = VARIANTS;
  const random = seeded(0);
  const onPlain = ["unknown-slots", "empty-extension", "oversize-legacy"];
  return [
    ["legacy", PLAIN],
    ["extended", EXTENDED],
    ["wide", WIDE],
    ["wide without extension", { ...PLAIN, numbers: { cols: 80, pairs: 0x10000 } }],
    ["legacy with pad", { ...PLAIN, names: PADDED.names }],
    ["extended with pads", PADDED],
    ["nothing but a name", { ...BARE, names: [TERMINAL] }],
    ["cancelled", { ...PLAIN, numbers: { cols: null, Xn: null }, strings: { bel: null, Xa: null, Xb: "b" } }],
    ["empty and 8-bit strings", { ...PLAIN, strings: { bel: "", cr: "\x80\x9b\xff", Xa: "", Xb: "\x9b" } }],
    ["longest names", { ...PLAIN, names: [TERMINAL, "a ".padEnd(legacy.names - TERMINAL.length - 2, "x")] }],
    ["largest legacy", grownTo(PLAIN, legacy.bytes, "legacy")],
    ["extended past 4096", grownTo(EXTENDED, legacy.bytes + 2)],
    ["largest extended", grownTo(EXTENDED, extended.bytes)],
    ["largest wide", grownTo(WIDE, wide.bytes)],
    ...Object.entries(ODDITIES).map(
      ([name, apply]): Landmark => [name, apply(onPlain.includes(name) ? PLAIN : EXTENDED, random)],
    ),
    ["extended of 4096", grownTo(EXTENDED, legacy.bytes)],
    ["cancelled extended boolean", { ...EXTENDED, booleans: { am: true, AX: null, XT: true } }],
    ["cancelled standard boolean", { ...PLAIN, booleans: { am: null } }],
    ...ofCapabilities(),
  ];
}

/** Only the first difference in a file is seen, so in these no fault can hide another. */
export function lateLandmarks(): Landmark[] {
  const { booleans, numbers, strings } = namesOf().inOrder;
  const group = 8;
  return [
    ...Object.entries(INTERPRETED).map(
      ([name, value]): Landmark => [`only ${name}`, { ...BARE, strings: { [name]: value } }],
    ),
    ...booleans
      .filter((name) => !UNUSABLE.includes(name))
      .map((name): Landmark => [`only ${name}`, withBooleans([name])]),
    ...Array.from(
      { length: Math.ceil(strings.length / group) },
      (_, i): Landmark => [
        "some strings",
        {
          ...BARE,
          numbers: i < numbers.length ? { [numbers[i]]: 101 + i } : {},
          strings: distinctStrings(strings.slice(i * group, (i + 1) * group)),
        },
      ],
    ),
  ];
}

/** The extended strings that programs most often look for. */
const KNOWN_EXTENDED =
  "BD BE Cr Cs E3 Ms PE PS Se Setulc Smulx Ss Sync XM kDC5 kDN5 kLFT5 kRIT5 kUP5 rmxx setrgbb setrgbf smxx";

/** An entry with a value in every string slot. */
export function fullEntry(isExtended: boolean): Entry {
  const names = [...namesOf().inOrder.strings, ...(isExtended ? KNOWN_EXTENDED.split(" ") : [])];
  return { ...(isExtended ? EXTENDED : PLAIN), strings: Object.fromEntries(names.map((name) => [name, "ab"])) };
}
