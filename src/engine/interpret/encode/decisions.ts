/**
 * Records what the encoder decides at each node that it is not certain of, and compares what the decoder decides there.
 * The children of such a node are recorded too, so the steps themselves need say nothing: which child was written
 * tells the case, the branch and whether a pointer was null.
 */

import { describe, Fault, plural, quote, within } from "../../../base/error.ts";
import { once, sameValue } from "../../../base/objects.ts";
import type { Reader } from "../../io/reader.ts";
import { MORE } from "../../io/reader.ts";
import type { Decision } from "../../io/run.ts";
import type { Writer } from "../../io/writer.ts";
import { childrenOf, descriptorOf, isCertain } from "../../language/descriptors.ts";
import type { Node } from "../../language/nodes.ts";
import type { Binding, Context } from "../prepare/context.ts";
import { ownerOf } from "../prepare/owner.ts";
import type { Step } from "../prepare/step.ts";
import { around } from "../prepare/step.ts";
import { WATCHED } from "../prepare/traits.ts";

/** The output reads as something else. Unlike other faults, it does not send a fallback on to its next case. */
export class Misread extends Fault {}

function misread(offset: number, wanted: string, found: string): Misread {
  const reason = `expected a value whose bytes decode as ${wanted}, found one that may decode as ${found}`;
  return new Misread("bad-value", offset, reason);
}

export function newDecision(
  place: Decision["place"],
  { offset, origin }: Writer,
  value: unknown,
  counts: Decision["counts"],
): Decision {
  return { place, position: offset - origin, size: Number.NaN, value, named: undefined, inner: [], counts };
}

function otherChild(offset: number, written: Decision | undefined, read: Decision["place"] | undefined): Misread {
  const [wanted, found] = [written?.place.caseName, read?.caseName];
  if (wanted !== undefined && found !== undefined)
    return misread(offset, `the case ${quote(wanted)}`, quote(found));
  return misread(offset, "they were written", written ? "having no such part" : "having another part");
}

/** Refuses a node that has been read to its end, if that was not all that was written. */
export function confirmEnd({ offset, nextDecision }: Reader, { inner, size }: Decision, start: number): void {
  if (nextDecision < inner.length) throw otherChild(start, inner[nextDecision], undefined);
  if (offset - start !== size) throw misread(start, plural(size, "byte"), String(offset - start));
}

/** Later fields were written with what this one's parts seemed to hold. A key that it does not store may have misled them. */
function confirmNamed(
  { registers }: Reader,
  bindings: readonly Binding[],
  { named }: Decision,
  start: number,
): void {
  for (let i = 0; i < bindings.length; i++) {
    const [assumed, actual] = [named?.[i], registers[bindings[i].register]];
    if (assumed === actual || sameValue(assumed, actual)) continue;
    const reason = `expected ${describe(actual)}, which is what decoding gives, found ${describe(assumed)}`;
    const keys = bindings[i].path.filter((key) => key !== null);
    throw within(new Misread("bad-value", start, reason), ...keys);
  }
}

/** The decision around a suspended node, its place in that, and where the node starts. */
type Outside = [outer: Decision, index: number, start: number];

export function recorded(inner: Step, node: Node, context: Context): Step {
  const owner = ownerOf(context)?.node;
  const isDoubted = !isCertain(node);
  if (!isDoubted && (!owner || isCertain(owner)) && !descriptorOf(node).converts) return inner;
  const place = { caseName: owner && descriptorOf(owner).fields === "cases" ? context.tag?.name : undefined };
  const isTarget = owner !== undefined && descriptorOf(owner).wraps === "jump";
  const isTrial = owner?.kind === "union" && owner.fallback === true;
  const isLeaf = isDoubted && !inner.hidden && childrenOf(node).length === 0;
  const { used } = context.job;
  const later = used.length;
  const seenLater = once(() =>
    [...context.offers.values()].filter(
      ({ register, derivations, use }) =>
        isDoubted && derivations.length === 0 && use !== "any" && used.includes(register, later),
    ),
  );

  function confirm(reader: Reader, own: Decision, start: number, value: unknown): void {
    confirmEnd(reader, own, start);
    confirmNamed(reader, seenLater(), own, start);
    if (isLeaf && value !== own.value && !sameValue(value, own.value))
      throw misread(start, describe(own.value), describe(value));
  }

  /** Returns undefined if the encoder has not got this far yet. */
  function enter(reader: Reader, outer: Decision): Outside | undefined {
    const { nextDecision: index, offset } = reader;
    const own = outer.inner[index];
    if (!own && Number.isNaN(outer.size)) return undefined;
    // A fallback tries the earlier cases first, and each must be refused.
    if (own?.place !== place && !isTrial) throw otherChild(offset, own, place);
    if (isTarget && own.position !== offset - reader.origin)
      throw misread(offset, `a target at offset ${own.position}`, `one at ${offset - reader.origin}`);
    reader.decision = own?.place === place ? own : undefined;
    reader.nextDecision = 0;
    return [outer, index, offset];
  }

  function begin(writer: Writer, outer: Decision, value: unknown): Decision {
    writer.decision = newDecision(place, writer, value, outer.counts);
    outer.inner.push(writer.decision);
    return writer.decision;
  }

  const { verbatim } = inner;
  return around(inner, {
    traits: inner.traits | WATCHED,
    read(reader) {
      const { frames, decision } = reader;
      const outside = (frames.length > 0 ? frames.pop() : decision ? enter(reader, decision) : null) as
        | Outside
        | null
        | undefined;
      if (outside === undefined) {
        reader.wanted = reader.offset + 1;
        return MORE;
      }
      const value = inner.read(reader);
      if (value === MORE) frames.push(outside);
      if (value === MORE || outside === null) return value;
      const [outer, index, start] = outside;
      if (!reader.decision) throw otherChild(start, outer.inner[index], place);
      confirm(reader, reader.decision, start, value);
      reader.decision = outer;
      reader.nextDecision = index + 1;
      return value;
    },
    write(writer, value) {
      const { decision: outer, offset, registers } = writer;
      const own = outer && begin(writer, outer, value);
      writer.writeWhole(inner, value);
      writer.decision = outer;
      if (!own) return false;
      own.size = writer.offset - offset;
      if (seenLater().length > 0) own.named = seenLater().map(({ register }) => registers[register]);
      return false;
    },
    verbatim:
      verbatim &&
      ((writer, value) => {
        const { decision: outer } = writer;
        const bytes = verbatim(writer, value);
        if (bytes && outer) begin(writer, outer, value).size = bytes.length;
        writer.decision = outer;
        return bytes;
      }),
  });
}
