import { readFileSync } from "node:fs";
import { join } from "node:path";
import { codec, fromJson } from "termcodec/engine";
import { expect, test } from "vitest";
import { decodeExactly, judge, saved } from "../support/formats.js";
import { exactly, folder } from "../support/helpers.js";
import { mp4 } from "../support/mp4.js";

test("after a title edit, a faststart file with silent audio has the same packets at the same places", (context) => {
  const path = join(folder(), "a.mp4");
  const inputs = "-f lavfi -i anullsrc=r=8000 -f lavfi -i color=s=16x16:r=25 -t 20 -c:v mpeg4 -c:a aac";
  judge(context, "ffmpeg", `-v error ${inputs} -metadata title=T -movflags faststart ${path}`.split(" "));
  const format = codec(mp4);
  const value = fromJson(JSON.parse(exactly(decodeExactly(format, path))));
  const inside = (body, type) => body.boxes.find((box) => box.type === type).body;
  const title = ["moov", "udta", "meta", "ilst", "\xa9nam", "data"].reduce(inside, value);
  title.text = "A title that is longer than a few packets. ".repeat(9);
  const edited = saved("b.mp4", format.encode(value));

  const probe = (file) =>
    JSON.parse(
      judge(context, "ffprobe", [
        ..."-v error -of json -show_format -show_packets -show_data_hash md5".split(" "),
        file,
      ]),
    );
  const [before, after] = [probe(path), probe(edited)];
  const growth = readFileSync(edited).length - readFileSync(path).length;
  expect(before.packets.length).toBeGreaterThan(500);
  expect(after.format.tags.title).toBe(title.text);
  expect(after.packets).toEqual(
    before.packets.map((each) => ({ ...each, pos: String(Number(each.pos) + growth) })),
  );
});
