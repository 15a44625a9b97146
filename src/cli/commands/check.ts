import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { sameBytes, toByteString } from "../../base/binary.ts";
import { CodecError, plural, quote } from "../../base/error.ts";
import { kindOf, readEntryFile, withIoErrors } from "../../database/files.ts";
import { allInHashed, isHashFile } from "../../database/hashed.ts";
import { attempt, type OnProblem } from "../../database/store.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import { encode } from "../../formats/terminfo/encode.ts";
import type { DecodeOptions } from "../../formats/terminfo/entry.ts";
import { identify } from "../../formats/terminfo/foreign.ts";
import { portabilityWarnings } from "../../formats/terminfo/portability.ts";
import { readable } from "../../formats/text.ts";
import { readCompiled } from "../input.ts";
import { painter, print, printable, progress } from "../output.ts";
import { BAD_INPUT, OK } from "../status.ts";

/** Text files with such names are often kept beside entries. */
const COMPANION = /(^|[/\\])(README|LICEN[CS]E)[^/\\]*$|\.(ti|src|info|terminfo|txt|md|tsv|json)$/;

class Checker {
  entries = 0;
  errors = 0;
  warnings = 0;
  skipped = 0;
  private readonly options: DecodeOptions;
  private readonly paint = painter();
  private readonly progress = progress("checking");
  /** Aliases are links, and a link to a folder can make a loop. */
  private readonly seen = new Set<string>();

  constructor(options: DecodeOptions) {
    this.options = options;
  }

  problemIn(label: string): OnProblem {
    return ({ message }) => {
      this.errors++;
      const text = message.startsWith(`${quote(label)}: `) ? message.slice(quote(label).length + 2) : message;
      print(`${printable(label)}: ${this.paint("red", "error")}: ${text.split("\n").map(printable).join("\n")}\n`);
    };
  }

  entry(label: string, bytes: Uint8Array): void {
    this.progress(++this.entries, 0);
    attempt(() => {
      const entry = decode(bytes, this.options);
      const { dialect } = this.options;
      if (!sameBytes(encode(entry, { dialect }), bytes))
        throw new CodecError("bad-value", "it re-encodes to other bytes");
      for (const warning of portabilityWarnings(bytes, entry)) {
        this.warnings++;
        print(`${printable(label)}: ${this.paint("yellow", "warning")}: ${warning}\n`);
      }
    }, this.problemIn(label));
  }

  hashed(path: string): void {
    const checked = new Set<string>();
    for (const [name, { bytes }] of allInHashed(path, this.problemIn(path))) {
      const contents = toByteString(bytes);
      if (!checked.has(contents)) this.entry(`${path}(${readable(name)})`, bytes);
      checked.add(contents);
    }
  }

  walk(path: string, inFolder: boolean): void {
    attempt(() => {
      const stats = withIoErrors(path, () => statSync(path, { bigint: true }));
      const identity = `${stats.dev}:${stats.ino}`;
      if (this.seen.has(identity)) return;
      this.seen.add(identity);
      if (stats.isDirectory()) {
        const children = withIoErrors(path, () => readdirSync(path, { withFileTypes: true }));
        for (const { name } of children.sort((a, b) => (a.name < b.name ? -1 : 1))) {
          if (!name.startsWith(".")) this.walk(join(path, name), true);
        }
      } else if (isHashFile(path)) this.hashed(path);
      else {
        const bytes = readEntryFile(path);
        if (inFolder && COMPANION.test(path) && identify(bytes)?.startsWith("text")) this.skipped++;
        else this.entry(path, bytes);
      }
    }, this.problemIn(path));
  }
}

export function check(paths: string[], options: DecodeOptions): number {
  const checker = new Checker(options);
  for (const path of paths.length > 0 ? paths : [undefined]) {
    attempt(
      () => {
        const kind = path === undefined || path === "-" ? undefined : kindOf(path);
        if (path !== undefined && (kind === "folder" || kind === "file")) return checker.walk(path, false);
        const { label, bytes } = readCompiled(path);
        checker.entry(label, bytes);
      },
      checker.problemIn(path ?? "$TERM"),
    );
  }
  const { entries, errors, warnings, skipped } = checker;
  const counts = [
    `${plural(entries, "entry", "entries")} checked`,
    plural(errors, "error"),
    plural(warnings, "warning"),
  ];
  if (skipped > 0) counts.push(`${plural(skipped, "text file")} skipped`);
  print(`${counts.join(", ")}\n`);
  return errors > 0 || entries === 0 ? BAD_INPUT : OK;
}
