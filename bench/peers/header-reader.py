"""A reader that does little, for timing the fuzzer: it prints a file's header, once or for each line of input."""

import json
import struct
import sys


def read(path):
    with open(path, "rb") as file:
        header = file.read(12)
    return json.dumps(struct.unpack("<6h", header)) if len(header) == 12 else None


if len(sys.argv) > 1:
    print(read(sys.argv[1]) or sys.exit(1))
else:
    for line in sys.stdin:
        print(read(line[:-1]) or "refused", flush=True)
