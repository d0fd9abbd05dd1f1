/* A table in doubles, in the form it has, for trying thousands of changes quickly. It proves
 * nothing: whatever it suggests is confirmed in balls. */
#ifndef RS_CHECK_DIAGNOSE_DOUBLES_H
#define RS_CHECK_DIAGNOSE_DOUBLES_H

#include "check/diagnose/candidates.h"
#include "conditions/program.h"
#include "tableau/values.h"

typedef struct {
    double *entries;
    slong rows, columns;
} rs_double_matrix;

typedef struct {
    rs_form form;
    rs_double_matrix part[RS_PAIR_PART_COUNT];
    rs_error_signs error_signs;
} rs_doubles;

void rs_doubles_init(rs_doubles *doubles, const rs_tableau *table);
void rs_doubles_clear(rs_doubles *doubles);

static inline double *rs_doubles_at(const rs_doubles *doubles, rs_position at) {
    const rs_double_matrix *part = &doubles->part[at.part];
    return &part->entries[at.row * part->columns + at.column];
}

/* The residuals if the entry had this value; NAN where a matrix would be singular. */
void rs_doubles_try(double *residuals, const rs_doubles *doubles, const rs_program *program,
                    const rs_candidate_entry *candidate, double value);

#endif
