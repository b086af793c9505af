/* Calls the native library from R. geomfpop.h describes the request and the answer. */
#define R_NO_REMAP
#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>
#include <limits.h>
#include <math.h>
#include <string.h>

#include "geomfpop.h"

/* R looks for an interrupt only between two waits. */
enum { MILLISECONDS_OF_A_WAIT = 50 };

/* The entries of each column's list, which R/columns.R makes. A column of a matrix is its cells from some index on. */
enum { COLUMN_KIND, COLUMN_TEXTS, COLUMN_CELLS, COLUMN_FIRST, COLUMN_OFFSETS, COLUMN_IS_LABEL };

static SEXP columns_in_use;

/* Gives a list of texts in memory that R frees at the end of the call. */
static const char *join(SEXP texts, int64_t *bytes) {
  R_xlen_t count = XLENGTH(texts);
  const char **utf8 = (const char **)R_alloc((size_t)count, sizeof *utf8);
  *bytes = 0;
  for (R_xlen_t i = 0; i < count; i++) {
    /* Translating text of no declared encoding would spell its bytes out in the C locale. */
    SEXP text = STRING_ELT(texts, i);
    utf8[i] = Rf_getCharCE(text) == CE_LATIN1 ? Rf_translateCharUTF8(text) : CHAR(text);
    *bytes += (int64_t)strlen(utf8[i]) + 1;
  }
  char *joined = R_alloc((size_t)*bytes, 1), *next = joined;
  for (R_xlen_t i = 0; i < count; i++) {
    size_t length = strlen(utf8[i]) + 1;
    memcpy(next, utf8[i], length);
    next += length;
  }
  return joined;
}

static SEXP split(const char *list, int64_t bytes) {
  R_xlen_t count = 0;
  for (int64_t i = 0; i < bytes; i++)
    count += list[i] == 0;
  SEXP texts = PROTECT(Rf_allocVector(STRSXP, count));
  for (R_xlen_t i = 0; i < count; i++, list += strlen(list) + 1)
    SET_STRING_ELT(texts, i, Rf_mkCharCE(list, CE_UTF8));
  UNPROTECT(1);
  return texts;
}

static Rboolean fit_integers(const double *cells, R_xlen_t rows) {
  for (R_xlen_t row = 0; row < rows; row++) {
    if (fabs(cells[row]) > INT_MAX)
      return FALSE;
  }
  return TRUE;
}

/* Times stay numbers here. The labels of a text start at an index of the table's texts. */
static SEXP to_vector(char kind, const double *cells, R_xlen_t rows, SEXP texts, R_xlen_t first_label) {
  SEXP vector;
  if (kind == GEOMFPOP_TEXT) {
    vector = Rf_allocVector(STRSXP, rows);
    for (R_xlen_t row = 0; row < rows; row++)
      SET_STRING_ELT(vector, row, isnan(cells[row]) ? NA_STRING : STRING_ELT(texts, first_label + (R_xlen_t)cells[row]));
  } else if (kind == GEOMFPOP_FLAG || (kind == GEOMFPOP_INTEGER && fit_integers(cells, rows))) {
    vector = Rf_allocVector(kind == GEOMFPOP_FLAG ? LGLSXP : INTSXP, rows);
    int *integers = kind == GEOMFPOP_FLAG ? LOGICAL(vector) : INTEGER(vector);
    for (R_xlen_t row = 0; row < rows; row++)
      integers[row] = isnan(cells[row]) ? NA_INTEGER : (int)cells[row];
  } else {
    vector = Rf_allocVector(REALSXP, rows);
    double *numbers = REAL(vector);
    for (R_xlen_t row = 0; row < rows; row++)
      numbers[row] = isnan(cells[row]) ? NA_REAL : cells[row];
  }
  return vector;
}

/* Gives a named list of columns, with their kinds as an attribute. */
static SEXP to_list(const geomfpop_table *table) {
  R_xlen_t count = (R_xlen_t)strlen(table->kinds);
  SEXP texts = PROTECT(split(table->texts, table->text_bytes));
  SEXP columns = PROTECT(Rf_allocVector(VECSXP, count));
  for (R_xlen_t k = 0; k < count; k++)
    SET_VECTOR_ELT(columns, k, to_vector(table->kinds[k], table->cells + k * table->rows, table->rows, texts, count));
  Rf_setAttrib(columns, R_NamesSymbol, PROTECT(Rf_xlengthgets(texts, count)));
  SEXP kinds = PROTECT(Rf_mkString(table->kinds));
  Rf_setAttrib(columns, Rf_install("kinds"), kinds);
  UNPROTECT(4);
  return columns;
}

