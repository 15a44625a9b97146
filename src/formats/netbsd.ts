/** Reads NetBSD's terminfo.cdb. */

import { container, record, recordName } from "../../schema/netbsd/cdb.ts";
import { netbsdSlots } from "../../schema/netbsd/slots.ts";
import type { Kind } from "../../schema/terminfo/capabilities.ts";
import { KINDS } from "../../schema/terminfo/capabilities.ts";
import type { OwnBytes } from "../base/binary.ts";
import { CodecError, joinPaths } from "../base/error.ts";
import { once, setOwn } from "../base/objects.ts";
import type { Infer, Schema } from "../engine/language/infer.ts";
import { checkedCodec } from "./checked-codec.ts";
import { encode } from "./terminfo/encode.ts";
import { type Entry, valuesOf } from "./terminfo/entry.ts";
import type { ExtendedLayout } from "./terminfo/layout.ts";
import { namesOf } from "./terminfo/names.ts";
import type { Stored } from "./terminfo/slots.ts";

/** An entry with 32-bit numbers has this after each name. Its twin under the plain name is for old programs. */
const WIDE_SUFFIX = ",v3";
const [ABSENT, CANCELLED] = [-1, -2];

const plainName = (name: string): string =>
  name.endsWith(WIDE_SUFFIX) ? name.slice(0, -WIDE_SUFFIX.length) : name;

const prepared = once(() => {
  const codecOf = <S extends Schema>(schema: S) => checkedCodec(schema, { copy: false });
  return {
    containers: codecOf(container()),
    records: codecOf(record()),
    names: codecOf(recordName()),
    slots: netbsdSlots(),
  };
});

type EntryRecord = Exclude<Infer<ReturnType<typeof record>>, { kind: "alias" }>;

function entryOf(stored: EntryRecord): Entry {
  const aliases = stored.aliases.text?.split("|") ?? [];
  const names = [
    ...[stored.name.text ?? "", ...aliases].map(plainName),
    ...(stored.description.text ? [stored.description.text] : []),
  ];
  const entry: Entry = { names, booleans: {}, numbers: {}, strings: {} };
  /** Extended capabilities that have a standard name. They are stored, but no lookup reaches them. */
  const hidden: NonNullable<ExtendedLayout["order"]> = {};
  const add = (kind: Kind, name: string, value: number | { text?: string }): void => {
    if (value === ABSENT || (kind === "booleans" && value === 0)) return;
    const meaning =
      typeof value === "object" ? (value.text ?? null) : value === CANCELLED ? null : kind === "booleans" || value;
    const isOfKind = (candidate: string): boolean => namesOf().byName.get(candidate)?.kind === kind;
    if (isOfKind(name) || !namesOf().byName.has(name)) setOwn(valuesOf(entry, kind), name, meaning);
    // NetBSD's tic drops the "OT" of a termcap capability, which can leave a standard name of another type.
    else if (isOfKind(`OT${name}`)) valuesOf(entry, kind)[`OT${name}`] = meaning;
    else
      hidden[kind] = [
        ...(hidden[kind] ?? []),
        [name, kind === "booleans" ? (meaning ? "present" : "cancelled") : (meaning as Stored)],
      ];
  };
  for (const kind of KINDS) {
    for (const { slot, value } of stored[kind].items ?? []) {
      const known = prepared().slots[kind];
      if (slot >= known.length)
        throw new CodecError("bad-value", `expected a slot below ${known.length}, found ${slot}`, { path: kind });
      add(kind, known[slot], value);
    }
  }
  for (const { name, as } of stored.extended.items ?? []) add(as.kind, name.text ?? "", as.value);
  return Object.keys(hidden).length > 0 ? { ...entry, layout: { extended: { order: hidden } } } : entry;
}

export class NetbsdDatabase {
  private readonly offsets: readonly number[];
  private readonly data: Uint8Array;
  /** Where the data starts in the file. */
  private readonly start: number;

  constructor(file: Uint8Array) {
    ({ offsets: this.offsets, data: this.data } = prepared().containers.decode(file));
    this.start = file.length - this.data.length;
  }

  private read<T>(index: number, decode: (bytes: Uint8Array) => T): T {
    const [from, to] = [this.offsets[index], this.offsets[index + 1]];
    const path = `records[${index}]`;
    if (!(from <= to && to <= this.data.length))
      throw new CodecError(
        "bad-offset",
        `expected a record within ${this.data.length} bytes, found ${to === undefined ? "none" : `one from ${from} to ${to}`}`,
        { path },
      );
    try {
      return decode(this.data.subarray(from, to));
    } catch (error) {
      if (!(error instanceof CodecError)) throw error;
      throw new CodecError(error.code, error.reason, {
        path: joinPaths(path, error.path),
        offset: this.start + from + error.offset,
      });
    }
  }

  /** From each name to its record. Only the names are decoded. */
  index(onDamage: (error: CodecError) => void): Map<string, number> {
    const found = new Map<string, number>();
    for (let i = 0; i < this.offsets.length - 1; i++) {
      try {
        const name = this.read(i, prepared().names.decode).name.text ?? "";
        if (name !== plainName(name) || !found.has(name)) found.set(plainName(name), i);
      } catch (error) {
        if (!(error instanceof CodecError)) throw error;
        onDamage(error);
      }
    }
    return found;
  }

  /** The entry in a record, or in the one that it is an alias of, encoded as term(5). */
  compiled(index: number): OwnBytes {
    const own = this.read(index, prepared().records.decode);
    return this.read(own.kind === "alias" ? own.target : index, (bytes) => {
      const stored = prepared().records.decode(bytes);
      if (stored.kind === "alias")
        throw new CodecError("loop", "expected an alias to lead to an entry, found that it leads to another alias");
      return encode(entryOf(stored), { strict: false });
    });
  }
}
