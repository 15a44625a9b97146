"""Prints the standard capabilities that libtinfo finds for $TERM, once or for each line of input.

termcodec fuzz run --uncaught --only standard --ignore names --persistent -- python3 libtinfo-reader.py
termcodec fuzz run --uncaught --only standard --ignore names -- python3 libtinfo-reader.py {}
"""

import ctypes
import json
import sys

tinfo = ctypes.CDLL("libtinfo.so.6")
tinfo.tigetstr.restype = ctypes.c_char_p
tinfo.use_env(False)


def names(table, count):
    return list((ctypes.c_char_p * count).in_dll(tinfo, table))


BOOLEANS, NUMBERS, STRINGS = names("boolnames", 44), names("numnames", 39), names("strnames", 414)


def read():
    if tinfo.setupterm(None, 1, ctypes.byref(ctypes.c_int())) != 0:
        return None
    entry = {
        "booleans": {name.decode(): True for name in BOOLEANS if tinfo.tigetflag(name) == 1},
        "numbers": {name.decode(): n for name in NUMBERS if (n := tinfo.tigetnum(name)) >= 0},
        "strings": {name.decode(): s.decode("latin-1") for name in STRINGS if (s := tinfo.tigetstr(name)) is not None},
    }
    tinfo.del_curterm(ctypes.c_void_p.in_dll(tinfo, "cur_term"))
    return json.dumps(entry)


if len(sys.argv) > 1:
    print(read() or sys.exit(1))
else:
    for _ in sys.stdin:
        print(read() or "refused", flush=True)
