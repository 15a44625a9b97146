// Shows each key that you press in a colored box. Press q to end.

import { basicTerminal } from "termcodec";
import { load } from "termcodec/node";
import { Terminal } from "termcodec/terminal";

const { stdin, stdout, env } = process;
const utf8 = /utf-?8/i.test(env.LC_ALL || env.LC_CTYPE || env.LANG || "");
const terminal = new Terminal(load(undefined, { fallback: [basicTerminal] }), { utf8 });
const write = (...parts) => stdout.write(parts.join(""), terminal.encoding);

function draw(text) {
  const rows = [`┌${"─".repeat(20)}┐`, `│${text.padEnd(20)}│`, `└${"─".repeat(20)}┘`];
  write(terminal.string("clear"), terminal.foreground("#ff8700"));
  for (const [i, row] of rows.entries()) write(terminal.string("cup", i, 0), terminal.lines(row));
  write(terminal.string("sgr0"));
}

function show(key) {
  if (key.name === "q" || (key.ctrl && key.name === "c")) {
    write(terminal.string("rmkx"), "\n");
    process.exit();
  }
  draw([...["ctrl", "alt", "shift"].filter((modifier) => key[modifier]), key.name].join("+"));
}

const keys = terminal.keyReader();
let timer;
stdin.setRawMode(true).on("data", (chunk) => {
  keys.push(chunk).forEach(show);
  clearTimeout(timer);
  timer = setTimeout(() => keys.flush().forEach(show), 50);
});
write(terminal.string("smkx"));
draw("press a key");
