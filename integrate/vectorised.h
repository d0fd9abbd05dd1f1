/* Marks a function to be compiled for AVX2 as well, with all that it calls in its file. The loader
 * picks the version. Both round alike, since ISO C mode fuses no multiply-add. */
#ifndef RS_INTEGRATE_VECTORISED_H
#define RS_INTEGRATE_VECTORISED_H

#include <limits.h> /* for __GLIBC__ */

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define RS_VECTORISED __attribute__((target_clones("avx2", "default"), flatten))
#else
#define RS_VECTORISED
#endif

#endif
