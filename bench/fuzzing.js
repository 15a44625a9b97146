// Runs until each of the tests' five faulty readers is caught: by our test cases, and by flipping bytes.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { decode } from "termcodec";
import { verdictOf } from "termcodec/fuzz";
import { failureOf } from "../build/src/fuzz/failure.js";
import { pick, seeded } from "../build/src/fuzz/random.js";
import { terminfoCases } from "../build/src/fuzz/terminfo/cases.js";
import { terminfoSubject } from "../build/src/fuzz/terminfo/subject.js";
import { FAULTS, outcomeOf } from "../test/support/in-process-reader.js";
import { run as raceWithAfl } from "./afl.js";
import { median, report, scratch, skip } from "./measure.js";

const GIVE_UP = 100_000;
const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9];

const catches = (mistake, each) =>
  failureOf(outcomeOf(mistake, each.bytes), each, terminfoSubject(), { compare: true }) !== undefined;

/** The case has to catch the mistake, and not some other oddity that the correct reader shares. */
function runsUntilCaught(mistake, cases) {
  let runs = 0;
  for (const each of cases) {
    if (++runs > GIVE_UP) break;
    if (each.verdict === "valid" && catches(mistake, each) && !catches("none", each)) return runs;
  }
  return Number.POSITIVE_INFINITY;
}

function* after(skipped, cases) {
  let index = 0;
  for (const each of cases) if (index++ >= skipped) yield each;
}

/** One to four bytes overwritten. It has our verdicts and expected values, which a plain fuzzer would not. */
function* flips(seed, starts) {
  for (const random = seeded(seed); ; ) {
    const bytes = Uint8Array.from(pick(random, starts));
    for (let n = random.nextInt(1, 4); n > 0; n--)
      bytes[random.nextInt(0, bytes.length - 1)] = random.nextInt(0, 255);
    const verdict = verdictOf(bytes);
    yield { bytes, verdict, expected: verdict === "valid" ? decode(bytes) : undefined };
  }
}

function persistence() {
  const [bin, reader] = ["../dist/bin/termcodec.cjs", "peers/header-reader.py"].map((path) =>
    fileURLToPath(new URL(path, import.meta.url)),
  );
  if (!existsSync("/usr/bin/python3")) return skip("--persistent", "it needs /usr/bin/python3");
  const micros = (flags, ...words) => {
    const args = [
      bin,
      "fuzz",
      "run",
      "--json",
      "-o",
      scratch,
      ...flags,
      "--",
      "/usr/bin/python3",
      reader,
      ...words,
    ];
    const { seconds, runs } = JSON.parse(spawnSync(process.execPath, args).stdout);
    return (1e6 * seconds) / runs;
  };
  report("a case, with --persistent", micros(["--persistent"]), "a process each", micros([], "{}"), 0.1);
}

export async function run() {
  persistence();
  await raceWithAfl();
  const fixed = [];
  for (const each of terminfoCases(1)) {
    if (each.label === "entry") break;
    fixed.push(each);
  }
  // Our plain legacy and extended files, which catch no mistake as they are.
  const starts = fixed.slice(0, 2).map((each) => each.bytes);
  const ways = {
    termcodec: (seed) => terminfoCases(seed),
    "its random part": (seed) => after(fixed.length, terminfoCases(seed)),
    "byte flipping": (seed) => flips(seed, starts),
  };
  const row = (cells) =>
    console.log(
      cells
        .map((cell) => String(cell).padEnd(18))
        .join("")
        .trimEnd(),
    );
  row(["median runs", ...Object.keys(ways)]);
  for (const mistake of FAULTS) {
    const medians = Object.values(ways).map((cases) =>
      median(SEEDS.map((seed) => runsUntilCaught(mistake, cases(seed)))),
    );
    row([mistake, ...medians.map((runs) => (runs > GIVE_UP ? `over ${GIVE_UP}` : runs))]);
  }
}
