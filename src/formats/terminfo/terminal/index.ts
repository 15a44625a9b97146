export type { Color } from "./colors.ts";
export type { KeyPress, KeyReader } from "./keys.ts";
export { Terminal, type TerminalOptions } from "./terminal.ts";
