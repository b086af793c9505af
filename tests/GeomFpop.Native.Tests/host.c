/* The smallest host. It prints the version of the C library that it runs on, and the last row of each segment. */
#include <gnu/libc-version.h>
#include <stdio.h>
#include <string.h>

#include "geomfpop.h"

int main(void) {
  const double cells[] = {0, 1, 0, 1, 9, 8, 9, 8};
  const char arguments[] = "solve\0segment\0model\0meanvar\0min_length\0" "4";
  geomfpop_column column = {.kind = GEOMFPOP_NUMBER, .cells = cells, .texts = "y", .text_bytes = 2};
  geomfpop_request request = {
      .arguments = arguments, .argument_bytes = sizeof arguments, .columns = &column, .column_count = 1, .rows = 8};
  geomfpop_call *call;
  geomfpop_start(&request, &call);
  const geomfpop_answer *answer = geomfpop_wait(call, 60000);
  if (!answer || answer->status != GEOMFPOP_DONE) {
    puts(answer ? answer->messages : "There is no answer.");
    return 1;
  }

  const geomfpop_table *segments = &answer->tables[1];
  const double *last_rows = segments->cells;
  for (const char *name = segments->texts; strcmp(name, "last_row") != 0; name += strlen(name) + 1)
    last_rows += segments->rows;
  printf("glibc %s: %g %g\n", gnu_get_libc_version(), last_rows[0], last_rows[1]);
  geomfpop_end(call);
  return 0;
}
