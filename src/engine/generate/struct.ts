import { setOwn } from "../../base/objects.ts";
import type { DerivedSchema } from "../language/derived.ts";
import { mayLackValue } from "../language/descriptors.ts";
import type { StructSchema } from "../language/struct.ts";
import { type Code, type Emitter, literal } from "./code.ts";
import { storeCount } from "./counts.ts";
import type { FieldRead } from "./functions.ts";
import { checksumOf, verifySums } from "./functions.ts";
import type { Plan } from "./plan.ts";

/** Visits the fields in order, with one check of the bounds for each run of flat ones. */
function eachField({ children }: Plan, code: Code, visit: (field: Plan, index: number) => void): void {
  for (let from = 0; from < children.length; ) {
    let to = from;
    while (to < children.length && code.module.isFlat(children[to])) to++;
    const run = children.slice(from, to);
    if (run.length === 0) visit(children[from], from);
    code.covering(
      run.reduce((size, { step }) => size + step.min, 0),
      () => {
        for (const [i, field] of run.entries()) visit(field, from + i);
      },
    );
    from = Math.max(to, from + 1);
  }
}

function showTag({ context: { tag, scope } }: Plan, code: Code): void {
  const binding = tag && scope.own.get(tag.key);
  if (binding) code.add(`${code.register(binding.register)} = ${literal(tag.name)};`);
}

/** The derived varints among a struct's fields and their branches. */
function unsizedIn(plan: Plan): Plan[] {
  const { node } = plan;
  if (node.kind === "when") return plan.children.flatMap(unsizedIn);
  return node.kind === "derived" && node.type.kind === "varint" ? [plan] : [];
}

/** A call takes only so many arguments. */
const MOST_FIELDS = 10_000;

const hasChecksum = ({ fields }: StructSchema): boolean => fields.some(({ type }) => type.kind === "checksum");

export const structOf: Emitter<StructSchema> = {
  isEntry: true,
  isFlat: true,
  onlyReads: hasChecksum,
  // Which branch holds a derived varint is known only to the interpreter's cell.
  accepts: ({ fields }, { children }) =>
    fields.length < MOST_FIELDS &&
    children.every(
      (field) => field.node.kind !== "checksum" || (field.isUnderstood && checksumOf.accepts?.(field.node, field)),
    ) &&
    children.every((field) => unsizedIn(field).every((each) => each === field)),
  read(node, plan, code) {
    const [{ fields }, isSummed] = [node, hasChecksum(node)];
    const reads: FieldRead[] = [];
    const { tag } = plan.context;
    const present: [string, string][] = tag ? [[tag.key, literal(tag.name)]] : [];
    const later: [string, string][] = [];
    showTag(plan, code);
    eachField(plan, code, (field, i) => {
      const start = isSummed ? code.let("p") : "";
      const value = code.read(field);
      if (isSummed) reads.push([start, code.let("p"), value]);
      // Keys keep their order, so all from the first that may be absent are added one by one.
      if (!field.step.hidden)
        (later.length > 0 || mayLackValue(field.node) ? later : present).push([fields[i].name, value]);
    });
    verifySums(node, plan, code, reads);
    const object = code.object(present);
    for (const [name, value] of later) {
      const set =
        name === "__proto__"
          ? code.call(setOwn, object, literal(name), value)
          : `${object}[${literal(name)}] = ${value}`;
      code.add(`if (${value} !== undefined) ${set};`);
    }
    return object;
  },
  write({ fields }, plan, code, value) {
    // A union has looked at its cases' values already.
    if (!plan.context.tag) code.requireObject(value);
    showTag(plan, code);
    eachField(plan, code, (field, i) =>
      code.write(field, field.step.hidden ? "undefined" : code.field(value, fields[i].name)),
    );
    for (const { node, context } of plan.children.flatMap(unsizedIn).reverse()) {
      const held = code.register(context.register());
      code.add(`${held} ??= 0;`);
      storeCount((node as DerivedSchema).type, code, code.register(context.register(), "at"), held);
    }
  },
};
