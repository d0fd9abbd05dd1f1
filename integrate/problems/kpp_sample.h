/* One grid cell as GEOS-Chem saves it for KPP-Standalone. The older format has lines such as
 * "C( 12 ) = 1.0" and "R( 3 ) = 2.0", and the newer has "O3, 1.0" and "R3, 2.0". */
#ifndef RS_INTEGRATE_PROBLEMS_KPP_SAMPLE_H
#define RS_INTEGRATE_PROBLEMS_KPP_SAMPLE_H

#include "integrate/problems/kpp_model.h"
#include "integrate/problems/kpp_order.h"

typedef enum {
    RS_SAMPLE_USABLE,
    RS_SAMPLE_NOT_FINITE, /* it holds NaN, infinity or the stars of an overflowed field */
    RS_SAMPLE_OTHER_TEXT  /* the file is no sample */
} rs_sample_kind;

/* Reads one sample after another. The arrays are by the model's species and equations. */
typedef struct {
    const rs_kpp_model *model;
    const char *model_path, *folder;
    rs_kpp_order order; /* read on first need */

    rs_sample_kind kind;
    double *concentrations, *tolerances, *rates;
    double first_step, duration;
    int families; /* species passed over as the families that a bare .eqn file lacks */
} rs_kpp_sample;

void rs_kpp_sample_init(rs_kpp_sample *sample, const rs_kpp_model *model, const char *model_path,
                        const char *folder);
void rs_kpp_sample_clear(rs_kpp_sample *sample);

/* Fails if the file is damaged, or was saved from another model. */
rs_status rs_read_kpp_sample(rs_kpp_sample *sample, const char *path, rs_error *error);

#endif
