/** The schemas know slots by position. People know them by name. */

import type { Kind } from "../../../schema/terminfo/capabilities.ts";
import { CodecError, formatPath, type Key } from "../../base/error.ts";
import type { Names } from "./names.ts";

/** As much of an extended section as naming its slots takes. */
export interface ExtendedNames {
  booleans: { length: number };
  numbers: { length: number };
  strings: { names: { at(index: number): string | undefined } };
}

/** Where the names of one kind start among the extended names. */
export function firstName({ booleans, numbers }: ExtendedNames, kind: Kind): number {
  return kind === "booleans" ? 0 : booleans.length + (kind === "numbers" ? 0 : numbers.length);
}

/** The capability that a path in the schema leads to, if its name is known. */
export function capabilityAt(
  path: readonly Key[],
  names: Names,
  extended?: ExtendedNames,
): [Kind, string] | undefined {
  const index = path.at(-1);
  if (typeof index !== "number") return undefined;
  let kind = path[path[0] === "extended" ? 1 : 0] as Kind;
  let name: string | undefined;
  if (path[0] !== "extended") name = names.inOrder[kind]?.[index];
  else if (extended && path[2] === "names") {
    name = extended.strings.names.at(index);
    kind =
      index < extended.booleans.length ? "booleans" : index < firstName(extended, "strings") ? "numbers" : kind;
  } else name = extended?.strings.names.at(firstName(extended, kind) + index);
  return name === undefined ? undefined : [kind, name];
}

/** Rewrites an error's path, so that `strings.values[10]` becomes `strings.cup`. */
export function named(error: unknown, names: Names, extended?: ExtendedNames): unknown {
  if (!(error instanceof CodecError)) return error;
  const keys = (error.path.match(/\w+/g) ?? []).map((key) => (/^\d/.test(key) ? Number(key) : key));
  const capability = capabilityAt(keys, names, extended);
  if (!capability) return error;
  return new CodecError(error.code, error.reason, { offset: error.offset, path: formatPath(capability) });
}
