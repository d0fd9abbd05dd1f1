/* `make paper`: the benchmarks of Steinebach's paper, ours beside the printed figures. */
#ifndef RS_BENCH_PAPER_H
#define RS_BENCH_PAPER_H

#include "base/text.h"
#include "integrate/method.h"
#include "report/plot/plot.h"
#include "tools/bench/paper_printed.h"

/* The columns of the paper's tables, then the other methods of its figure and ours. In the column
 * of RKF4DA, whose coefficients are not available, stands our own method on Fehlberg's pair. */
enum { RODAS4P2 = PAPER_METHODS, SMITH6P19, ALL_METHODS };

typedef struct {
    const char *folder; /* for the figures */
    const char *names[ALL_METHODS];
    rs_tableau *tables[ALL_METHODS]; /* NULL where a table is not at hand */
    rs_method *methods[ALL_METHODS];
} paper;

/* Each prints its section, and returns whether it found what it should. */
bool paper_orders(const paper *p);
bool paper_precise(const paper *p);
bool paper_deep(const paper *p);
bool paper_pde(const paper *p);
bool paper_pendulum(const paper *p);

/* Writes the figure into the folder, says so, and clears it. */
bool paper_save(const paper *p, rs_figure *figure, const char *name);

#endif
