/* The engine behind three C functions, for the Python and R packages. Link against libgeomfpop.

   A host starts a call, waits for it in short spells so that it can look for Ctrl-C between them, copies the answer, and
   ends the call. Any number of threads may have calls at once. A call belongs to the process that started it.

   Text is UTF-8. In a list of texts, each ends with a zero byte. A missing cell is NaN.

   This interface is not public. The library and the packages are built together. */
#ifndef GEOMFPOP_H
#define GEOMFPOP_H

#include <stdint.h>

/* What the cells of a column stand for. */
enum geomfpop_kind {
  GEOMFPOP_NUMBER = 'n',
  GEOMFPOP_INTEGER = 'i',
  GEOMFPOP_FLAG = 'f',   /* 0 or 1. */
  GEOMFPOP_TEXT = 't',   /* An index into a list of texts, from 0. */
  GEOMFPOP_DAY = 'd',    /* Whole days, as milliseconds since 1970. */
  GEOMFPOP_MOMENT = 'm', /* Milliseconds since 1970, on a clock without a time zone. */
  GEOMFPOP_ZONED = 'z',  /* Milliseconds since 1970 in UTC, for times that have a zone. */
  GEOMFPOP_SPAN = 's'    /* A duration in milliseconds. */
};

enum geomfpop_status {
  GEOMFPOP_DONE = 0,
  GEOMFPOP_REFUSED = 1, /* The data or an option is wrong. */
  GEOMFPOP_OUT_OF_MEMORY = 2,
  GEOMFPOP_FAULT = 3 /* The engine could not be loaded, or it has a bug. */
};

typedef struct {
  int64_t kind;
  int64_t is_label; /* An index or a category is a value only if an option names it. */
  const double *cells;
  const double *offsets; /* For zoned times, the milliseconds that each row's clock is ahead of UTC. Otherwise NULL. */
  const char *texts;     /* The column's name, and then the texts that its cells are indexes of. */
  int64_t text_bytes;
} geomfpop_column;

/* The arguments are a task, a verb, and then a name and a value for each option. The verb is "segment" or "detect". The names
   are the command's, as in min_length. A flag is "true" or "false", and a list comes as one pair for each item.

   The task "solve" gives saved results and three tables: the summary, the segments, and each result's sample and chromosome.
   The other tasks take the same request again, with the saved results, and give one table:

   changes           A row for each change.
   rows FIRST COUNT  Each cell's value and fit, for COUNT results from the index FIRST on. */
typedef struct {
  const char *arguments;
  int64_t argument_bytes;
  const geomfpop_column *columns;
  int64_t column_count;
  int64_t rows;
  const void *saved;
  int64_t saved_bytes;
} geomfpop_request;

typedef struct {
  int64_t rows;
  const char *kinds;   /* A letter for each column. */
  const double *cells; /* One column after another. */
  const char *texts;   /* The columns' names, and then the texts that cells are indexes of. */
  int64_t text_bytes;
} geomfpop_table;

typedef struct {
  int64_t status;
  const char *messages; /* Lines that start with "note: ", "warning: " or "hint: ". Unless the call is done, just the reason. */
  const geomfpop_table *tables;
  int64_t table_count;
  const void *saved;
  int64_t saved_bytes;
} geomfpop_answer;

typedef struct geomfpop_call geomfpop_call;

/* Starts a call. Work of about a millisecond is done at once. The cells are never written to, and are used where they lie, so
   they must stay as they are until the call is ended. The call is not returned, since Ctrl-C could make Python lose it. */
void geomfpop_start(const geomfpop_request *request, geomfpop_call **call);

/* Gives the answer, which lasts until the call is ended, or NULL if it is not ready within the time. */
const geomfpop_answer *geomfpop_wait(geomfpop_call *call, int32_t milliseconds);

/* Frees the call, or tells it to stop and to free itself. On long series, some steps take seconds to notice that, and they go on
   reading their cells. So it returns how many ended calls are still stopping, and the host keeps their cells until that is 0. */
int32_t geomfpop_end(geomfpop_call *call);

#endif
