import { describe, expected, quote, within } from "../../base/error.ts";
import { type Fields, getOwn, isFields } from "../../base/objects.ts";
import { generateLoader, generateRecord } from "../generate/runs.ts";
import { MORE } from "../io/reader.ts";
import { traced } from "../io/trace.ts";
import type { Field, StructSchema } from "../language/struct.ts";
import { checksummed, marked } from "./checksum.ts";
import type { Context } from "./context.ts";
import { type Prepared, prepareField } from "./fields.ts";
import { type Load, loader, type Member, record } from "./run.ts";
import { setterFor } from "./setters.ts";
import { ANCHORED, around, fixed, GREEDY, JUMPS, type Step, step } from "./step.ts";

interface Run {
  members: Member[];
  size: number;
}

/** The longest run of fixed-size fields that starts at `from`. */
function runAt(fields: readonly Prepared[], from: number): Run {
  const run: Run = { members: [], size: 0 };
  for (const { name, fixed: quick, slot, step: field } of fields.slice(from)) {
    if (!quick) break;
    run.members.push({ name, at: run.size, fixed: quick, hidden: field.hidden, slot });
    run.size += quick.size;
  }
  return run;
}

/** Each field, with the run that starts at it. */
function plan(fields: readonly Prepared[], compile: boolean) {
  return fields.map(({ name, step: field }, i) => {
    const { members, size } = fields[i - 1]?.fixed ? { members: [], size: 0 } : runAt(fields, i);
    const load: Load | undefined =
      members.length === 0 ? undefined : (compile && generateLoader(members)) || loader(members);
    const { read, write } = field;
    return {
      name,
      read,
      write,
      set: field.hidden ? undefined : setterFor(name),
      inherited: name in Object.prototype,
      load,
      size,
      count: members.length,
    };
  });
}

function sequence(prepared: readonly Prepared[], compile: boolean): Pick<Step, "read" | "write"> {
  const fields = plan(prepared, compile);
  return {
    read(reader) {
      const { frames } = reader;
      let target: Fields = {};
      let i = 0;
      if (frames.length > 0) [target, i] = frames.pop() as [Fields, number];
      try {
        while (i < fields.length) {
          const field = fields[i];
          const quick = field.load && frames.length === 0 && reader.pos + field.size <= reader.end;
          if (quick && field.load?.(reader.view, reader.pos, target, reader.slots)) {
            reader.pos += field.size;
            i += field.count;
            continue;
          }
          const value = field.read(reader);
          if (value === MORE) {
            frames.push([target, i]);
            return MORE;
          }
          if (value !== undefined) field.set?.(target, value);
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
    if (traits & GREEDY && field.size !== 0) context.child(name).fail("nothing can follow what reads to the end");

    size = size === undefined || field.size === undefined ? undefined : size + field.size;
    min += field.min;
    traits |= field.traits;
  }
  return { min, size, traits };
}

/** A union's tag: a field that takes no bytes. */
function label(name: string, value: string): Prepared {
  const quick = fixed(
    0,
    () => value,
    () => true,
  );
  return { name, slot: -1, fixed: quick, step: step({ fixed: quick, read: () => value, write: () => false }) };
}

/** Adds what must wait for the struct's end: derived varints and checksums. */
function sealed(
  struct: Step,
  nodes: readonly Field[],
  fields: Prepared[],
  marks: Map<string, number>,
  context: Context,
) {
  const closers = fields.flatMap((field) => field.close ?? []).reverse();
  if (closers.length === 0 && marks.size === 0) return struct;
  if (closers.length > 0 && (struct.traits & ANCHORED || marks.size > 0)) {
    context.fail("a derived varint moves what follows it, so its struct can hold no align, pointer or checksum");
  }
  if (struct.traits & JUMPS) context.fail("a pointer in a struct with a checksum needs a region round it");
  // Its bytes are final when it ends, so nothing outside may fill in a field of it.
  for (const [name, binding] of context.bindings) if (binding.derived) context.bindings.delete(name);

  let whole = around(struct, {
    write(writer, value) {
      struct.write(writer, value);
      for (const close of closers) close(writer);
      return false;
    },
  });
  const later = new Set(nodes.filter(({ type }) => type.kind === "checksum").map(({ name }) => name));
  for (const { name, type } of nodes) {
    if (type.kind !== "checksum") continue;
    const unready = type.over.find((covered) => later.has(covered));
    if (unready !== undefined) context.child(name).fail(`cannot cover ${quote(unready)}, which is not yet known`);
    whole = checksummed(whole, name, type, marks, context.child(name));
    later.delete(name);
  }
  return whole;
}

export function structStep(node: StructSchema, context: Context): Step {
  const { job, tag } = context;
  const watched = node.fields.flatMap(({ name, type }) => (type.kind === "checksum" ? [name, ...type.over] : []));
  const marks = new Map<string, number>();
  const fields = node.fields.map((field) => {
    const { name } = field;
    if (name === tag?.key) context.child(name).fail("the union's tag has this name already");
    let prepared = prepareField(field, context);
    if (watched.includes(name)) {
      marks.set(name, job.slots);
      prepared = { ...prepared, fixed: undefined, step: marked(prepared.step, job.slots) };
      job.slots += 2;
    }
    return job.mode === "trace" ? { ...prepared, fixed: undefined, step: traced(prepared.step, name) } : prepared;
  });
  if (tag) fields.unshift(label(tag.key, tag.name));

  const { members, size } = runAt(fields, 0);
  const plain = members.length === fields.length && members.every((member) => member.slot < 0);
  const quick = plain ? (job.compile && generateRecord(members, size)) || record(members, size) : undefined;
  const struct = step({ ...measure(fields, context), ...sequence(fields, job.compile), fixed: quick });
  return sealed(struct, node.fields, fields, marks, context);
}
