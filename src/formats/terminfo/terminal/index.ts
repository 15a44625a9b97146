export type { Color } from "./colors.ts";
export type { KeyPress, KeyReader, KeyReaderOptions } from "./keys.ts";
export { Terminal, type TerminalOptions } from "./terminal.ts";
