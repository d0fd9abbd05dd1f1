/* What the test programs share. They run from the top of the checkout. */
#ifndef RS_TESTS_SUPPORT_H
#define RS_TESTS_SUPPORT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "base/memory.h"
#include "base/text.h"
#include "rowsmith/tableau.h"

#define SHARED "../shared/"

/* Skips the test where ../shared is absent. */
void need_shared(void);

/* Fails the test if the table does not load. */
RS_PRINTF(1) rs_tableau *load_table(const char *format, ...);

/* A path in a folder that is removed at exit, good until then. Commands see the folder as $TMP. */
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const char *contents);

typedef struct {
    int status;
    const char *out, *err; /* good until the next command */
} outcome;

/* Runs a shell command with the rowsmith under test first on PATH. */
RS_PRINTF(1) outcome run(const char *format, ...);

/* cmocka's assertions do not tell the analyser that they end the test. */
__attribute__((noreturn)) void fail_at(const char *file, int line, const char *what,
                                       const char *detail);
void assert_contains_at(const char *text, const char *part, const char *file, int line);
void assert_near_at(double value, double expected, double tolerance, const char *file, int line);

#define require(condition) ((condition) ? (void)0 : fail_at(__FILE__, __LINE__, #condition, ""))
#define assert_contains(text, part) assert_contains_at(text, part, __FILE__, __LINE__)
#define assert_near(value, expected, tolerance)                                                    \
    assert_near_at(value, expected, tolerance, __FILE__, __LINE__)

#define TEST(name) static void name(void **state __attribute__((unused)))

#endif
