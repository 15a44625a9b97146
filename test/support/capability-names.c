/* Prints libtinfo's own table of capabilities. */

#include <curses.h>
#include <term.h>

int main(void) {
  for (int i = 0; boolnames[i]; i++) printf("booleans %s %s %s\n", boolnames[i], boolfnames[i], boolcodes[i]);
  for (int i = 0; numnames[i]; i++) printf("numbers %s %s %s\n", numnames[i], numfnames[i], numcodes[i]);
  for (int i = 0; strnames[i]; i++) printf("strings %s %s %s\n", strnames[i], strfnames[i], strcodes[i]);
  return 0;
}
