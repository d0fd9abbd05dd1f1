/* Proving that an exact method of a table's orders lies near its entries. */
#ifndef ROWSMITH_PROVE_H
#define ROWSMITH_PROVE_H

#include <stdbool.h>

#include "rowsmith/tableau.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rs_proof rs_proof;

/* Zero it, or pass NULL, for the defaults. */
typedef struct {
    /* Called often during the search; it returns false to stop it. May be NULL. */
    bool (*keep_going)(void *context);
    void *context;
    int reserved[8]; /* leave zero */
} rs_prove_options;

/* RS_OK also when no proof is found, and RS_INTERRUPTED if the search was stopped. The result keeps
 * no pointer to the table. */
RS_API rs_status rs_prove(rs_proof **proof, const rs_tableau *table,
                          const rs_prove_options *options, rs_error *error);

/* Safe on NULL. */
RS_API void rs_proof_free(rs_proof *proof);

/* Whether the orders of the main and the embedded method were proved. */
RS_API bool rs_proof_holds(const rs_proof *proof);

/* The centre of the box that holds the exact method, as a table in the form of the given one; NULL
 * if nothing was proved. Good until the proof is freed. */
RS_API const rs_tableau *rs_proof_centre(const rs_proof *proof);

#ifdef __cplusplus
}
#endif
#endif
