/** Prepares the steps that `open` runs: those of `decode`, with a wrapper around each lazy part and what holds one. */

import { quote } from "../../../base/error.ts";
import { MORE } from "../../io/reader.ts";
import { nodesIn } from "../../language/descriptors.ts";
import { isLazy } from "../../language/lazy.ts";
import { isInBytes, mayEndEarly } from "../../language/length.ts";
import type { Node } from "../../language/nodes.ts";
import type { StructSchema } from "../../language/struct.ts";
import { exactStep } from "../nodes/exact.ts";
import { gathered } from "../nodes/pointers/gather.ts";
import { arrayStep } from "../nodes/sequences/array.ts";
import type { Context, Settings } from "../prepare/context.ts";
import { ownerOf } from "../prepare/owner.ts";
import type { Program } from "../prepare/prepare.ts";
import { prepare } from "../prepare/prepare.ts";
import type { Step } from "../prepare/step.ts";
import { around } from "../prepare/step.ts";
import { DEFERS, HANDLES, SEES_END } from "../prepare/traits.ts";
import { seekingArea } from "./area.ts";
import type { List } from "./list.ts";
import { prepareList } from "./list.ts";
import { measurerOf } from "./measure.ts";
import type { PartShape } from "./part.ts";
import type { Piece } from "./piece.ts";
import { handlingOf, lastSummed, refuseAround } from "./surroundings.ts";
import type { Survey } from "./survey.ts";
import { isLazyAt, refuseLazy, surveyOf } from "./survey.ts";

export interface OpenProgram extends Program {
  /** For each struct: its fields. Only those of a lazy part have a shape. */
  readonly fields: ReadonlyMap<object, readonly FieldInfo[]>;
  /** Throws if the schema needs an input that can seek. */
  checkChunks(): void;
}

export interface FieldInfo {
  readonly name: string;
  readonly step: Step;
  readonly shape: PartShape | undefined;
}

/** Reads the lazy parts in `inner` at once. */
function holding(inner: Step): Step {
  return around(inner, {
    traits: inner.traits & ~DEFERS,
    read: (reader) => (reader.opening as Piece).holding(inner),
  });
}

/** A list cannot be handed out before its last item has been found. */
function complete(array: Step): Step {
  return around(array, {
    read(reader) {
      const value = array.read(reader);
      if (value === MORE) (reader.opening as Piece).withhold();
      return value;
    },
  });
}

const isInRegion = (context: Context): boolean => {
  const region = context.parent?.find(({ node }) =>
    node && "length" in node && (node.kind === "region" || isInBytes(node.length)) ? node : undefined,
  );
  return region !== undefined && !mayEndEarly(region.length);
};

class OpenSteps {
  readonly fields = new Map<object, FieldInfo[]>();
  /** Why the schema cannot be read from chunks, unless that place is inside one of `holders`. */
  readonly needsSeeking: [Context, string][] = [];
  readonly holders = new Set<Context>();
  private readonly lists = new Map<Context, List>();
  private readonly survey: Survey;
  private readonly settings: Settings;

  constructor(schema: Node, settings: Settings) {
    this.survey = surveyOf(schema, settings);
    this.settings = settings;
  }

  get table(): Settings["steps"] {
    const { steps } = this.settings;
    return {
      ...steps,
      array: (node, context) => {
        if (!isLazy(node)) return arrayStep(node, context);
        const [whole, list] = prepareList(node, context);
        this.lists.set(context, list);
        return whole;
      },
      exact(node, context) {
        const hasLazy = (root: Node): boolean => nodesIn(root).some(isLazy);
        const recurses = nodesIn(node).some(({ kind }) => kind === "recurse");
        context.forgets = hasLazy(node.type) || (recurses && hasLazy(context.job.root));
        return exactStep(node, context);
      },
      extras: {
        ...steps.extras,
        gathered: (inner, context, options = {}) => {
          const held = gathered(inner, context, options);
          if (held === inner || !(inner.traits & DEFERS)) return held;
          this.needsSeeking.push([context, "a pointer in a region that has a lazy part may lead backwards"]);
          return seekingArea(inner, held, context, options);
        },
      },
    };
  }

