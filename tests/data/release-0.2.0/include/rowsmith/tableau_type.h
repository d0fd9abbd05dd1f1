/* The type of a coefficient table: inspecting, converting and saving one. */
#ifndef ROWSMITH_TABLEAU_TYPE_H
#define ROWSMITH_TABLEAU_TYPE_H

#include "rowsmith/base.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rs_tableau rs_tableau;

typedef enum {
    RS_SCHEME_AUTO = 0,
    RS_SCHEME_ROW, /* Rosenbrock-Wanner */
    RS_SCHEME_DA,  /* explicit in the differential part, linearly implicit in the algebraic */
    RS_SCHEME_RK,  /* Runge-Kutta, explicit or implicit */
    RS_SCHEME_ARK  /* additive Runge-Kutta (IMEX): an explicit and an implicit rk table */
} rs_scheme;

typedef enum { RS_FORM_AUTO = 0, RS_FORM_CLASSICAL, RS_FORM_TRANSFORMED } rs_form;

/* Settles what a file leaves open. Zero it, or pass NULL, to let the reader decide. */
typedef struct {
    rs_scheme scheme;
    rs_form form;
    const char *table; /* which one, in a file that holds several */
} rs_load_options;

/* Safe on NULL. */
RS_API void rs_tableau_free(rs_tableau *table);

RS_API const char *rs_tableau_name(const rs_tableau *table);
RS_API rs_scheme rs_tableau_scheme(const rs_tableau *table);
RS_API int rs_tableau_stages(const rs_tableau *table);

/* A new table in the given form (RS_FORM_AUTO keeps it), of plain decimals and fractions. */
RS_API rs_status rs_tableau_convert(rs_tableau **result, const rs_tableau *table, rs_form form,
                                    rs_error *error);

/* The table as JSON, in the form it has. Release the string with rs_free. */
RS_API char *rs_tableau_json(const rs_tableau *table);

#ifdef __cplusplus
}
#endif
#endif
