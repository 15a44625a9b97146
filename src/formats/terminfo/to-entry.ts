/** From slots to names, noting in the layout whatever `from-entry.ts` would do otherwise. */

import { KINDS, type Kind } from "../../../schema/terminfo/capabilities.ts";
import { EXTENSION_HEADER, VARIANTS } from "../../../schema/terminfo/variants.ts";
import { setOwn } from "../../base/objects.ts";
import { type AnyCompiled, needsWideNumbers, readableNarrow, tableSize } from "./codecs.ts";
import { type Entry, splitNames, type Value } from "./entry.ts";
import type { ExtendedLayout, Layout } from "./layout.ts";
import { isExtendedName, type Names } from "./names.ts";
import { absentIn, type Stored, slotsOf } from "./slots.ts";

class Naming {
  layout: Layout | undefined = undefined;
  private readonly names: Names;

  constructor(names: Names) {
    this.names = names;
  }

  notes(): Layout {
    this.layout ??= this.names.dialect === "ncurses" ? {} : { dialect: this.names.dialect };
    return this.layout;
  }

  extendedNotes(): ExtendedLayout {
    const layout = this.notes();
    layout.extended ??= {};
    return layout.extended;
  }

  private boolean(name: string, stored: Stored): Value {
    if (stored === "present") return true;
    if (stored !== this.names.cancelled) {
      const layout = this.notes();
      layout.otherCancel ??= [];
      layout.otherCancel.push(name);
    }
    return null;
  }

  standard(kind: Kind, slots: readonly Stored[]): Record<string, Value> {
    const known = this.names.inOrder[kind];
    const absent = absentIn(kind);
    // An object with no prototype starts as a hash table, which is what so many keys would turn it into.
    const values: Record<string, Value> = kind === "strings" ? Object.create(null) : {};
    const count = Math.min(slots.length, known.length);
    if (kind === "booleans") {
      for (let i = 0; i < count; i++)
        if (slots[i] !== "absent") values[known[i]] = this.boolean(known[i], slots[i]);
    } else {
      for (let i = 0; i < count; i++) {
        const value = slots[i];
        if (value !== false) values[known[i]] = value;
      }
    }
    if (slots.length > count) {
      const unnamed = slots.flatMap((value, i) => (i < count || value === absent ? [] : [[i, value]]));
      if (unnamed.length > 0)
        this.notes().unnamed = { ...this.layout?.unnamed, [kind]: Object.fromEntries(unnamed) };
    }
    if (slots.length > 0 && slots[slots.length - 1] === absent) {
      this.notes().slots = { ...this.layout?.slots, [kind]: slots.length };
    }
    return kind === "strings" ? Object.setPrototypeOf(values, Object.prototype) : values;
  }

  /** Adds one kind's extended slots to `values`. Their names start at `names[first]`. */
  extended(
    kind: Kind,
    slots: readonly Stored[],
    names: string[],
    first: number,
    values: Record<string, Value>,
  ): void {
    const absent = absentIn(kind);
    let valueless: string[] | undefined;
    let regular = true;
    for (let i = 0; i < slots.length && regular; i++) {
      const name = names[first + i];
      regular = isExtendedName(name, this.names) && (i === 0 || name > names[first + i - 1]);
    }
    const order = regular ? undefined : this.order(slots, names.slice(first, first + slots.length));
    for (let i = 0; i < slots.length; i++) {
      if (order && typeof order[i] !== "string") continue;
      const name = names[first + i];
      const stored = slots[i];
      if (stored !== absent)
        setOwn(values, name, kind === "booleans" ? this.boolean(name, stored) : (stored as Value));
      else if (valueless) valueless.push(name);
      else valueless = [name];
    }
    if (valueless) this.extendedNotes().valueless = { ...this.layout?.extended?.valueless, [kind]: valueless };
    if (order) this.extendedNotes().order = { ...this.layout?.extended?.order, [kind]: order };
  }

  /** As in ncurses, the first slot with a name hides any later one. */
  private order(slots: readonly Stored[], names: readonly string[]): (string | [string, Stored])[] {
    const seen = new Set<string>();
    return names.map((name, i) => {
      const hidden = seen.has(name) || !isExtendedName(name, this.names);
      seen.add(name);
      return hidden ? [name, slots[i]] : name;
    });
  }
}

function noteFormat(naming: Naming, file: AnyCompiled, size: number): void {
  const { extended } = file;
  const large = size > VARIANTS.legacy.bytes;
  if (file.width === "wide") {
    if (!needsWideNumbers(file) && (!extended || readableNarrow(extended))) naming.notes().format = "wide";
  } else if (!extended) {
    if (large) naming.notes().format = "legacy";
  } else if ((large || extended.strings.arrangement) && !readableNarrow(extended))
    naming.notes().format = "extended";

  // An empty section is what makes an entry that is too large for legacy an extended one.
  if (extended?.strings.names.length !== 0) return;
  const fitsLegacy = size - EXTENSION_HEADER - tableSize(extended) <= VARIANTS.legacy.bytes;
  if (file.width === "wide" || fitsLegacy) naming.extendedNotes();
}

export function toEntry(file: AnyCompiled, size: number, names: Names): Entry {
  const naming = new Naming(names);
  // Not one literal: once a program has kept many objects from a literal, V8 puts all later ones straight into its
  // old generation. Entries that are dropped at once would then take twice as long.
  const entry = {} as Pick<Entry, "names"> & Record<Kind, Record<string, Value>>;
  entry.names = splitNames(file.names);
  entry.booleans = naming.standard("booleans", file.booleans);
  entry.numbers = naming.standard("numbers", file.numbers);
  entry.strings = naming.standard("strings", file.strings.values);
  if (file.names.length >= VARIANTS.legacy.names) naming.notes().namesSize = file.names.length + 1;
  if (file.strings.arrangement) naming.notes().table = file.strings.arrangement.values;

  const { extended } = file;
  if (extended) {
    let first = 0;
    for (const kind of KINDS) {
      const slots = slotsOf(extended, kind);
      naming.extended(kind, slots, extended.strings.names, first, entry[kind]);
      first += slots.length;
    }
    const { arrangement, tally } = extended.strings;
    if (arrangement) naming.extendedNotes().table = arrangement;
    if (tally !== undefined) naming.extendedNotes().itemCount = tally;
  }
  noteFormat(naming, file, size);
  return (naming.layout ? { ...entry, layout: naming.layout } : entry) as Entry;
}
