import { CDB_MAGIC } from "../../schema/netbsd/cdb.ts";
import { toByteString } from "../base/binary.ts";
import { CodecError, quote } from "../base/error.ts";
import type { RandomAccess } from "../formats/berkeley-db/file.ts";
import { NetbsdDatabase } from "../formats/netbsd.ts";
import type { Path } from "./files.ts";
import { withFile } from "./files.ts";

/** The file is read whole. NetBSD's own has under 2 MB. */
const MAX_SIZE = 64 << 20;

/** Whether the file starts as NetBSD's database does. */
export const hasNetbsdMagic = (file: RandomAccess): boolean =>
  toByteString(file.read(0, CDB_MAGIC.length)) === CDB_MAGIC;

/** The file's database; undefined if it is not one of NetBSD's. */
export function openNetbsd(path: Path): NetbsdDatabase | undefined {
  return withFile(path, (file) => {
    if (!hasNetbsdMagic(file)) return undefined;
    if (file.size > MAX_SIZE)
      throw new CodecError("limit", `expected a terminfo.cdb of at most ${MAX_SIZE} bytes, found ${file.size}`);
    return new NetbsdDatabase(file.read(0, file.size));
  });
}

export function findInNetbsd(database: NetbsdDatabase, name: string): Uint8Array | undefined {
  const damage: CodecError[] = [];
  const index = database.index((error) => damage.push(error)).get(name);
  // The name may be that of a damaged record.
  if (index === undefined && damage.length > 0) throw damage[0];
  return index === undefined ? undefined : database.compiled(index);
}

export function refuseNetbsd(path: string): never {
  throw new CodecError(
    "unsupported",
    `${quote(path)}: NetBSD's terminfo.cdb can be read but not written; write to a folder or a .db file`,
  );
}
