/** Zip archives, read as unzip does: from the end, through the central directory. */

import { codec, reconcile } from "termcodec/engine";
import { FIRST_LOOSE_VERSION, freshLayout, layouts } from "../../../schema/zip.ts";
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
  if (isOpaque(member) && noteOn(member, "opaque") !== opaqueState(member)) {
    const advice = 'to replace it, set both methods to "stored" or "deflated", and both flags.encrypted to false';
    refuse(
      `${path}.file.data`,
      `expected the data as it was decoded, since its checksum cannot be worked out; ${advice}`,
    );
  }
}

type Gaps = [at: number, content: Uint8Array | number][];
const gapsOf = (zip: Zip): Gaps => noteOn<Gaps>(zip, "gaps1") ?? [];

/** Whether the archive holds sizes or offsets that its layout does not tie to the members. */
function isLoose(zip: Zip): boolean {
  const isZip64Record = ([, content]: Gaps[number]): boolean =>
    typeof content !== "number" && String.fromCharCode(...content.subarray(0, 4)) === "PK\x06\x06";
  const { members } = zip.archive.directory;
  return (
    zip.layout !== "classic" ||
    members.length > 0xffff ||
    members.some(({ file }) => file.versionNeeded >= FIRST_LOOSE_VERSION) ||
    gapsOf(zip).some(isZip64Record)
  );
}

function freshMember(member: Member): object {
  const { file } = member;
  const stated = (field: "crc" | "size"): unknown =>
    "crc" in member ? member[field] : noteOn(member, `${field}:value`);
  return {
    ...bare(member),
    extra: withoutZip64(member.extra),
    file: {
      ...bare(file),
      extra: withoutZip64(file.extra),
      descriptor: file.flags.hasDescriptor ? { form: "signed" } : undefined,
    },
    $kept: isOpaque(member) ? { "crc:value": stated("crc"), "size:value": stated("size") } : {},
  };
}

/** The archive with every size and offset worked out again. Only the data before the first member is kept. */
function rebuilt(zip: Zip): Zip {
  const [at, content] = gapsOf(zip)[0] ?? [0, 0];
  const lead = at > 0 ? new Uint8Array(0) : typeof content === "number" ? new Uint8Array(content) : content;
  const members = zip.archive.directory.members.map(freshMember);
  const fresh = codec(freshLayout(lead.length, members.length), layoutOptions);
  return asLaidOut.decode(
    fresh.encode({ lead, archive: { directory: { members }, comment: zip.archive.comment } }),
  );
}

function isUnedited(zip: Zip): boolean {
  try {
    return (
      noteOn(zip, "fingerprint") !== undefined && fingerprint(asLaidOut.encode(zip)) === noteOn(zip, "fingerprint")
    );
  } catch {
    // The edit does not fit the old layout. If it is wrong in itself, rebuilding says so.
    return false;
  }
}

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
    }
    if (isLoose(zip)) note(zip, "fingerprint", fingerprint(file));
  },
  encode(zip: Zip): Zip {
    // JSON from before there were layouts has no notes to judge an edit by.
    if (zip.layout === undefined) return { ...(zip as Zip), layout: "classic" } as Zip;
    for (const [i, member] of zip.archive.directory.members.entries())
      checkMember(member, `archive.directory.members[${i}]`);
    return (isLoose(zip) || noteOn(zip, "fingerprint") !== undefined) && !isUnedited(zip) ? rebuilt(zip) : zip;
  },
};

export const options = { ...layoutOptions, functions: { ...layoutOptions.functions, archive } };

export { streamed } from "../../../schema/zip.ts";

export default reconcile(layouts, "archive");

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
