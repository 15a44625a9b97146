import { join } from "node:path";
import { basicTerminal } from "termcodec";
import { load } from "termcodec/node";
import { Terminal } from "termcodec/terminal";
import { expect, onTestFinished, test } from "vitest";
import { chunked, entry, errorOf, folder, ROOT, run } from "../support/helpers.js";
import { allSystemFiles, systemFiles, tool } from "../support/outside.js";

test("Terminal gives a capability as a string, which is empty if the terminal lacks it", () => {
  const terminal = new Terminal(entry({ strings: { bold: "\x1b[1m$<2>", tsl: "%p1%s" } }));
  expect(["bold", "sitm"].map((name) => terminal.string(name))).toEqual(["\x1b[1m", ""]);
  expect(terminal.string("tsl", "é")).toBe("é");
});

test.for([
  ["xterm-direct", [255, 135, 0], "\x1b[38:2::255:135:0m"],
  ["xterm-direct", [0, 0, 1], "\x1b[38:2::0:1:1m"],
  ["xterm-direct", 208, "\x1b[38:2::255:135:0m"],
  ["xterm-direct", "red", "\x1b[31m"],
  ["xterm-256color", "#ff8700", "\x1b[38;5;208m"],
  ["xterm-256color", [8, 8, 8], "\x1b[38;5;232m"],
  ["xterm-16color", [255, 10, 10], "\x1b[91m"],
  ["xterm", "bright-red", "\x1b[31m"],
  ["xterm", 21, "\x1b[34m"],
  ["qnx", "red", "\x1b@40"],
  ["vt100", "red", ""],
])("on %s, %j is %j", ([name, color, sequence], context) => {
  allSystemFiles(context);
  expect(new Terminal(load(name)).foreground(color)).toBe(sequence);
});

test.each(["pink", 256, [1, 2], "#12345"])("%j is not a color", (color) => {
  expect(errorOf(() => new Terminal(basicTerminal).background(color)).code).toBe("bad-argument");
});

test("box characters are drawn through acsc, and those that it lacks become ASCII", () => {
  const strings = { acsc: "qQ", smacs: "(", rmacs: ")" };
  expect(new Terminal(entry({ strings }), { utf8: false }).lines("┌──a─")).toBe("+(QQ)a(Q)");
  expect(new Terminal(entry({ strings })).lines("┌─")).toBe("┌─");
});

const label = (key) => [...["ctrl", "alt", "shift"].filter((modifier) => key[modifier]), key.name].join("+");

test.for([1, 2, 3, 99])("the same keys are read from chunks of %i bytes", (size, context) => {
  systemFiles(context);
  const keys = new Terminal(load("xterm-256color")).keyReader();
  const input = Buffer.from(
    "\x1bOA\x1b[1;5C\x1b[3;2~\x1b[15;6~\x1b[1;2Pé\x01\x1bx\x1b\x1bOB\x1b[99z\r\x7f\x1b[Z\x1b",
  );
  const found = chunked(input, [size]).flatMap((chunk) => keys.push(chunk));
  expect([...found, ...keys.flush()].map(label).join(" ")).toBe(
    "up ctrl+right shift+delete ctrl+shift+f5 shift+f1 é ctrl+a alt+x alt+down unknown enter backspace shift+tab escape",
  );
});

test.for([
  ["tmux-256color", "C.UTF-8", "C-Right", "ctrl+right", /\x1b\[38;5;208m┌─{20}┐/],
  ["vt100", "C", "F2", "f2", /\x0elq{20}k/],
  ["not-installed", "C", "PageUp", "pageup", /\x1b\[38;5;208m(\x0elq{20}k|\+-{20}\+)/],
])("the example draws a box and reads keys in tmux, as %s", async ([name, locale, key, shown, box], context) => {
  systemFiles(context);
  const socket = join(folder(), "socket");
  const tmux = (...args) =>
    run(tool(context, "tmux"), ["-u", "-f", "/dev/null", "-S", socket, ...args], { env: { LC_ALL: "C.UTF-8" } })
      .stdout;
  tmux(
    "new-session",
    "-d",
    "env",
    `TERM=${name}`,
    `LC_ALL=${locale}`,
    process.execPath,
    join(ROOT, "examples/key-box.js"),
  );
  onTestFinished(() => tmux("kill-server"));
  const showing = (text) => expect.poll(() => tmux("capture-pane", "-pe"), { timeout: 20_000 }).toContain(text);
  await showing("press a key");
  expect(tmux("capture-pane", "-pe")).toMatch(box);
  for (const [pressed, text] of [
    ["Up", "up  "],
    [key, shown],
    ["Escape", "escape"],
  ]) {
    tmux("send-keys", pressed);
    await showing(text);
  }
  // A click in column 81, whose old form has a "q" in it.
  tmux("send-keys", "-H", "1b", "5b", "4d", "20", "71", "25");
  await showing("left press 81,5");
  if (name !== "tmux-256color") return;
  expect(tmux("display", "-p", "#{mouse_any_flag}#{mouse_sgr_flag}")).toBe("11\n");
  tmux("set-buffer", "quit");
  tmux("paste-buffer", "-p");
  await showing("pasted 4 characters");
});

test.for([
  ["rxvt-unicode", "#ff8b00", "\x1b[38;5;68m"],
  ["xterm-88color", 232, "\x1b[38;5;16m"],
  ["xterm-256color", "#f80", "\x1b[38;5;208m"],
  ["xterm", "#808080", "\x1b[37m"],
  ["xterm", "#404040", "\x1b[30m"],
  ["xterm", 244, "\x1b[37m"],
  ["xterm", "bright-black", "\x1b[37m"],
])("with few colors, as on %s, %j is %j", ([name, color, sequence], context) => {
  allSystemFiles(context);
  expect(new Terminal(load(name)).foreground(color)).toBe(sequence);
});

test("a character that the terminal cannot show becomes a question mark", () => {
  const terminal = new Terminal(entry({ strings: { acsc: "{{}}oopprrss", smacs: "(", rmacs: ")" } }), {
    utf8: false,
  });
  expect(terminal.lines("město 😀é π£⎺⎻⎼⎽")).toBe("m?sto ?é ({}oprs)");
  expect([...terminal.bytes("ě\x9b")]).toEqual([0x3f, 0x9b]);
});

test("an 8-bit control is written as one byte, beside text in UTF-8", (context) => {
  allSystemFiles(context);
  const terminal = new Terminal(load("xterm-8bit"));
  expect(Buffer.from(terminal.bytes(`${terminal.string("bold")}ě`)).toString("hex")).toBe("9b316dc49b");
});
