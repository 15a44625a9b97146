/** Zip archives, read as unzip does: from the end, through the central directory. */

import { CodecError, codec, reconcile } from "termcodec/engine";
import { FIRST_LOOSE_VERSION, freshLayout, layouts } from "../../../schema/zip.ts";
import type { Gap } from "../kept.ts";
import { keepingNumbers, keptGaps, keptNumber, wasConverted } from "../kept.ts";
import { bare, disagree, fingerprint, note, noteOn, refuse } from "../notes.ts";
import { layoutOptions, withoutZip64, type Zip } from "./functions.ts";

type Member = Zip["archive"]["directory"]["members"][number];
type Header = Member | Member["file"];

const asLaidOut = codec(layouts, layoutOptions);

/** What a member's directory entry and its local header both say. */
const SHARED: Record<string, (header: Header) => unknown> = {
  name: ({ name }) => name,
  method: ({ method }) => method,
  time: ({ time }) => time,
  date: ({ date }) => date,
  "flags.encrypted": ({ flags }) => flags.encrypted,
  "flags.hasDescriptor": ({ flags }) => flags.hasDescriptor,
  "flags.utf8": ({ flags }) => flags.utf8,
};
const SHARED_FIELDS = Object.keys(SHARED);

const differences = (member: Member): string[] =>
  SHARED_FIELDS.filter((field) => SHARED[field](member) !== SHARED[field](member.file));
const pairOf = (member: Member, field: string): string =>
  JSON.stringify([field, SHARED[field](member), SHARED[field](member.file)]);

/** Whether the data is shown as it is stored, since we cannot unpack it. */
const isOpaque = ({ file }: Member): boolean => file.flags.encrypted || typeof file.method === "number";
const opaqueState = ({ file }: Member): string =>
  `${file.method} ${file.flags.encrypted} ${fingerprint(file.data)}`;

/** A password is checked against the high byte of the time if there is a descriptor, and else against the CRC. */
const passwordCheck = ({ flags, time }: Member): string => (flags.hasDescriptor ? `time ${time >> 8}` : "crc");

/** Java takes a descriptor only after deflated data, so a member that an edit has made "stored" loses its own. */
function withoutStaleDescriptor(member: Member): Member {
  const { file } = member;
  if (file.method !== "stored" || !file.flags.hasDescriptor || !wasConverted(file, "data")) return member;
  const plain = <T extends Header>(header: T): T => ({
    ...header,
    flags: { ...header.flags, hasDescriptor: false },
  });
  return { ...plain(member), file: { ...plain(bare(file)), descriptor: undefined } } as Member;
}

function checkMember(member: Member, path: string): void {
  for (const field of differences(member)) {
    if (!noteOn<string[]>(member, "differences")?.includes(pairOf(member, field)))
      disagree(
        `${path}.file.${field}`,
        SHARED[field](member),
        SHARED[field](member.file),
        `as in the member's own ${field}`,
      );
  }
  const check = noteOn<string>(member, "password check");
  if (member.flags.encrypted && check !== undefined && check !== passwordCheck(member))
    refuse(
      `${path}.time`,
      "expected the time and flags.hasDescriptor as they were decoded, since the password is checked against them",
    );
  if (isOpaque(member) && noteOn(member, "opaque") !== opaqueState(member)) {
    const advice = 'to replace it, set both methods to "stored" or "deflated", and both flags.encrypted to false';
    refuse(
      `${path}.file.data`,
      `expected the data as it was decoded, since its checksum cannot be worked out; ${advice}`,
    );
  }
}

/** Whether the archive holds sizes or offsets that its layout does not tie to the members. */
function isLoose(zip: Zip): boolean {
  const isZip64Record = ([, content]: Gap): boolean =>
    typeof content !== "number" && String.fromCharCode(...content.subarray(0, 4)) === "PK\x06\x06";
  const { members } = zip.archive.directory;
  return (
    zip.layout !== "classic" ||
    members.length > 0xffff ||
    members.some(({ file }) => file.versionNeeded >= FIRST_LOOSE_VERSION) ||
    keptGaps(zip).some(isZip64Record)
  );
}

