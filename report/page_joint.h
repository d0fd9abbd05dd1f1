/* The joint stability of an IMEX pair on y' = lambda_E y + lambda_I y, for drawing. */
#ifndef RS_REPORT_PAGE_JOINT_H
#define RS_REPORT_PAGE_JOINT_H

#include "integrate/method.h"

/* The stiff values z_I = h lambda_I lie within `angle` radians of the negative real axis. */
typedef struct {
    const rs_method *pair;
    double angle;
} rs_joint_stability;

/* The rs_region of the z_E = x + iy with |R(z_E, z_I)| <= 1 for every such z_I, as far as samples
 * on the edges of their sector show. */
bool rs_is_jointly_stable_at(double x, double y, const void *joint);

#endif
