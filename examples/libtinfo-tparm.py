"""Expands templates with libtinfo's tparm: one case as JSON on each line of input, and one JSON string for each.

termcodec fuzz run --uncaught --test expansion --persistent -- python3 libtinfo-tparm.py
termcodec fuzz run --uncaught --test expansion -- python3 libtinfo-tparm.py
"""

import ctypes
import json
import sys

tinfo = ctypes.CDLL("libtinfo.so.6")
tinfo.tparm.restype = ctypes.c_char_p
tinfo.setupterm(b"dumb", 1, ctypes.byref(ctypes.c_int()))


def argument(value):
    # Each character of a case's strings stands for one byte.
    return value.encode("latin-1") if isinstance(value, str) else ctypes.c_long(value)


for line in sys.stdin:
    case = json.loads(line)
    parameters = (case["parameters"] + [0] * 9)[:9]
    result = tinfo.tparm(argument(case["template"]), *map(argument, parameters))
    print("refused" if result is None else json.dumps(result.decode("latin-1")), flush=True)
