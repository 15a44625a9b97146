import { trimmed, weightToCount } from "../interpret/nodes/sequences/items.ts";
import { NONE } from "../io/reader.ts";
import type { ArraySchema } from "../language/array.ts";
import { countsItems, isInBytes, type Length, tailOf } from "../language/length.ts";
import type { Code, Emitter } from "./code.ts";
import { codeOf } from "./expressions.ts";
import { isEmittableLength, readLength, readRegion, writeCount, writeRegion } from "./lengths.ts";
import type { Plan } from "./plan.ts";

function countItems(count: string, code: Code): void {
  code.require(`(r.items += ${count}) <= ${code.module.limits.maxItems}`);
}

function showIndex({ context: { loop } }: Plan, index: string, code: Code): void {
  if (loop && loop.register !== NONE) code.add(`${code.register(loop.register)} = ${index};`);
}

/** The objects that each item makes, if the reader must count them. */
export const countedWeight = ({ children: [item], context }: Plan): number =>
  weightToCount(item.node, item.step, context);

function readItem(plan: Plan, index: string, code: Code, countsObjects = true): string {
  const [item] = plan.children;
  showIndex(item, index, code);
  const value = code.read(item);
  if (countsObjects && countedWeight(plan) > 0) code.add(`r.pos = p; r.countObjects(${countedWeight(plan)});`);
  return value;
}

function readCounted(length: Length, plan: Plan, code: Code): string {
  const [item] = plan.children;
  const { min, size } = item.step;
  const count = readLength(length, plan, code);
  code.need(`${count} * ${min}`);
  countItems(count, code);
  const weight = size === undefined ? 0 : countedWeight(plan);
  if (weight > 0) code.add(`r.pos = p; r.countObjects(${count} * ${weight}, ${count} * ${size});`);
  const items = code.let(`new Array(${count})`);
  const i = code.let("0");
  const loop = (): void =>
    code.block(`for (; ${i} < ${count}; ${i}++)`, () =>
      code.add(`${items}[${i}] = ${readItem(plan, i, code, size === undefined)};`),
    );
  if (code.module.isFlat(item)) code.covering(0, loop);
  else loop();
  return items;
}

function readOpenEnded(length: Length, plan: Plan, code: Code): string {
  const items = code.let("[]");
  const tail = tailOf(length);
  if (tail.length === 0 && !("until" in length)) code.require(`!${code.soft}`);
  code.block(`while (${"until" in length || tail.length > 0 ? "true" : `p < ${code.end}`})`, () => {
    // An item shorter than the terminator has that after it, so its bytes must be there in any case.
    code.need(tail.length);
    if (tail.length > 0) code.add(`if (${code.matches("p", tail)}) { p += ${tail.length}; break; }`);
    const start = code.let("p");
    code.add(`${items}.push(${readItem(plan, `${items}.length`, code)});`);
    countItems("1", code);
    if ("until" in length) code.add(`if (${codeOf(length.until, { plan, code })}) break;`);
    else code.require(`p > ${start}`);
  });
  return code.let(code.call(trimmed, items));
}

function writeItems(length: Length, plan: Plan, code: Code, items: string): void {
  const [item] = plan.children;
  const count = code.let(`${items}.length`);
  const isCounted = countsItems(length);
  const tail = tailOf(length);
  if (isCounted) writeCount(length, count, plan, code);
  if ("until" in length) code.require(`${count} > 0`);
  countItems(count, code);
  const starts = tail.length > 1 ? code.let("[]") : undefined;
  const i = code.let("0");
  const loop = (): void =>
    code.block(`for (; ${i} < ${count}; ${i}++)`, () => {
      const start = code.let("p");
      showIndex(item, i, code);
      code.write(item, code.let(`${items}[${i}]`));
      if ("until" in length)
        code.require(`(${codeOf(length.until, { plan, code })} !== 0) === (${i} === ${count} - 1)`);
      else if (!isCounted) code.require(`p > ${start}${tail.length === 1 ? ` && b[${start}] !== ${tail[0]}` : ""}`);
      if (starts) code.add(`${starts}.push(${start});`);
    });
  if (code.module.isFlat(item)) code.covering(`${count} * ${item.step.size}`, loop);
  else loop();
  if (tail.length > 0) code.put(tail);
  if (starts) code.add(`for (const start of ${starts}) if (${code.matches("start", tail)}) ${code.fail}`);
}

export const arrayOf: Emitter<ArraySchema> = {
  isEntry: true,
  accepts: ({ length }, { context }) =>
    isEmittableLength(length) && ![...context.offers.values()].some(({ list }) => list),
  read({ length }, plan, code) {
    if (isInBytes(length))
      return readRegion({ length }, plan, code, () => readOpenEnded({ rest: true }, plan, code));
    return "count" in length || "prefix" in length
      ? readCounted(length, plan, code)
      : readOpenEnded(length, plan, code);
  },
  write({ length }, plan, code, value) {
    code.require(`Array.isArray(${value})`);
    if (isInBytes(length)) writeRegion({ length }, plan, code, () => writeItems(length, plan, code, value));
    else writeItems(length, plan, code, value);
  },
};
