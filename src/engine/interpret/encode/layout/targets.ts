/** The two ways in which the encoder writes a pointer's target: when the region ends, or at once under a claim. */

import { copy } from "../../../../base/binary.ts";
import { Fault } from "../../../../base/error.ts";
import { toJson } from "../../../../base/json.ts";
import type { ChoicePoint, Search } from "../../../io/search.ts";
import { counting } from "../../../io/search.ts";
import type { Writer } from "../../../io/writer.ts";
import type { PointerSchema } from "../../../language/pointer.ts";
import type { Address } from "../../nodes/pointers/address.ts";
import type { TargetKeepers } from "../../nodes/pointers/jump.ts";
import type { Step } from "../../prepare/step.ts";
import { Cell } from "../cell.ts";
import type { Deferred, TargetWriter } from "./layout.ts";
import { Layout, resume } from "./layout.ts";
import type { Placement } from "./segment.ts";

export interface Pointing {
  readonly node: PointerSchema;
  readonly address: Address;
  readonly target: Step;
  readonly keepers: TargetKeepers;
  /** The registers that the offset and the target name; undefined for all. */
  readonly registers: readonly number[] | undefined;
  readonly grain: number;
}

type Write = (writer: Writer, value: unknown, mark: number) => void;

/** Equal for equal values. One that holds itself has none, and is left for `maxDepth` to refuse. */
function fingerprint(value: unknown): string | undefined {
  try {
    return JSON.stringify(toJson(value));
  } catch {
    return undefined;
  }
}

/**
 * In a search, a target may leave bytes free before it (1, 2, ...), or lie on other bytes at 0, 1, ... (-1, -2,
 * ...).
 */
function* otherPlaces(): Generator<number> {
  for (const distance of counting(1)) yield* [-distance, distance];
}

function placer({ node, address, keepers, grain }: Pointing) {
  const type = node.shared
    ? JSON.stringify(node.type, (key, part) => (key === "lazy" && part === true ? undefined : part))
    : "";
  const point: ChoicePoint = { alternatives: otherPlaces, isSlack: true };
  return (writer: Writer, value: unknown, mark: number, top: number): Placement => {
    const { given, next, locate } = address.constraints(writer, mark, top);
    const chosen = given === undefined && !node.existing ? (writer.search?.choose(point) ?? 0) : 0;
    return {
      given: chosen < 0 ? next(-1 - chosen) : given,
      was: chosen === 0 ? keepers.at?.find(writer) : undefined,
      wasSize: keepers.size?.find(writer),
      next,
      align: node.align ?? 1,
      grain,
      key: node.shared && chosen === 0 ? `${type}${fingerprint(value)}` : undefined,
      locate,
      skip: Math.max(0, chosen),
    };
  };
}

/** Writes a target for the sake of the derived fields that it solves, and takes its bytes back. */
function rehearse(
  { address, target, keepers }: Pointing,
  writer: Writer,
  search: Search,
  deferred: Deferred,
): void {
  if (deferred.isWritten) return;
  const [goBack, { isRehearsing }] = [writer.bookmark(), search];
  const { offset } = writer;
  const { surroundings, value, mark } = deferred;
  resume(
    writer,
    {
      ...deferred,
      surroundings: { ...surroundings, path: [...surroundings.path], registers: [...surroundings.registers] },
    },
    [],
  );
  writer.layout = new Layout(writer);
  writer.checks = [];
  writer.log = undefined;
  search.isRehearsing = true;
  try {
    const was = keepers.at?.find(writer);
    if (was !== undefined) address.guess(writer, mark, was);
    writer.pretendAt(was === undefined ? offset : writer.origin + was);
    target.write(writer, value);
  } catch (error) {
    // Its position is only a guess. A real mistake is met again when it is written for good.
    if (!(error instanceof Fault)) throw error;
  }
  search.isRehearsing = isRehearsing;
  goBack();
}

export function deferring(pointing: Pointing): Write {
  const { address, target, registers } = pointing;
  const placementOf = placer(pointing);
  const targetWriter: TargetWriter = {
    registers,
    write(writer, layout, value, mark) {
      const part = layout.open(placementOf(writer, value, mark, layout.top), writer.path);
      address.settle(writer, mark, part.at);
      const { pos } = writer;
      writer.pretendAt(layout.origin + part.at);
      const lent = target.verbatim?.(writer, value);
      if (!lent) target.write(writer, value);
      layout.add(part, lent ?? pos, lent?.length ?? writer.pos - pos);
    },
  };
  return (writer, value, mark) => {
    const deferred = (writer.layout as Layout).defer(targetWriter, value, mark);
    const { search } = writer;
    const maySolve = (held: unknown): boolean => (held instanceof Cell ? held.isOpen : Array.isArray(held));
    if (search && deferred.surroundings.registers.some(maySolve))
      search.rehearsals.push({ time: ++search.time, run: () => rehearse(pointing, writer, search, deferred) });
  };
}

export function claiming(pointing: Pointing): Write {
  const { node, address, target } = pointing;
  const placementOf = placer(pointing);
  return (writer, value, mark) => {
    const layout = (node.from === "input" ? writer.outermostLayout : writer.layout) as Layout;
    const placement = placementOf(writer, value, mark, 0);
    const at =
      placement.given ?? layout.earlier?.claims[layout.claims.length] ?? placement.next(placement.was ?? 0);
    address.settle(writer, mark, at);
    const { pos, base, origin, path, markCount } = writer;
    const field = base + mark - layout.origin;
    const claim = {
      at,
      placement,
      existing: node.existing,
      anchorage: pointing.keepers.anchorage?.find(writer),
      field,
      path: path.slice(),
      bytes: new Uint8Array(0),
    };
    layout.claims.push(claim);
    writer.origin = layout.origin;
    writer.pretendAt(layout.origin + at);
    writer.writeWhole(target, value);
    if (node.from === "input") writer.marks?.release(markCount);
    claim.bytes = copy(writer.bytes, pos, writer.pos);
    Object.assign(writer, { pos, origin }).pretendAt(base + pos);
  };
}
