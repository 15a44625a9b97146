import type { Fields } from "../../../base/objects.ts";
import type { Context } from "../prepare/context.ts";

/**
 * A constructor of objects that cannot be told from `{}`, if a struct may be read many times. V8 gives `{}` room for
 * four fields whatever it holds, and the objects of a constructor just the room that they turn out to need.
 */
export function compactConstructor(context: Context): (new () => Fields) | undefined {
  if (!context.route.includes(null) && !context.find((each) => each.definition)) return undefined;
  // biome-ignore lint/complexity/useArrowFunction: an arrow function is no constructor
  return Object.assign({ Object: function () {} }.Object, { prototype: Object.prototype }) as never;
}
