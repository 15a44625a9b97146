import { toByteString } from "../../../../base/binary.ts";
import { expected, within } from "../../../../base/error.ts";
import type { Reader } from "../../../io/reader.ts";
import { endsIn } from "./arrangement.ts";
import type { Table } from "./table.ts";

/** The slow way through a string table: it traces all that it can read, and throws at the first fault. */
export function explain(table: Table, reader: Reader, counts: readonly number[], size: number): void {
  const { tracer, pos } = reader;
  const lists = table.lists.map(({ name, offset, node }, l) =>
    Array.from({ length: Math.min(counts[l], reader.filled + 1) }, (_, i) => {
      const field = reader.offset;
      if (reader.pos + offset.size > reader.end) throw within(reader.truncated(offset.size), name, i);
      const value = offset.get(reader.view, reader.pos);
      if (value === undefined || (typeof value === "number" && value < 0)) {
        const raw = offset.load(reader.view, reader.pos);
        throw within(
          expected("bad-offset", field, value === undefined ? offset.wanted() : "0 or more", raw),
          name,
          i,
        );
      }
      tracer?.note("offset", field, field + offset.size, { value, node, extent: size }, name, i);
      reader.pos += offset.size;
      return { field, value, span: tracer?.spans.at(-1) };
    }),
  );

  const start = reader.offset;
  const text = toByteString(reader.bytes, reader.pos, Math.min(reader.pos + size, reader.end));
  const ends = endsIn(text);
  const used = new Uint8Array(text.length);
  let base = 0;
  for (const [l, items] of lists.entries()) {
    const { name } = table.lists[l];
    let end = base;
    for (const [i, { field, value, span }] of items.entries()) {
      if (span) span.extent = size - base;
      if (typeof value !== "number") continue;
      const at = base + value;
      if (at >= size) throw within(expected("bad-offset", field, `an offset below ${size - base}`, value), name, i);
      const nul = at < text.length && ends[at] < text.length ? ends[at] : -1;
      if (nul < 0 && text.length < size) continue;
      if (nul < 0) throw within(expected("unterminated", start + at, "a NUL", "the end of the table"), name, i);
      tracer?.note("value", start + at, start + nul, { value: text.slice(at, nul) }, name, i);
      tracer?.note("terminator", start + nul, start + nul + 1, {}, name, i);
      for (let byte = at; byte <= nul && !used[byte]; byte++) used[byte] = 1;
      end = Math.max(end, nul + 1);
    }
    // Where the next list starts is unknown once the table is cut short.
    if (text.length < size) throw reader.truncated(size);
    base = end;
  }
  for (let from = used.indexOf(0); tracer && from >= 0; ) {
    const next = used.indexOf(1, from);
    const to = next < 0 ? size : next;
    tracer.note("unused", start + from, start + to, { value: text.slice(from, to) });
    from = used.indexOf(0, to);
  }
  reader.pos = pos;
}
