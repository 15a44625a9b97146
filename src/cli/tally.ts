/** Goes through files for `check`, and prints and counts what is found. */

import { statSync } from "node:fs";
import { plural, quote } from "../base/error.ts";
import { type Path, shownPath, withIoErrors } from "../database/files.ts";
import { attempt, type OnProblem } from "../database/store.ts";
import { listFolder, pathIn } from "../database/tree.ts";
import { printable } from "../formats/text.ts";
import { painter, print, progress } from "./output.ts";
import { BAD_INPUT, Detailed, OK } from "./status.ts";

export class Tally {
  skipped = 0;
  private checked = 0;
  private errors = 0;
  private warnings = 0;
  private readonly paint = painter();
  private readonly progress = progress("checking");
  /** Aliases are links, and a link to a folder can make a loop. */
  private readonly seen = new Set<string>();

  problemIn(label: string): OnProblem {
    return (error) => {
      this.errors++;
      const prefix = [`${quote(label)}: `, `${label}: `].find((each) => error.message.startsWith(each)) ?? "";
      const lines = [error.message.slice(prefix.length), ...(error instanceof Detailed ? error.lines : [])];
      print(`${printable(label)}: ${this.paint("red", "error")}: ${lines.map(printable).join("\n")}\n`);
    };
  }

  warn(label: string, warning: string): void {
    this.warnings++;
    print(`${printable(label)}: ${this.paint("yellow", "warning")}: ${printable(warning)}\n`);
  }

  /** `work` returns its warnings, and throws its error. */
  check(label: string, work: () => readonly string[] | undefined): void {
    this.progress(++this.checked, 0);
    for (const warning of attempt(work, this.problemIn(label)) ?? []) this.warn(label, warning);
  }

  /** Visits each file once, and passes over hidden ones. */
  walk(path: Path, visit: (file: Path, inFolder: boolean) => void, inFolder = false): void {
    attempt(
      () => {
        const stats = withIoErrors(path, () => statSync(path, { bigint: true }));
        const identity = `${stats.dev}:${stats.ino}`;
        if (this.seen.has(identity)) return;
        this.seen.add(identity);
        if (!stats.isDirectory()) return visit(path, inFolder);
        for (const name of listFolder(path).sort())
          if (!name.startsWith(".")) this.walk(pathIn(path, name), visit, true);
      },
      this.problemIn(shownPath(path)),
    );
  }

  /** Prints the summary, and returns the exit status. */
  finish(noun: string, nouns: string): number {
    const { checked, errors, warnings, skipped } = this;
    const counts = [
      `${plural(checked, noun, nouns)} checked`,
      plural(errors, "error"),
      plural(warnings, "warning"),
    ];
    if (skipped > 0) counts.push(`${plural(skipped, "text file")} skipped`);
    print(`${counts.join(", ")}\n`);
    return errors > 0 || checked === 0 ? BAD_INPUT : OK;
  }
}
