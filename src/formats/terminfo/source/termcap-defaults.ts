/** What a termcap entry takes for granted, and tic therefore adds before it follows `tc=`. */

import { OTHER_KEYS, XENIX_BOXES } from "../../../../schema/terminfo/termcap.ts";
import { VT100_ACSC } from "./habits.ts";
import { isSet, type SourceEntry, type Values } from "./parse.ts";
import { fromTermcapName, pairsIn } from "./termcap.ts";

export function addTermcapDefaults({ names, uses, values }: SourceEntry): void {
  const { booleans, numbers, strings } = values;
  const has = (name: string): boolean => booleans.get(name) === true;
  const text = (name: string): string | undefined => (strings.get(name) as string | null | undefined) ?? undefined;
  const imply = (name: string, value: string | undefined): void => {
    if (value !== undefined && !strings.has(name)) strings.set(name, value);
  };
  const delayed = (character: string, delay: string): string =>
    numbers.get(delay) ? `${character}$<${numbers.get(delay)}>` : character;

  // An entry that builds on a whole one, or that is only a part, gets the defaults from there.
  const standsAlone = !names.join("|").includes("+") && uses.every(({ name }) => name.includes("+"));
  if (standsAlone) {
    const feed = delayed("\n", "OTdN");
    imply("is3", text("OTi2"));
    imply("rs2", text("OTrs"));
    imply("cr", delayed("\r", "OTdC"));
    imply("cub1", numbers.get("OTdB") || has("OTbs") ? delayed("\b", "OTdB") : text("OTbc"));
    imply("cud1", text("OTnl") ?? (has("OTNL") ? undefined : feed));
    if (!strings.has("ind") && !has("OTns")) {
      if (text("OTnl") !== undefined) strings.set("cud1", text("OTnl"));
      else if (!has("OTNL")) strings.set("ind", feed);
    }
    const down = text("ind") ?? text("cud1");
    imply(
      "nel",
      has("OTNL") ? feed : text("cr") === undefined || down === undefined ? undefined : text("cr") + down,
    );
    if (has("OTxr") || has("OTnc")) strings.delete("cr");
    imply("ht", delayed("\t", "OTdT"));
    if (has("OTpt") && !numbers.has("it")) numbers.set("it", 8);
    imply("bel", "\x07");
  }

  const isPlainTab = (text("ht") ?? "\t").replace(/\$<[\d.*/>]*/g, "") === "\t";
  if (has("OTpt") && (!numbers.has("it") || numbers.get("it") === 8) && isPlainTab) {
    imply("ht", "\t");
    numbers.set("it", 8);
  }

  addOtherKeys(strings, text("OTko") ?? "");
  if (standsAlone && !booleans.has("hc")) {
    imply("kbs", "\b");
    imply("kcub1", "\b");
    imply("kcud1", "\n");
  }

  const boxes = [...pairsIn(XENIX_BOXES)].filter(([name]) => text(name) !== undefined);
  const drawn =
    (text("acsc") ?? "") +
    boxes.map(([name, letter]) => (text(name)?.length === 1 ? letter + text(name) : "")).join("");
  if (boxes.length > 0 && drawn !== "") strings.set("acsc", drawn);
  if (boxes.length === 0 && text("smacs") !== undefined && text("rmacs") !== undefined) imply("acsc", VT100_ACSC);
}

function addOtherKeys(strings: Values["strings"], listed: string): void {
  const keys = pairsIn(OTHER_KEYS);
  // As in tic, a name counts only if a comma follows it.
  for (const name of listed.split(",").slice(0, -1)) {
    const [key, sent] = [keys.get(name), strings.get(fromTermcapName(name, "strings") ?? "")];
    if (key && sent !== undefined && !strings.has(key))
      strings.set(key, typeof sent === "string" ? sent.replace(/\$<[^>]*>?/g, "") : sent);
  }
  if (!/^[^i]*im/.test(listed) || strings.has("kich1") || !isSet(strings.get("kIC"))) return;
  strings.set("kich1", strings.get("kIC"));
  strings.delete("kIC");
}
