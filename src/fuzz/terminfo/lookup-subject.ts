/** `--test lookup`: cases for a reader's search for an entry. */

import { fromByteString, hex } from "../../base/binary.ts";
import { isFields } from "../../base/objects.ts";
import { encode } from "../../formats/terminfo/encode.ts";
import type { Case } from "../cases.ts";
import type { Subject } from "../failure.ts";
import { oneIn, pick, seeded } from "../random.ts";

/** What a lookup case's bytes hold, as JSON. Paths are relative to the case's folder. */
export interface Scene {
  /** A file's bytes in hex, or where a link leads. */
  files: Record<string, string | { link: string }>;
  TERM: string;
  HOME: string;
  TERMINFO?: string | undefined;
  /** An empty element stands for the system's folder. */
  TERMINFO_DIRS?: string[] | undefined;
}

/** What a place has of the entry. "empty" is a variable, or an element of the list, that is set to nothing. */
const STATES = ["unset", "empty", "missing", "lacking", "letter", "both", "hex", "damaged"] as const;
type State = (typeof STATES)[number];

/** In the order of the search. */
const PLACES = ["TERMINFO", "HOME", "TERMINFO_DIRS", "TERMINFO_DIRS-second"];

/** No system has these names. */
const NAMES = { plain: "fuzzterm", capital: "Efuzzterm", digit: "9fuzzterm", punctuation: "fuzz-term+x.y_z" };
/** Names that ncurses refuses, or that are too long for a path. */
const ODD_NAMES = { "path-as-name": "../f/fuzzterm", "long-name": "f".repeat(5000), "no-name": "" };

interface Setting {
  name: keyof typeof NAMES | keyof typeof ODD_NAMES;
  alias?: "link" | "copy" | undefined;
  states: State[];
}

interface LookupCase extends Case {
  setting?: Setting;
}

const holds = (state: State): boolean => state === "letter" || state === "both";
const isDoubtful = (state: State): boolean => state === "hex" || state === "damaged";

function traitsOf({ name, alias, states }: Setting): string[] {
  const found = states.findIndex(holds);
  const words: Record<State, string> = {
    unset: "",
    empty: "is-empty",
    missing: "does-not-exist",
    lacking: "lacks-the-name",
    letter: "has-it",
    both: "has-it",
    hex: "has-hex-folders",
    damaged: "has-it-damaged",
  };
  const places = states.flatMap((state, i) =>
    state === "unset" || (i === 0 && found === 0) ? [] : `${PLACES[i]}-${words[state]}`,
  );
  return [
    ...(name === "plain" ? [] : [name]),
    ...(alias ? ["alias"] : []),
    ...(states.includes("both") ? ["both-folders"] : []),
    ...places,
  ];
}

function caseOf(setting: Setting): LookupCase {
  const { name, alias, states } = setting;
  const term = { ...NAMES, ...ODD_NAMES }[name];
  const stored = name in NAMES ? term : NAMES.plain;
  const files: Scene["files"] = {};
  const namesAt = (i: number): string[] => [...(alias ? ["primaryfuzz"] : []), stored, `the entry in ${PLACES[i]}`];
  const fileOf = (names: string[]): string =>
    hex(encode({ names, booleans: { am: true }, numbers: { cols: 80 }, strings: { bel: "\x07" } }), "");

  const paths = states.map((state, i) => {
    const tree = i === 1 ? "home/.terminfo" : `tree${i}`;
    if (state === "unset" || state === "empty") return state === "empty" ? "" : undefined;
    if (state === "missing") return tree;
    files[`${tree}/o/otherfuzz`] = fileOf(["otherfuzz", "another entry"]);
    if (state === "lacking") return tree;
    const file = state === "damaged" ? "1a01" : fileOf(namesAt(i));
    if (alias) files[`${tree}/p/primaryfuzz`] = file;
    const [letter, code] = [stored[0], stored.charCodeAt(0).toString(16)];
    for (const folder of state === "both" ? [letter, code] : [state === "hex" ? code : letter])
      files[`${tree}/${folder}/${stored}`] = alias === "link" ? { link: "../p/primaryfuzz" } : file;
    return tree;
  });
  const list = paths.slice(2).filter((path) => path !== undefined);
  const scene: Scene = {
    files,
    TERM: term,
    HOME: "home",
    TERMINFO: paths[0],
    TERMINFO_DIRS: list.length > 0 ? list : undefined,
  };

  // Builds of ncurses differ on hex folders, and on whether a damaged file ends the search.
  const first = states.findIndex((state) => holds(state) || isDoubtful(state));
  const verdict = name in ODD_NAMES ? "damaged" : isDoubtful(states[first]) ? "tolerated" : "valid";
  const traits = traitsOf(setting);
  const expected = verdict !== "valid" ? undefined : first < 0 ? null : { names: namesAt(first) };
  const bytes = fromByteString(`${JSON.stringify(scene, null, 2)}\n`);
  return {
    label: "lookup",
    description: traits.join(", ") || "an entry in TERMINFO",
    verdict,
    bytes,
    expected,
    traits,
    setting,
  };
}

