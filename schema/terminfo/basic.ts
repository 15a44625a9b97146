/** An ordinary 256-colour terminal, from ECMA-48's control sequences and those of DEC's that all emulators have. */

const csi = (rest: string): string => `\x1b[${rest}`;
const counted = (final: string): string => csi(`%p1%d${final}`);
const colour = (plain: number, bright: number): string =>
  csi(`%?%p1%{8}%<%t${plain}%p1%d%e%p1%{16}%<%t${bright}%p1%{8}%-%d%e${plain}8;5;%p1%d%;m`);

const cursor = {
  cr: "\r",
  ht: "\t",
  cub1: "\b",
  cud1: "\n",
  cuf1: csi("C"),
  cuu1: csi("A"),
  cuu: counted("A"),
  cud: counted("B"),
  cuf: counted("C"),
  cub: counted("D"),
  home: csi("H"),
  cup: csi("%i%p1%d;%p2%dH"),
  hpa: csi("%i%p1%dG"),
  vpa: csi("%i%p1%dd"),
  sc: "\x1b7",
  rc: "\x1b8",
  civis: csi("?25l"),
  cnorm: csi("?25h"),
};

const screen = {
  bel: "\x07",
  clear: csi("H") + csi("2J"),
  ed: csi("J"),
  el: csi("K"),
  el1: csi("1K"),
  ech: counted("X"),
  ich: counted("@"),
  dch: counted("P"),
  dch1: csi("P"),
  il: counted("L"),
  il1: csi("L"),
  dl: counted("M"),
  dl1: csi("M"),
  csr: csi("%i%p1%d;%p2%dr"),
  ind: "\n",
  ri: "\x1bM",
  smcup: csi("?1049h"),
  rmcup: csi("?1049l"),
};

const looks = {
  sgr0: csi("m"),
  bold: csi("1m"),
  dim: csi("2m"),
  sitm: csi("3m"),
  ritm: csi("23m"),
  smul: csi("4m"),
  rmul: csi("24m"),
  blink: csi("5m"),
  rev: csi("7m"),
  smso: csi("7m"),
  rmso: csi("27m"),
  setaf: colour(3, 9),
  setab: colour(4, 10),
  op: csi("39;49m"),
};

/** As they are sent after `smkx`. */
const keys = {
  smkx: `${csi("?1h")}\x1b=`,
  rmkx: `${csi("?1l")}\x1b>`,
  kbs: "\x7f",
  kcbt: csi("Z"),
  kcuu1: "\x1bOA",
  kcud1: "\x1bOB",
  kcuf1: "\x1bOC",
  kcub1: "\x1bOD",
  khome: "\x1bOH",
  kend: "\x1bOF",
  kich1: csi("2~"),
  kdch1: csi("3~"),
  kpp: csi("5~"),
  knp: csi("6~"),
};

const functionKeys = (): [string, string][] =>
  [..."PQRS", 15, 17, 18, 19, 20, 21, 23, 24].map((code, i) => [
    `kf${i + 1}`,
    i < 4 ? `\x1bO${code}` : csi(`${code}~`),
  ]);

export const basicEntry = () => ({
  names: ["basic-256color", "an ordinary terminal with 256 colours"],
  booleans: { am: true as const, msgr: true as const, xenl: true as const },
  numbers: { cols: 80, it: 8, lines: 24, colors: 256, pairs: 32767 },
  strings: { ...cursor, ...screen, ...looks, ...keys, ...Object.fromEntries(functionKeys()) },
});
