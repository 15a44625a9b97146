/* Looks up each line of the input as a key, through libdb, and prints its value in hex. */

#include <db.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
  DB *db;
  char line[2048];
  if (argc != 2 || db_create(&db, NULL, 0) || db->open(db, NULL, argv[1], NULL, DB_HASH, DB_RDONLY, 0)) return 1;
  while (fgets(line, sizeof line, stdin)) {
    DBT key = {.data = line, .size = strlen(line) - 1}, value = {0};
    if (db->get(db, NULL, &key, &value, 0)) printf("missing");
    for (unsigned i = 0; i < value.size; i++) printf("%02x", ((unsigned char *)value.data)[i]);
    putchar('\n');
  }
  return 0;
}
