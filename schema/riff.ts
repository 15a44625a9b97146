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
  type Schema,
  struct,
  text,
  u16le,
  u32le,
  union,
  when,
} from "termcodec/engine";

export const format = struct({
  formatTag: enumeration(u16le, { pcm: 1, float: 3, aLaw: 6, muLaw: 7, extensible: 0xfffe }, { open: true }),
  channels: u16le,
  samplesPerSecond: u32le,
  bytesPerSecond: u32le,
  blockAlign: u16le,
  bitsPerSample: u16le,
  extension: bytes({ rest: true }),
});

const bodyOf = (length: Parameters<typeof region>[1]) =>
  region(
    union("kind", {
      list: when(["is", "id", "LIST"], struct({ list: recurse("list") })),
      format: when(["is", "id", "fmt "], format),
      data: struct({ data: bytes({ rest: true }) }),
    }),
    length,
  );

const listOf = <S extends Schema>(chunk: S) =>
  recursive("list", struct({ type: text("bytes", 4), chunks: array(chunk, { rest: true }) }));

const id = text("bytes", 4);
// Some writers leave out the last one, which `exact` allows for.
const pad = align(2);
const list = listOf(struct({ id, body: bodyOf({ prefix: u32le }), pad }));

/** A program that writes to a pipe cannot go back to fill in the sizes, so a chunk may end before its size says. */
const looseList = listOf(
  struct({ id, size: u32le, body: bodyOf(["if", [">", "size", ["remaining"]], ["remaining"], "size"]), pad }),
);

const magic = constant("RIFF");
const classic = exact(struct({ magic, form: region(list, { prefix: u32le }), pad, after: bytes({ rest: true }) }));
export const loose = exact(struct({ magic, size: u32le, form: region(looseList, { rest: true }) }));
export const layouts = union("layout", { classic, loose }, { fallback: true });
