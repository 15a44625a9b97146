/** Names that are not standard, but that source text is known to use. Lists are separated by white space. */

import type { Kind } from "./capabilities.ts";

/** The extended capabilities whose type tic 6.4 knows. It drops one that is written as another type. */
export const TYPED: Readonly<Record<Kind, string>> = {
  booleans: "NQ RGB AN AX C8 G0 TF XT",
  numbers: "CO RGB U8 OL",
  strings: `E3 RGB TS XM grbom gsbom xm Rmol Smol blink2 norm opaq setal smul2 C0 CE CS E0 KJ S0 WS XC Z0 Z1 Cr
    Cs Csr Ms Se Smulx Ss rmxx smxx csl kDC3 kDC4 kDC5 kDC6 kDC7 kDN kDN3
    kDN4 kDN5 kDN6 kDN7 kEND3 kEND4 kEND5 kEND6 kEND7 kHOM3 kHOM4 kHOM5 kHOM6 kHOM7 kIC3 kIC4 kIC5 kIC6
    kIC7 kLFT3 kLFT4 kLFT5 kLFT6 kLFT7 kNXT3 kNXT4 kNXT5 kNXT6 kNXT7 kPRV3 kPRV4 kPRV5 kPRV6 kPRV7 kRIT3
    kRIT4 kRIT5 kRIT6 kRIT7 kUP kUP3 kUP4 kUP5 kUP6 kUP7 ka2 kb1 kb3 kc2`,
};

/** Others that ncurses' database, tmux and terminal emulators use. */
export const IN_USE: Readonly<Record<Kind, string>> = {
  booleans: "XF Tc Su Sxl fullkbd",
  numbers: "",
  strings: `BD BE PE PS RV XR fd fe rv xr kxIN kxOUT kcbt2 kpADD kpCMA kpDIV kpDOT kpMUL kpNUM kpSUB kpZRO
    setrgbf setrgbb Sync Setulc Setulc1 ol Hls Rect Swd Nobr Bidi Spb Clmg Cmg Dsbp Dseks Dsfcs Dsmg Enbp Eneks
    Enfcs Enmg`,
};

/** Keypad keys, and keys with a modifier: kp5, kF12, kBEG3. */
export const KEY_NAME = /^k(p\d|[A-Z]+\d+)$/;

/** IBM's names for standard capabilities. */
export const ALIASES: ReadonlyMap<string, string> = new Map([
  ["font0", "s0ds"],
  ["font1", "s1ds"],
  ["font2", "s2ds"],
  ["font3", "s3ds"],
  ["kbtab", "kcbt"],
  ["ksel", "kslt"],
]);
