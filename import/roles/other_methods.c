#include "import/roles/other_methods.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "import/roles/layouts.h"
#include "import/roles/rule.h"

static const double TOLERANCE = 1e-7;

/* The second array of a method is sought among this many on either side of the first. */
enum { NEIGHBOURS = 8 };

static bool is_near(double x, double y) {
    return fabs(x - y) <= TOLERANCE * fmax(1, fabs(y));
}

static bool rows_sum_to_half_squares(const rs_file_array *matrix, const rs_file_array *nodes,
                                     int shift) {
    int matched = 0, missed = 0;
    for (int i = shift; i < rs_rows_extent(matrix); i++) {
        const rs_term node = rs_term_or_absent(nodes, 0, i - shift);
        const bool agrees = is_near(rs_row_sum_of(matrix, i), node.x * node.x / 2);
        matched += agrees && node.x != 0 && node.x != 2;
        missed += !agrees && node.state != RS_TERM_ABSENT;
    }
    return matched > 1 && missed <= 1;
}

/* Weights for the velocity have b 1 = 1 and b A 1 = 1/6, and those for the position sum to 1/2. */
static const rs_file_array *find_position_weights(const rs_file_array *matrix,
                                                  const rs_companions *all) {
    const rs_file_array *position = NULL;
    bool velocity = false;
    for (int k = 0; k < all->count; k++) {
        const rs_companion *c = &all->items[k];
        if (!rs_is_short_vector(c->array) || c->array->columns > rs_most_rows(matrix))
            continue;
        double product = 0;
        for (int i = 0; i < c->array->columns; i++)
            product += c->array->terms[i].x * rs_row_sum_of(matrix, i);
        velocity |= is_near(rs_row_sum_of(c->array, 0), 1) && is_near(product, 1.0 / 6);
        position = is_near(rs_row_sum_of(c->array, 0), 0.5) && c->word ? c->array : position;
    }
    return velocity ? position : NULL;
}

static bool names_nodes(const rs_companion *c) {
    return c->word == RS_WORD_C || c->word == RS_WORD_NODES || c->word == RS_WORD_A ||
           c->word == RS_WORD_ALPHA;
}

static const char *why_nystrom(const rs_search *search) {
    const rs_companions *all = search->companions;
    rs_unpacked *unpacked[RS_MOST_UNPACKED];
    const bool named = all->letter && (all->matrix->rank == 2 || all->letter == RS_WORD_A);
    const int count = named ? rs_unpack_all(unpacked, all->matrix, search) : 0;
    for (int k = 0; k < count; k++) {
        const rs_file_array *matrix = &unpacked[k]->matrix;
        for (const rs_companion *c = all->items; c < all->items + all->count; c++)
            if (rs_is_short_vector(c->array) && names_nodes(c) &&
                (rows_sum_to_half_squares(matrix, c->array, 0) ||
                 rows_sum_to_half_squares(matrix, c->array, 1)))
                return rs_pool_format(search->pool, "its rows sum to half the squares of %s",
                                      c->array->name);
        const rs_file_array *position = k < 2 ? find_position_weights(matrix, all) : NULL;
        if (position)
            return rs_pool_format(search->pool, "the weights %s sum to 1/2", position->name);
    }
    return NULL;
}

/* Butcher's (A, U; B, V): U has a row for each stage, and V is square and as wide as U. */
static bool is_general_linear(const rs_companions *all) {
    const rs_file_array *u = NULL, *v = NULL;
    for (int k = 0; k < all->count; k++) {
        const rs_companion *c = &all->items[k];
        if (c->array->rank != 2 || c->array->outer)
            continue;
        u = strcmp(c->array->parsed.plain, "u") == 0 ? c->array : u;
        v = strcmp(c->array->parsed.plain, "v") == 0 ? c->array : v;
    }
    return all->letter == RS_WORD_A && u && v && u->rows == all->matrix->rows && v->rows >= 2 &&
           v->rows == v->columns && v->columns == u->columns && rs_fraction_count(all->matrix) &&
           rs_is_lower_triangular(all->matrix, false) && rs_companion_named(all, RS_WORD_B, 2, 2);
}

/* How many triangular matrices of the stage matrix's size, with this letter unless that is none,
 * its reading has no role for. */
