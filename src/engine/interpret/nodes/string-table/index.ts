import { MORE } from "../../../io/reader.ts";
import type { StringTableSchema } from "../../../language/string-table.ts";
import type { Context } from "../../prepare/context.ts";
import { type Step, step } from "../../prepare/step.ts";
import { claimDerived } from "../derived.ts";
import { onlyKeys } from "../fields.ts";
import { checkedInteger, refuseNewOptions } from "../numbers/integer.ts";
import { computedCount } from "../sequences/count.ts";
import { explain } from "./explain.ts";
import { readStrings, viewStrings } from "./read.ts";
import type { Table } from "./table.ts";
import { writeStrings } from "./write.ts";

export function stringTableStep(node: StringTableSchema, context: Context): Step {
  const lists = node.lists.map(({ name, count, offset }) => {
    const inside = context.child(name);
    if (name === "arrangement" || name === "tally") inside.fail("this name is reserved in a string table's value");
    if (offset.kind === "sentinels" && offset.values.some(([, meaning]) => typeof meaning === "string")) {
      inside.fail("a sentinel cannot stand for a string here, since it would look like a string in the table");
    }
    refuseNewOptions(offset.kind === "sentinels" ? offset.type : offset, inside);
    return {
      name,
      node: offset,
      count: computedCount(count, inside, "count", true),
      offset: checkedInteger(offset, inside),
    };
  });
  const tally = node.tally === undefined ? undefined : claimDerived(node.tally, context);
  const table: Table = { lists, size: computedCount(node.size, context, "count", true), tally };
  const quick = context.lazy ? viewStrings : readStrings;

  const strings = step({
    read(reader) {
      const counts = new Array<number>(lists.length);
      let offsets = 0;
      let items = 0;
      for (let l = 0; l < lists.length; l++) {
        counts[l] = lists[l].count.read(reader);
        offsets += counts[l] * lists[l].offset.size;
        items += counts[l];
      }
      const size = table.size.read(reader);
      const here = reader.pos + offsets + size <= reader.end;
      if (!here) {
        reader.admit(offsets + size);
        if (!reader.final && !reader.has(offsets + size)) return MORE;
      }
      reader.countItems(items);
      const value = here ? quick(table, reader, counts, reader.pos + offsets, size) : undefined;
      if (value === undefined || reader.tracer) explain(table, reader, counts, size);
      reader.pos += offsets + size;
      return value;
    },
    write(writer, value) {
      writeStrings(table, writer, value);
      return false;
    },
  });
  return onlyKeys(strings, [...lists.map(({ name }) => name), "arrangement", "tally"], context);
}
