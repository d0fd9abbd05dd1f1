/* Version, statuses and messages shared by the whole interface.
 *
 * The library never prints or exits and keeps no global state: threads may call it at once, and
 * may share any object that they pass as const. Like GMP beneath it, it aborts if memory for
 * numbers runs out. */
#ifndef ROWSMITH_BASE_H
#define ROWSMITH_BASE_H

#define RS_VERSION "0.3.0"

#if defined(__GNUC__)
#define RS_API __attribute__((visibility("default")))
#else
#define RS_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    RS_OK = 0,
    RS_BAD_INPUT,   /* unreadable or malformed input, or a limit passed */
    RS_IO_ERROR,    /* a file could not be read or written */
    RS_UNSUPPORTED, /* the request does not fit this table */
    RS_FAULT,       /* the table has a fault */
    RS_NOT_FOUND,   /* a search or refinement found no solution */
    RS_NO_MEMORY,
    RS_INTERRUPTED,    /* a callback asked to stop */
    RS_SINGULAR,       /* integrator: the step's matrix is singular */
    RS_NOT_FINITE,     /* integrator: f gave NaN or infinity */
    RS_STEP_UNDERFLOW, /* integrator: the step size fell below the resolution of t */
    RS_STEP_LIMIT,     /* integrator: too many steps */
    RS_INCONSISTENT    /* integrator: the start of a DAE does not satisfy its algebraic equations */
} rs_status;

/* Filled by a call that fails. Every function accepts NULL in its place. */
typedef struct {
    rs_status status;
    char message[1024];
} rs_error;

/* The two kinds of file that are compiled into the library. */
typedef enum { RS_BUNDLED_TABLE, RS_BUNDLED_RECIPE } rs_bundled_kind;

/* The version of the library that is running; RS_VERSION is the one compiled against. */
RS_API const char *rs_version(void);

/* Releases a string that the library returned. */
RS_API void rs_free(void *memory);

/* Releases the calling thread's FLINT and MPFR caches. Call it before a thread ends. */
RS_API void rs_thread_cleanup(void);

#ifdef __cplusplus
}
#endif
#endif
