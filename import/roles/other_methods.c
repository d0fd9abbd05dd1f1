#include "import/roles/other_methods.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "import/roles/layouts.h"

static const double TOLERANCE = 1e-7;

/* The second array of a method is sought among this many on either side of the first. */
enum { NEIGHBOURS = 8 };

static bool is_near(double x, double y) {
    return fabs(x - y) <= TOLERANCE * fmax(1, fabs(y));
}

static bool is_vector(const rs_file_array *array) {
    return array->rank == 1 && array->terms && !array->logical && array->columns <= RS_MAX_STAGES &&
           rs_row_extent(array, 0) > 0;
}

static bool rows_sum_to_half_squares(const rs_layout *layout, const rs_file_array *nodes,
                                     int shift) {
    int matched = 0, missed = 0;
    for (int i = shift; i < layout->rows; i++) {
        const rs_term node = rs_term_or_absent(nodes, 0, i - shift);
        const bool agrees = is_near(rs_row_sum_of(&layout->matrix, i), node.x * node.x / 2);
        matched += agrees && node.x != 0 && node.x != 2;
        missed += !agrees && node.state != RS_TERM_ABSENT;
    }
    return matched > 1 && missed <= (matched > 2);
}

/* Weights for the velocity have b 1 = 1 and b A 1 = 1/6, and those for the position sum to 1/2. */
static const rs_file_array *find_position_weights(const rs_layout *layout,
                                                  const rs_companions *all) {
    const rs_file_array *position = NULL;
    bool velocity = false;
    for (int k = 0; k < all->count; k++) {
        const rs_companion *c = &all->items[k];
        if (!is_vector(c->array) || c->array->columns > layout->most_stages)
            continue;
        double product = 0;
        for (int i = 0; i < c->array->columns; i++)
            product += c->array->terms[i].x * rs_row_sum_of(&layout->matrix, i);
        velocity |= is_near(rs_row_sum_of(c->array, 0), 1) && is_near(product, 1.0 / 6);
        position = is_near(rs_row_sum_of(c->array, 0), 0.5) && c->word ? c->array : position;
    }
    return velocity ? position : NULL;
}

static bool names_nodes(const rs_companion *c) {
    return c->word == RS_WORD_C || c->word == RS_WORD_NODES || c->word == RS_WORD_A ||
           c->word == RS_WORD_ALPHA;
}

const char *rs_recognise_nystrom(const rs_companions *all, rs_pool *pool) {
    static const char sentence[] = "%s is the matrix of a Runge-Kutta-Nystrom method for y'' = f, "
                                   "which is not checked: %s %s%s";
    rs_layout layouts[RS_MOST_LAYOUTS];
    const int count = all->letter ? rs_find_layouts(layouts, all->matrix, pool) : 0;
    for (const rs_layout *layout = layouts; layout < layouts + count; layout++) {
        for (int k = 0; k < all->count; k++) {
            const rs_companion *c = &all->items[k];
            if (is_vector(c->array) && names_nodes(c) &&
                (rows_sum_to_half_squares(layout, c->array, 0) ||
                 rows_sum_to_half_squares(layout, c->array, 1)))
                return rs_pool_format(pool, sentence, all->matrix->name,
                                      "its rows sum to half the squares of", c->array->name, "");
        }
        const rs_file_array *position =
            layout->cost == 0 ? find_position_weights(layout, all) : NULL;
        if (position)
            return rs_pool_format(pool, sentence, all->matrix->name, "the weights", position->name,
                                  " sum to 1/2");
    }
    return NULL;
}

/* Butcher's (A, U; B, V): U has a row for each stage, and V is square and as wide as U. */
const char *rs_recognise_general_linear(const rs_companions *all, rs_pool *pool) {
    const rs_file_array *u = NULL, *v = NULL;
    for (int k = 0; k < all->count; k++) {
        const rs_companion *c = &all->items[k];
        if (c->array->rank != 2 || c->array->outer)
            continue;
        u = strcmp(c->array->parsed.plain, "u") == 0 ? c->array : u;
        v = strcmp(c->array->parsed.plain, "v") == 0 ? c->array : v;
    }
    if (all->letter != RS_WORD_A || !u || !v || u->rows != all->matrix->rows || v->rows < 2 ||
        v->rows != v->columns || v->columns != u->columns || !rs_fraction_count(all->matrix) ||
        !rs_is_lower_triangular(all->matrix, false) || !rs_companion_named(all, RS_WORD_B, 2, 2))
        return NULL;
    return rs_pool_format(pool,
                          "%s, %s and %s belong to a general linear method, which is not checked",
                          all->matrix->name, u->name, v->name);
}

/* Williamson's two registers: k = A_i k + h f, u = u + B_i k. Or van der Houwen's: A_i stands just
 * below the diagonal, and the weights B further down. Entry k of `first` is A_(k + shift). */
