// A small terminfo.cdb, put together from the description of the format, without our schemas.

const u16 = (value) => [value & 0xff, (value >> 8) & 0xff];
const u32 = (value) => [...u16(value), ...u16(value >> 16)];
const string = (text) =>
  text === undefined ? u16(0) : [...u16(text.length + 1), ...Buffer.from(text, "latin1"), 0];
const block = (...items) =>
  items.length === 0 ? u16(0) : [...u16(2 + items.flat().length), ...u16(items.length), ...items.flat()];

const RECORDS = [
  [1, ...string("big"), ...string(), ...string(), ...block(), ...block(), ...block(), ...block()],
  [
    ...[3, ...string("big,v3"), ...string("large,v3"), ...string("a big one")],
    ...block([...u16(1), 1], [...u16(0), 0xfe]),
    ...block(),
    ...block(),
    ...block(
      [...string("Many"), 0x6e, ...u32(70000)],
      [...string("Gone"), 0x73, ...string()],
      [...string("Text"), 0x73, ...string("\x1b")],
    ),
  ],
  [2, ...u32(1), ...string("large,v3")],
];

export function smallCdb() {
  const offsets = [0];
  for (const record of RECORDS) offsets.push(offsets.at(-1) + record.length);
  const header = [
    ...Buffer.from("NBCDB\n\0\x01NetBSD terminfo\0"),
    ...[offsets.at(-1), RECORDS.length, 2, 0].flatMap(u32),
  ];
  return Uint8Array.from([...header, 0, 0, ...offsets, ...RECORDS.flat()]);
}
