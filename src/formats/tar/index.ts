/** Tar archives in the ustar, GNU and pax forms. A long name or a pax header is a member that precedes its file. */

import { CodecError, codec, reconcile } from "termcodec/engine";
import { blankHeader, layouts, plainLayouts, recordsSchema, WITHOUT_DATA } from "../../../schema/tar.ts";
import { disagree, note, noteOn, refuse } from "../notes.ts";
import type { PlainMember, Tar } from "./functions.ts";
import { layoutOptions, signedSum, sum } from "./functions.ts";

type Member = Tar["members"][number];
type Field = "name" | "linkname" | "mtime" | "uid" | "gid" | "uname" | "gname" | "size";

const [headers, records] = [codec(blankHeader, layoutOptions), codec(recordsSchema)];

const anyLayout = codec(layouts, layoutOptions);

const PAX_FIELDS = new Map<string, Field>([
  ["path", "name"],
  ["linkpath", "linkname"],
  ...(["mtime", "uid", "gid", "uname", "gname", "size"] as const).map((field) => [field, field] as const),
]);

const isPrefixed = ({ typeflag }: Member): boolean =>
  typeflag === "pax" || typeflag === "longName" || typeflag === "longLink";

const hasNoData = ({ typeflag }: Member): boolean => WITHOUT_DATA.some((each) => each === typeflag);

/** The fields of the next file that a member overrides, and their values. */
function overridesOf({ typeflag, content }: Member): [Field, string][] {
  if (content.holds === "name") return [[typeflag === "longName" ? "name" : "linkname", content.name]];
  return (content.holds === "records" ? content.records : []).flatMap(({ key, value }): [Field, string][] => {
    const field = PAX_FIELDS.get(key);
    return field ? [[field, value]] : [];
  });
}

function sizeOf({ content }: Member): number {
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
function forPrefixes(members: readonly Member[], visit: (index: number, owner: number) => void): void {
  for (let i = members.length - 1, owner = members.length; i >= 0; i--) {
    if (isPrefixed(members[i])) visit(i, owner);
    else owner = i;
  }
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
    if (now !== wanted && (now !== was[field] || field === "size"))
      disagree(
        `members[${owner}].${field}`,
        wanted,
        now,
        `since members[${index}] overrides it (edit or remove that member too)`,
      );
  }
}

/** The checksums that a header may have. */
function sumsOf(member: PlainMember): number[] {
  const header = headers.encode(member);
  return [sum(header), signedSum(header)];
}

function verifySums(members: readonly PlainMember[]): void {
  for (const [i, member] of members.entries()) {
    const sums = sumsOf(member);
    if (!sums.includes(member.chksum))
      throw new CodecError("checksum", `expected the checksum ${sums[0]}, found ${member.chksum}`, {
        path: `members[${i}].chksum`,
      });
  }
}

/** The members with their sizes and checksums brought up to date. A size that does not count stays as it is. */
function restated(members: readonly PlainMember[]): PlainMember[] {
  const paxSized = new Set<number>();
  forPrefixes(members, (index, owner) => {
    if (overridesOf(members[index]).some(([field]) => field === "size")) paxSized.add(owner);
  });
  return members.map((given, i) => {
    const member = { ...given, size: paxSized.has(i) || hasNoData(given) ? given.size : sizeOf(given) };
    const sums = sumsOf(member);
    return sums.includes(member.chksum) ? member : { ...member, chksum: sums[0] };
  });
}

const archive = {
  decode(tar: Tar): void {
    if (tar.layout === "plain" || tar.layout === "plainUnended") verifySums(tar.members);
    const { members } = tar;
    forPrefixes(members, (index, owner) => {
      if (!members[owner] || members[index + 1].typeflag === members[index].typeflag) return;
      const fields = overridesOf(members[index]).map(([field]) => [field, fieldOf(members[owner], field)]);
      note(members[index], "owner", Object.fromEntries(fields));
    });
  },
  encode(tar: Tar): Tar {
    forPrefixes(tar.members, (index, owner) => checkPrefix(tar.members, index, owner));
    // An edit may take away what called for a plain layout, so the bytes decide which layout it has now.
    if (tar.layout === "plain" || tar.layout === "plainUnended")
      return anyLayout.decode(
        codec(plainLayouts[tar.layout], layoutOptions).encode({ ...tar, members: restated(tar.members) } as never),
      );
    return { ...tar, layout: tar.layout ?? "classic" } as Tar;
  },
};

export const options = { ...layoutOptions, functions: { ...layoutOptions.functions, archive } };

export { streamed } from "../../../schema/tar.ts";

export default reconcile(layouts, "archive");

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
