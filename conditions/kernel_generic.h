/* The vector kernels of a tape. The including file sets LANES, the doubles in a register, and
 * TARGET, the attribute that enables its instructions. All matrices are lower triangular, and
 * tiles above the diagonal are skipped. */
#ifndef RS_CONDITIONS_KERNEL_GENERIC_H
#define RS_CONDITIONS_KERNEL_GENERIC_H

#include <string.h>

#include "conditions/kernel.h"

typedef double pack __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));

#define INLINE TARGET __attribute__((always_inline)) static inline

INLINE pack load(const double *from) {
    return *(const pack *)from;
}

INLINE void store(double *to, pack value) {
    *(pack *)to = value;
}

INLINE double total(pack value) {
    double sum = 0;
#pragma GCC unroll 8
    for (int k = 0; k < LANES; k += 2)
        sum += value[k] + value[k + 1];
    return sum;
}

/* The sum over `from` <= j < `to` of factors[j] times the pack at lines + j * width. */
INLINE pack combine(const double *lines, const double *factors, int from, int to, int width) {
    pack even = {0}, odd = {0};
#pragma GCC unroll 12
    for (int j = from; j < to; j += 2) {
        even += load(lines + j * width) * factors[j];
        odd += load(lines + (j + 1) * width) * factors[j + 1];
    }
    return even + odd;
}

INLINE void load_matrices(rs_tape *tape, int width) {
    const int size = width * width;
    const double gamma = tape->coefficients[tape->padded_size - 1];
    double *beta = tape->by_rows + RS_MATRIX_B * size,
           *inverse = tape->by_rows + RS_MATRIX_W * size;
    const size_t bytes = (size_t)size * sizeof(double);
    memcpy(tape->by_rows + RS_MATRIX_A * size, tape->coefficients + size, bytes);
    memcpy(tape->by_rows + RS_MATRIX_N * size, tape->coefficients, bytes);
    memcpy(beta, tape->coefficients, bytes);
    for (int i = tape->first_implicit; i < tape->stages; i++)
        tape->by_rows[RS_MATRIX_A * size + i * width + i] = gamma;
    for (int i = 0; i < tape->stages; i++) {
        beta[i * width + i] = gamma;
        if (!tape->needs_inverse)
            continue;
        for (int block = 0; block < i; block += LANES) {
            pack sum = {0};
            for (int j = block; j < i; j++)
                sum += load(inverse + j * width + block) * beta[i * width + j];
            store(inverse + i * width + block, sum * (-1 / gamma));
        }
        inverse[i * width + i] = 1 / gamma;
    }
    for (int at = 0; at < RS_MATRIX_COUNT * size; at += size)
        for (int i = 0; i < tape->stages; i++)
            for (int j = 0; j <= i; j++)
                tape->by_columns[at + j * width + i] = tape->by_rows[at + i * width + j];
}

INLINE void run_nodes(const rs_tape *tape, int from, int to, int width) {
    double *const vectors = tape->vectors;
    for (int k = from; k < to; k++) {
        const rs_node node = tape->nodes[k];
        double *out = vectors + k * width;
#pragma GCC unroll 6
        for (int i = 0; i < width; i += LANES) {
            const int first = node.first * width, matrix = node.second * width * width + i;
            if (node.op == RS_OP_TRANSPOSED)
                store(out + i, combine(tape->by_rows + matrix, vectors + first, i, width, width));
            else if (node.op == RS_OP_PRODUCT)
                store(out + i, load(vectors + first + i) * load(vectors + node.second * width + i));
            else if (node.op == RS_OP_APPLY)
                store(out + i,
                      combine(tape->by_columns + matrix, vectors + first, 0, i + LANES, width));
            else if (node.op == RS_OP_SUM)
                store(out + i, load(vectors + first + i) + load(vectors + node.second * width + i));
            else if (node.op == RS_OP_SCALE)
                store(out + i, load(vectors + first + i) * tape->constants[node.second]);
            else if (node.op == RS_OP_WEIGHT)
                store(out + i, load(tape->coefficients + 2 * width * width + first + i));
        }
    }
}

INLINE pack multiply_nodes(const rs_tape *tape, int left, int right, int width) {
    pack sum = {0};
#pragma GCC unroll 6
    for (int i = 0; i < width; i += LANES)
        sum += load(tape->vectors + left * width + i) * load(tape->vectors + right * width + i);
    return sum;
}