/** HOME is always set, since readers need it for other things. */
const at = (...changes: [place: number, State][]): State[] =>
  PLACES.map((_name, i) => changes.findLast(([place]) => place === i)?.[1] ?? "unset");

function* fixedSettings(): Generator<Setting> {
  const names = Object.keys({ ...NAMES, ...ODD_NAMES }) as Setting["name"][];
  for (const state of ["letter", "both", "hex"] as const)
    for (const name of names) yield { name, states: at([0, state]) };
  for (const alias of ["link", "copy"] as const) yield { name: "plain", alias, states: at([0, "letter"]) };
  for (const place of PLACES.keys()) {
    for (const state of STATES.slice(1)) {
      yield { name: "plain", states: at([place, state]) };
      for (let later = place + 1; later < PLACES.length; later++)
        yield { name: "plain", states: at([place, state], [later, "letter"]) };
    }
  }
}

export const lookupSubject: Subject<LookupCase> = {
  *cases(seed) {
    for (const setting of fixedSettings()) yield caseOf(setting);
    for (const random = seeded(seed); ; ) {
      const name = pick(random, Object.keys(NAMES) as Setting["name"][]);
      const alias = oneIn(random, 3) ? pick(random, ["link", "copy"] as const) : undefined;
      yield caseOf({ name, alias, states: PLACES.map(() => (oneIn(random, 3) ? "letter" : pick(random, STATES))) });
    }
  },
  *smaller({ setting, verdict }) {
    if (!setting) return;
    const { name, alias, states } = setting;
    const simpler: Partial<Setting>[] = [
      ...(name === "plain" ? [] : [{ name: "plain" as const }]),
      ...(alias ? [{ alias: undefined }] : []),
      ...(states.some((state, i) => state !== "unset" && (i > 0 || state !== "letter"))
        ? [{ states: at([0, "letter"]) }]
        : []),
      ...states.flatMap((state, i) => [
        ...(state === "unset" ? [] : [{ states: states.with(i, "unset") }]),
        ...(state === "both" || isDoubtful(state) ? [{ states: states.with(i, "letter") }] : []),
        ...(state === "missing" ? [{ states: states.with(i, "lacking") }] : []),
        ...(i > 0 && state !== "unset" && states[i - 1] === "unset"
          ? [{ states: states.with(i - 1, state).with(i, "unset") }]
          : []),
      ]),
    ];
    for (const change of simpler) {
      const each = caseOf({ ...setting, ...change });
      if (each.verdict === verdict) yield each;
    }
  },
  difference(actual, { expected }) {
    const [wanted, found] = [expected, actual].map((entry) =>
      JSON.stringify(isFields(entry) ? entry.names : entry),
    );
    return wanted === found
      ? undefined
      : { detail: `names: expected ${expected ? wanted : "no entry"}, found ${found}` };
  },
  isExcused: ({ expected }) => expected === null,
  partsOf: () => ["names"],
};
