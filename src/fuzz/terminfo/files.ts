/** The unusual layouts that real compilers write. Each is a change to an entry's `layout`. */

import { KINDS } from "../../../schema/terminfo/capabilities.ts";
import { LENIENT, VARIANTS } from "../../../schema/terminfo/variants.ts";
import { sameBytes } from "../../base/binary.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import { encode } from "../../formats/terminfo/encode.ts";
import type { Entry } from "../../formats/terminfo/entry.ts";
import type { ExtendedLayout, Layout } from "../../formats/terminfo/layout.ts";
import { isExtendedName, namesOf } from "../../formats/terminfo/names.ts";
import type { Verdict } from "../mutation.ts";
import { pick, type Random, shuffled } from "../random.ts";
import type { Sampler } from "../sampler.ts";
import { entrySampler, grownTo } from "./entries.ts";
import { smallerEntries } from "./shrink.ts";
import { traitsOf } from "./traits.ts";
import { unlessRefused, verdictOf } from "./verdict.ts";

/** A generated terminfo file, and what it means. */
export interface TerminfoFile {
  /** The file. */
  bytes: Uint8Array;
  /** What it decodes to. */
  entry: Entry;
  /** What is notable about it, such as "valueless-string". */
  traits: string[];
  /** What a reader should do with it. */
  verdict: Verdict;
}

const laidOut = (entry: Entry, layout: Layout): Entry => ({ ...entry, layout: { ...entry.layout, ...layout } });
const extendedAs = (entry: Entry, extended: ExtendedLayout): Entry =>
  laidOut(entry, { extended: { ...entry.layout?.extended, ...extended } });
const slotOf = (name: string): number[] => [namesOf().byName.get(name)?.index ?? []].flat();
const stringSlots = (entry: Entry): number[] =>
  Object.keys(entry.strings)
    .flatMap(slotOf)
    .sort((a, b) => a - b);

export const ODDITIES: Readonly<Record<string, (entry: Entry, random: Random) => Entry>> = {
  "trailing-absent-slots": (entry) => laidOut(entry, { slots: { booleans: 37, numbers: 33, strings: 394 } }),
  "names-in-table": (entry) => laidOut(entry, { table: [`${entry.names.join("|")}\0`, ...stringSlots(entry)] }),
  "strings-out-of-order": (entry) => laidOut(entry, { table: stringSlots(entry).reverse() }),
  "shared-strings": (entry) =>
    laidOut({ ...entry, strings: { ...entry.strings, bel: "\x1b\r", cr: "\r" } }, { table: [1, [2, 1]] }),
  "unknown-slots": (entry, random) =>
    laidOut(entry, {
      unnamed: { booleans: { 46: "present" }, numbers: { 41: 7 }, strings: { [random.nextInt(414, 467)]: "new" } },
    }),
  "valueless-names": (entry) =>
    extendedAs(entry, { valueless: { booleans: ["Ab"], numbers: ["An"], strings: ["As"] } }),
  "old-item-count": (entry) =>
    extendedAs({ ...entry, strings: { ...entry.strings, Xold: null } }, { itemCount: "slots" }),
  "unsorted-names": (entry, random) => {
    const extended = KINDS.map(
      (kind) => [kind, Object.keys(entry[kind]).filter((name) => isExtendedName(name, namesOf()))] as const,
    );
    return extendedAs(entry, {
      order: Object.fromEntries(extended.map(([kind, names]) => [kind, shuffled(random, names)])),
    });
  },
  "needlessly-wide": (entry) => laidOut(entry, { format: "wide" }),
  "empty-extension": (entry) => extendedAs(entry, {}),
  "solaris-cancel": (entry) =>
    laidOut({ ...entry, booleans: { ...entry.booleans, bw: null } }, { otherCancel: ["bw"] }),
  "long-names": (entry, random) => {
    const size = pick(random, [VARIANTS.legacy.names + 1, 153, LENIENT.names]);
    const names = [entry.names[0], "a ".padEnd(size - entry.names[0].length - 2, "x")];
    return laidOut({ ...entry, names }, { namesSize: size });
  },
  "oversize-legacy": (entry) => grownTo(laidOut(entry, { format: "legacy" }), VARIANTS.legacy.bytes + 1),
};

/** Undefined if the entry cannot be stored. */
export function fileOf(entry: Entry): TerminfoFile | undefined {
  const bytes = unlessRefused(() => encode(entry));
  return bytes && { bytes, entry: decode(bytes), traits: traitsOf(bytes), verdict: verdictOf(bytes) };
}

export function oddBytes(random: Random, name?: string): Uint8Array {
  for (const entries = entrySampler({ name }); ; ) {
    const oddities = Array.from({ length: random.nextInt(1, 3) }, () => pick(random, Object.values(ODDITIES)));
    const bytes = unlessRefused(() =>
      encode(oddities.reduce((entry, apply) => apply(entry, random), entries.sample(random))),
    );
    if (bytes && decode(bytes).layout) return bytes;
  }
}

export const fileSampler: Sampler<TerminfoFile, TerminfoFile> = {
  value: (file) => file,
  sample: (random) => fileOf(decode(oddBytes(random))) as TerminfoFile,
  *smaller(file) {
    for (const entry of smallerEntries(file.entry)) {
      const less = fileOf(entry);
      // Some steps are undone by encoding, and would go round for ever.
      if (less && less.bytes.length <= file.bytes.length && !sameBytes(less.bytes, file.bytes)) yield less;
    }
  },
};
