/* Reads one compiled entry in hex from each line, and prints what ncurses, or unibilium, finds in it. */

#include <stdio.h>
#include <string.h>

static void hex(const char *text) {
  while (*text) printf("%02x", (unsigned char)*text++);
}

static void begin(const char *kind, const char *name) {
  printf("\n%s ", kind);
  hex(name);
  putchar(' ');
}

#ifdef UNIBILIUM
#include <unibilium.h>

static void show(char *bytes, int size) {
  unibi_term *t = unibi_from_mem(bytes, size);
  if (!t) return;
  for (const char **alias = unibi_get_aliases(t); *alias; alias++) hex(*alias), hex("|");
  hex(unibi_get_name(t));
  for (int i = unibi_boolean_begin_ + 1; i < unibi_boolean_end_; i++)
    if (unibi_get_bool(t, i)) begin("booleans", unibi_short_name_bool(i));
  for (int i = unibi_numeric_begin_ + 1; i < unibi_numeric_end_; i++)
    if (unibi_get_num(t, i) >= 0) begin("numbers", unibi_short_name_num(i)), printf("%d", unibi_get_num(t, i));
  for (int i = unibi_string_begin_ + 1; i < unibi_string_end_; i++)
    if (unibi_get_str(t, i)) begin("strings", unibi_short_name_str(i)), hex(unibi_get_str(t, i));
  for (size_t i = 0; i < unibi_count_ext_bool(t); i++)
    if (unibi_get_ext_bool(t, i)) begin("booleans", unibi_get_ext_bool_name(t, i));
  for (size_t i = 0; i < unibi_count_ext_num(t); i++)
    if (unibi_get_ext_num(t, i) >= 0) begin("numbers", unibi_get_ext_num_name(t, i)), printf("%d", unibi_get_ext_num(t, i));
  for (size_t i = 0; i < unibi_count_ext_str(t); i++)
    if (unibi_get_ext_str(t, i)) begin("strings", unibi_get_ext_str_name(t, i)), hex(unibi_get_ext_str(t, i));
  putchar('\n');
  unibi_destroy(t);
}
#else
#define NCURSES_INTERNALS 1
#include <curses.h>
#include <term.h>

extern int _nc_read_termtype(TERMTYPE2 *, char *, int);

static void show(char *bytes, int size) {
  TERMTYPE2 t;
  use_extended_names(TRUE);
  if (_nc_read_termtype(&t, bytes, size) != 1) return;
  char **extended = t.ext_Names;
  hex(t.term_names);
  for (int i = 0; i < t.num_Booleans; i++) {
    const char *name = i < BOOLCOUNT ? boolnames[i] : *extended++;
    if (t.Booleans[i]) begin("booleans", name), printf("%s", t.Booleans[i] == -2 ? "@" : "");
  }
  for (int i = 0; i < t.num_Numbers; i++) {
    const char *name = i < NUMCOUNT ? numnames[i] : *extended++;
    if (t.Numbers[i] != -1) begin("numbers", name), printf(t.Numbers[i] == -2 ? "@" : "%d", t.Numbers[i]);
  }
  for (int i = 0; i < t.num_Strings; i++) {
    const char *name = i < STRCOUNT ? strnames[i] : *extended++;
    if (!t.Strings[i]) continue;
    begin("strings", name);
    if (t.Strings[i] == (char *)-1) putchar('@');
    else hex(t.Strings[i]);
  }
  putchar('\n');
}
#endif

int main(void) {
  static char line[140000], bytes[70000];
  while (fgets(line, sizeof line, stdin)) {
    int size = strlen(line) / 2;
    for (int i = 0; i < size; i++) sscanf((char[]){line[2 * i], line[2 * i + 1], 0}, "%hhx", (unsigned char *)&bytes[i]);
    show(bytes, size);
    puts("end");
  }
  return 0;
}
