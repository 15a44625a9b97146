// An MP4 file as a user would describe it: boxes, some of which hold boxes, and chunk offsets that lead into `mdat`.

import {
  array,
  bytes,
  exact,
  pointer,
  recurse,
  recursive,
  region,
  struct,
  text,
  u32be,
  union,
  when,
} from "termcodec/engine";

const boxes = array(recurse("box"), { rest: true });
const isOneOf = (...types) => ["is", "type", ...types];
const chunk = pointer(bytes(4), u32be, { from: "input", existing: "anywhere" });

const body = union("holds", {
  boxes: when(isOneOf("moov", "trak", "mdia", "minf", "stbl", "udta", "ilst", "\xa9nam"), struct({ boxes })),
  meta: when(isOneOf("meta"), struct({ version: u32be, boxes })),
  offsets: when(isOneOf("stco"), struct({ version: u32be, chunks: array(chunk, { prefix: u32be }) })),
  text: when(isOneOf("data"), struct({ kind: u32be, locale: u32be, text: text("utf-8", { rest: true }) })),
  bytes: struct({ data: bytes({ rest: true }) }),
});

const box = recursive("box", region(struct({ type: text("bytes", 4), body }), { prefix: u32be, inclusive: true }));

export const mp4 = exact(struct({ boxes: array(box, { rest: true }) }));
