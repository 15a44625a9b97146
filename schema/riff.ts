/** RIFF files, such as WAV, AVI and WebP: chunks, some of which are lists of chunks. */

import {
  align,
  array,
  bytes,
  constant,
  type Expression,
  enumeration,
  exact,
  type Length,
  lazy,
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

const bodyWith = <List extends Schema, Data extends Schema>(list: List, data: Data, length: Length | Expression) =>
  region(
    union("kind", {
      list: when(["is", "id", "LIST"], struct({ list })),
      format: when(["is", "id", "fmt "], format),
      data: struct({ data }),
    }),
    length,
  );

const rest = { rest: true } as const;
const bodyOf = (length: Length | Expression) => bodyWith(recurse("list"), bytes(rest), length);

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

const streamedChunk = recursive(
  "chunk",
  struct({
    id,
    body: bodyWith(struct({ type: id, chunks: lazy(array(recurse("chunk"), rest)) }), lazy(bytes(rest)), {
      prefix: u32le,
      orEnd: true,
    }),
    pad,
  }),
);

/** The file's size is believed only if a chunk, with or without its pad, ends there. */
const untilSize: Length = { until: ["in", ["-", ["position"], "size"], 8, 9], orEnd: true };

export const streamedFile = exact(
  struct({
    magic,
    size: u32le,
    form: struct({
      type: id,
      chunks: when(["==", "size", 4], lazy(array(streamedChunk, 0)), lazy(array(streamedChunk, untilSize))),
    }),
    after: lazy(bytes(rest)),
  }),
);
