/* Errors and observed orders with fixed steps, as `rowsmith order` measures them. */
#ifndef ROWSMITH_CONVERGENCE_H
#define ROWSMITH_CONVERGENCE_H

#include "rowsmith/tableau.h"

#ifdef __cplusplus
extern "C" {
#endif

#define RS_LEAST_CONVERGENCE_DIGITS 16
#define RS_MOST_HALVINGS 17

/* Zero it, or pass NULL, for the defaults. */
typedef struct {
    const char *problems; /* names and paths, with commas; NULL: those that the verdict uses */
    int digits;           /* compute in MPFR with so many; 0: in double */
    int halvings;         /* of the smallest step */
    /* Called first with each file that a problem was read from. A failure ends the call. */
    rs_status (*approve_input)(const char *path, void *data, rs_error *error);
    void *data;
    size_t reserved[8];
} rs_convergence_options;

typedef struct rs_convergence rs_convergence;

/* RS_OK also when the table misses an order: rs_convergence_passed tells. It keeps no pointer to
 * the table. */
RS_API rs_status rs_convergence_measure(rs_convergence **result, const rs_tableau *table,
                                        const rs_convergence_options *options, rs_error *error);

/* Safe on NULL. */
RS_API void rs_convergence_free(rs_convergence *result);

/* 1 if rs_order_test passes the table, else 0. */
RS_API int rs_convergence_passed(const rs_convergence *result);

/* What `rowsmith order` prints. Release the string with rs_free. */
RS_API char *rs_convergence_text(const rs_convergence *result);
RS_API char *rs_convergence_json(const rs_convergence *result);

#ifdef __cplusplus
}
#endif
#endif
