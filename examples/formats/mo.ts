/** gettext's compiled message catalogues, revision 0, in either byte order. */

import { array, codec, constant, derived, eitherOrder, pointer, struct, text, u32le } from "termcodec/engine";

/** The catalogue's header names its character set, so the text is left as bytes. */
const message = struct({
  size: derived(u32le),
  stored: pointer(struct({ text: text("bytes", "size"), end: constant("\0") }), u32le),
});

const catalogue = eitherOrder(
  "endian",
  struct({
    magic: constant(u32le, 0x950412de),
    revision: constant(u32le, 0),
    count: derived(u32le),
    originals: pointer(array(message, "count"), u32le),
    translations: pointer(array(message, "count"), u32le),
    hashSize: derived(u32le),
    hash: pointer(array(u32le, "hashSize"), u32le),
  }),
);

export default catalogue;

export const mo = codec(catalogue);

/** From each original to its translation. NUL separates plural forms, and 0x04 ends a context. */
export function messages(file: Uint8Array): Map<string, string> {
  const { originals, translations } = mo.decode(file);
  return new Map(originals.map((original, i) => [original.stored.text, translations[i].stored.text]));
}
