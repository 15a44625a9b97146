// The zip and tar examples on 1,300 small files, against libraries that read only those formats.

import { deepStrictEqual } from "node:assert";
import { unzipSync, zipSync } from "fflate";
import { createTar, parseTar } from "nanotar";
import { codec } from "termcodec/engine";
import tar, { options as tarOptions } from "termcodec/formats/tar";
import zip, { options as zipOptions } from "termcodec/formats/zip";
import { report, time } from "./measure.js";

const files = Array.from({ length: 1300 }, (_, i) => ({
  name: `folder${i % 26}/file${i}.txt`,
  data: new TextEncoder().encode(
    Array.from({ length: 20 + (i % 150) }, (_, j) => `key${(i * j) % 97}=${j * j}\n`).join(""),
  ),
}));

export async function run() {
  const [zips, tars] = [
    codec(zip, { ...zipOptions, compile: true }),
    codec(tar, { ...tarOptions, compile: true, copy: false }),
  ];
  const [zipped, tarred] = [
    zipSync(Object.fromEntries(files.map(({ name, data }) => [name, data]))),
    createTar(files),
  ];
  const archive = tars.decode(tarred);
  deepStrictEqual(
    zips.decode(zipped).archive.directory.members.map(({ name, file }) => ({ name, data: file.data })),
    files,
  );
  deepStrictEqual(
    archive.members.map(({ name, content }) => ({ name, data: content.data })),
    files,
  );
  deepStrictEqual(tars.encode(archive), tarred);
  const times = await time(
    {
      unzip: () => zips.decode(zipped),
      theirUnzip: () => unzipSync(zipped),
      untar: () => tars.decode(tarred),
      theirUntar: () => parseTar(tarred),
      tar: () => tars.encode(archive),
      theirTar: () => createTar(files),
    },
    { rounds: 21 },
  );
  console.log(`${files.length} small files, with compile: true`);
  report("decode a zip", times.unzip, "fflate", times.theirUnzip, 1.5);
  report("decode a tar", times.untar, "nanotar", times.theirUntar, 3);
  report("encode a tar", times.tar, "nanotar", times.theirTar, 3);
}
