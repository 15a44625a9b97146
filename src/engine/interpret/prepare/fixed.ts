/**
 * The quick way through a node of fixed size. It never throws: on any problem it gives up, and the
 * step's own `read` or `write` goes over the same ground to report it. So both ways fail alike.
 */
export interface Fixed {
  readonly size: number;

  /** Returns undefined to give up. */
  get(view: DataView, at: number): unknown;
  getMany(view: DataView, at: number, count: number): unknown[] | undefined;
  set(view: DataView, at: number, value: unknown): boolean;
  /** Whether `getMany` would succeed, where that is cheaper to tell than to do. */
  checkMany?(view: DataView, at: number, count: number): boolean;
}

export function fixed(size: number, get: Fixed["get"], set: Fixed["set"]): Fixed {
  const getMany = (view: DataView, at: number, count: number): unknown[] | undefined => {
    const values = new Array<unknown>(count);
    for (let i = 0; i < count; i++) {
      const value = get(view, at + i * size);
      if (value === undefined) return undefined;
      values[i] = value;
    }
    return values;
  };
  return { size, get, getMany, set };
}
