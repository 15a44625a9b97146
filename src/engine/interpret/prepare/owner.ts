import type { Node } from "../../language/nodes.ts";
import type { Context } from "./context.ts";

/** The context of the node that holds the one in `context`. */
export function ownerOf({ parent }: Context): (Context & { node: Node }) | undefined {
  return parent?.find((each) => each.node && (each as Context & { node: Node }));
}
