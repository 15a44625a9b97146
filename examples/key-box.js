// Shows each key that you press, each click and each paste in a colored box. Press q to end.

import { basicTerminal } from "termcodec";
import { load } from "termcodec/node";
import { Terminal } from "termcodec/terminal";

const { stdin, stdout, env } = process;
const utf8 = /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || "");
const entry = load(undefined, { fallback: [basicTerminal] });
const terminal = new Terminal(entry, { utf8 });
const write = (...parts) => stdout.write(terminal.bytes(parts.join("")));

/** Turns reports of the mouse, in the SGR form where there is one, and bracketed pastes on or off. */
const reports = (isOn) => (entry.strings.kmous ? `\x1b[?1000;1006;2004${isOn ? "h" : "l"}` : "");

function draw(text) {
  const rows = [`┌${"─".repeat(20)}┐`, `│${text.padEnd(20)}│`, `└${"─".repeat(20)}┘`];
  write(terminal.string("clear"), terminal.foreground("#ff8700"));
  for (const [i, row] of rows.entries()) write(terminal.string("cup", i, 0), terminal.lines(row));
  write(terminal.string("sgr0"));
}

function show(key) {
  if (key.name === "q" || (key.ctrl && key.name === "c")) {
    write(reports(false), terminal.string("rmkx"), "\n");
    process.exit();
  }
  if (key.name === "mouse") draw(`${key.button} ${key.action} ${key.column},${key.row}`);
  else if (key.name === "paste") draw(`pasted ${key.text.length} characters`);
  else draw([...["ctrl", "alt", "shift"].filter((modifier) => key[modifier]), key.name].join("+"));
}

const keys = terminal.keyReader({ paste: true });
let timer;
stdin.setRawMode(true).on("data", (chunk) => {
  keys.push(chunk).forEach(show);
  clearTimeout(timer);
  timer = setTimeout(() => keys.flush().forEach(show), 50);
});
write(terminal.string("smkx"), reports(true));
draw("press a key");
