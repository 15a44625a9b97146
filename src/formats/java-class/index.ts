/** Java class files. */

import { classFile } from "../../../schema/java-class.ts";

export default classFile;

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
