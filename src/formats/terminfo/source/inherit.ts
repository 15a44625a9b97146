/** `use=`. */

import { KINDS } from "../../../../schema/terminfo/capabilities.ts";
import { CodecError } from "../../../base/error.ts";
import { quoted } from "../../text.ts";
import { aliasesOf, type Entry, valuesOf } from "../entry.ts";
import type { SourceEntry, Values } from "./parse.ts";
import { LIMITS, type Report } from "./report.ts";

interface Resolved {
  values: Values;
  depth: number;
}

function copyOf({ booleans, numbers, strings }: Values): Values {
  return { booleans: new Map(booleans), numbers: new Map(numbers), strings: new Map(strings) };
}

function installedValues(entry: Entry): Values {
  const [booleans, numbers, strings] = KINDS.map((kind) => {
    const valueless = (entry.layout?.extended?.valueless?.[kind] ?? []).map((name) => [name, undefined] as const);
    return new Map([...valueless, ...Object.entries(valuesOf(entry, kind))]);
  });
  return { booleans, numbers, strings };
}

/**
 * Gives `values`' cancelled strings the type that `other` has for the name. tic 6.4 forgets the cancel
 * when that is boolean, and so do we unless `literal`.
 */
function retyped(values: Values, other: Values, literal: boolean): Values {
  let result = values;
  for (const kind of ["booleans", "numbers"] as const) {
    for (const name of other[kind].keys()) {
      if (result.strings.get(name) !== null || (literal && other.strings.has(name))) continue;
      if (result === values) result = copyOf(values);
      result.strings.delete(name);
      result[kind].set(name, kind === "numbers" || literal ? null : undefined);
    }
  }
  return result;
}

/** The entry's own cancels stay. Those of what it uses only erase what came before. */
function merged(own: Values, used: readonly Values[], literal: boolean): Values {
  let result = copyOf(own);
  for (const source of [...used.toReversed(), own]) {
    result = retyped(result, source, literal);
    const from = retyped(source, result, literal);
    for (const kind of KINDS) {
      const into = result[kind];
      for (const [name, value] of from[kind]) {
        const present = into.get(name);
        if (present !== null && (value !== undefined || present === undefined)) into.set(name, value ?? undefined);
      }
    }
  }
  return result;
}

export class Inheritance {
  private readonly byName = new Map<string, SourceEntry[]>();
  /** Undefined for an entry whose error has been reported. */
  private readonly done = new Map<SourceEntry, Resolved | undefined>();
  private readonly installed = new Map<string, Resolved | undefined>();
  /** The names that some `use=` has. Other entries' values need not be kept. */
  private readonly used: Set<string>;
  private readonly stack: SourceEntry[] = [];
  private readonly report: Report;
  private readonly literal: boolean;
  private readonly lookUp: ((name: string) => Entry | undefined) | undefined;

  constructor(entries: readonly SourceEntry[], report: Report, literal: boolean, lookUp?: Inheritance["lookUp"]) {
    this.report = report;
    this.literal = literal;
    this.lookUp = lookUp;
    this.used = new Set(entries.flatMap(({ uses }) => uses.map(({ name }) => name)));
    for (const entry of entries) {
      for (const name of aliasesOf(entry.names)) {
        const earlier = this.byName.get(name)?.[0];
        if (earlier)
          report.warn(
            entry,
            `${quoted(name)} also names the entry at ${earlier.line.file}:${earlier.line.number}; the later entry is used`,
          );
        this.byName.set(name, earlier ? [entry, earlier] : [entry]);
      }
    }
    for (const entry of entries) {
      const description = entry.names[entry.names.length - 1];
      if (!this.byName.has(description)) this.byName.set(description, [entry]);
    }
  }

  resolve(entry: SourceEntry): Resolved | undefined {
    if (entry.uses.length === 0) return { values: entry.values, depth: 0 };
    if (this.done.has(entry)) return this.done.get(entry);
    if (entry.uses.length > LIMITS.uses)
      this.report.stop(entry.uses[LIMITS.uses], `this entry has more than ${LIMITS.uses} use= fields`, "limit");
    this.stack.push(entry);
    const used = entry.uses.map((use) => this.follow(entry, use));
    this.stack.pop();
    let resolved: Resolved | undefined;
    if (used.every((each) => each !== undefined)) {
      const depth = 1 + used.reduce((deepest, each) => Math.max(deepest, each.depth), 0);
      if (depth > LIMITS.depth) this.tooDeep(entry);
      const sources = used.map((each) => each.values);
      for (const source of sources) for (const kind of KINDS) this.report.spend(source[kind].size, entry);
      resolved = { values: merged(entry.values, sources, this.literal), depth };
      this.warnOfLostCancels(entry, resolved.values);
    }
    if (entry.names.some((name) => this.used.has(name))) {
      for (const kind of KINDS) this.report.hold(resolved?.values[kind].size ?? 0, entry);
      this.done.set(entry, resolved);
    }
    return resolved;
  }

  private tooDeep(entry: SourceEntry): never {
    return this.report.stop(entry.uses[0], `use= is nested more than ${LIMITS.depth} deep`, "limit");
  }

  private warnOfLostCancels(entry: SourceEntry, { booleans }: Values): void {
    for (const [name, value] of booleans) {
      if (value !== true || entry.values.strings.get(name) !== null || entry.values.booleans.has(name)) continue;
      this.report.warn(
        entry,
        `${quoted(name)} stays set: as in tic, "@" does not cancel an inherited extended boolean`,
      );
    }
  }

  private follow(entry: SourceEntry, use: SourceEntry["uses"][number]): Resolved | undefined {
    if (this.stack.length > LIMITS.depth) this.tooDeep(entry);
    const candidates = this.byName.get(use.name) ?? [];
    // An entry that uses its own name builds on the installed one.
    const target = candidates.find((candidate) => candidate !== entry);
    if (target && !this.stack.includes(target)) return this.resolve(target);
    try {
      const installed = target ? undefined : this.findInstalled(use.name);
      if (installed) return installed;
    } catch (error) {
      if (!(error instanceof CodecError)) throw error;
      return void this.report.error(use, `cannot read ${quoted(use.name)}: ${error.message}`, error.code);
    }
    if (candidates.length === 0)
      return void this.report.error(use, `no entry is named ${quoted(use.name)}`, "not-found");
    const loop = [...this.stack.slice(this.stack.indexOf(target ?? entry)).map((each) => each.names[0]), use.name];
    return void this.report.error(use, `a use= loop: ${loop.map(quoted).join(" -> ")}`, "loop");
  }

  private findInstalled(name: string): Resolved | undefined {
    if (!this.installed.has(name)) {
      const entry = this.lookUp?.(name);
      this.installed.set(name, entry && { values: installedValues(entry), depth: 0 });
    }
    return this.installed.get(name);
  }
}
