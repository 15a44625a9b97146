import type { StringList } from "../../../language/string-table.ts";
import type { Formula } from "../../prepare/formula/solving.ts";
import type { Integer } from "../numbers/integer.ts";
import type { Count } from "../sequences/count.ts";

/**
 * A string table is one or more lists of offsets, then the NUL-terminated byte strings that they point
 * at. Each list's offsets count from the end of the furthest string of the lists before it.
 */
export interface Table {
  lists: readonly TableList[];
  size: Count;
  /** A derived field that counts the strings. */
  tally: Formula | undefined;
}

export interface TableList {
  name: string;
  node: StringList["offset"];
  count: Count;
  offset: Integer;
}