/** Its fields are listed, since V8 makes a spread of so many take several times the memory. */
function freshMember(member: Member): object {
  const { file } = member;
  const stated = (field: "crc" | "size"): unknown => ("crc" in member ? member[field] : keptNumber(member, field));
  return {
    versionMadeBy: member.versionMadeBy,
    versionNeeded: member.versionNeeded,
    flags: member.flags,
    method: member.method,
    time: member.time,
    date: member.date,
    internalAttributes: member.internalAttributes,
    externalAttributes: member.externalAttributes,
    name: member.name,
    extra: withoutZip64(member.extra),
    comment: member.comment,
    file: {
      versionNeeded: file.versionNeeded,
      flags: file.flags,
      method: file.method,
      time: file.time,
      date: file.date,
      name: file.name,
      extra: withoutZip64(file.extra),
      data: file.data,
      descriptor: file.flags.hasDescriptor ? { form: "signed" } : undefined,
    },
    $kept: isOpaque(member) ? keepingNumbers({ crc: stated("crc"), size: stated("size") }) : undefined,
  };
}

/** The archive with every size and offset worked out again. Only the data before the first member is kept. */
function rebuilt(zip: Zip): Uint8Array {
  const [at, content] = keptGaps(zip)[0] ?? [0, 0];
  const lead = at > 0 ? new Uint8Array(0) : typeof content === "number" ? new Uint8Array(content) : content;
  const members = zip.archive.directory.members.map(freshMember);
  const fresh = codec(freshLayout(lead.length, members.length), layoutOptions);
  return fresh.encode({ lead, archive: { directory: { members }, comment: zip.archive.comment } });
}

/** From this many members, a search for a layout is worth avoiding. */
const MANY = 1000;

/** Changes with any edit that would move something. */
function shapeOf({ archive: { directory } }: Zip): number {
  const sizes = directory.members.flatMap(({ name, extra, comment, method, file }) =>
    [name, extra, comment, String(method), file.name, file.extra, file.data].map(({ length }) => length),
  );
  return fingerprint(new TextEncoder().encode(sizes.join()));
}

/** Spares the encoder a search for a layout that no longer fits, which for a large archive takes much memory. */
function isPlainlyEdited(zip: Zip): boolean {
  const hasNewData = (member: Member): boolean =>
    "crc" in member && !isOpaque(member) && member.crc !== fingerprint(member.file.data);
  const shape = noteOn<number>(zip, "shape");
  return (shape != null && shape !== shapeOf(zip)) || zip.archive.directory.members.some(hasNewData);
}

/** The archive's bytes, if it has not been edited. */
function unedited(zip: Zip): Uint8Array | undefined {
  const was = noteOn(zip, "fingerprint");
  try {
    const file = was === undefined || isPlainlyEdited(zip) ? undefined : asLaidOut.encode(zip);
    return file && fingerprint(file) === was ? file : undefined;
  } catch (error) {
    // The edit does not fit the old layout. If it is wrong in itself, rebuilding says so.
    if (error instanceof CodecError) return undefined;
    throw error;
  }
}

/** JSON from before there were layouts has no notes to judge an edit by, and is written as it stands. */
const unjudged = new WeakSet<Zip>();

const archive = {
  decode(zip: Zip, file: Uint8Array): void {
    for (const member of zip.archive.directory.members) {
      const fields = differences(member);
      if (fields.length > 0)
        note(
          member,
          "differences",
          fields.map((field) => pairOf(member, field)),
        );
      if (isOpaque(member)) note(member, "opaque", opaqueState(member));
      if (member.flags.encrypted) note(member, "password check", passwordCheck(member));
    }
    if (!isLoose(zip)) return;
    note(zip, "fingerprint", fingerprint(file));
    if (zip.archive.directory.members.length > MANY) note(zip, "shape", shapeOf(zip));
  },
  encode(zip: Zip): Zip {
    if (zip.layout === undefined) {
      const classic = { ...(zip as Zip), layout: "classic" } as Zip;
      unjudged.add(classic);
      return classic;
    }
    const { directory } = zip.archive;
    for (const [i, member] of directory.members.entries()) checkMember(member, `archive.directory.members[${i}]`);
    const members = directory.members.map(withoutStaleDescriptor);
    return { ...zip, archive: { ...zip.archive, directory: { ...directory, members } } } as Zip;
  },
  write(zip: Zip): Uint8Array | undefined {
    if (unjudged.has(zip) || !(isLoose(zip) || noteOn(zip, "fingerprint") !== undefined)) return undefined;
    return unedited(zip) ?? rebuilt(zip);
  },
};

export const options = { ...layoutOptions, functions: { ...layoutOptions.functions, archive } };

export { streamed } from "../../../schema/zip.ts";

export default reconcile(layouts, "archive");

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
