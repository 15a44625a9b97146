/** `inspect --html`: one page, with its script, its style and its data inside. */

import { createHash } from "node:crypto";
import type { CodecError } from "../../base/error.ts";
import { inAscii } from "../json-output.ts";
import { print } from "../output.ts";
import type { Inspection } from "./notes.ts";
import { pageData } from "./page.ts";

/** Set by the build, from src/cli/page. */
declare const PAGE: { script: string; style: string };

const allowed = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** Prints the page, and returns the file's error if it has one. Nothing of the file's is ever parsed as HTML. */
export function printPage(inspection: Inspection): CodecError | undefined {
  const [data, error] = pageData(inspection);
  const { script, style } = PAGE;
  print(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${allowed(script)}; style-src ${allowed(style)}">
<meta name="viewport" content="width=device-width">
<title>termcodec inspect</title>
<style>${style}</style>
<header>
  <h1></h1>
  <span id="facts"></span>
  <button id="unexplained" type="button" hidden></button>
  <input id="search" type="search" placeholder="Field or 0x offset ( / )" aria-label="Find a field or an offset">
  <output id="matches" for="search"></output>
</header>
<button id="error" type="button" hidden></button>
<p id="left-out" hidden></p>
<main>
  <div id="bytes" class="pane" role="grid" aria-label="Bytes" tabindex="0"></div>
  <div id="fields" class="pane" role="tree" aria-label="Fields" tabindex="0"></div>
</main>
<p id="whole" aria-label="The whole value" hidden></p>
<footer><span id="status" role="status"></span><span id="keys">Enter follows an offset. Backspace goes back. Tab changes sides.</span></footer>
<script id="data" type="application/json">${inAscii(JSON.stringify(data)).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</html>
`);
  return error;
}
