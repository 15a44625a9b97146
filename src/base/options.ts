import { CodecError, quote } from "./error.ts";
import { isFields } from "./objects.ts";
import { nearest } from "./spelling.ts";

/**
 * A function's options. A key that is a near miss for one of `names` is refused, and any other is ignored. What is not
 * an object stands for no options: null, or the index that `list.map(decode)` passes.
 */
export function checkedOptions<T extends object>(
  options: T | undefined,
  names: readonly (keyof T & string)[],
): Partial<T> {
  if (!isFields(options)) return {};
  for (const key in options) {
    const meant = names.some((name) => name === key) ? undefined : nearest(key, names);
    if (meant)
      throw new CodecError("bad-argument", `there is no option ${quote(key)}; did you mean ${quote(meant)}?`);
  }
  return options;
}
