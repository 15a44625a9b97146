/** Terminfo's spans, by the names that people know. */

import { CodecError } from "../../base/error.ts";
import type { Span } from "../../engine/api.ts";
import { tracerFor } from "../../formats/terminfo/codecs.ts";
import type { DecodeOptions } from "../../formats/terminfo/entry.ts";
import { longNamesOf } from "../../formats/terminfo/long-names.ts";
import { namesOf } from "../../formats/terminfo/names.ts";
import { capabilityAt } from "../../formats/terminfo/paths.ts";
import { spell } from "../../formats/terminfo/source/escapes.ts";
import { view } from "../../formats/terminfo/view.ts";
import { readable } from "../../formats/text.ts";
import type { Input } from "../input.ts";
import type { Inspection, Note } from "./notes.ts";

const SECTIONS: Readonly<Record<string, string | undefined>> = {
  names: "names",
  booleans: "booleans",
  pad: "booleans",
  numbers: "numbers",
};

function terminfoNotes(spans: readonly Span[], { dialect }: DecodeOptions): (span: Span) => Note {
  const known = namesOf(dialect);
  // Taken from the trace, so that a damaged file has as many names as could be read.
  const names: string[] = [];
  const counts: Record<string, number> = {};
  for (const { path, role, value } of spans.filter((span) => span.path[0] === "extended")) {
    if (role === "count") counts[path[1]] = value as number;
    if (role === "value" && path[2] === "names") names[path[3] as number] = value as string;
  }
  const extended = {
    booleans: { length: counts.booleanCount },
    numbers: { length: counts.numberCount },
    strings: { names },
  };

  return ({ path, role, value }) => {
    const prefix = path[0] === "extended" ? "extended " : "";
    const [part, list] = path.slice(prefix ? 1 : 0).map(String);
    const offsets = list === "names" ? "name offsets" : "string offsets";
    const section =
      part === "strings" ? (role === "offset" ? offsets : "string table") : (SECTIONS[part] ?? "header");
    const last = path.at(-1);
    const name = capabilityAt(path, known, extended)?.[1];
    const field =
      role === "unused"
        ? "(unused)"
        : name !== undefined
          ? readable(name) + (list === "names" && role !== "offset" ? " (name)" : "")
          : typeof last === "number"
            ? `[${last}]`
            : part;
    let shown = value === false ? "absent" : value === null ? "cancelled" : String(value ?? "");
    if (role === "magic") shown = `0${Number(value).toString(8)}`;
    else if (typeof value === "string" && part !== "booleans")
      shown = part === "names" ? readable(value) : spell(value);
    return {
      section: prefix + section,
      field,
      value: shown,
      dull: value === false || (part === "booleans" && shown === "absent"),
    };
  };
}

/** The error in terminfo's own words, which the trace does not have. */
function terminfoError(bytes: Uint8Array, options: DecodeOptions): CodecError | undefined {
  try {
    return void view(bytes, options);
  } catch (error) {
    if (error instanceof CodecError) return error;
    throw error;
  }
}

export function terminfoInspection(input: Input, options: DecodeOptions): Inspection {
  const spans = tracerFor(options.strict)(input.bytes).spans.filter(({ role }) => role !== "group");
  return {
    input,
    noteOf: terminfoNotes(spans, options),
    aliases: Object.fromEntries(
      Array.from(longNamesOf(namesOf(options.dialect)).byLongName, ([long, { name }]) => [
        long.toLowerCase(),
        name,
      ]),
    ),
    walk(listener) {
      for (const span of spans) listener.span(span);
      return terminfoError(input.bytes, options);
    },
  };
}
