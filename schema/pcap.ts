/** Packet captures, down to DNS. The file is in its writer's byte order, and the packets in the network's. */

import {
  array,
  bits,
  bytes,
  checksum,
  computed,
  derived,
  eitherOrder,
  enumeration,
  equal,
  i32le,
  lazy,
  ownOrder,
  reconcile,
  region,
  struct,
  u8,
  u16be,
  u16le,
  u32be,
  u32le,
  union,
  when,
} from "termcodec/engine";
import { dns } from "./dns.ts";

const udp = struct({
  sourcePort: u16be,
  destinationPort: u16be,
  length: derived(u16be),
  // It may be wrong, since network cards fill it in after the capture. 0 stands for none.
  checksum: u16be,
  dns: when(
    ["or", ["==", "sourcePort", 53], ["==", "destinationPort", 53]],
    region(reconcile(dns, "compression"), ["-", "length", 8]),
  ),
  data: when(["and", ["!=", "sourcePort", 53], ["!=", "destinationPort", 53]], bytes(["-", "length", 8])),
});

const before = {
  first: bits({ version: 4, ihl: { width: 4, derived: true } }),
  service: u8,
  totalLength: derived(u16be),
  identification: u16be,
  fragment: bits({ reserved: 1, dont: 1, more: 1, offset: 13 }),
  ttl: u8,
  protocol: enumeration(u8, { icmp: 1, tcp: 6, udp: 17 }, { open: true }),
};
const after = { source: array(u8, 4), destination: array(u8, 4), options: bytes(["-", ["*", "first.ihl", 4], 20]) };

export const ipv4 = struct({
  ...before,
  checksum: checksum({ algorithm: "internet", type: u16be, over: Object.keys({ ...before, ...after }) }),
  ...after,
  payload: region(
    union("kind", {
      udp: when(["and", ["is", "protocol", "udp"], ["not", ["or", "fragment.more", "fragment.offset"]]], udp),
      other: struct({ data: bytes({ rest: true }) }),
    }),
    ["-", "totalLength", ["*", "first.ihl", 4]],
  ),
});

const ethernet = struct({
  destination: bytes(6),
  source: bytes(6),
  etherType: enumeration(u16be, { ipv4: 0x0800, arp: 0x0806, ipv6: 0x86dd }, { open: true }),
  ipv4: when(["is", "etherType", "ipv4"], reconcile(ipv4, "transport")),
  rest: bytes({ rest: true }),
});

const packet = struct({
  seconds: u32le,
  fraction: u32le,
  captured: derived(u32le),
  original: derived(u32le),
  frame: union(
    "kind",
    {
      ethernet: when(
        ["and", ["is", "linkType", "ethernet"], ["==", "captured", "original"]],
        struct({ ethernet: region(ownOrder(ethernet), "captured"), whole: equal("original", "captured") }),
      ),
      // Cut short by the capture, of another link type, or not what its headers say.
      raw: struct({ data: bytes("captured"), original: computed("original") }),
    },
    { fallback: true },
  ),
});

export const capture = struct({
  magic: enumeration(u32be, {
    microLittle: 0xd4c3b2a1,
    nanoLittle: 0x4d3cb2a1,
    microBig: 0xa1b2c3d4,
    nanoBig: 0xa1b23c4d,
  }),
  capture: eitherOrder(
    "endian",
    struct({
      major: u16le,
      minor: u16le,
      zone: i32le,
      accuracy: u32le,
      snapLength: u32le,
      linkType: enumeration(u32le, { ethernet: 1 }, { open: true }),
      packets: lazy(array(packet, { rest: true })),
    }),
    { big: ["is", "magic", "microBig", "nanoBig"] },
  ),
});
