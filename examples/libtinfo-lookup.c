/* Prints the names of the entry that libtinfo finds for $TERM, or fails if it finds none.
 *
 *   cc -o lookup libtinfo-lookup.c -ltinfo
 *   termcodec fuzz run --test lookup -- ./lookup
 */

#include <curses.h>
#include <stdio.h>
#include <term.h>

int main(void) {
  int problem;
  if (setupterm(NULL, 1, &problem) != OK) return 1;
  printf("{\"names\":[\"");
  for (const char *at = ttytype; *at; at++) {
    if (*at == '|') printf("\",\"");
    else printf("\\u%04x", (unsigned char)*at);
  }
  puts("\"]}");
  return 0;
}
