import { Parser as Imported } from "binary-parser";
// Its ES module has no types, so the one that we declare comes from the file beside them.
import type { Parser as TypedParser } from "binary-parser/dist/binary_parser.js";
import { type Fields, isFields, setOwn } from "../base/objects.ts";
import { checkedOptions } from "../base/options.ts";
import { isBytes } from "../base/typed-arrays.ts";
import type { Schema } from "../engine/language/infer.ts";
import type { Backend } from "./backend.ts";
import { translate } from "./translate.ts";

type Parser = Imported;

/** Adds a field to a parser. binary-parser puts names into code, so they are ours and never the schema's. */
type Append = (parser: Parser, name: string, formatter: (raw: never) => unknown) => Parser;

const same = (raw: unknown): unknown => raw;
const alone = (append: Append, Parser: ParserClass): Parser => append(new Parser(), "value", same);
const unwrap = ({ value }: Fields): unknown => value;

type ParserClass = new () => Parser;

const backendOf = (Parser: ParserClass): Backend<Append> => ({
  name: "binary-parser",
  number(node) {
    const bits = node.kind === "bigInteger" ? 64 : node.bits;
    if (bits === 24) return undefined;
    const type =
      node.kind === "float" ? (bits === 32 ? "float" : "double") : `${node.signed ? "int" : "uint"}${bits}`;
    const method = `${type}${bits === 8 ? "" : node.endian === "little" ? "le" : "be"}` as "uint16le";
    return (parser, name, formatter) => parser[method](name, { formatter } as object);
  },
  buffer: (length) => (parser, name, formatter) => parser.buffer(name, { length, formatter } as object),
  array: (item, length, unit) => (parser, name, formatter) =>
    parser.array(name, {
      type: alone(item, Parser),
      [unit === "items" ? "length" : "lengthInBytes"]: length,
      formatter: (items: Fields[]) => formatter(items.map(unwrap) as never),
    }),
  sequence: (parts) => (parser, name, formatter) =>
    parser.nest(name, {
      type: parts.reduce((type, append, i) => append(type, `part${i}`, same), new Parser()),
      formatter: (fields: Fields) => formatter(parts.map((_, i) => fields[`part${i}`]) as never),
    }),
  optional: (type, test) => (parser, name, formatter) =>
    parser.choice(name, {
      tag: () => Number(test()),
      choices: { 0: new Parser(), 1: alone(type, Parser) },
      formatter: (fields: Fields) => formatter(unwrap(fields) as never),
    }),
  probe: (see) => (parser, name, formatter) =>
    parser.nest(name, {
      type: new Parser()
        .saveOffset("offset")
        .pointer("input", { offset: "offset", type: new Parser().buffer("ahead", { readUntil: "eof" }) }),
      formatter: ({ offset, input }: { offset: number; input: { ahead: Uint8Array } }) =>
        formatter(see({ offset, ahead: input.ahead }) as never),
    }),
  map: (type, convert) => (parser, name, formatter) =>
    type(parser, name, (raw) => formatter(convert(raw) as never)),
});

/**
 * Rebuilds a schema from binary-parser's nodes. A value that is not an object is put in a field `value`. That
 * library has one class for `import` and one for `require`, and nests only its own. The option `Parser` chooses
 * the class.
 * @throws CodecError that names a node which the library cannot express.
 * @example
 * toBinaryParser(struct({ x: u8 })).parse(Uint8Array.of(7)); // => { x: 7 }
 */
export function toBinaryParser(
  schema: Schema,
  options?: {
    /** The class to build with. `import` and `require` give two different ones, and a parser nests only in its own. */
    Parser?: new () => unknown;
  },
): TypedParser {
  const Parser = (checkedOptions(options, ["Parser"]).Parser ?? Imported) as ParserClass;
  const { type } = translate(schema, backendOf(Parser));
  const held = "termcodecValue";
  // A seek of 0 is binary-parser's one way to run code on the object that it is filling.
  function spread(this: Fields): number {
    const value = this[held];
    delete this[held];
    const fields = isFields(value) && !isBytes(value) ? value : { value };
    for (const name of Object.keys(fields)) setOwn(this, name, fields[name]);
    return 0;
  }
  return type(new Parser(), held, same).seek(spread as never);
}
