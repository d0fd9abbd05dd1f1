/* Where the entries of a square matrix lie: LAPACK's dense and band storage under one formula. */
#ifndef RS_INTEGRATE_LAYOUT_H
#define RS_INTEGRATE_LAYOUT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool banded;
    int size, lower, upper;
    size_t offset, stride, length;
} rs_matrix_layout;

static inline rs_matrix_layout rs_dense_layout(int size) {
    return (rs_matrix_layout){
        false, size, size - 1, size - 1, 0, (size_t)size, (size_t)size * (size_t)size};
}

static inline rs_matrix_layout rs_band_layout(int size, int lower, int upper) {
    const size_t stride = (size_t)lower + (size_t)upper;
    return (rs_matrix_layout){
        true, size, lower, upper, (size_t)upper, stride, (stride + 1) * (size_t)size};
}

/* For the LU factors of a principal submatrix: pivoting adds `lower` diagonals above a band. */
static inline rs_matrix_layout rs_factor_layout(const rs_matrix_layout *whole, int size) {
    return whole->banded ? rs_band_layout(size, whole->lower, whole->lower + whole->upper)
                         : rs_dense_layout(size);
}

/* With each entry replaced by a square block. */
static inline rs_matrix_layout rs_block_layout(const rs_matrix_layout *layout, int block) {
    return layout->banded ? rs_band_layout(layout->size * block, (layout->lower + 1) * block - 1,
                                           (layout->upper + 1) * block - 1)
                          : rs_dense_layout(layout->size * block);
}

static inline size_t rs_at(const rs_matrix_layout *layout, int row, int column) {
    return layout->offset + (size_t)row + (size_t)column * layout->stride;
}

/* A column is stored from its first row to just before its end row. */
static inline int rs_first_row(const rs_matrix_layout *layout, int column) {
    return column > layout->upper ? column - layout->upper : 0;
}

static inline int rs_end_row(const rs_matrix_layout *layout, int column) {
    return layout->size - column > layout->lower ? column + layout->lower + 1 : layout->size;
}

#endif