static SEXP wait_and_copy(void *call) {
  const geomfpop_answer *answer;
  while (!(answer = geomfpop_wait(call, MILLISECONDS_OF_A_WAIT)))
    R_CheckUserInterrupt();
  const char *names[] = {"status", "messages", "tables", "saved", ""};
  SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(list, 0, Rf_ScalarInteger((int)answer->status));
  SET_VECTOR_ELT(list, 1, split(answer->messages, (int64_t)strlen(answer->messages) + 1));
  SEXP tables = SET_VECTOR_ELT(list, 2, Rf_allocVector(VECSXP, answer->table_count));
  for (R_xlen_t i = 0; i < answer->table_count; i++)
    SET_VECTOR_ELT(tables, i, to_list(&answer->tables[i]));
  SEXP saved = SET_VECTOR_ELT(list, 3, Rf_allocVector(RAWSXP, answer->saved_bytes));
  if (answer->saved_bytes > 0)
    memcpy(RAW(saved), answer->saved, (size_t)answer->saved_bytes);
  UNPROTECT(1);
  return list;
}

struct running {
  geomfpop_call *call;
  SEXP kept; /* A pair whose head is the call's columns. */
};

/* The engine may still be reading the columns after an interrupt, so they join a list that R does not free. */
static void end(void *data) {
  const struct running *running = data;
  SETCDR(running->kept, CDR(columns_in_use));
  SETCDR(columns_in_use, geomfpop_end(running->call) > 0 ? running->kept : R_NilValue);
}

/* A result is a list that a user can change, so the lengths are checked before the engine reads that far. */
static const double *cells_of(SEXP vector, int64_t first, int64_t rows) {
  if (first < 0 || XLENGTH(vector) < first + rows)
    Rf_error("the result's copy of the data has been changed. Segment the data again.");
  return REAL_RO(vector) + first;
}

static SEXP run(SEXP arguments, SEXP columns, SEXP rows, SEXP saved) {
  geomfpop_column *passed = (geomfpop_column *)R_alloc((size_t)XLENGTH(columns), sizeof *passed);
  geomfpop_request request = {.columns = passed, .column_count = XLENGTH(columns), .rows = (int64_t)Rf_asReal(rows)};
  for (R_xlen_t k = 0; k < XLENGTH(columns); k++) {
    SEXP column = VECTOR_ELT(columns, k), offsets = VECTOR_ELT(column, COLUMN_OFFSETS);
    int64_t first = (int64_t)Rf_asReal(VECTOR_ELT(column, COLUMN_FIRST));
    passed[k].kind = CHAR(Rf_asChar(VECTOR_ELT(column, COLUMN_KIND)))[0];
    passed[k].is_label = Rf_asLogical(VECTOR_ELT(column, COLUMN_IS_LABEL));
    passed[k].texts = join(VECTOR_ELT(column, COLUMN_TEXTS), &passed[k].text_bytes);
    passed[k].cells = cells_of(VECTOR_ELT(column, COLUMN_CELLS), first, request.rows);
    passed[k].offsets = Rf_isNull(offsets) ? NULL : cells_of(offsets, 0, request.rows);
  }
  request.arguments = join(arguments, &request.argument_bytes);
  request.saved = RAW(saved);
  request.saved_bytes = XLENGTH(saved);

  /* An interrupt or an error jumps out of the wait, and the call is ended on the way. */
  struct running running = {.kept = PROTECT(Rf_cons(columns, R_NilValue))};
  geomfpop_start(&request, &running.call);
  SEXP answer = R_ExecWithCleanup(wait_and_copy, running.call, end, &running);
  UNPROTECT(1);
  return answer;
}

void R_init_geomfpop(DllInfo *library) {
  static const R_CallMethodDef methods[] = {{"geomfpop_run", (DL_FUNC)&run, 4}, {NULL, NULL, 0}};
  columns_in_use = Rf_cons(R_NilValue, R_NilValue);
  R_PreserveObject(columns_in_use);
  R_registerRoutines(library, NULL, methods, NULL, NULL);
  R_useDynamicSymbols(library, FALSE);
}
