/** The rules for finding a name. The interpreter, the fuzzer and the adapters each keep their own `T` by them. */

/** The name of a part of a field, such as "header.size". The part "" is the field's own value. */
export const partName = (field: string, part: string): string => (part === "" ? field : `${field}.${part}`);

/** The names that one struct has declared so far. */
export class Scope<T> {
  private readonly outer: Scope<T> | undefined;
  private readonly weak = new Set<string>();
  readonly own = new Map<string, T>();

  constructor(outer?: Scope<T>) {
    this.outer = outer;
  }

  /** A weak name never hides another: it is found only if no scope has a strong one. */
  declare(name: string, item: T, isWeak = false): void {
    if (isWeak && this.own.has(name)) return;
    this.own.set(name, item);
    if (isWeak) this.weak.add(name);
    else this.weak.delete(name);
  }

  /** The nearest declaration, weak or strong. */
  nearest(name: string): T | undefined {
    return this.own.get(name) ?? this.outer?.nearest(name);
  }

  private nearestStrong(name: string): T | undefined {
    return (this.weak.has(name) ? undefined : this.own.get(name)) ?? this.outer?.nearestStrong(name);
  }

  find(name: string): T | undefined {
    return this.nearestStrong(name) ?? this.nearest(name);
  }
}
