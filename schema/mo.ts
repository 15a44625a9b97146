/** gettext's compiled message catalogues, in either byte order. */

import {
  array,
  constant,
  derived,
  eitherOrder,
  enumeration,
  exact,
  pointer,
  struct,
  text,
  u32le,
  when,
} from "termcodec/engine";

/** The catalogue's header names its character set, so the text is left as bytes. */
const message = struct({
  size: derived(u32le),
  stored: pointer(struct({ text: text("bytes", "size"), end: constant("\0") }), u32le),
});

/** A message that holds a macro such as <PRIu64>. Its text is stored without the macros, which its segments place. */
const systemMessage = pointer(
  struct({
    textOffset: derived(u32le),
    segments: array(struct({ size: u32le, macro: u32le }), { until: ["==", "item.macro", 0xffffffff] }),
    text: pointer(text("bytes", ["call", "totalSize", "segments"]), "textOffset"),
  }),
  u32le,
);

export const catalogue = exact(
  eitherOrder(
    "endian",
    struct({
      magic: constant(u32le, 0x950412de),
      revision: enumeration(u32le, { "0.0": 0, "0.1": 1, "1.0": 0x10000, "1.1": 0x10001 }),
      count: derived(u32le),
      originals: pointer(array(message, "count"), u32le),
      translations: pointer(array(message, "count"), u32le),
      hashSize: derived(u32le),
      hash: pointer(array(u32le, "hashSize"), u32le),
      system: when(
        ["is", "revision", "0.1", "1.1"],
        struct({
          macroCount: derived(u32le),
          macros: pointer(
            array(struct({ size: derived(u32le), name: pointer(text("bytes", "size"), u32le) }), "macroCount"),
            u32le,
          ),
          messageCount: derived(u32le),
          originals: pointer(array(systemMessage, "messageCount"), u32le),
          translations: pointer(array(systemMessage, "messageCount"), u32le),
        }),
      ),
    }),
  ),
);
