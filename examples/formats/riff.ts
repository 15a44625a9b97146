/** RIFF files, such as WAV, AVI and WebP: chunks, some of which are lists of chunks. */

import {
  align,
  array,
  bytes,
  constant,
  enumeration,
  exact,
  recurse,
  recursive,
  region,
  struct,
  text,
  u16le,
  u32le,
  union,
  when,
} from "termcodec/engine";

const format = struct({
  formatTag: enumeration(u16le, { pcm: 1, float: 3, aLaw: 6, muLaw: 7, extensible: 0xfffe }, { open: true }),
  channels: u16le,
  samplesPerSecond: u32le,
  bytesPerSecond: u32le,
  blockAlign: u16le,
  bitsPerSample: u16le,
  extension: bytes({ rest: true }),
});

const chunk = struct({
  id: text("bytes", 4),
  body: region(
    union("kind", {
      list: when(["is", "id", "LIST"], struct({ list: recurse("list") })),
      format: when(["is", "id", "fmt "], format),
      data: struct({ data: bytes({ rest: true }) }),
    }),
    { prefix: u32le },
  ),
  // Some writers leave out the last one, which `exact` allows for.
  pad: align(2),
});

const list = recursive("list", struct({ type: text("bytes", 4), chunks: array(chunk, { rest: true }) }));

export const options = { maxBytes: 2 ** 30 };

export default exact(
  struct({
    magic: constant("RIFF"),
    form: region(list, { prefix: u32le }),
    pad: align(2),
    after: bytes({ rest: true }),
  }),
);
