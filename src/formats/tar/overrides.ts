/** Refuses an edit to a tar member that readers would not see, since another member or the kind of header hides it. */

import { codec } from "termcodec/engine";
import { recordsSchema, WITHOUT_DATA } from "../../../schema/tar.ts";
import { disagree, enforce, excuse, fingerprint, note, noteOn, refuse } from "../notes.ts";
import type { Tar } from "./functions.ts";

type Member = Tar["members"][number];
type Field = "name" | "linkname" | "mtime" | "uid" | "gid" | "uname" | "gname" | "size";

const records = codec(recordsSchema);

const PAX_FIELDS = new Map<string, Field>([
  ["path", "name"],
  ["linkpath", "linkname"],
  ...(["mtime", "uid", "gid", "uname", "gname", "size"] as const).map((field) => [field, field] as const),
]);

const isPrefixed = ({ typeflag }: Member): boolean =>
  typeflag === "pax" || typeflag === "longName" || typeflag === "longLink";

export const hasNoData = ({ typeflag }: Member): boolean => WITHOUT_DATA.some((each) => each === typeflag);

/** The fields of the next file that a member overrides, and their values. */
export function overridesOf({ typeflag, content }: Member): [Field, string][] {
  if (content.holds === "name") return [[typeflag === "longName" ? "name" : "linkname", content.name]];
  return (content.holds === "records" ? content.records : []).flatMap(({ key, value }): [Field, string][] => {
    const field = PAX_FIELDS.get(key);
    return field ? [[field, value]] : [];
  });
}

export function sizeOf({ content }: Member): number {
  return content.holds === "data"
    ? content.data.length
    : content.holds === "name"
      ? content.name.length + 1
      : records.encode(content.records).length;
}

function fieldOf(file: Member, field: Field): string | number {
  if (field === "size") return sizeOf(file);
  return field === "name" && file.prefix && file.magic === "ustar" ? `${file.prefix}/${file.name}` : file[field];
}

/** Calls `visit` for each long name or pax header, with the index of the file that it belongs to. */
export function forPrefixes(members: readonly Member[], visit: (index: number, owner: number) => void): void {
  for (let i = members.length - 1, owner = members.length; i >= 0; i--) {
    if (isPrefixed(members[i])) visit(i, owner);
    else owner = i;
  }
}

function overridden(index: number, field: Field, wanted: unknown, found: unknown, by: number): never {
  return disagree(
    `members[${index}].${field}`,
    wanted,
    found,
    `since members[${by}] overrides it (edit or remove that member too)`,
  );
}

/** Refuses an edit to a file that its long name or pax header would hide, or that leaves those to another file. */
function checkPrefix(members: readonly Member[], index: number, owner: number): void {
  const [prefix, file] = [members[index], members[owner]];
  const was = noteOn<Partial<Record<Field, string | number>>>(prefix, "owner");
  if (!was) return;
  if (!file || members[index + 1].typeflag === prefix.typeflag)
    refuse(
      `members[${index}]`,
      `expected the file that this ${prefix.typeflag} member describes, found none; remove this member too`,
    );
  for (const [field, value] of overridesOf(prefix)) {
    const now = fieldOf(file, field);
    const wanted = typeof now === "number" ? Math.floor(Number(value)) : value.slice(0, Math.max(100, now.length));
    if (now !== wanted && (now !== was[field] || field === "size")) overridden(owner, field, wanted, now, index);
  }
}

/** What a global pax header says of each member, for the fields that the member's own pax header leaves alone. */
function forGlobals(
  members: readonly Member[],
  visit: (index: number, field: Field, value: string, by: number) => void,
): void {
  const globals = new Map<Field, [value: string, by: number]>();
  const own = new Set<Field>();
  for (const [i, member] of members.entries()) {
    if (member.typeflag === "paxGlobal") {
      for (const [field, value] of overridesOf(member)) {
        if (value === "") globals.delete(field);
        else globals.set(field, [value, i]);
      }
    } else if (isPrefixed(member)) for (const [field] of overridesOf(member)) own.add(field);
    else {
      for (const [field, [value, by]] of globals) if (!own.has(field)) visit(i, field, value, by);
      own.clear();
    }
  }
}

const sparseRecords = ({ content }: Member): { key: string; value: string }[] =>
  content.holds === "records" ? content.records.filter(({ key }) => key.startsWith("GNU.sparse.")) : [];

/** What the records of a sparse file depend on: its name, which they override, and its data, which they map. */
const sparseState = (file: Member): [string, number] => [
  String(fieldOf(file, "name")),
  file.content.holds === "data" ? fingerprint(file.content.data) : 0,
];

/** GNU tar keeps times where ustar has its prefix, and older headers have nothing there. */
function prefixIsRead({ prefix, magic }: Member, path: string): void {
  if (prefix && magic !== "ustar" && !/^[0-7]{11}/.test(prefix))
    refuse(
      `${path}.prefix`,
      'expected no prefix, since readers take one only if magic is "ustar"; use a longName member',
    );
}

export function noteOverrides(members: readonly Member[]): void {
  forPrefixes(members, (index, owner) => {
    if (!members[owner] || members[index + 1].typeflag === members[index].typeflag) return;
    const fields = overridesOf(members[index]).map(([field]) => [field, fieldOf(members[owner], field)]);
    note(members[index], "owner", Object.fromEntries(fields));
    if (sparseRecords(members[index]).length > 0) note(members[index], "sparse", sparseState(members[owner]));
  });
  forGlobals(members, (index, field, _value, by) => {
    note(members[by], "overrides", true);
    note(members[index], `hidden ${field}`, fieldOf(members[index], field));
  });
  for (const member of members) excuse(member, prefixIsRead);
}

function checkSparse(members: readonly Member[], index: number, owner: number): void {
  const [was, records] = [noteOn<[string, number]>(members[index], "sparse"), sparseRecords(members[index])];
  if (!was || records.length === 0) return;
  const [name, data] = sparseState(members[owner]);
  const stated = records.findLast(({ key }) => key === "GNU.sparse.name")?.value ?? name;
  if (name !== was[0] && name !== stated) overridden(owner, "name", stated, name, index);
  if (data !== was[1])
    refuse(
      `members[${owner}].content.data`,
      `expected the data as it was decoded, since members[${index}] says that it is a sparse file`,
    );
}

export function checkOverrides(members: readonly Member[]): void {
  forPrefixes(members, (index, owner) => {
    checkPrefix(members, index, owner);
    checkSparse(members, index, owner);
  });
  forGlobals(members, (index, field, value, by) => {
    const now = fieldOf(members[index], field);
    const wanted = typeof now === "number" ? Math.floor(Number(value)) : value;
    if (noteOn(members[by], "overrides") && now !== wanted && now !== noteOn(members[index], `hidden ${field}`))
      overridden(index, field, wanted, now, by);
  });
  for (const [i, member] of members.entries()) {
    enforce(member, `members[${i}]`, prefixIsRead);
    if (hasNoData(member) && sizeOf(member) > 0)
      refuse(
        `members[${i}].content.data`,
        `expected no data, since readers take none for the typeflag ${member.typeflag}`,
      );
  }
}