INLINE void forward_sweep(rs_tape *tape, double *residuals, int width) {
    load_matrices(tape, width);
    run_nodes(tape, 0, tape->forward_count, width);
    for (int k = 0; k < tape->row_count; k++) {
        const rs_tape_row *row = &tape->rows[k];
        const double value = total(multiply_nodes(tape, row->left, row->right, width));
        residuals[k] = tape->scales[k] * (value - row->rhs);
    }
}

/* Sums outer products a tile at a time, so that the sums stay in registers. */
INLINE void sum_outer_products(const rs_tape *tape, double *out, const int *terms, int width) {
    const rs_term *const begin = tape->terms + terms[0], *const end = tape->terms + terms[1];
    for (int top = 0; top < tape->stages; top += RS_WIDEST)
        for (int column = 0; column < top + RS_WIDEST; column += LANES) {
            pack tile[RS_WIDEST] = {{0}};
            for (const rs_term *term = begin; term < end; term++) {
                const double *left = tape->vectors + term->left * width + top;
                const pack right = load(tape->vectors + term->right * width + column);
#pragma GCC unroll 8
                for (int i = 0; i < RS_WIDEST; i++)
                    tile[i] += right * left[i];
            }
#pragma GCC unroll 8
            for (int i = 0; i < RS_WIDEST; i++)
                store(out + (top + i) * width + column, tile[i]);
        }
}

INLINE void sum_gradient(const rs_tape *tape, const rs_tape_row *row, int width) {
    double *weights = tape->gradient + 2 * width * width;
    sum_outer_products(tape, tape->gradient, row->terms + RS_TERM_BETA, width);
    sum_outer_products(tape, tape->gradient + width * width, row->terms + RS_TERM_ALPHA, width);
    pack gamma = {0};
    for (int t = row->terms[RS_TERM_GAMMA]; t < row->terms[RS_TERM_GAMMA + 1]; t++)
        gamma += multiply_nodes(tape, tape->terms[t].left, tape->terms[t].right, width);
    tape->gradient[tape->padded_size - 1] = total(gamma);
    for (int i = 0; i < tape->weights * width; i += LANES)
        store(weights + i, (pack){0});
    for (int t = row->terms[RS_TERM_WEIGHT]; t < row->terms[RS_TERM_WEIGHT + 1]; t++)
        for (int i = 0; i < width; i += LANES)
            store(weights + tape->terms[t].right * width + i,
                  load(tape->vectors + tape->terms[t].left * width + i));
}

INLINE void reverse_sweep(const rs_tape *tape, double *jacobian, int width) {
    run_nodes(tape, tape->forward_count, tape->node_count, width);
    const double *gradient = tape->gradient;
    const rs_run *const runs_end = tape->runs + tape->run_count;
    const rs_link *const links_end = tape->links + tape->link_count;
    for (int k = 0; k < tape->row_count; k++) {
        double *out = jacobian + (size_t)k * (size_t)tape->stride;
        const double scale = tape->scales[k];
        sum_gradient(tape, &tape->rows[k], width);
        /* A run's last store overshoots; the next run, or the row's padding, takes it. */
        for (const rs_run *run = tape->runs; run < runs_end; run++) {
            const rs_run r = *run;
            for (int i = 0; i < r.length; i += LANES)
                store(out + r.to + i, load(gradient + r.from + i) * scale);
        }
        for (const rs_link *link = tape->links; link < links_end; link++)
            out[link->unknown] += scale * link->factor * gradient[link->coefficient];
    }
}

/* The common widths are compiled on their own, with every loop unrolled. */
TARGET static void forward(rs_tape *tape, double *residuals) {
    if (tape->width == 2 * RS_WIDEST)
        forward_sweep(tape, residuals, 2 * RS_WIDEST);
    else if (tape->width == 3 * RS_WIDEST)
        forward_sweep(tape, residuals, 3 * RS_WIDEST);
    else
        forward_sweep(tape, residuals, tape->width);
}

TARGET static void reverse(rs_tape *tape, double *jacobian) {
    if (tape->width == 2 * RS_WIDEST)
        reverse_sweep(tape, jacobian, 2 * RS_WIDEST);
    else if (tape->width == 3 * RS_WIDEST)
        reverse_sweep(tape, jacobian, 3 * RS_WIDEST);
    else
        reverse_sweep(tape, jacobian, tape->width);
}

#endif
