/* Each line has a capability in hex and nine parameters, where "s" and hex is a string. Prints tparm's result in hex. */

#include <curses.h>
#include <stdlib.h>
#include <string.h>
#include <term.h>

static char *unhex(const char *hex) {
  char *text = calloc(strlen(hex) / 2 + 1, 1);
  for (int i = 0; hex[2 * i]; i++) sscanf(hex + 2 * i, "%2hhx", (unsigned char *)&text[i]);
  return text;
}

int main(void) {
  static char line[70000];
  while (fgets(line, sizeof line, stdin)) {
    /* A new terminal has new static variables. */
    if (setupterm("dumb", 1, NULL) != OK) return 1;
    char *capability = unhex(strtok(line, " \n"));
    long p[9];
    for (int i = 0; i < 9; i++) {
      char *word = strtok(NULL, " \n");
      p[i] = word[0] == 's' ? (long)unhex(word + 1) : atol(word);
    }
    char *result = tparm(capability, p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7], p[8]);
    if (!result) printf("refused");
    while (result && *result) printf("%02x", (unsigned char)*result++);
    putchar('\n');
    del_curterm(cur_term);
  }
  return 0;
}
