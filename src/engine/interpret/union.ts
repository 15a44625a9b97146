import { hex, matches } from "../../base/binary.ts";
import { describe, expected, quote, within } from "../../base/error.ts";
import { getOwn, isFields } from "../../base/objects.ts";
import { MORE, type Reader } from "../io/reader.ts";
import type { Node } from "../language/nodes.ts";
import { firstConstant, type Magic } from "../language/outline.ts";
import type { UnionSchema } from "../language/union.ts";
import type { Context } from "./context.ts";
import { foundInstead } from "./markers.ts";
import { type Step, step } from "./step.ts";

function isStruct(node: Node): boolean {
  return node.kind === "struct" || ((node.kind === "limit" || node.kind === "region") && isStruct(node.type));
}

/** Whether some input has both magics. */
function overlap(a: Magic, b: Magic): boolean {
  return a.bytes.every((byte, i) => (b.bytes[a.at + i - b.at] ?? byte) === byte);
}

/** Chooses the first case whose first constant stands in the input. A last case with none takes the rest. */
export function unionStep({ tag, cases: nodes }: UnionSchema, context: Context): Step {
  const magics: Magic[] = [];
  const cases = nodes.map(({ name, type }, i) => {
    const inside = context.child(name);
    if (!isStruct(type)) inside.fail(`expected a struct, found ${quote(type.kind)}`);
    inside.tag = { key: tag, name };
    const prepared = context.job.build(type, inside);
    const magic = firstConstant(type);
    if (!magic && i < nodes.length - 1) inside.fail("expected a constant at a fixed place to know this case by");
    const rivals = magics.filter((earlier) => !magic || overlap(earlier, magic));
    if (
      magic &&
      rivals.some(({ at, bytes }) => at >= magic.at && at + bytes.length <= magic.at + magic.bytes.length)
    ) {
      inside.fail(`an earlier case would always be chosen for the bytes ${hex(magic.bytes)}`);
    }
    if (magic) magics.push(magic);
    return { ...prepared, name, magic, rivals };
  });
  const byName = new Map<unknown, (typeof cases)[number]>(cases.map((each) => [each.name, each]));

  function choose(reader: Reader): number | typeof MORE {
    let short: Magic | undefined;
    for (let i = 0; i < cases.length; i++) {
      const { magic } = cases[i];
      const found = magic ? reader.peek(magic.at, magic.bytes) : true;
      if (found === true) return i;
      if (found === MORE) return MORE;
      if (found === "short") short ??= magic;
    }
    if (short) reader.has(short.at + short.bytes.length);
    const [{ at }] = magics;
    const patterns = magics.filter((magic) => magic.at === at).map((magic) => magic.bytes);
    const wanted = cases.map(({ name }, i) => `${hex(magics[i].bytes)} (${name})`).join(" or ");
    throw expected("bad-magic", reader.offset + at, `the bytes ${wanted}`, foundInstead(reader, at, patterns));
  }

  return step({
    min: Math.min(...cases.map((each) => each.min)),
    size: cases.every((each) => each.size === cases[0].size) ? cases[0].size : undefined,
    traits: cases.reduce((traits, each) => traits | each.traits, 0),
    read(reader) {
      const index = reader.frames.length > 0 ? (reader.frames.pop() as number) : choose(reader);
      if (index === MORE) return MORE;
      const value = cases[index].read(reader);
      if (value === MORE) reader.frames.push(index);
      return value;
    },
    write(writer, value) {
      if (!isFields(value)) throw expected("bad-value", writer.offset, "an object", describe(value));
      const name = getOwn(value, tag);
      const chosen = byName.get(name);
      if (!chosen) {
        const names = cases.map((each) => quote(each.name)).join(" or ");
        throw within(expected("bad-value", writer.offset, names, describe(name)), tag);
      }
      if (chosen.rivals.length === 0) return chosen.write(writer, value);
      const start = writer.pos;
      writer.open++;
      chosen.write(writer, value);
      writer.open--;
      const written = writer.bytes.subarray(start, writer.pos);
      const rival = chosen.rivals.find(({ at, bytes }) => matches(written, at, bytes));
      if (!rival) return false;
      const wanted = `a value that does not read as another case than ${quote(chosen.name)}`;
      throw expected("bad-value", writer.base + start + rival.at, wanted, `the bytes ${hex(rival.bytes)}`);
    },
  });
}
