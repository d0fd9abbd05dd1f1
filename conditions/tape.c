#include "conditions/tape.h"

#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "conditions/adjoint.h"

static int round_up(int count) {
    return (count + RS_WIDEST - 1) / RS_WIDEST * RS_WIDEST;
}

/* Zeroed and aligned, with a spare vector at the end for loads that overshoot. */
static double *new_vectors(int count) {
    const size_t bytes = (size_t)round_up(count + RS_WIDEST) * sizeof(double);
    double *memory = aligned_alloc(RS_WIDEST * sizeof(double), bytes);
    if (!memory)
        abort();
    return memset(memory, 0, bytes);
}

rs_kernel rs_best_kernel(void) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx512f"))
        return RS_KERNEL_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return RS_KERNEL_AVX2;
#endif
    return RS_KERNEL_PLAIN;
}

/* For each coefficient of the packing, its place among the padded ones. */
static int *padded_places(const rs_tape *tape, rs_packing packing) {
    int *places = RS_NEW(int, rs_packing_size(packing));
    const int width = tape->width;
    places[RS_AT_GAMMA] = tape->padded_size - 1;
    for (int i = 0; i < packing.stages; i++) {
        for (int j = 0; j < i; j++) {
            places[rs_at_beta(i, j)] = i * width + j;
            places[rs_at_alpha(packing, i, j)] = (width + i) * width + j;
        }
        for (int weight = 0; weight < packing.weights; weight++)
            places[rs_at_weight(packing, weight, i)] = (2 * width + weight) * width + i;
    }
    return places;
}

static void compile_map(rs_tape *tape, const rs_affine_map *map) {
    int *places = padded_places(tape, map->packing);
    tape->offsets = new_vectors(tape->padded_size);
    for (int k = 0; k < rs_packing_size(map->packing); k++)
        tape->offsets[places[k]] = map->offsets[k];
    tape->runs = RS_NEW(rs_run, map->unknown_count);
    for (int k = 0; k < map->unknown_count; k++) {
        const int place = places[map->home[k]];
        if (k == 0 || place != places[map->home[k - 1]] + 1)
            tape->runs[tape->run_count++] = (rs_run){.from = place, .to = k};
        tape->runs[tape->run_count - 1].length++;
    }
    tape->link_count = map->link_count;
    tape->links = RS_NEW(rs_link, map->link_count);
    for (int k = 0; k < map->link_count; k++) {
        tape->links[k] = map->links[k];
        tape->links[k].coefficient = places[map->links[k].coefficient];
    }
    free(places);
}

static void compile_program(rs_tape *tape, const rs_program *program) {
    rs_program extended;
    rs_program_init_copy(&extended, program);
    tape->forward_count = program->node_count;
    tape->needs_inverse = rs_program_uses(program, RS_MATRIX_W);
    rs_tape_differentiate(tape, &extended);
    tape->node_count = extended.node_count;
    tape->nodes = extended.nodes;
    extended.nodes = NULL;
    tape->constants = RS_NEW(double, extended.constant_count);
    for (int k = 0; k < extended.constant_count; k++)
        tape->constants[k] = rs_fmpq_get_d(&extended.constants[k]);
    rs_program_clear(&extended);

    tape->scales = RS_NEW(double, tape->row_count);
    for (int k = 0; k < tape->row_count; k++)
        tape->scales[k] = 1;
    tape->vectors = new_vectors(tape->node_count * tape->width);
    for (int k = 0; k < tape->node_count; k++)
        for (int i = 0; i < tape->stages; i++)
            tape->vectors[k * tape->width + i] =
                tape->nodes[k].op == RS_OP_ONES ||
                (tape->nodes[k].op == RS_OP_UNIT && tape->nodes[k].first == i);
}

rs_tape *rs_tape_new(const rs_program *program, const rs_affine_map *map, rs_kernel kernel) {
    rs_tape *tape = RS_NEW(rs_tape, 1);
    tape->stages = map->packing.stages;
    tape->first_implicit = rs_first_implicit_stage(map->packing);
    tape->weights = map->packing.weights;
    tape->width = round_up(tape->stages);
    tape->stride = round_up(map->unknown_count + RS_WIDEST);
    tape->padded_size = (2 * tape->width + tape->weights) * tape->width + 1;
    tape->coefficients = new_vectors(tape->padded_size);
    tape->gradient = new_vectors(tape->padded_size);
    tape->by_rows = new_vectors(RS_MATRIX_COUNT * tape->width * tape->width);
    tape->by_columns = new_vectors(RS_MATRIX_COUNT * tape->width * tape->width);
    compile_map(tape, map);
    compile_program(tape, program);
    (kernel == RS_KERNEL_AVX512 ? rs_kernel_use_avx512
     : kernel == RS_KERNEL_AVX2 ? rs_kernel_use_avx2
                                : rs_kernel_use_plain)(tape);
    return tape;
}

void rs_tape_free(rs_tape *tape) {
    if (!tape)
        return;
    void *const arrays[] = {tape->nodes,        tape->rows,      tape->terms,   tape->runs,
                            tape->links,        tape->constants, tape->scales,  tape->offsets,
                            tape->coefficients, tape->gradient,  tape->by_rows, tape->by_columns,
                            tape->vectors};
    for (int k = 0; k < RS_COUNT(arrays); k++)
        free(arrays[k]);
    free(tape);
}

double *rs_tape_scales(rs_tape *tape) {
    return tape->scales;
}

int rs_tape_stride(const rs_tape *tape) {
    return tape->stride;
}

void rs_tape_residuals(rs_tape *tape, double *residuals, const double *unknowns) {
    memcpy(tape->coefficients, tape->offsets, (size_t)tape->padded_size * sizeof(double));
    for (const rs_run *run = tape->runs; run < tape->runs + tape->run_count; run++)
        memcpy(tape->coefficients + run->from, unknowns + run->to,
               (size_t)run->length * sizeof(double));
    for (const rs_link *link = tape->links; link < tape->links + tape->link_count; link++)
        tape->coefficients[link->coefficient] += link->factor * unknowns[link->unknown];
    tape->forward(tape, residuals);
}

void rs_tape_jacobian(rs_tape *tape, double *jacobian) {
    tape->reverse(tape, jacobian);
}
