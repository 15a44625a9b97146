/* Prints what unibilium makes of a compiled entry, as the JSON that `termcodec fuzz run --compare` reads.
 *
 *   cc -fsanitize=address -o reader unibilium-reader.c -lunibilium
 *   termcodec fuzz run --compare -- ./reader {}
 */

#include <stdio.h>
#include <unibilium.h>

/* One character for each byte. */
static void string(const char *text) {
  putchar('"');
  while (*text) printf("\\u%04x", (unsigned char)*text++);
  putchar('"');
}

static const char *comma;
static void section(const char *start) { fputs(start, stdout), comma = ""; }
static void key(const char *name) { fputs(comma, stdout), string(name), putchar(':'), comma = ","; }

static void flag(const char *name, int value) { if (value) key(name), printf("true"); }
static void number(const char *name, int value) { if (value >= 0) key(name), printf("%d", value); }
static void text(const char *name, const char *value) { if (value) key(name), string(value); }

int main(int argc, char **argv) {
  unibi_term *t = argc == 2 ? unibi_from_file(argv[1]) : NULL;
  if (!t) return 1;
  section("{\"names\":[");
  for (const char **alias = unibi_get_aliases(t); *alias; alias++) string(*alias), putchar(',');
  string(unibi_get_name(t));

  section("],\"booleans\":{");
  for (int i = unibi_boolean_begin_ + 1; i < unibi_boolean_end_; i++) flag(unibi_short_name_bool(i), unibi_get_bool(t, i));
  for (size_t i = 0; i < unibi_count_ext_bool(t); i++) flag(unibi_get_ext_bool_name(t, i), unibi_get_ext_bool(t, i));
  section("},\"numbers\":{");
  for (int i = unibi_numeric_begin_ + 1; i < unibi_numeric_end_; i++) number(unibi_short_name_num(i), unibi_get_num(t, i));
  for (size_t i = 0; i < unibi_count_ext_num(t); i++) number(unibi_get_ext_num_name(t, i), unibi_get_ext_num(t, i));
  section("},\"strings\":{");
  for (int i = unibi_string_begin_ + 1; i < unibi_string_end_; i++) text(unibi_short_name_str(i), unibi_get_str(t, i));
  for (size_t i = 0; i < unibi_count_ext_str(t); i++) text(unibi_get_ext_str_name(t, i), unibi_get_ext_str(t, i));
  puts("}}");
  unibi_destroy(t);
  return 0;
}