  private checkStruct(node: StructSchema, context: Context): void {
    const fields = this.fields.get(context) ?? [];
    const first = fields.findIndex(({ step }) => step.traits & DEFERS);
    if (first < 0) return;
    if (first <= lastSummed(node))
      refuseLazy(
        context.child(fields[first].name),
        "a checksum, and the fields that it covers, must come before a lazy part of their struct",
      );
    const plain = fields.slice(first + 1).find(({ step, shape }) => !step.hidden && !shape);
    const reason = `this field follows the lazy part in ${quote(fields[first].name)} and is not lazy itself`;
    if (plain) this.needsSeeking.push([context.child(plain.name), reason]);
  }

  /** For a node with a lazy part inside it. */
  private surrounding(inner: Step, node: Node, context: Context): Step {
    const handling = handlingOf(node, context);
    if (handling === "refuses") refuseAround(node, context);
    if (handling === "holds") {
      this.holders.add(context);
      return holding(inner);
    }
    if (!(inner.traits & DEFERS)) return inner;
    if (node.kind === "struct") this.checkStruct(node, context);
    const seesEnd = inner.traits & SEES_END || (node.kind === "region" && "rest" in node.length);
    if (seesEnd && !isInRegion(context))
      this.needsSeeking.push([
        context,
        `this ${node.kind} has a lazy part, and needs to know how many bytes remain`,
      ]);
    if (node.kind !== "array") return inner;
    if (!isLazy(node))
      this.needsSeeking.push([context, "this array has lazy parts in its items and is not lazy itself"]);
    return complete(inner);
  }

  private shapeOf(step: Step, node: Node, context: Context): PartShape {
    const list = this.lists.get(context);
    const isHeld = this.survey.isNamed(context) || (node.kind === "bytes" && "terminator" in node.length);
    if (isHeld) this.holders.add(context);
    const kind = list ? "list" : node.kind === "bytes" ? "bytes" : "value";
    const isSized = node.kind === "bytes" && !("rest" in node.length);
    return {
      kind,
      step,
      list,
      isHeld,
      isSized,
      isTyped: node.kind === "array" && node.typed === true,
      isRegion: node.kind === "array" && isInBytes(node.length),
      measure: measurerOf(step, node, context, list?.item),
    };
  }

  wrap(built: Step, node: Node, context: Context): Step {
    let step = this.settings.wrap && !context.forgets ? this.settings.wrap(built, node, context) : built;
    if (step.traits & HANDLES) step = this.surrounding(step, node, context);
    const shape = isLazyAt(context) && !step.hidden ? this.shapeOf(step, node, context) : undefined;
    if (shape)
      step = around(step, {
        traits: (step.traits & ~DEFERS) | HANDLES | (shape.isHeld ? 0 : DEFERS),
        read: (reader) => (reader.opening as Piece).meet(shape),
      });
    const owner = ownerOf(context);
    if (owner?.node.kind === "struct")
      this.fields.set(owner, [
        ...(this.fields.get(owner) ?? []),
        { name: context.route.at(-1) as string, step, shape },
      ]);
    return step;
  }
}

export function prepareOpen(schema: Node, settings: Settings): OpenProgram {
  const steps = new OpenSteps(schema, settings);
  const program = prepare(schema, { ...settings, steps: steps.table, wrap: steps.wrap.bind(steps) });
  const [place, reason] =
    steps.needsSeeking.find(([context]) => !context.find((each) => steps.holders.has(each) || undefined)) ?? [];
  return {
    ...program,
    fields: steps.fields,
    checkChunks() {
      if (place) refuseLazy(place, `${reason}, so it cannot be read from chunks; open an input that can seek`);
    },
  };
}
