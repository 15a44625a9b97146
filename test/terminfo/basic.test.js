import { basicTerminal, decode, encode, render } from "termcodec";
import { load } from "termcodec/node";
import { expect, test } from "vitest";
import { latin1 } from "../support/helpers.js";
import { systemFiles } from "../support/outside.js";

test("the basic terminal sends and expects what xterm-256color does", (context) => {
  systemFiles(context);
  const xterm = load("xterm-256color", { env: {} });
  const sent = (entry, name) => [0, 7, 8, 15, 16, 255].map((n) => latin1(render(entry, name, n, 3))).join();
  const differing = Object.keys(basicTerminal.strings).filter(
    (name) => sent(basicTerminal, name) !== sent(xterm, name),
  );
  // xterm adds sequences of its own to these.
  expect(differing).toEqual(["cnorm", "smcup", "rmcup", "sgr0"]);
  for (const name of differing) expect(xterm.strings[name]).toContain(basicTerminal.strings[name]);
  expect(xterm).toMatchObject({
    booleans: basicTerminal.booleans,
    numbers: { ...basicTerminal.numbers, pairs: 65536 },
  });
  expect(decode(encode(basicTerminal, { format: "legacy" }))).toEqual(basicTerminal);
});
