/** Cases for a reader's `tparm`. All are well formed, since the manual does not say what others give. */

import { toByteString } from "../../base/binary.ts";
import { expand } from "../../formats/terminfo/expansion/expand.ts";
import { edgy, oneIn, pick, type Random, seeded } from "../random.ts";

export interface Expansion {
  /** One character for each byte, as is `expected`. */
  template: string;
  parameters: (number | string)[];
  expected: string;
}

const FIXED: [template: string, ...parameterLists: Expansion["parameters"][]][] = [
  ["\x1b[%i%p1%d;%p2%dH", [0, 0], [23, 79]],
  ["\x1b[%?%p1%{8}%<%t3%p1%d%e%p1%{16}%<%t9%p1%{8}%-%d%e38;5;%p1%d%;m", [1], [8], [16], [255]],
  ["\x1b[38;2;%p1%{65536}%/%d;%p1%{256}%/%{255}%&%d;%p1%{255}%&%dm", [0x123456], [0xffffff]],
  ["\x1b=%p1%' '%+%c%p2%' '%+%c", [0, 0], [95, 96], [200, 1]],
  ["\x1b]52;%p1%s;%p2%s\x07", ["c", "aGk="], ["", "%d$<5>"]],
  ["%p1%l%d:%p1%5s|%p1%:-5s|%p1%.2s", ["abc"], [""]],
  ["%p1%d %p1%3d %p1%03d %p1%:-3d| %p1%.3d %p1% d", [7], [-7], [12345]],
  ["%p1%x %p1%X %p1%o %p1%#x %p1%#o %p1%2.2X %p1%04x", [0], [255], [-1]],
  ["%p1%p2%/%d %p1%p2%m%d", [7, 2], [-7, 2], [7, 0]],
  ["%p1%p2%A%d%p1%p2%O%d%p1%!%d %p1%~%d %p1%p2%^%d", [0, 2], [1, 2]],
  ["%p1%Pa%p2%PZ%gZ%ga%-%d %gb%d", [3, 10]],
  ["%?%p1%t%?%p2%ta%eb%;%e%?%p2%tc%ed%;%;.", [0, 0], [0, 1], [1, 0], [1, 1]],
  ["%?%p1%{1}%=%ta%e%p1%{2}%=%tb%ec%;", [1], [2], [3]],
  ["%p9%d%p8%d%p7%d%p6%d%p5%d%p4%d%p3%d%p2%d%p1%d", [1, 2, 3, 4, 5, 6, 7, 8, 9]],
  ["%i%p1%d,%p2%d,%p3%d", [1, 1, 1]],
  ["100%% %'%'%c%p1%d$<5*/>\x9b\xff", [1]],
  ["%p1%c", [0], [127], [255]],
  ["%p1%{1}%+%d", [2147483646], [-2147483648]],
];

function operand(random: Random, depth: number): string {
  if (depth === 0 || oneIn(random, 3))
    return pick(random, ["%p1", "%p2", "%p3", `%{${edgy(random, 200)}}`, "%'a'"]);
  if (oneIn(random, 6)) return operand(random, depth - 1) + pick(random, ["%!", "%~"]);
  return `${operand(random, depth - 1)}${operand(random, depth - 1)}%${pick(random, [..."+-*/m&|^=<>AO"])}`;
}

function template(random: Random, depth: number): string {
  const part = (): string => {
    if (oneIn(random, 3)) return pick(random, ["\x1b[", ";", "m", "%%"]);
    if (depth === 0 || !oneIn(random, 3))
      return `${operand(random, 2)}%${pick(random, ["d", "d", "2d", "03d", "x", "2.2X", "o", ":-4d"])}`;
    return `%?${operand(random, 2)}%t${template(random, depth - 1)}${oneIn(random, 2) ? `%e${template(random, depth - 1)}` : ""}%;`;
  };
  return Array.from({ length: random.nextInt(1, 3) }, part).join("");
}

const expansionsOf = ([text, ...lists]: (typeof FIXED)[number]): Expansion[] =>
  lists.map((parameters) => ({ template: text, parameters, expected: toByteString(expand(text, ...parameters)) }));

export const fixedExpansions = (): Expansion[] => FIXED.flatMap(expansionsOf);

export const anyExpansion = (random: Random): Expansion =>
  expansionsOf([`%p1%d:${template(random, 2)}`, [0, 1, 2].map(() => edgy(random, 200))])[0];

/** The fixed cases, and then `count` random ones. */
export function expansions(seed: number, count: number): Expansion[] {
  const random = seeded(seed);
  return [...fixedExpansions(), ...Array.from({ length: count }, () => anyExpansion(random))];
}
