import { capabilities } from "termcodec";
import reader from "./reader.cjs";

export const { FAULTS } = reader;
export const STANDARD = Object.fromEntries(
  Object.entries(capabilities).map(([kind, rows]) => [kind, rows.map(([name]) => name)]),
);

/** What running reader.cjs would give, without the cost of a process. */
export function outcomeOf(mistake, bytes) {
  try {
    return {
      ended: "exit",
      status: 0,
      stdout: JSON.stringify(reader.read(Buffer.from(bytes), mistake, STANDARD)),
      stderr: "",
    };
  } catch (error) {
    return { ended: "exit", status: 1, stdout: "", stderr: String(error) };
  }
}
