/** Tar archives in the ustar, GNU and pax forms. A long name or a pax header is a member that precedes its file. */

import { CodecError, codec, reconcile } from "termcodec/engine";
import { blankHeader, headerSchema, layouts, plainLayouts, swallowing } from "../../../schema/tar.ts";
import { decodedBy } from "../notes.ts";
import type { PlainMember, Tar } from "./functions.ts";
import { layoutOptions, signedSum, sum } from "./functions.ts";
import { checkOverrides, forPrefixes, hasNoData, noteOverrides, overridesOf, sizeOf } from "./overrides.ts";

const [headers, anyLayout] = [codec(blankHeader, layoutOptions), codec(layouts, layoutOptions)];

const plainHeaders = codec(headerSchema, layoutOptions);

/** The checksums that a header may have. */
function sumsOf(member: PlainMember): number[] {
  const header = headers.encode(member);
  return [sum(header), signedSum(header)];
}

const BLOCK = 512;
const CHECKSUM_OFFSET = 148;

/** How many bytes a decoded member took, with its header and its padding. */
function extentOf({ content, size, moreSparse = [] }: PlainMember): number {
  const body = content.holds === "data" ? content.data.length : size;
  return BLOCK * (1 + moreSparse.length + Math.ceil(body / BLOCK));
}

function verifySums(members: readonly PlainMember[]): void {
  let start = 0;
  for (const [i, member] of members.entries()) {
    const sums = sumsOf(member);
    if (!sums.includes(member.chksum))
      throw new CodecError("checksum", `expected the checksum ${sums[0]}, found ${member.chksum}`, {
        path: `members[${i}].chksum`,
        offset: start + CHECKSUM_OFFSET,
      });
    start += extentOf(member);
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

/** Whether a member that can have no data has a header there, as in JSON from a version that misread such archives. */
function hasSwallowed(member: Tar["members"][number]): boolean {
  if (!hasNoData(member) || member.content.holds !== "data") return false;
  const header = decodedBy(plainHeaders, member.content.data.subarray(0, BLOCK)) as PlainMember | undefined;
  return header !== undefined && sumsOf(header).includes(header.chksum);
}

const archive = {
  decode(tar: Tar): void {
    if (tar.layout === "plain" || tar.layout === "plainUnended") verifySums(tar.members);
    noteOverrides(tar.members);
  },
  encode(tar: Tar): Tar {
    const layout = tar.layout ?? "classic";
    if ((layout === "classic" || layout === "unended") && tar.members.some(hasSwallowed))
      return anyLayout.decode(codec(swallowing[layout], layoutOptions).encode(tar as never));
    checkOverrides(tar.members);
    // An edit may take away what called for a plain layout, so the bytes decide which layout it has now.
    if (tar.layout === "plain" || tar.layout === "plainUnended")
      return anyLayout.decode(
        codec(plainLayouts[tar.layout], layoutOptions).encode({ ...tar, members: restated(tar.members) } as never),
      );
    return { ...tar, layout } as Tar;
  },
};

export const options = { ...layoutOptions, functions: { ...layoutOptions.functions, archive } };

export { streamed } from "../../../schema/tar.ts";

export default reconcile(layouts, "archive");

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
