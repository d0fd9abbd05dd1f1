/* What an emitted C header holds, as the compiler understood it. */
#ifndef RS_TESTS_HEADER_ARRAYS_H
#define RS_TESTS_HEADER_ARRAYS_H

#ifdef __SIZEOF_FLOAT128__
__extension__ typedef __float128 quad;
#else
typedef long double quad;
#endif

typedef struct {
    const char *key; /* as in the header; NULL ends the list */
    int count;
    const double *doubles;
    const long double *long_doubles;
    const quad *quads; /* NULL where the compiler has no such type */
    const char *const *strings;
} header_array;

typedef struct {
    const char *scheme;
    int transformed, stages, digits;
    int order, embedded_order, dae_order, dense_order;
    header_array arrays[11];
} header_contents;

extern const header_contents header;

#endif
