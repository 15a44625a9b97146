/** MessagePack. */

import { msgpack } from "../../../schema/msgpack.ts";

export const options = {};

export default msgpack;

/** Every value of the schema is valid MessagePack. */
export const complete = true;
