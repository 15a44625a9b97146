import { describe } from "../../base/error.ts";
import { isFields } from "../../base/objects.ts";
import { badSchema } from "./shape.ts";

/** An object's entries, where their order matters. JavaScript moves keys such as "10" to the front. */
export function inOrder<T>(named: Readonly<Record<string, T>>): [string, T][] {
  if (!isFields(named)) throw badSchema([], `expected an object of named parts, found ${describe(named)}`);
  const entries = Object.entries(named);
  if (entries.length > 1 && /^(0|[1-9]\d*)$/.test(entries[0][0])) {
    throw badSchema(
      [entries[0][0]],
      "JavaScript moves a numeric key to the front of an object; struct() also takes pairs of a name and a node",
    );
  }
  return entries;
}
