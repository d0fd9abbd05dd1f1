#include "integrate/problems/mechanism.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "integrate/problems/plain_text.h"

static double *copy_values(const double *values, int count) {
    return memcpy(RS_NEW(double, count), values, (size_t)count * sizeof(double));
}

const char *rs_mechanism_add_file(rs_mechanism *m, char *path) {
    RS_GROW(char *, m->files, m->file_count);
    return m->files[m->file_count++] = path;
}

rs_box_case *rs_copy_case(rs_mechanism *m, int original) {
    RS_GROW(rs_box_case, m->cases, m->case_count);
    rs_box_case *copy = &m->cases[m->case_count++];
    *copy = m->cases[original];
    copy->start = copy_values(copy->start, m->species_count);
    copy->rates = copy_values(copy->rates, m->reaction_count);
    return copy;
}

/* From air ten times cleaner to twice as polluted, at any hour, under a sun down to 0.3. */
void rs_draw_cases(rs_mechanism *m, int count, uint64_t seed) {
    while (m->case_count < count) {
        rs_random random = rs_random_stream(seed, (uint64_t)m->case_count);
        rs_box_case *drawn = rs_copy_case(m, 0);
        drawn->hour = 24 * rs_random_uniform(&random);
        drawn->sun *= 0.3 + 0.7 * rs_random_uniform(&random);
        const double dilution = 0.1 * pow(20, rs_random_uniform(&random));
        for (int i = 0; i < m->species_count; i++)
            drawn->start[i] *= dilution * exp(m->start_spread * rs_random_normal(&random));
        for (int r = 0; r < m->reaction_count; r++)
            drawn->rates[r] *= exp(m->rate_spread * rs_random_normal(&random));
    }
}

/* KPP's daily cycle: the sun is up from 4:30 to 19:30. */
static double sunshine(double hour) {
    const double x = (2 * fmod(hour, 24) - 24) / 15;
    return fabs(x) < 1 ? (1 + cos(M_PI * x * x)) / 2 : 0;
}

static rs_kinetics kinetics_of(const rs_case_context *context) {
    const rs_mechanism *m = context->data;
    return (rs_kinetics){m->species_count, m->reaction_count, m->reactions,
                         m->cases[context->case_index].rates,
                         m->sun[context->case_index * m->intervals + context->interval]};
}

static int rates_of_change(double t __attribute__((unused)), const double *y, double *out,
                           void *data) {
    const rs_kinetics kinetics = kinetics_of(data);
    rs_mass_action(out, &kinetics, y);
    return 0;
}

static int jacobian(double t __attribute__((unused)), const double *y, double *out, void *data) {
    const rs_kinetics kinetics = kinetics_of(data);
    rs_mass_action_jacobian(out, &kinetics, y);
    return 0;
}

static rs_status plan_jacobian(rs_mechanism *m, rs_error *error) {
    for (int r = 0, first = 0; r < m->reaction_count; first += m->reactions[r++].change_count)
        m->reactions[r].changes = m->changes + first;
    const int count = rs_mass_action_places(NULL, NULL, m->reactions, m->reaction_count);
    int *rows = RS_NEW(int, 2 * count), *columns = rows + count;
    rs_mass_action_places(rows, columns, m->reactions, m->reaction_count);
    const rs_status status =
        rs_sparsity_new(&m->sparsity, m->species_count, count, rows, columns, error);
    free(rows);
    return status;
}

rs_status rs_box_model(rs_test_problem *test, rs_mechanism *m, rs_error *error) {
    const int size = m->species_count;
    const rs_status status = plan_jacobian(m, error);
    m->sun = RS_NEW(double, m->case_count * m->intervals);
    m->starts = RS_NEW(double, m->case_count *size);
    m->first_steps = RS_NEW(double, m->case_count);
    for (int c = 0; c < m->case_count; c++) {
        const rs_box_case *one = &m->cases[c];
        memcpy(m->starts + c * size, one->start, (size_t)size * sizeof(double));
        m->first_steps[c] = one->first_step > 0 ? one->first_step : m->first_step;
        for (int k = 0; k < m->intervals; k++)
            m->sun[c * m->intervals + k] =
                one->sun * sunshine(one->hour + (k + 0.5) * m->interval / 3600);
    }
    if (!m->absolute) {
        m->absolute = RS_NEW(double, size);
        for (int i = 0; i < size; i++)
            m->absolute[i] = m->absolute_tolerance;
    }
    *test = (rs_test_problem){.name = m->name,
                              .problem = {.size = size,
                                          .f = rates_of_change,
                                          .jacobian = jacobian,
                                          .sparsity = m->sparsity,
                                          .autonomous = 1},
                              .stiff = true,
                              .cases = m->case_count,
                              .intervals = m->intervals,
                              .initial = m->starts,
                              .t_end = m->intervals * m->interval,
                              .first_step = m->first_step,
                              .first_steps = m->first_steps,
                              .carries_step = true,
                              .kpp_controller = true,
                              .loosest = m->loosest,
                              .tightest = m->tightest,
                              .absolute = m->absolute,
                              .scale = m->scale,
                              .checkpoints = 1};
    test->contexts = test->problem.data = m->contexts = rs_new_contexts(test, m);
    return status;
}

bool rs_mechanism_below_scale(const rs_mechanism *m) {
    const double largest = rs_largest_magnitude(m->starts, m->case_count * m->species_count);
    return largest > 0 && largest < m->scale;
}

void rs_mechanism_clear(rs_mechanism *m) {
    for (int k = 0; k < m->case_count; k++) {
        free(m->cases[k].start);
        free(m->cases[k].rates);
    }
    void *const arrays[] = {m->name, m->first_steps, m->reactions, m->changes, m->cases,
                            m->sun,  m->starts,      m->absolute,  m->contexts};
    for (int k = 0; k < RS_COUNT(arrays); k++)
        free(arrays[k]);
    rs_free_strings(m->files, m->file_count);
    rs_sparsity_free(m->sparsity);
}
