/* Reading tables from strings, and comparing them. */
#ifndef RS_TESTS_TABLES_H
#define RS_TESTS_TABLES_H

#include "tableau/tableau.h"

/* Fails the test unless the text reads. `options` may be NULL. The text is called "in". */
rs_tableau *read_table(const char *text, const rs_load_options *options);

/* Fails the test unless reading fails with a message that contains `part`. */
void assert_rejected(const char *text, const rs_load_options *options, const char *part);

/* The same form and exactly the same entries. Row sums count where both tables store them. */
void assert_same_entries(const rs_tableau *table, const rs_tableau *twin, const char *context);

/* Each text reads as the same table as `twin`. */
void assert_all_read_as(const char *twin, const char *const *texts, int count);

#endif