static int further_matrices(const rs_reading *r, const rs_group *group, rs_word letter) {
    const rs_file_array *matrix = r->companions->matrix;
    int count = 0;
    for (int k = 0; k < group->arrays.count && matrix->rank == 2; k++) {
        const rs_file_array *array = group->arrays.items[k];
        count += array->rank == 2 && !array->outer && array->terms &&
                 (!letter || array->parsed.letter == letter) &&
                 strlen(array->parsed.matrix_tag) < 4 && !rs_reading_uses(r, array) &&
                 ((array->family && matrix->family) ||
                  (array->rows == matrix->rows && rs_is_lower_triangular(array, false)));
    }
    return count;
}

/* The entries of an exponential method are functions phi of the linear part. */
static bool depends_on_phi(const rs_term *term) {
    return term->state == RS_TERM_UNKNOWN && rs_mentions(term->value->text, "phi φ ϕ");
}

/* The kind that its entries or the names round it tell, unless it is a table on its own. */
static const char *kind_of_reading(const rs_reading *r, const rs_group *group) {
    if (group->stated_kind && r->companions->letter)
        return group->stated_kind;
    if (r->companions->letter == RS_WORD_A && r->weights_named &&
        r->companions->matrix->rank == 2 && rs_reading_find_term(r, depends_on_phi))
        return "exponential";

    /* Roessler's tables have A and B for drift and noise, with the weights alpha and beta. */
    if (r->companions->letter == RS_WORD_A && further_matrices(r, group, RS_WORD_B) &&
        r->has_weights && r->arrays[RS_PART_WEIGHTS] &&
        r->arrays[RS_PART_WEIGHTS]->parsed.word == RS_WORD_ALPHA)
        return "stochastic";
    /* Tables that stand side by side have weights of their own. */
    if (r->companions->letter && r->fit.order && !r->weights_named && !r->weights_from_row &&
        further_matrices(r, group, r->companions->letter) > 2)
        return "partitioned";
    const bool on_its_own = r->fit.but_for_one >= 2 ||
                            (r->weights_named && r->companions->matrix->rank == 2 && r->fit.order);
    if (on_its_own && group->stochastic_package && further_matrices(r, group, RS_WORD_NONE))
        return "stochastic";
    return (!on_its_own || further_matrices(r, group, RS_WORD_NONE)) &&
                   rs_recognise_reading(r, NULL, group,
                                        rs_companion_named(r->companions, RS_WORD_ORDER, 0, 0))
               ? group->other_kind
               : NULL;
}

rs_other_method rs_recognise_other_method(const rs_search *search, const rs_reading *r,
                                          const rs_group *group) {
    const rs_file_array *matrix = search->companions->matrix;
    const int order = r ? r->fit.order : 0;
    const char *nystrom = order < 3 ? why_nystrom(search) : NULL;
    if (nystrom)
        return (rs_other_method){
            "nystrom",
            rs_pool_format(search->pool,
                           "%s is the matrix of a Runge-Kutta-Nystrom method for y'' = f, which is "
                           "not checked: %s",
                           matrix->name, nystrom),
            true};
    const rs_other_method multistep =
        order < 2 ? rs_recognise_multistep(matrix, group, search->pool) : (rs_other_method){0};
    const char *kind = is_general_linear(search->companions) ? "general-linear"
                       : r                                   ? kind_of_reading(r, group)
                                                             : NULL;
    if (multistep.kind || !kind)
        return multistep;
    return (rs_other_method){
        kind,
        rs_pool_format(search->pool, "%s belongs to a method of the kind %s, which is not checked",
                       matrix->name, kind),
        true};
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

static const char *why_multistep(const rs_file_array *array, const rs_group *group, rs_pool *pool) {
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
    if (!rs_is_short_vector(array) || array->columns < 3)
        return NULL;
    int position = 0;
    while (group->arrays.items[position] != array)
        position++;
    const int end = FLINT_MIN(position + NEIGHBOURS + 1, group->arrays.count);
    for (int k = FLINT_MAX(position - NEIGHBOURS, 0); k < end && (array->parsed.word || said);
         k++) {
        const rs_file_array *other = group->arrays.items[k];
        if (other != array && rs_is_short_vector(other) && other->columns == array->columns &&
            is_multistep_pair(array, other))
            return rs_pool_format(pool, "%s and %s are %s", array->name, other->name, ending);
    }
    return said && is_multistep_pair(array, NULL)
               ? rs_pool_format(pool, "%s holds %s (a backward differentiation formula)",
                                array->name, ending)
               : NULL;
}

rs_other_method rs_recognise_multistep(const rs_file_array *array, const rs_group *group,
                                       rs_pool *pool) {
    const char *reason = why_multistep(array, group, pool);
    return (rs_other_method){reason ? "multistep" : NULL, reason, false};
}
