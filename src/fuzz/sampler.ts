import { Arbitrary, Stream, Value } from "fast-check";
import type { Random } from "./random.ts";

/** Makes cases and smaller ones. A case `C` is whatever it takes to make its value again. */
export interface Sampler<C, T> {
  sample(random: Random): C;
  smaller(of: C): Iterable<C>;
  value(of: C): T;
}

class Sampled<C, T> extends Arbitrary<T> {
  private readonly sampler: Sampler<C, T>;

  constructor(sampler: Sampler<C, T>) {
    super();
    this.sampler = sampler;
  }

  private wrap(made: C): Value<T> {
    return new Value(this.sampler.value(made), { made });
  }

  generate(random: Random): Value<T> {
    return this.wrap(this.sampler.sample(random));
  }

  canShrinkWithoutContext(_value: unknown): _value is T {
    return false;
  }

  shrink(_value: T, context: unknown): Stream<Value<T>> {
    if (context === undefined) return Stream.nil();
    const candidates = this.sampler.smaller((context as { made: C }).made);
    return new Stream(candidates[Symbol.iterator]() as IterableIterator<C>).map((made) => this.wrap(made));
  }
}

export function toArbitrary<C, T>(sampler: Sampler<C, T>): Arbitrary<T> {
  return new Sampled(sampler);
}
