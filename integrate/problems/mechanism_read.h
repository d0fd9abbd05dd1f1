/* Reading a mechanism and its conditions from JSON. docs/problems.md lists the keys. */
#ifndef RS_INTEGRATE_PROBLEMS_MECHANISM_READ_H
#define RS_INTEGRATE_PROBLEMS_MECHANISM_READ_H

#include "integrate/problems/mechanism.h"

/* Call rs_mechanism_clear whether or not it succeeds. */
rs_status rs_read_mechanism(rs_mechanism *mechanism, const char *path, rs_error *error);

#endif
