/* One self-contained HTML page that audits, tests and races tables side by side. */
#ifndef ROWSMITH_REPORT_H
#define ROWSMITH_REPORT_H

#include <stdbool.h>

#include "rowsmith/tableau.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rs_page rs_page;

/* Zero it, or pass NULL, for the defaults, with which the same tables give the same page. */
typedef struct {
    double tolerance;     /* as in rs_check_options */
    const char *problems; /* to race: names and paths, with commas; NULL: as in rs_race_settings */
    bool skip_race;
    bool timed; /* also time the race */
    /* Called with 0 and then after each table. Anything but 0 stops with RS_INTERRUPTED. */
    int (*progress)(int done, int total, void *data);
    void *data;
    /* Called first with each file that a problem was read from. A failure ends the call. */
    rs_status (*approve_input)(const char *path, void *data, rs_error *error);
    bool skip_proofs;   /* leave out rs_prove, which can take seconds for a large table */
    size_t reserved[6]; /* leave zero */
} rs_page_options;

/* RS_OK also when a table has faults, or cannot take part in a test: the page says so. It keeps no
 * pointer to the tables. */
RS_API rs_status rs_page_create(rs_page **page, const rs_tableau *const *tables, int count,
                                const rs_page_options *options, rs_error *error);

/* Safe on NULL. */
RS_API void rs_page_free(rs_page *page);

/* The strings below are good until the page is freed. */
RS_API const char *rs_page_html(const rs_page *page);

/* Figure 0, 1, ... as an SVG document, or NULL past the last. `file_name`, unless NULL, is set to
 * a name such as "stability.svg", which holds no text from the tables. */
RS_API const char *rs_page_figure(const rs_page *page, int index, const char **file_name);

/* How many of the tables have a fault. */
RS_API int rs_page_faulty_tables(const rs_page *page);

#ifdef __cplusplus
}
#endif
#endif
