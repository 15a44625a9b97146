/** Finds the compiled entry that an argument stands for. */

import { LENIENT } from "../../schema/terminfo/variants.ts";
import { quote } from "../base/error.ts";
import { nearest } from "../base/spelling.ts";
import { openStore } from "../database/database.ts";
import { kindOf } from "../database/files.ts";
import { isHashFile } from "../database/hashed.ts";
import { ABSENT, type Located, search, whyNotFound } from "../database/lookup.ts";
import { isInline, searchPath } from "../database/places.ts";
import { attempt } from "../database/store.ts";
import { decode } from "../formats/terminfo/decode.ts";
import type { DecodeOptions, Entry } from "../formats/terminfo/entry.ts";
import { view } from "../formats/terminfo/view.ts";
import { readable } from "../formats/text.ts";
import { about, type Input, readStart } from "./input.ts";
import { shellWord } from "./shell.ts";
import { Detailed } from "./status.ts";

export interface EntryFlags extends DecodeOptions {
  database?: string | undefined;
}

function namesIn(places: readonly string[]): string[] {
  const ignore = (): void => {};
  return places.flatMap((place) =>
    isInline(place) ? [] : (attempt(() => openStore(place).names(ignore), ignore) ?? []),
  );
}

function placesFor(database: string | undefined): string[] {
  if (database !== undefined) about(database, () => openStore(database));
  return database === undefined ? searchPath() : [database];
}

/** With `inFull`, an error lists every place. Otherwise it has only those where something is wrong. */
export function findNamed(given: string | undefined, { database }: EntryFlags = {}, inFull = false): Located {
  const name = given ?? (process.env.TERM || undefined);
  const places = placesFor(database);
  const tried: Located["tried"] = [];
  const found = name === undefined ? undefined : search(name, places, {}, view, tried);
  if (found) return found[0];
  const meant = name && nearest(name, namesIn(places));
  const advice = meant ? `; did you mean ${readable(meant)}?` : "";
  const lines = tried
    .filter(({ problem }) => inFull || problem !== ABSENT)
    .map(({ place, problem }) => `  tried ${place}: ${problem}`);
  throw new Detailed("not-found", whyNotFound(name) + advice, lines);
}

function refuseDatabase(path: string, kind: ReturnType<typeof kindOf>): void {
  if (kind !== "folder" && (kind !== "file" || !isHashFile(path))) return;
  const what = kind === "folder" ? "a folder" : "a hashed database";
  const shown = shellWord(path);
  throw new Detailed("bad-value", `${path} is ${what}, not one entry`, [
    `  for its names, run: termcodec list ${shown}`,
    `  for one entry, run: termcodec show -A ${shown} NAME`,
  ]);
}

/** From a file, or else by a terminal's name. */
export function readCompiled(argument: string | undefined, flags: EntryFlags = {}): Input {
  const isName = argument === undefined || (flags.database !== undefined && !argument.includes("/"));
  const kind = isName || argument === "-" ? undefined : kindOf(argument);
  if (!isName && (argument === "-" || /[/\\]/.test(argument) || (kind ?? "folder") !== "folder")) {
    about(argument, () => refuseDatabase(argument, kind));
    return readStart(argument, LENIENT.bytes);
  }
  try {
    const { bytes, path } = findNamed(argument, flags);
    return { bytes, label: path };
  } catch (error) {
    if (isName || !(error instanceof Detailed)) throw error;
    refuseDatabase(argument, kind);
    throw new Detailed(error.code, `no file ${quote(argument)}, and ${error.message}`, error.lines);
  }
}

export function readEntry(argument: string | undefined, flags: EntryFlags): Entry {
  const { bytes, label } = readCompiled(argument, flags);
  return about(label, () => decode(bytes, flags));
}
