/** Writes a node again with other choices, until it is accepted. `io/search.ts` says when that happens. */

import { Fault } from "../../../base/error.ts";
import type { Choice, ChoicePoint, Search } from "../../io/search.ts";
import { counting } from "../../io/search.ts";
import type { Writer } from "../../io/writer.ts";
import type { Context } from "../prepare/context.ts";
import type { Step } from "../prepare/step.ts";
import { around } from "../prepare/step.ts";

type Assignment = ReadonlyMap<Choice, number>;

/** How many of the choices that a failure may be due to are varied. */
const SUSPECTS = 3;
const MAX_ATTEMPTS = 160;
/** Work is counted in bytes written, and starting an attempt costs about as much as this many. */
const OVERHEAD = 256;
/** Past this much work, a node gets only `LAST_ATTEMPTS`, and after as much work in vain the whole search ends. */
const MAX_WORK = 1 << 21;
const LAST_ATTEMPTS = 8;

function* varying(assignment: Assignment, choice: Choice): Generator<Assignment> {
  for (const value of choice.point.alternatives()) yield new Map(assignment).set(choice, value);
}

/** The assignments that are still to be tried. It takes turns among the choices, and prefers a suggested value. */
class Agenda {
  private readonly sources: Iterator<Assignment>[] = [];
  private readonly ids = new Map<Choice, number>();
  private readonly tried = new Set<string>();
  isSuggested = false;

  private isNew(assignment: Assignment): boolean {
    for (const choice of assignment.keys()) if (!this.ids.has(choice)) this.ids.set(choice, this.ids.size);
    const key = Array.from(assignment, ([choice, value]) => `${this.ids.get(choice)}=${value}`)
      .sort()
      .join();
    return this.tried.size < this.tried.add(key).size;
  }

  /** The next to try, after `failed` was tried and made the choices `own`. */
  next(failed: Assignment, own: readonly Choice[], { suggestions }: Search): Assignment | undefined {
    const suspects = own.filter((choice) => choice.isActive && !failed.has(choice));
    suspects.sort((a, b) => a.level - b.level || b.time - a.time);
    for (const choice of suspects.slice(0, SUSPECTS)) this.sources.push(varying(failed, choice));

    const suggested = new Map(failed);
    for (const choice of own) if (suggestions.has(choice)) suggested.set(choice, suggestions.get(choice) as number);
    this.isSuggested = suggested.size > 0 && this.isNew(suggested);
    if (this.isSuggested) return suggested;
    for (let source = this.sources.shift(); source; source = this.sources.shift()) {
      const { done, value } = source.next();
      if (done) continue;
      this.sources.push(source);
      if (this.isNew(value)) return value;
    }
    return undefined;
  }
}

/** Returns a function that gives the choices their earlier values again. */
function assign(assignment: Assignment): () => void {
  const earlier = Array.from(assignment.keys(), (choice) => [choice, choice.override] as const);
  for (const [choice, value] of assignment) choice.override = value;
  return () => {
    for (const [choice, override] of earlier) choice.override = override;
  };
}

export function retry(writer: Writer, write: () => void, isHopeless?: (fault: Fault) => boolean): void {
  const search = writer.search as Search;
  const [start, first, level] = [writer.pos, search.made.length, search.level];
  const rewind = writer.checkpoint();
  let agenda: Agenda | undefined;
  let assignment: Assignment | undefined = new Map();
  let [reported, work]: [unknown, number] = [undefined, 0];
  for (let attempt = 1; assignment; attempt++) {
    const unassign = assign(assignment);
    try {
      search.level = level + 1;
      write();
      return;
    } catch (error) {
      if (!(error instanceof Fault) || (!agenda && isHopeless?.(error))) throw error;
      // A suggestion mends the last failure, so what fails after it is nearer to the real cause.
      if (!agenda || (agenda.isSuggested && attempt === 2)) reported = error;
    } finally {
      search.level = level;
    }
    unassign();
    agenda ??= new Agenda();
    work += OVERHEAD + Math.max(0, writer.pos - start);
    const own = search.made.slice(first);
    const isSpent = search.wasted > MAX_WORK || attempt >= (work > MAX_WORK ? LAST_ATTEMPTS : MAX_ATTEMPTS);
    assignment = isSpent ? undefined : agenda.next(assignment, own, search);
    for (const choice of own) search.suggestions.delete(choice);
    if (assignment) rewind();
    else if (attempt > 1) search.wasted += Math.min(work, MAX_WORK / 4);
    // An enclosing node need not try these again.
    if (!assignment) for (const choice of own) choice.isActive = false;
  }
  throw reported;
}

/** `inner`, tried again with other choices if there is a search. It never pauses, since it may have to go back. */
export function retrying(inner: Step): Step {
  return around(inner, {
    write(writer, value) {
      writer.open++;
      if (writer.search) writer.search.retry(writer, () => inner.write(writer, value));
      else inner.write(writer, value);
      writer.open--;
      return false;
    },
  });
}

/** How many bytes to add where any number of them would do. */
export function slackOf({ job }: Context): (writer: Writer) => number {
  const point: ChoicePoint = { alternatives: () => counting(1), isSlack: true };
  job.hasChoices = true;
  return (writer) => writer.search?.choose(point) ?? 0;
}

/** `Extent.padded` for a length that puts no bounds on the size. */
export function paddedFreely(context: Context): (writer: Writer, mark: number, least: number) => number {
  const slack = slackOf(context);
  return (writer, _mark, least) => least + slack(writer);
}
