import { KINDS } from "../../../schema/terminfo/capabilities.ts";
import { VARIANTS } from "../../../schema/terminfo/variants.ts";
import { tracerFor } from "../../formats/terminfo/codecs.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import { NOUNS, valuesOf } from "../../formats/terminfo/entry.ts";

/** What in a readable file a reader could trip over. Findings are told apart by these. */
export function traitsOf(bytes: Uint8Array): string[] {
  const entry = decode(bytes);
  const { layout = {} } = entry;
  const { spans, value: file } = tracerFor()(bytes);
  const hasPad = (path: string): boolean =>
    spans.some((span) => span.role === "pad" && span.path.join(".") === path);
  const strings = Object.values(entry.strings);
  const traits: Record<string, unknown> = {
    "32-bit": file?.width === "wide",
    extended: file?.extended,
    "over-4096": bytes.length > VARIANTS.legacy.bytes,
    "long-names": layout.namesSize,
    "no-description": entry.names.length === 1,
    pad: hasPad("pad"),
    "pad-before-extended": hasPad("extended.headerPad"),
    "pad-in-extended": hasPad("extended.pad"),
    "empty-string": strings.includes(""),
    "8-bit": strings.some((value) => /[\x80-\xff]/.test(value ?? "")),
    "trailing-absent-slots": layout.slots,
    "unknown-slots": layout.unnamed,
    "unusual-table": layout.table,
    "solaris-cancel": layout.otherCancel,
    "unsorted-names": layout.extended?.order,
    "old-item-count": layout.extended?.itemCount === "slots",
    // The two rules differ only where a string has no value.
    "new-item-count":
      !layout.extended?.itemCount && file?.extended?.strings.values.some((value) => typeof value !== "string"),
  };
  for (const kind of KINDS) {
    traits[`cancelled-${NOUNS[kind]}`] = Object.values(valuesOf(entry, kind)).includes(null);
    traits[`valueless-${NOUNS[kind]}`] = layout.extended?.valueless?.[kind];
  }
  return Object.keys(traits).filter((name) => traits[name]);
}
