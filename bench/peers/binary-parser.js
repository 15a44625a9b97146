import { Parser } from "binary-parser";
import { toEntry } from "./entry-glue.js";

const pad = (parser) =>
  parser.saveOffset("at").seek(function () {
    return this.at % 2;
  });

function sections(number) {
  const extended = pad(
    pad(new Parser())
      .int16le("booleanCount")
      .int16le("numberCount")
      .int16le("stringCount")
      .int16le("itemCount")
      .int16le("tableSize")
      .array("booleans", { type: "uint8", length: "booleanCount" }),
  )
    .array("numbers", { type: number, length: "numberCount" })
    .array("offsets", { type: "int16le", length: "stringCount" })
    .array("nameOffsets", {
      type: "int16le",
      length() {
        return this.booleanCount + this.numberCount + this.stringCount;
      },
    })
    .buffer("table", { length: "tableSize" });

  return pad(
    new Parser()
      .int16le("namesSize")
      .int16le("booleanCount")
      .int16le("numberCount")
      .int16le("stringCount")
      .int16le("tableSize")
      .buffer("names", { length: "namesSize" })
      .array("booleans", { type: "uint8", length: "booleanCount" }),
  )
    .array("numbers", { type: number, length: "numberCount" })
    .array("offsets", { type: "int16le", length: "stringCount" })
    .buffer("table", { length: "tableSize" })
    .array("extended", { type: extended, readUntil: "eof" });
}

const [NARROW, WIDE] = [0o432, 0o1036];

const terminfo = new Parser()
  .int16le("magic")
  .choice({ tag: "magic", choices: { [NARROW]: sections("int16le"), [WIDE]: sections("int32le") } });

export function decode(bytes) {
  const file = terminfo.parse(bytes);
  return toEntry(file, file.extended[0]);
}

export const points = new Parser()
  .uint32le("count")
  .array("points", { length: "count", type: new Parser().uint16le("x").uint16le("y").uint16le("z") });

const utf8 = (bytes) => bytes.toString();

// Its string() makes a TextDecoder for each value, so a buffer is the quicker way to write this.
export const messages = new Parser().uint32le("count").array("messages", {
  length: "count",
  type: new Parser()
    .uint32le("id")
    .uint8("nameSize")
    .buffer("name", { length: "nameSize", formatter: utf8 })
    .uint8("readingCount")
    .array("readings", { type: "uint16le", length: "readingCount" }),
});
