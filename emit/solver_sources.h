/* The text of the files in emit/templates/, which tools/mk/emit.mk compiles into the library. */
#ifndef RS_EMIT_SOLVER_SOURCES_H
#define RS_EMIT_SOLVER_SOURCES_H

extern const char rs_scipy_solver_source[], rs_gsl_step_source[];

#endif
