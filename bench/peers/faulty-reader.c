/* A reader of legacy entries that looks at one string. -DFAULT=N plants one fault, and -DSLOT=N picks the string.
 * The file lies between pages that cannot be read, so that a stray read crashes it without a sanitizer. */

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

enum { NONE, UNTERMINATED, NEGATIVE_OFFSET, OFFSET_PAST_END, DOUBLED_COUNT, SEQUENCE, EXACT_VALUE };
enum { ROOM = 1 << 16, GUARD = 1 << 20 };

static int at(const unsigned char *bytes, long offset) { return (int16_t)(bytes[offset] | bytes[offset + 1] << 8); }

int main(int argc, char **argv) {
  static unsigned char input[ROOM];
  FILE *in = argc == 2 ? fopen(argv[1], "rb") : NULL;
  long size = in ? (long)fread(input, 1, ROOM, in) : 0, pages = (size + 4095) / 4096 * 4096;
  if (size < 12) return 1;
  unsigned char *file = mmap(NULL, 2 * GUARD + pages, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  mprotect(file + GUARD, pages, PROT_READ | PROT_WRITE);
  file = memcpy(file + GUARD + pages - size, input, size);

  int width = at(file, 0) == 01036 ? 4 : 2, names = at(file, 2), flags = at(file, 4), numbers = at(file, 6);
  int strings = at(file, 8), table_size = at(file, 10);
  if ((width == 2 && at(file, 0) != 0432) || (names | flags | numbers | strings | table_size) < 0) return 1;
  long first_number = (12L + names + flags + 1) & ~1L, offsets = first_number + width * numbers;
  long table = offsets + (FAULT == DOUBLED_COUNT ? (int16_t)(2 * strings) : 2 * strings);
  if (table + table_size > size || (SLOT < strings && offsets + 2 * SLOT + 2 > size)) return 1;
  if (FAULT == EXACT_VALUE && numbers > 0 && at(file, first_number) == 12345) return file[size];
  if (SLOT >= strings) return 0;

  int offset = at(file, offsets + 2 * SLOT);
  if (offset == -1 || offset == -2 || (offset < 0 && FAULT != NEGATIVE_OFFSET)) return 0;
  if (offset >= table_size && FAULT != OFFSET_PAST_END) return 1;
  const volatile char *text = (const char *)file + table + offset;
  long room = FAULT == UNTERMINATED || offset >= table_size ? ROOM : table_size - offset;
  for (long i = 0; i < room && text[i]; i++)
    if (FAULT == SEQUENCE && i + 2 < room && text[i] == '%' && text[i + 1] == 'p' && text[i + 2] == '0') return file[size];
  return 0;
}