static int low_storage_order(const rs_file_array *first, const rs_file_array *second, int shift,
                             bool williamson, rs_estimator *estimator) {
    const int s = second->columns;
    rs_trial trial;
    rs_trial_init(&trial, estimator, s, RS_SCHEME_RK, RS_FORM_CLASSICAL);
    trial.tolerance = TOLERANCE;
    double weights[RS_MAX_STAGES];
    for (int j = 0; j < s; j++) {
        double sum = 0, factor = 1;
        for (int i = j + 1; i <= s; i++) {
            const double a = rs_term_or_absent(first, 0, i - shift).x;
            sum += factor * second->terms[i - 1].x;
            factor *= a;
            *(i < s ? &trial.stage[i * s + j] : &weights[j]) = williamson ? sum
                                                               : i == j + 1 && i < s
                                                                   ? a
                                                                   : second->terms[j].x;
        }
    }
    rs_trial_update(&trial);
    const int order = rs_trial_order(&trial, weights, false, 3);
    rs_trial_clear(&trial);
    return order;
}

static int position_of(const rs_file_array *array, const rs_group *group) {
    int position = 0;
    while (group->arrays.items[position] != array)
        position++;
    return position;
}

static const rs_file_array *neighbour(const rs_group *group, int position, int k) {
    const int index = position - NEIGHBOURS + k;
    return index >= 0 && index < group->arrays.count && index != position &&
                   is_vector(group->arrays.items[index])
               ? group->arrays.items[index]
               : NULL;
}

const char *rs_recognise_low_storage(const rs_file_array *array, const rs_group *group,
                                     rs_estimator *estimator, rs_pool *pool) {
    if (!is_vector(array) || array->columns < 2)
        return NULL;
    const int position = position_of(array, group);
    for (int k = 0; k <= 2 * NEIGHBOURS; k++) {
        const rs_file_array *other = neighbour(group, position, k);
        const int shift = other ? other->columns - array->columns : -1;
        for (int form = 0; form < 3 && shift >= 0 && shift <= 1 && other->columns > 2; form++)
            if (low_storage_order(array, other, form == 2 ? 1 : shift, form == 0, estimator) >= 3)
                return rs_pool_format(pool,
                                      "%s and %s are the coefficients of a low-storage method in "
                                      "%s form, which is not checked; give its Butcher tableau",
                                      array->name, other->name,
                                      form ? "van der Houwen's" : "Williamson's");
    }
    return NULL;
}

/* The weights integrate polynomials over the step from values at 0, -1, ... or at 1, 0, ... */
static bool is_adams(const rs_file_array *array, int row) {
    const int count = rs_row_extent(array, row);
    const double sum = rs_row_sum_of(array, row);
    for (int variant = 0; variant < 4 && count >= 2 && sum >= 1 - TOLERANCE; variant++) {
        const int implicit = variant / 2;
        bool exact = count > 2 || (is_near(sum, 1) && !implicit);
        for (int power = 1; power < FLINT_MIN(count, 5) && exact; power++) {
            double moment = 0;
            for (int j = 0; j < count; j++)
                moment += rs_term_at(array, row, j)->x *
                          pow(implicit - (variant % 2 ? count - 1 - j : j), power);
            exact = is_near(moment / sum, 1.0 / (power + 1));
        }
        if (exact)
            return true;
    }
    return false;
}

/* The sum of alpha_j y_(n+j) is h times that of beta_j f_(n+j), to order 2, in either direction.
 * Without `beta` it is a backward differentiation formula, with f at one end only. */
static bool is_multistep_pair(const rs_file_array *alpha, const rs_file_array *beta) {
    const int last = alpha->columns - 1;
    for (int direction = 0; direction < 2; direction++) {
        double a[3] = {0, 0, 0}, b[2] = {0, 0};
        for (int j = 0; j <= last; j++) {
            const double t = direction ? -j : j - last, x = alpha->terms[j].x;
            const double y = beta ? rs_term_or_absent(beta, 0, j).x : 0;
            a[0] += x;
            a[1] += x * t;
            a[2] += x * t * t / 2;
            b[0] += y;
            b[1] += y * t;
        }
        if (is_near(a[0], 0) && !is_near(a[1], 0) && (!beta || is_near(a[1], b[0])) &&
            is_near(a[2], b[1]))
            return true;
    }
    return false;
}

const char *rs_recognise_multistep(const rs_file_array *array, const rs_group *group,
                                   rs_pool *pool) {
    static const char ending[] =
        "the coefficients of a linear multistep method, which is not checked";
    if (!array->terms || !array->rank || array->logical || array->columns > RS_MAX_STAGES)
        return NULL;
    const bool said = rs_mentions(array->name, "bdf adams multistep") ||
                      rs_mentions(group->origin.scope->name, "bdf adams multistep");
    int adams_rows = 0;
    for (int i = 0; i < array->rows; i++)
        adams_rows +=
            (said || array->parsed.word || rs_row_extent(array, i) > 2) && is_adams(array, i);
    if (adams_rows >= array->rank)
        return rs_pool_format(pool, "%s holds %s (an Adams formula)", array->name, ending);
    if (!is_vector(array) || array->columns < 3)
        return NULL;
    const int position = position_of(array, group);
    for (int k = 0; k <= 2 * NEIGHBOURS && (array->parsed.word || said); k++) {
        const rs_file_array *other = neighbour(group, position, k);
        if (other && other->columns == array->columns && is_multistep_pair(array, other))
            return rs_pool_format(pool, "%s and %s are %s", array->name, other->name, ending);
    }
    return said && is_multistep_pair(array, NULL)
               ? rs_pool_format(pool, "%s holds %s (a backward differentiation formula)",
                                array->name, ending)
               : NULL;
}
