/** What all the handles of one `open` share. */

import { publish } from "../../../base/error.ts";
import type { Input } from "../../io/input.ts";
import type { Limits } from "../../io/limits.ts";
import type { ValueHandle } from "./handles.ts";
import type { OpenProgram } from "./open-steps.ts";
import type { Part } from "./part.ts";

/** Work that may have to wait for the input. It yields what it waits for, so what is at hand costs no `await`. */
export type Task<T> = Generator<Promise<void>, T, void>;

export class Session {
  readonly program: OpenProgram;
  readonly limits: Limits;
  readonly input: Input;
  readonly lends: boolean;
  /** Passed in, since handles, parts and pieces would otherwise import one another. */
  readonly handleOf: (part: Part) => ValueHandle;
  /** How many parts have been made. */
  parts = 0;
  /** How many loops over a list are under way. */
  loops = 0;
  /** The latest task that has had to wait. Tasks share the input, so they take turns. */
  private busy: Promise<unknown> | undefined;

  constructor(program: OpenProgram, limits: Limits, input: Input, lends: boolean, handleOf: Session["handleOf"]) {
    this.handleOf = handleOf;
    this.program = program;
    this.limits = limits;
    this.input = input;
    this.lends = lends;
  }

  get isIdle(): boolean {
    return this.busy === undefined;
  }

  run<T>(task: Task<T>): Promise<T> {
    let first: Promise<unknown> | undefined = this.busy?.catch(() => {});
    try {
      const next = first ? undefined : task.next();
      if (next?.done) return Promise.resolve(next.value);
      first ??= next?.value;
    } catch (error) {
      return Promise.reject(publish(error));
    }
    const result = this.finish(task, first).finally(() => {
      if (this.busy === result) this.busy = undefined;
    });
    this.busy = result;
    return result;
  }

  private async finish<T>(task: Task<T>, first: Promise<unknown> | undefined): Promise<T> {
    try {
      for (let awaited = first; ; ) {
        const next = await Promise.resolve(awaited).then(
          () => task.next(),
          (error) => task.throw(error),
        );
        if (next.done) return next.value;
        awaited = next.value;
      }
    } catch (error) {
      throw publish(error);
    }
  }
}
