/** The rules of RIFF files. */

import { codec, type Infer, reconcile, type Schema } from "termcodec/engine";
import { type format, layouts, loose, streamedFile } from "../../../schema/riff.ts";

import { disagree, enforce, excuse, fingerprint, note, noteOn, refuse } from "../notes.ts";

const maxBytes = 2 ** 30;
const [anyLayout, looseLayout] = [layouts, loose].map((schema) => codec<Schema>(schema, { maxBytes }));

type Riff = Infer<typeof layouts>;
type Format = Infer<typeof format>;
type Body = { kind: "list"; list: List } | ({ kind: "format" } & Format) | { kind: "data"; data: Uint8Array };
type Chunk = { id: string; size?: number; body: Body };
type List = { type: string; chunks: Chunk[] };

/** Sizes from here up stand for "unknown". */
const UNKNOWN_SIZE = 0x7fff0000;

const listSize = ({ chunks }: List): number =>
  chunks.reduce((size, { body }) => size + 8 + 2 * Math.ceil(sizeOf(body) / 2), 4);

function sizeOf(body: Body): number {
  return body.kind === "list"
    ? listSize(body.list)
    : body.kind === "format"
      ? 16 + body.extension.length
      : body.data.length;
}

/** A stated size stays as long as the size that it stood for does. */
function restated(owner: { size?: number }, actual: number): number {
  const { size = actual } = owner;
  return size >= UNKNOWN_SIZE || noteOn(owner, "actual size") === actual ? size : actual;
}

function withSizes({ chunks, ...list }: List): List {
  const resized = chunks.map((chunk) => {
    const { body } = chunk;
    return {
      ...chunk,
      size: restated(chunk, sizeOf(body)),
      body: body.kind === "list" ? { ...body, list: withSizes(body.list) } : body,
    };
  });
  return { ...list, chunks: resized };
}

function noteSizes({ chunks }: List): void {
  for (const chunk of chunks) {
    if (chunk.size !== sizeOf(chunk.body)) note(chunk, "actual size", sizeOf(chunk.body));
    if (chunk.body.kind === "list") noteSizes(chunk.body.list);
  }
}

function consistentFormat({ type, chunks }: List): void {
  const index = chunks.findIndex(({ body }) => body.kind === "format");
  const body = chunks[index]?.body;
  // A compressed format has rates and blocks of its own.
  if (type !== "WAVE" || body?.kind !== "format" || typeof body.formatTag === "number") return;
  const path = `form.chunks[${index}].body`;
  const blockAlign = body.channels * Math.ceil(body.bitsPerSample / 8);
  if (body.blockAlign !== blockAlign)
    disagree(`${path}.blockAlign`, blockAlign, body.blockAlign, "which follows from channels and bitsPerSample");
  const rate = body.samplesPerSecond * blockAlign;
  if (body.bytesPerSecond !== rate)
    disagree(
      `${path}.bytesPerSecond`,
      rate,
      body.bytesPerSecond,
      "which follows from samplesPerSecond and blockAlign",
    );
}

/** The sizes that another chunk depends on: an AVI's index on those of its frames, and a WAV's `fact` on that of its data. */
function indexedSizes({ chunks }: List): { index: number; state: string } | undefined {
  const index = chunks.findIndex((chunk) => chunk.id === "idx1" || chunk.id === "fact");
  const sizes = chunks.flatMap(({ id: name, body }) => {
    if (body.kind === "list")
      return body.list.type === "movi" ? body.list.chunks.map((frame) => sizeOf(frame.body)) : [];
    return name === "data" ? sizeOf(body) : [];
  });
  return index < 0
    ? undefined
    : { index, state: String(fingerprint(new Uint8Array(Uint32Array.from(sizes).buffer))) };
}

const contentOf = ({ body }: Chunk): number => (body.kind === "data" ? fingerprint(body.data) : 0);

const RELATIVES = new Map([
  ["RF64", "an RF64 file"],
  ["BW64", "a BW64 file"],
  ["RIFX", "a big-endian RIFX file"],
]);

const identify = (start: Uint8Array): string | undefined =>
  RELATIVES.get(String.fromCharCode(...start.subarray(0, 4)));

const rules = {
  decode(riff: Riff): void {
    const form = riff.form as List;
    const indexed = indexedSizes(form);
    if (indexed)
      note(form.chunks[indexed.index], "describes", [indexed.state, contentOf(form.chunks[indexed.index])]);
    excuse(form, consistentFormat);
    if (riff.layout !== "loose") return;
    note(riff, "actual size", listSize(form));
    noteSizes(form);
  },
  encode(riff: Riff): unknown {
    // JSON from before there were layouts has no notes to judge an edit by.
    if (riff.layout === undefined) return { ...(riff as Riff), layout: "classic" };
    const form = riff.form as List;
    enforce(form, "", consistentFormat);
    const { index = -1, state } = indexedSizes(form) ?? {};
    const [was, content] = (index >= 0 && noteOn<[string, number]>(form.chunks[index], "describes")) || [state];
    if (was !== state && content === contentOf(form.chunks[index]))
      refuse(
        `form.chunks[${index}]`,
        `this ${form.chunks[index].id} chunk describes data whose size has changed; update it or remove it`,
      );
    if (riff.layout === "classic") return riff;
    // An edit may put all the sizes right, and so make it a classic file.
    return anyLayout.decode(
      looseLayout.encode({ ...riff, size: restated(riff, listSize(form)), form: withSizes(form) }),
    );
  },
  identify,
};

export const options = { maxBytes, functions: { rules, relatives: { identify } } };

/** Any RIFF file, for `open`. */
export const streamed = reconcile(streamedFile, "relatives");

export default reconcile(layouts, "rules");

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
