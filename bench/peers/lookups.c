/*
 * Parses each entry from memory and makes three lookups. For each byte of input, it times that and prints
 * nanoseconds an entry, and a checksum.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#ifdef UNIBILIUM
#include <unibilium.h>

static long look_up(char *bytes, int size) {
  unibi_term *term = unibi_from_mem(bytes, size);
  if (!term) return 0;
  const char *cup = unibi_get_str(term, unibi_cursor_address);
  int colors = unibi_get_num(term, unibi_max_colors);
  long sum = unibi_get_bool(term, unibi_auto_right_margin) + (colors > 0 ? colors : 0) + (cup ? strlen(cup) : 0);
  unibi_destroy(term);
  return sum;
}
#else
#define NCURSES_INTERNALS 1
#include <curses.h>
#include <term.h>

extern int _nc_read_termtype(TERMTYPE2 *, char *, int);
extern void _nc_free_termtype2(TERMTYPE2 *);

static long look_up(char *bytes, int size) {
  enum { AM = 1, COLORS = 13, CUP = 10 };
  TERMTYPE2 term;
  if (_nc_read_termtype(&term, bytes, size) != 1) return 0;
  const char *cup = term.Strings[CUP] == (char *)-1 ? NULL : term.Strings[CUP];
  long sum = (term.Booleans[AM] == 1) + (term.Numbers[COLORS] > 0 ? term.Numbers[COLORS] : 0) + (cup ? strlen(cup) : 0);
  _nc_free_termtype2(&term);
  return sum;
}
#endif

static int ascending(const void *a, const void *b) { return (*(double *)a > *(double *)b) - (*(double *)a < *(double *)b); }

int main(int argc, char **argv) {
  enum { PASSES = 7, LARGEST = 32768 };
  int count = argc - 1;
  char **files = calloc(count, sizeof *files);
  int *sizes = calloc(count, sizeof *sizes);
  for (int i = 0; i < count; i++) {
    FILE *file = fopen(argv[i + 1], "rb");
    if (!file) return 1;
    files[i] = malloc(LARGEST);
    sizes[i] = fread(files[i], 1, LARGEST, file);
    files[i] = realloc(files[i], sizes[i]);
    fclose(file);
  }
  while (getchar() != EOF) {
    double times[PASSES];
    long sum = 0;
    for (int pass = 0; pass < PASSES; pass++) {
      struct timespec start, end;
      clock_gettime(CLOCK_MONOTONIC, &start);
      sum = 0;
      for (int i = 0; i < count; i++) sum += look_up(files[i], sizes[i]);
      clock_gettime(CLOCK_MONOTONIC, &end);
      times[pass] = ((end.tv_sec - start.tv_sec) * 1e9 + (end.tv_nsec - start.tv_nsec)) / count;
    }
    qsort(times, PASSES, sizeof *times, ascending);
    printf("%f %ld\n", times[PASSES / 2], sum);
    fflush(stdout);
  }
  return 0;
}
