import { describe, expected, within } from "../../../base/error.ts";
import { type Fields, getOwn, isFields, setOwn } from "../../../base/objects.ts";
import { MORE } from "../../io/reader.ts";
import { KEPT } from "../../language/exact.ts";
import type { StructSchema } from "../../language/struct.ts";
import type { Cell } from "../encode/cell.ts";
import { retrying } from "../encode/retry.ts";
import type { Binding, Context } from "../prepare/context.ts";
import { withKeptBytes } from "../prepare/kept.ts";
import { seal } from "../prepare/names.ts";
import { around, type Step, step } from "../prepare/step.ts";
import { ANCHORED, GREEDY, PLACES } from "../prepare/traits.ts";
import { located, traced } from "../prepare/wrappers.ts";
import { onlyKeys, type Prepared, prepareField, prepareTag } from "./fields.ts";
import { type Load, loader, type Member, record } from "./run.ts";

interface Stretch {
  members: Member[];
  size: number;
}

/** The longest run of fixed-size fields that starts at `from`. */
function runAt(fields: readonly Prepared[], from: number): Stretch {
  const run: Stretch = { members: [], size: 0 };
  for (const { name, fixed: quick, register, step: field } of fields.slice(from)) {
    if (!quick) break;
    run.members.push({ name, at: run.size, fixed: quick, hidden: field.hidden, register });
    run.size += quick.size;
  }
  return run;
}

/** Each field, with the run that starts at it. */
function withRuns(fields: readonly Prepared[]) {
  return fields.map(({ name, step: field }, i) => {
    const { members, size } = fields[i - 1]?.fixed ? { members: [], size: 0 } : runAt(fields, i);
    const load: Load | undefined = members.length === 0 ? undefined : loader(members);
    const { read, write } = field;
    return {
      name,
      read,
      write,
      hidden: field.hidden,
      inherited: name in Object.prototype,
      load,
      size,
      count: members.length,
    };
  });
}

function sequence(prepared: readonly Prepared[], context: Context): Pick<Step, "read" | "write"> {
  const fields = withRuns(prepared);
  const Item = context.job.steps.extras?.compactConstructor?.(context);
  return {
    read(reader) {
      const { frames } = reader;
      let target: Fields = Item ? new Item() : {};
      let i = 0;
      if (frames.length > 0) [target, i] = frames.pop() as [Fields, number];
      try {
        while (i < fields.length) {
          const field = fields[i];
          const quick = field.load && frames.length === 0 && reader.pos + field.size <= reader.end;
          if (quick && field.load?.(reader.view, reader.pos, target, reader.registers)) {
            reader.pos += field.size;
            i += field.count;
            continue;
          }
          const value = field.read(reader);
          if (value === MORE) {
            frames.push([target, i]);
            reader.opening?.suspendedIn(context, target, context.tag ? i - 1 : i);
            return MORE;
          }
          if (value !== undefined && !field.hidden) setOwn(target, field.name, value);
          i++;
        }
      } catch (error) {
        throw within(error, fields[i].name);
      }
      return target;
    },
    write(writer, value) {
      if (!isFields(value)) throw expected("bad-value", writer.offset, "an object", describe(value));
      let i = writer.frames.length > 0 ? (writer.frames.pop() as number) : 0;
      try {
        for (; i < fields.length; i++) {
          const { name, write, inherited } = fields[i];
          if (write(writer, inherited ? getOwn(value, name) : value[name])) break;
        }
      } catch (error) {
        throw within(error, fields[i].name);
      }
      if (i < fields.length) writer.frames.push(i);
      return i < fields.length;
    },
  };
}

function measure(fields: readonly Prepared[], context: Context): Pick<Step, "min" | "size" | "traits"> {
  let [min, traits] = [0, 0];
  let size: number | undefined = 0;

  for (const { name, step: field } of fields) {
    if (traits & GREEDY && (field.size !== 0 || field.traits & PLACES))
      context.child(name).fail("nothing can follow a field that reads to the end; put a region around that field");

    size = size === undefined || field.size === undefined ? undefined : size + field.size;
    min += field.min;
    traits |= field.traits;
  }
  return { min, size, traits };
}

/** Puts in the derived fields whose size depends on their value, last first so that none moves another. */
function withUnsized(struct: Step, unsized: ReadonlySet<number>): Step {
  const registers = [...unsized].reverse();
  return around(struct, {
    write(writer, value) {
      writer.open++;
      struct.write(writer, value);
      for (const register of registers) (writer.registers[register] as Cell | undefined)?.insert?.();
      writer.open--;
      return false;
    },
  });
}

export function structStep(node: StructSchema, context: Context): Step {
  const { job, tag } = context;
  const watched = node.fields.flatMap(({ name, type }) => (type.kind === "checksum" ? [name, ...type.over] : []));
  const unsized = new Set<number>();
  const fields = tag ? [prepareTag(tag, context)] : [];
  for (const field of node.fields) {
    const { name } = field;
    if (name === tag?.key) context.child(name).fail("this field has the same name as the union's tag");
    if (name === KEPT && context.exact) context.child(name).fail("this name is reserved inside exact()");
    const prepared = prepareField(field, context, unsized);
    let own = located(prepared.step, name);
    if (watched.includes(name)) own = context.extra("marked")(own, context.member(name));
    if (job.mode === "trace") own = traced(own, name);
    fields.push(own === prepared.step ? prepared : { ...prepared, step: own, fixed: undefined });
  }
  for (const [name, binding] of context.scope.own) context.offers.set(name, binding);

  const { members, size } = runAt(fields, 0);
  const plain = members.length === fields.length && members.every((member) => member.register < 0);
  const quick = plain ? record(members, size) : undefined;
  let struct = step({ ...measure(fields, context), ...sequence(fields, context), fixed: quick });
  if (unsized.size > 0) {
    if (struct.traits & ANCHORED || watched.length > 0) {
      context.fail(
        "a derived varint moves the bytes after it when it grows, so its struct cannot hold an align, a pointer or a checksum",
      );
    }
    struct = withUnsized(struct, unsized);
  }
  if (watched.length > 0) struct = context.extra("checksummed")(struct, node, context);
  if (unsized.size > 0 || watched.length > 0) seal(context);
  const isGuessed = ({ derivations }: Binding): boolean => derivations.some((each) => each.isGuessed);
  if ([...context.scope.own.values()].some(isGuessed)) struct = retrying(struct);
  const keys = fields.flatMap(({ name, step: field }) => (field.hidden ? [] : name));
  return onlyKeys(withKeptBytes(struct), keys, context);
}
