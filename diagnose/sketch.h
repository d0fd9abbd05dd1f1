/* A table in doubles, in the form it has, for trying thousands of changes quickly. It proves
 * nothing: whatever it suggests is confirmed in balls. */
#ifndef RS_DIAGNOSE_SKETCH_H
#define RS_DIAGNOSE_SKETCH_H

#include "conditions/program.h"
#include "diagnose/suspects.h"

typedef struct {
    double *entries;
    slong rows, columns;
} rs_sketch_matrix;

typedef struct {
    rs_form form;
    rs_sketch_matrix part[RS_PAIR_PART_COUNT];
} rs_sketch;

void rs_sketch_init(rs_sketch *sketch, const rs_tableau *table);
void rs_sketch_clear(rs_sketch *sketch);

double rs_sketch_value(const rs_sketch *sketch, const rs_suspect *suspect);

/* The residuals if the suspect had this value; NAN where a matrix would be singular. */
void rs_sketch_try(double *residuals, const rs_sketch *sketch, const rs_program *program,
                   const rs_suspect *suspect, double value);

#endif
