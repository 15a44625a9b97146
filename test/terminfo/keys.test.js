// Every complete control sequence is one event, however it is split, and never takes the key after it.

import fc from "fast-check";
import { basicTerminal } from "termcodec";
import { load } from "termcodec/node";
import { Terminal } from "termcodec/terminal";
import { expect, test } from "vitest";
import { chunked, entry } from "../support/helpers.js";
import { systemFiles } from "../support/outside.js";

const bytesOf = (text) => Buffer.from(text, "latin1");
const label = (key) => [...["ctrl", "alt", "shift"].filter((modifier) => key[modifier]), key.name].join("+");

function eventsOf(terminal, input, sizes = [input.length], options = undefined) {
  const keys = new Terminal(terminal).keyReader(options);
  return [...chunked(bytesOf(input), sizes).flatMap((chunk) => keys.push(chunk)), ...keys.flush()];
}

const between = (low, high, most, least = 0) =>
  fc
    .array(fc.integer({ min: low, max: high }), { minLength: least, maxLength: most })
    .map((codes) => String.fromCharCode(...codes));
const joined = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((all) => all.join(""));
const csi = fc.constantFrom("\x1b[", "\x1b[", "\x9b");

const sequences = fc.oneof(
  joined(
    csi,
    fc.constantFrom("?", ">", "1;"),
    between(0x30, 0x3f, 80),
    between(0x20, 0x2f, 2),
    between(0x40, 0x7e, 1, 1),
  ),
  joined(csi, fc.nat(99), fc.constantFrom("~", "$", "^", "@")),
  joined(csi, fc.constantFrom(..."ABCDHFIOZ")),
  joined(csi, "M", between(0, 255, 3, 3)),
  joined(csi, "<", fc.nat(255), ";", fc.nat(999), ";", fc.nat(999), fc.constantFrom("M", "m")),
  joined("\x1b[[", between(0x41, 0x45, 1, 1)),
  joined("\x1bO", fc.constantFrom("", "5", "1;2"), between(0x40, 0x7e, 1, 1)),
  joined("\x1b", fc.constantFrom(..."]P_^X"), between(0x20, 0xff, 200), fc.constantFrom("\x07", "\x1b\\")),
  joined("\x9d", between(0x20, 0x7e, 20), "\x9c"),
  joined("\x1b[200~", between(0, 0x7f, 40), fc.constantFrom("", "\x1b[201", "\x1b[A"), "\x1b[201~"),
);

test("each sequence is one event, in chunks of any size, and the key after it is another", () => {
  const pieces = fc.array(fc.oneof(sequences, between(0x20, 0x7e, 1, 1)), { minLength: 1, maxLength: 8 });
  const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
  const property = fc.property(fc.constantFrom(basicTerminal, entry({})), pieces, sizes, (terminal, all, each) => {
    const events = eventsOf(terminal, all.join(""), each, { paste: true });
    expect(events.map(({ sequence }) => sequence)).toEqual(all);
    expect(events).toEqual(eventsOf(terminal, all.join(""), undefined, { paste: true }));
  });
  fc.assert(property, { numRuns: 10 * fc.readConfigureGlobal().numRuns });
});

test.for([
  ["xterm-256color", "\x1b]11;rgb:00/00/00\x07a", "unknown a"],
  [
    "xterm-256color",
    "\x1b\x1b[<0;1;1M\x1b\x1b[?1;2c\x1b\x1b]0;x\x07",
    "escape mouse escape unknown escape unknown",
  ],
  ["xterm-256color", "\x1b[23$a\x1b[?1;2$y", "shift+f11 a unknown"],
  ["xterm-256color", "\x1bOk\x1bOj\x1bOq\x1bOw\x1bOu\x1bOl\x1bOp", "+ * 1 7 5 , 0"],
  ["xterm-256color", "\x1b[A\x1b[H\x1b[1~\x1b[12;40R", "up home home unknown"],
  ["xterm-256color", "\x1b]\x1b[A", "unknown up"],
  ["xterm-256color", "\x1b]", "alt+]"],
  ["xterm-256color", "\x1bPa", "alt+P a"],
  ["xterm-256color", "\x1b[200~a\x1b[201~", "unknown a unknown"],
  ["screen", "\x1b[1;5D", "ctrl+left"],
  ["vt220", "\x1b[1~\x1b[4~", "find select"],
  ["cons25", "\x1b[Mabc", "f1 a b c"],
])("on %s, %j is %s", ([name, input, wanted], context) => {
  systemFiles(context);
  for (const sizes of [[1], [99]]) expect(eventsOf(load(name), input, sizes).map(label).join(" ")).toBe(wanted);
});

test.each([
  ["\x1b[M q%", { button: "left", action: "press", column: 81, row: 5 }],
  ["\x1b[M#\xff!", { button: "none", action: "release", column: 223, row: 1 }],
  ["\x1b[<18;300;7m", { button: "right", action: "release", column: 300, row: 7, ctrl: true }],
  ["\x1b[<65;1;2M", { button: "wheel-down", action: "press" }],
  ["\x1b[<35;1;2M", { button: "none", action: "move" }],
  ["\x1b[33;9;2M", { button: "middle", action: "press", column: 9 }],
])("%j is a report of the mouse", (input, wanted) => {
  expect(eventsOf(basicTerminal, input)).toMatchObject([{ name: "mouse", ...wanted }]);
});

test("a paste outlasts a flush", () => {
  const keys = new Terminal(basicTerminal).keyReader({ paste: true });
  expect([...keys.push(bytesOf("\x1b[200~m\xc4")), ...keys.flush()]).toEqual([]);
  expect(keys.push(bytesOf("\x9b\r\x1b[201~"))).toMatchObject([{ name: "paste", text: "mě\r" }]);
});

test.each([
  ["\x1b[200~", "paste"],
  ["\x1b]52;", "unknown"],
])("a run that starts with %j and never ends comes in pieces, and none is a key", (start, name) => {
  const keys = new Terminal(basicTerminal).keyReader({ paste: true });
  const events = [bytesOf(start), ...Array(100).fill(Buffer.from("€".repeat(11_111)))].flatMap((chunk) =>
    keys.push(chunk),
  );
  expect(events.map((each) => each.name)).toEqual(Array(3).fill(name));
  expect(events.filter(({ text }) => text?.includes("\ufffd"))).toEqual([]);
});
