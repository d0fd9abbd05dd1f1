/* What reading and checking make of a source file, as one line that a test can compare. */
#ifndef RS_TESTS_IMPORTED_H
#define RS_TESTS_IMPORTED_H

/* For each table "Heun rk 2(1) sound", with the kinds of its faults in place of "sound", or "Heun
 * unread: REASON"; joined by "; ". `file` gives the language, and `map` may be NULL. The caller
 * frees the result. */
char *describe_tables(const char *file, const char *text, const char *map);

typedef struct {
    const char *file, *text;
    const char *expected; /* the whole description, or its start if that ends in "..." */
} import_case;

/* Fails the test with all the cases that are described otherwise. */
void assert_cases(const import_case *cases, int count);

#endif
