/* Writes a 1.85 hash file, given its path, page size and byte order. The input has keys and values in hex. */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The library comes without a header. */
typedef struct { void *data; size_t size; } Datum;
typedef struct Table {
  int type;
  int (*close)(struct Table *);
  void *remove, *get;
  int (*put)(struct Table *, Datum *, Datum *, unsigned);
} Table;
typedef struct { unsigned page_size, fill, items, cache; void *hash; int order; } Options;
extern Table *dbopen(const char *, int, int, int, const void *);
enum { HASH = 1 };

static int next(Datum *datum) {
  static char line[140000];
  if (!fgets(line, sizeof line, stdin)) return 0;
  datum->size = strlen(line) / 2;
  datum->data = malloc(datum->size + 1);
  for (size_t i = 0; i < datum->size; i++) sscanf((char[]){line[2 * i], line[2 * i + 1], 0}, "%hhx", (unsigned char *)datum->data + i);
  return 1;
}

int main(int argc, char **argv) {
  if (argc != 4) return 1;
  Options options = {.page_size = atoi(argv[2]), .cache = 1 << 24, .order = atoi(argv[3])};
  Table *table = dbopen(argv[1], O_CREAT | O_RDWR, 0644, HASH, &options);
  Datum key, value;
  while (table && next(&key) && next(&value))
    if (table->put(table, &key, &value, 0)) return 1;
  return !table || table->close(table);
}
