/**
 * Records what the encoder decides at each node that it is not certain of, and compares what the decoder decides there.
 * The children of such a node are recorded too, so the steps themselves need say nothing: which child was written
 * tells the case, the branch and whether a pointer was null.
 */

import { describe, Fault, plural, quote, within } from "../../../base/error.ts";
import { once, sameValue } from "../../../base/objects.ts";
import type { DecisionLog } from "../../io/decision-log.ts";
import { UNDECIDED, wrapped } from "../../io/decision-log.ts";
import type { Reader } from "../../io/reader.ts";
import { MORE } from "../../io/reader.ts";
import { childrenOf, descriptorOf, isCertain } from "../../language/descriptors.ts";
import { unboxed } from "../../language/evaluate.ts";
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

/** `names` has, for each place, the name of its case if it is one. */
function otherChild(
  offset: number,
  names: readonly (string | undefined)[],
  written?: number,
  read?: number,
): Misread {
  const [wanted, found] = [names[written ?? UNDECIDED], names[read ?? UNDECIDED]];
  if (wanted !== undefined && found !== undefined)
    return misread(offset, `the case ${quote(wanted)}`, quote(found));
  return misread(offset, "they were written", written === undefined ? "having another part" : "lacking a part");
}

/** Refuses a node that has been read to its end, if that was not all that was written. */
export function confirmEnd({ offset, decision, lastDecision }: Reader, log: DecisionLog, start: number): void {
  const [unread, size] = [log.after(decision, lastDecision), log.size(decision)];
  if (unread !== UNDECIDED) throw otherChild(start, [], unread);
  if (wrapped(offset - start) !== size) throw misread(start, plural(size, "byte"), String(offset - start));
}

/** Later fields were written with what this one's parts seemed to hold. A key that it does not store may have misled them. */
function confirmNamed({ registers }: Reader, bindings: readonly Binding[], named: unknown[], start: number): void {
  for (let i = 0; i < bindings.length; i++) {
    const [assumed, actual] = [named[i], unboxed(registers[bindings[i].register])];
    if (assumed === actual || sameValue(assumed, actual)) continue;
    const reason = `expected ${describe(actual)}, which is what decoding gives, found ${describe(assumed)}`;
    throw within(new Misread("bad-value", start, reason), ...bindings[i].path.filter((key) => key !== null));
  }
}

/** What a suspended node had outside it, the decision that was written in its place, and where it starts. */
type Outside = [log: DecisionLog | undefined, outer: number, own: number, start: number];

/** Returns `inner` as it is, if the node needs no record. `names` gets an item for each node that does. */
export function recorded(inner: Step, node: Node, context: Context, names: (string | undefined)[]): Step {
  const owner = ownerOf(context)?.node;
  const [isDoubted, { converts }] = [!isCertain(node), descriptorOf(node)];
  if (!isDoubted && (!owner || isCertain(owner)) && !converts) return inner;
  const place = names.push(owner && descriptorOf(owner).fields === "cases" ? context.tag?.name : undefined) - 1;
  const isTarget = owner !== undefined && descriptorOf(owner).wraps === "jump";
  const isTrial = owner?.kind === "union" && owner.fallback === true;
  const isLeaf = isDoubted && !converts && !inner.hidden && childrenOf(node).length === 0;
  const { used } = context.job;
  const later = used.length;
  const seenLater = once(() =>
    [...context.offers.values()].filter(
      ({ register, derivations, use }) =>
        isDoubted && derivations.length === 0 && use !== "any" && used.includes(register, later),
    ),
  );

  function enter(reader: Reader, log: DecisionLog, own: number): void {
    const { offset, origin } = reader;
    if (log.place(own) !== place) {
      if (!isTrial) throw otherChild(offset, names, log.place(own), place);
      // A fallback tries the earlier cases first. Each is read as the decoder would read it, and must be refused.
      reader.log = undefined;
    } else if (isTarget && log.position(own) !== wrapped(offset - origin))
      throw misread(offset, `a target at offset ${log.position(own)}`, `one at ${offset - origin}`);
    reader.decision = own;
    reader.lastDecision = UNDECIDED;
  }

  function confirm(reader: Reader, log: DecisionLog, own: number, start: number, value: unknown): void {
    if (!reader.log) throw otherChild(start, names, log.place(own), place);
    confirmEnd(reader, log, start);
    // The field's own register is filled only after this step.
    const whole = context.offers.get("");
    if (whole?.derivations.length === 0 && !whole.list) reader.registers[whole.register] = value;
    if (seenLater().length > 0) confirmNamed(reader, seenLater(), log.named.get(own) as unknown[], start);
    const written = isLeaf ? log.values.get(own) : value;
    if (value !== written && !sameValue(value, written)) throw misread(start, describe(written), describe(value));
  }

  const { verbatim } = inner;
  return around(inner, {
    traits: inner.traits | WATCHED,
    read(reader) {
      let { log, decision: outer, offset: start } = reader;
      let own = UNDECIDED;
      if (reader.frames.length > 0) [log, outer, own, start] = reader.frames.pop() as Outside;
      else if (log) {
        own = log.after(outer, reader.lastDecision);
        // An encoder that has paused may not have got this far yet.
        if (own === UNDECIDED && log.size(outer) === UNDECIDED) return MORE;
        enter(reader, log, own);
      }
      const value = inner.read(reader);
      if (value === MORE) reader.frames.push([log, outer, own, start]);
      if (value === MORE || !log) return value;
      confirm(reader, log, own, start, value);
      reader.decision = outer;
      reader.lastDecision = own;
      return value;
    },
    write(writer, value) {
      const { log, decision: outer, offset } = writer;
      const own = log?.add(outer, place, offset - writer.origin) ?? outer;
      if (converts || isLeaf) log?.values.set(own, value);
      writer.decision = own;
      writer.writeWhole(inner, value);
      writer.decision = outer;
      log?.finish(own, writer.offset - offset);
      if (seenLater().length > 0)
        log?.named.set(
          own,
          seenLater().map(({ register }) => writer.registers[register]),
        );
      return false;
    },
    verbatim:
      verbatim &&
      ((writer, value) => {
        const [{ log, decision, offset, origin }, bytes] = [writer, verbatim(writer, value)];
        if (bytes) log?.finish(log.add(decision, place, offset - origin), bytes.length);
        return bytes;
      }),
  });
}
