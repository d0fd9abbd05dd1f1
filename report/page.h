/* What the sections of a report share: the tables with their results, and pieces of HTML.
 *
 * The page has no scripts and loads nothing. It is also well-formed XML. */
#ifndef RS_REPORT_PAGE_H
#define RS_REPORT_PAGE_H

#include "check/report.h"
#include "integrate/race/order.h"
#include "integrate/race/race.h"
#include "report/plot/plot.h"
#include "rowsmith/prove.h"
#include "rowsmith/report.h"

typedef struct {
    char *label; /* short, not empty, and unlike the others; not escaped */
    rs_report *audit;
    rs_proof *proof;                            /* NULL if none was sought */
    rs_method *method;                          /* NULL if the integrator does not take the table */
    rs_order_table convergence[RS_ORDER_TESTS]; /* no rows where it was not run */
    char *untested;                             /* why a usual test was not run, or NULL */
} rs_page_table;

typedef struct {
    const char *file_name;
    char *svg;
} rs_page_drawing;

struct rs_page {
    int count;
    rs_page_table *tables;    /* table k has style k in every figure */
    rs_problem_list problems; /* of the races */
    rs_race *races;           /* one for each table, or NULL */
    bool timed;
    rs_text html;
    rs_page_drawing *drawings;
    int drawing_count;
};

/* Writes the whole page from the results. */
void rs_page_write(rs_page *page);

/* Each appends the body of one section. */
void rs_page_verdicts(rs_page *page);
void rs_page_residuals(rs_page *page);
void rs_page_stability(rs_page *page);
void rs_page_prothero_robinson(rs_page *page);
void rs_page_convergence(rs_page *page);
void rs_page_race(rs_page *page);
void rs_page_audits(rs_page *page);

/* The table's label beside its marker. */
void rs_page_add_name(rs_page *page, int table);

/* A line of small print about a table. The remark is escaped. */
void rs_page_add_remark(rs_page *page, int table, const char *remark);

/* Opens a table under the headings, which are HTML and separated by '|'. */
void rs_page_open_table(rs_page *page, const char *headings);
void rs_page_close_table(rs_page *page);

/* Opens a row, headed by a table's name. */
void rs_page_open_row(rs_page *page, int table);

/* The same with a word for a part of the table, unless that is NULL. */
void rs_page_open_part_row(rs_page *page, int table, const char *part);

/* A cell with `digits` significant digits (thousands in full), or a dash for NaN. */
void rs_page_add_number(rs_page *page, double value, int digits);

/* Shows the figure with a link to download it, keeps it for rs_page_figure, and clears it. The
 * file name is a literal, and the caption HTML. */
void rs_page_add_figure(rs_page *page, rs_figure *figure, const char *file_name,
                        const char *caption);

/* The audit of the table itself, or of a pair's implicit table. */
static inline const rs_report *rs_page_stiff_audit(const rs_page *page, int table) {
    const rs_report *audit = page->tables[table].audit;
    return audit->pair[RS_IMPLICIT] ? audit->pair[RS_IMPLICIT] : audit;
}

static inline rs_pen rs_page_pen(const rs_page *page, int table, rs_mark mark) {
    return (rs_pen){.label = page->tables[table].label, .style = table, .mark = mark};
}

#endif
