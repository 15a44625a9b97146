/**
 * Inside `exact`, an `existing` pointer keeps leading to the same place in the same field. The field that it leads
 * into keeps its old offset as an anchor, which travels with the value, and the pointer keeps that anchor and its own
 * distance from it.
 */

import type { Reader } from "../../../io/reader.ts";
import { MORE } from "../../../io/reader.ts";
import type { Stretch } from "../../../io/run.ts";
import { descriptorOf, nodesIn } from "../../../language/descriptors.ts";
import type { Node } from "../../../language/nodes.ts";
import type { Context } from "../../prepare/context.ts";
import { isSize, type Keeper, keeperOf } from "../../prepare/kept.ts";
import { ownerOf } from "../../prepare/owner.ts";
import type { Step } from "../../prepare/step.ts";
import { around } from "../../prepare/step.ts";
import { WATCHED, withTraits } from "../../prepare/traits.ts";

export type Anchorage = [anchor: number, distance: number];

const isAnchorage = (kept: unknown): kept is Anchorage =>
  Array.isArray(kept) && kept.length === 2 && kept.every(isSize);
const isExisting = (node: Node | undefined): boolean => node?.kind === "pointer" && node.existing !== undefined;

/** For the context of an `existing` pointer. */
export const anchorageKeeper = (context: Context): Keeper<Anchorage> | undefined =>
  keeperOf("into", isAnchorage, context);

export const needsAnchors = (schema: Node): boolean =>
  nodesIn(schema).some(isExisting) && nodesIn(schema).some(({ kind }) => kind === "exact");

/** The fields and the targets that have been read since `first`, the latest first. */
function stretchesSince(last: Stretch | undefined, first: Stretch | undefined): [Stretch[], Stretch[]] {
  const [fields, targets]: Stretch[][] = [[], []];
  let hiding: Stretch | undefined;
  for (let each = last; each && each !== first; each = each.before) {
    if (each === hiding?.hidesBackTo) hiding = undefined;
    if (each.anchorage) targets.push(each);
    else if (each.keep && !hiding) fields.push(each);
    if ("hidesBackTo" in each) hiding ??= each;
  }
  return [fields, targets];
}

/** Ties each target to the smallest field that it starts in, or else to one that ends just there. */
function tie(fields: Stretch[], targets: Stretch[], origin: number): void {
  // Of two with the same bytes, the inner one was finished first, and so comes last.
  fields.sort((a, b) => a.start - b.start || b.end - a.end);
  const open: Stretch[] = [];
  let next = 0;
  for (const { start, anchorage, keep } of targets.sort((a, b) => a.start - b.start)) {
    while (next < fields.length && fields[next].start <= start) open.push(fields[next++]);
    let ended: Stretch | undefined;
    while (open.length > 0 && open[open.length - 1].end <= start) {
      const field = open.pop() as Stretch;
      if (field.end === start) ended ??= field;
    }
    const field = open.at(-1) ?? ended;
    if (!field) continue;
    if (field === ended) open.push(field);
    anchorage?.push(field.start - origin, start - field.start);
    field.keep?.(true);
    keep?.(true);
  }
}

/** Runs `finish` when `inner` has been read, with the offset and the last stretch from before it. */
function afterReading(
  inner: Step,
  finish: (reader: Reader, start: number, before: Stretch | undefined) => void,
): Step {
  return around(inner, {
    traits: inner.traits | WATCHED,
    read(reader) {
      const [start, before] = (reader.frames.pop() ?? [reader.offset, reader.stretch]) as [
        number,
        Stretch | undefined,
      ];
      const value = inner.read(reader);
      if (value === MORE) reader.frames.push([start, before]);
      else if (!reader.log) finish(reader, start, before);
      return value;
    },
  });
}

/** Keeps a value only once the returned switch is turned on. */
function keptLater<T>(keeper: Keeper<T>, reader: Reader, value: T): (on: boolean) => void {
  const keep = keeper.keep(reader, value);
  keep(false);
  return keep;
}

function anchorable(inner: Step, context: Context): Step {
  return withTraits(context, () => {
    const keeper = keeperOf("anchor", isSize, context) as Keeper<number>;
    const noting = afterReading(inner, (reader, start) => {
      const keep = keptLater(keeper, reader, start - reader.first);
      reader.stretch = { start, end: reader.offset, keep, before: reader.stretch };
    });
    return around(noting, {
      write(writer, value) {
        const anchor = keeper.find(writer);
        if (anchor !== undefined && writer.frames.length === 0) writer.mark({ offset: writer.offset, anchor });
        return inner.write(writer, value);
      },
    });
  });
}

/** The fields inside a conversion are not part of the value, and those in an `existing` target are only copies. */
function opaque(inner: Step, keeper?: Keeper<Anchorage>): Step {
  return afterReading(inner, (reader, start, hidesBackTo) => {
    const anchorage = keeper && ([] as number[] as Anchorage);
    const keep = keeper && keptLater(keeper, reader, anchorage as Anchorage);
    reader.stretch = { start, end: reader.offset, keep, anchorage, hidesBackTo, before: reader.stretch };
  });
}

/** Is put around every step of a schema that `needsAnchors`. */
export function anchored(step: Step, node: Node, context: Context): Step {
  if (!context.exact) {
    if (node.kind !== "exact") return step;
    return afterReading(step, (reader, _start, before) => {
      tie(...stretchesSince(reader.stretch, before), reader.first);
      reader.stretch = before;
    });
  }
  const owner = ownerOf(context);
  if (!owner) return step;
  if (isExisting(owner.node)) return opaque(step, anchorageKeeper(owner));
  const inner = node.kind === "convert" ? opaque(step) : step;
  // The items of a list of numbers are told apart by their distance from its start.
  const isPart = context.route !== owner.route && (context.isField || !step.fixed);
  return (isPart || descriptorOf(owner.node).wraps === "jump") && !step.hidden ? anchorable(inner, context) : inner;
}
