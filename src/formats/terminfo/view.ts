import type { Kind, LongName, ShortName } from "../../../schema/terminfo/capabilities.ts";
import { type Bytes, toBytes } from "../../base/binary.ts";
import { checkedOptions } from "../../base/options.ts";
import type { View } from "../../engine/language/infer.ts";
import { type AnyCompiled, viewerFor } from "./codecs.ts";
import { checkLegacySize, explained } from "./decode.ts";
import { DECODE_OPTIONS, type DecodeOptions, splitNames } from "./entry.ts";
import { longNamesOf } from "./long-names.ts";
import { type Names, namesOf } from "./names.ts";
import { firstName } from "./paths.ts";
import { type Stored, slotsOf } from "./slots.ts";

/** Any string, with the standard names offered by an editor. */
export type NameOf<K extends Kind> = ShortName<K> | LongName<K> | (string & {});

/** Takes short, long and extended names. A cancelled capability reads as an absent one. */
export interface EntryView {
  /** With two or more names, the last is a description. */
  readonly names: string[];
  /** Whether the terminal has a boolean capability. */
  flag(name: NameOf<"booleans">): boolean;
  /** A number, or undefined if the terminal lacks it. */
  number(name: NameOf<"numbers">): number | undefined;
  /** A string with one character for each byte, or undefined if the terminal lacks it. */
  string(name: NameOf<"strings">): string | undefined;
}

type File = View<AnyCompiled>;

class LazyEntry implements EntryView {
  readonly #file: File;
  readonly #known: Names;
  #extended: { [K in Kind]?: Map<string | undefined, number> } | undefined;

  constructor(file: File, known: Names) {
    this.#file = file;
    this.#known = known;
  }

  get names(): string[] {
    return splitNames(this.#file.names);
  }

  flag(name: string): boolean {
    return this.#find("booleans", name) === "present";
  }

  number(name: string): number | undefined {
    const value = this.#find("numbers", name);
    return typeof value === "number" ? value : undefined;
  }

  string(name: string): string | undefined {
    const value = this.#find("strings", name);
    return typeof value === "string" ? value : undefined;
  }

  #find(kind: Kind, name: string): Stored | undefined {
    let slot = this.#known.byName.get(name);
    if (!slot) {
      const value = this.#findExtended(kind, name);
      if (value !== undefined) return value;
      slot = longNamesOf(this.#known).byLongName.get(name);
    }
    return slot?.kind === kind ? slotsOf(this.#file, kind).at(slot.index) : undefined;
  }

  #findExtended(kind: Kind, name: string): Stored | undefined {
    const { extended } = this.#file;
    if (!extended || name === "") return undefined;
    const slots = slotsOf(extended, kind);
    this.#extended ??= {};
    let indexes = this.#extended[kind];
    if (!indexes) {
      indexes = new Map();
      // Backward, so that the first of two slots with one name wins.
      for (let i = slots.length - 1; i >= 0; i--)
        indexes.set(extended.strings.names.at(firstName(extended, kind) + i), i);
      this.#extended[kind] = indexes;
    }
    const index = indexes.get(name);
    return index === undefined ? undefined : slots.at(index);
  }
}

/**
 * Checks all that `decode` checks, and then reads capabilities on demand. The bytes must not change while the view
 * is in use.
 * @throws CodecError if the bytes are damaged, or are not a compiled entry.
 * @example
 * view(encode(basicTerminal)).number("max_colors"); // => 256
 */
export function view(input: Bytes, options?: DecodeOptions): EntryView {
  const bytes = toBytes(input);
  const { strict, dialect } = checkedOptions(options, DECODE_OPTIONS);
  const names = namesOf(dialect);
  try {
    const file = viewerFor(strict, bytes)(bytes);
    if (strict) checkLegacySize(file, bytes.length);
    return new LazyEntry(file, names);
  } catch (error) {
    throw explained(error, bytes, names);
  }
}
