import { toByteString } from "../base/binary.ts";
import type { Fields } from "../base/objects.ts";
import type { NodeOf } from "../engine/language/nodes.ts";
import { arrange, type Piece, type TableExtras } from "../engine/language/string-table.ts";
import type { Translated } from "./backend.ts";
import { fromText } from "./lengths.ts";
import { coded, number } from "./numbers.ts";
import { type Place, refuse, type Session } from "./session.ts";

/** Arrays of offsets and a buffer, which the library reads and writes; the strings are cut from that. */
export function stringTable<T>(node: NodeOf<"stringTable">, session: Session<T>, place: Place): Translated<T> {
  const { backend } = session;
  const size = session.formula(node.size, place);
  const tally = node.tally === undefined ? undefined : session.formula(node.tally, place);
  const lists = node.lists.map(({ name, count, offset }) => ({
    name,
    count: session.formula(count, place),
    offset: offset.kind === "integer" ? number(offset, session, place) : coded(offset, session, place),
  }));
  const tallies = (all: unknown[]): [number, number] => [
    all.filter((item) => typeof item === "string").length,
    all.length,
  ];

  function raise(parts: unknown[]): Fields {
    const text = toByteString(parts[lists.length] as Uint8Array);
    const arrangement: [string, Piece[]][] = [];
    let base = 0;
    const values = lists.map(({ name }, l) => {
      const offsets = parts[l] as unknown[];
      const starts = offsets.map((offset) => (typeof offset === "number" ? base + offset : -1));
      const ends = starts.map((start) =>
        start < 0 ? base : text.indexOf("\0", start) + 1 || refuse("a NUL", undefined),
      );
      const end = ends.reduce((a, b) => Math.max(a, b), base);
      const pieces = arrange(text, starts, base, l === lists.length - 1 ? text.length : end);
      if (pieces.some((piece, i) => typeof piece !== "number" || piece < Number(pieces[i - 1] ?? 0)))
        arrangement.push([name, pieces]);
      base = end;
      return offsets.map((offset, i) => (starts[i] < 0 ? offset : text.slice(starts[i], ends[i] - 1)));
    });
    const result: Fields = Object.fromEntries(lists.map(({ name }, l) => [name, values[l]]));
    if (arrangement.length > 0) result.arrangement = Object.fromEntries(arrangement);
    const [stored, slots] = tallies(values.flat());
    if (tally && tally.evaluate() !== stored)
      result.tally = tally.evaluate() === slots ? "slots" : tally.evaluate();
    return result;
  }

  function lower(value: Record<string, unknown[]> & TableExtras): unknown[] {
    let text = "";
    let base = 0;
    const offsets = lists.map(({ name, count, offset }) => {
      const items = value[name];
      const starts = new Map<number, number>();
      count.solve(items.length);
      for (const piece of [...(value.arrangement?.[name] ?? []), ...items.keys()]) {
        if (typeof piece === "string") text += piece;
        const [index, host] = typeof piece === "object" ? piece : [typeof piece === "number" ? piece : -1, -1];
        const [item, whole, hostStart] = [items[index], items[host], starts.get(host)];
        if (typeof item !== "string" || starts.has(index)) continue;
        if (item.includes("\0")) refuse("a string with no NUL", item);
        const isTail = hostStart !== undefined && typeof whole === "string" && whole.endsWith(item);
        starts.set(index, isTail ? hostStart + whole.length - item.length : text.length);
        if (!isTail) text += `${item}\0`;
      }
      const lowered = items.map((item, i) =>
        offset.lower((starts.has(i) ? Number(starts.get(i)) - base : item) as never),
      );
      for (const start of starts.values()) base = Math.max(base, text.indexOf("\0", start) + 1);
      return lowered;
    });
    size.solve(text.length);
    const [stored, slots] = tallies(lists.flatMap(({ name }) => value[name]));
    tally?.solve(value.tally === "slots" ? slots : (value.tally ?? stored));
    session.at.offset += text.length;
    return [...offsets, fromText("bytes", text)];
  }

  const arrays = lists.map(({ count, offset }) => backend.array(offset.type, count.evaluate, "items"));
  return { type: backend.map(backend.sequence([...arrays, backend.buffer(size.evaluate)]), raise), lower };
}
