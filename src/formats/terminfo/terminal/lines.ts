/** Box-drawing characters, for terminals that do not speak UTF-8. */

/** Each character with its heavy, double and rounded forms, its key in `acsc`, and what stands for it in ASCII. */
const SHAPES = [
  "─━═ q -",
  "│┃║ x |",
  "┌┏╔╭ l +",
  "┐┓╗╮ k +",
  "└┗╚╰ m +",
  "┘┛╝╯ j +",
  "├┣╠ t +",
  "┤┫╣ u +",
  "┬┳╦ w +",
  "┴┻╩ v +",
  "┼╋╬ n +",
  "◆ ` +",
  "▒ a :",
  "░ h #",
  "█ 0 #",
  "° f '",
  "± g #",
  "· ~ o",
  "← , <",
  "→ + >",
  "↑ - ^",
  "↓ . v",
  "≤ y <",
  "≥ z >",
  "≠ | !",
  "π { *",
  "£ } £",
  "⎺ o ~",
  "⎻ p -",
  "⎼ r -",
  "⎽ s _",
].map((row) => row.split(" "));

const SHAPE_OF = new Map(
  SHAPES.flatMap(([forms, key, ascii]) => Array.from(forms, (form) => [form, { key, ascii }] as const)),
);
const RUNS = new RegExp(`[${[...SHAPE_OF.keys()].join("")}]|[^\\0-\\xff]`, "gu");

/** `enter` and `leave` switch to the alternate character set and back. */
export function drawLines(text: string, acsc: string, enter: string, leave: string): string {
  const glyphs = new Map(acsc.match(/../gs)?.map(([key, glyph]) => [key, glyph]));
  const glyphOf = (character: string): string | undefined => glyphs.get(SHAPE_OF.get(character)?.key ?? "");
  return text.replace(RUNS, (character, at: number) => {
    const glyph = glyphOf(character);
    if (glyph === undefined)
      return SHAPE_OF.get(character)?.ascii ?? (/[\u2500-\u257f]/.test(character) ? "+" : "?");
    return (
      (glyphOf(text[at - 1]) === undefined ? enter : "") +
      glyph +
      (glyphOf(text[at + 1]) === undefined ? leave : "")
    );
  });
}
