#include "import/roles/weights.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

/* Enough to tell the two methods of any pair but the longest apart. */
enum { HIGHEST_ORDER = 10 };

/* A vector as weights: its entry k belongs to stage k + shift. */
typedef struct {
    const rs_file_array *vector;
    int shift;
    bool difference;
    rs_weights_fit fit;
    double x[RS_MAX_SIDE + 4];
} placement;

static int extent(const placement *p) {
    return rs_row_extent(p->vector, 0) + p->shift;
}

static bool place(placement *p, const rs_reading *r, int room) {
    if (extent(p) > room || extent(p) < 1 || (p->shift < 0 && rs_term_counts(p->vector->terms)))
        return false;
    for (int j = 0; j < r->size; j++)
        p->x[j] = rs_term_or_absent(p->vector, 0, j - p->shift).x;
    return true;
}

/* The first entry may be unused, or the first subscript another than it seems. False if the vector
 * is too long. */
static bool fit_vector(placement *best, rs_reading *r, const rs_file_array *vector, bool difference,
                       int room, bool thorough) {
    static const int shifts[] = {0, -1, 1};
    if (!vector->terms)
        return false;
    const bool too_long_by_one = vector->columns == r->rows + 1 && !rs_term_counts(vector->terms);
    bool found = false;
    for (int k = 0; k < RS_COUNT(shifts); k++) {
        placement p = {vector, shifts[k], difference, {0, 0}, {0}};
        const bool too_long = vector->columns > r->rows && shifts[k] < 0;
        if ((k > 0 && !too_long && !vector->sparse) ||
            !place(&p, r, k == 2 ? FLINT_MIN(room, r->rows) : room))
            continue;
        r->trial.used = FLINT_MAX(r->rows, extent(&p));
        p.fit = rs_trial_fit(&r->trial, p.x, difference, thorough);
        if (!found ||
            (rs_fit_is_method(p.fit) && rs_fit_evidence(p.fit) > rs_fit_evidence(best->fit)))
            *best = p;
        found = true;
        if (best->fit.repaired >= 3 ||
            (best->fit.order >= 1 && best->fit.order + 1 >= FLINT_MIN(r->fit.order, 3) &&
             r->has_weights && !too_long_by_one) ||
            best->fit.order >= 2)
            break;
    }
    return found;
}

static void take(rs_reading *r, rs_part part, const placement *p) {
    for (int j = 0; j < r->size; j++)
        r->terms[part][j] = rs_term_or_absent(p->vector, 0, j - p->shift);
    r->arrays[part] = p->vector;
    *(part == RS_PART_WEIGHTS ? &r->fit : &r->embedded_fit) = p->fit;
    *(part == RS_PART_WEIGHTS ? &r->has_weights : &r->has_embedded) = true;
    r->cost += p->shift ? 0.375 : 0;
    if (p->shift < 0)
        rs_reading_note(
            r, rs_pool_format(r->pool, "the first entry of %s is unused", p->vector->name));
}

static int full_order(rs_reading *r, const placement *p) {
    return p->fit.order < RS_FIT_ORDER
               ? p->fit.order
               : rs_trial_order(&r->trial, p->x, p->difference, HIGHEST_ORDER);
}

static bool is_same(const rs_reading *r, const double *x, const rs_term *terms) {
    for (int j = 0; j < r->size; j++)
        if (!rs_trial_agrees(&r->trial, x[j], terms[j].x))
            return false;
    return true;
}

static bool is_free_vector(const rs_reading *r, const rs_companion *c) {
    const rs_file_array *array = c->array;
    return (array->rank == 1 || (array->rank == 0 && r->rows == 1)) && !array->logical &&
           !array->opaque && !rs_reading_uses(r, array) &&
           (array->oversized || rs_row_extent(array, 0));
}

bool rs_names_weights(const rs_companion *c, rs_form form) {
    return c->affinity > RS_REMOTE && (c->word == RS_WORD_B || c->word == RS_WORD_WEIGHTS ||
                                       (c->word == RS_WORD_M && form == RS_FORM_TRANSFORMED));
}

/* The name leaves it to the numbers. */
static bool is_neutral(const rs_companion *c) {
    return (c->word <= RS_WORD_WEIGHTS || c->word > RS_WORD_NEW_F) && c->word != RS_WORD_GAMMA &&
           !c->array->mapped;
}

static void refuse_length(rs_reading *r, const rs_file_array *vector) {
    rs_reading_refuse(
        r, vector->place,
        vector->columns > RS_MAX_STAGES
            ? rs_pool_format(r->pool, "%s has %d stages, more than the limit of %d", vector->name,
                             vector->columns, RS_MAX_STAGES)
            : rs_pool_format(r->pool, "%s has %d entries, but %s has %d stages", vector->name,
                             vector->columns, r->companions->matrix->name,
                             r->most_stages < RS_MAX_SIDE ? r->most_stages : r->rows));
}

static bool has_wrong_length(const rs_reading *r, const placement *p) {
    return !p->vector->sparse && !rs_fit_is_method(p->fit) &&
           (p->vector->columns < r->rows || p->vector->columns > r->most_stages + 1);
}

static int weights_room(const rs_reading *r) {
    return FLINT_MIN(r->most_stages, r->size - 1);
}

void rs_take_weights(rs_reading *reading, const rs_file_array *vector) {
    placement p;
    if (fit_vector(&p, reading, vector, false, weights_room(reading), reading->thorough))
        take(reading, RS_PART_WEIGHTS, &p);
}

static int name_rank(const rs_reading *r, const rs_companion *c) {
    return rs_names_weights(c, r->trial.form)
               ? 8 * c->array->mapped + 2 * (int)c->affinity + !c->numbered
               : 0;
}

/* Between equal names, the conditions choose. Arguments without names are taken in their order. */
static int compare_weights(rs_reading *r, const placement *p, const placement *best) {
    const double gain = rs_fit_evidence(p->fit) - rs_fit_evidence(best->fit);
    if (!best->vector)
        return 1;
    if (p->vector->positional && best->vector->positional)
        return -1;
    return gain != 0 ? (gain > 0 ? 1 : -1) : full_order(r, p) - full_order(r, best);
}

/* With c for the nodes, nothing else is left for a vector alpha to be. */
static bool is_alpha_beside_a_and_c(const rs_reading *r, const rs_companion *c) {
    return c->word == RS_WORD_ALPHA && c->affinity > RS_REMOTE && !c->array->family &&
           r->trial.scheme == RS_SCHEME_RK && r->companions->letter == RS_WORD_A &&
           rs_companion_named(r->companions, RS_WORD_C, 1, 1);
}

void rs_find_weights(rs_reading *r) {
    const rs_companions *all = r->companions;
    const rs_file_array *misfit = NULL, *rival = NULL;
    placement best = {0}, p;
    int best_rank = -1;
    for (int k = 0; k < all->count; k++) {
        const rs_companion *c = &all->items[k];
        const int rank = name_rank(r, c);
        if (rank < best_rank || !is_free_vector(r, c) || !(rank || is_neutral(c)))
            continue;
        if (!fit_vector(&p, r, c->array, false, weights_room(r),
                        r->thorough && (c->word || r->trial.scheme == RS_SCHEME_RK)) ||
            has_wrong_length(r, &p)) {
            misfit = rank && !c->numbered ? c->array : misfit;
            continue;
        }
        if (!rank && !rs_fit_is_method(p.fit) &&
            !(is_alpha_beside_a_and_c(r, c) && p.fit.repaired > 0))
            continue;
        const int gain = rank > best_rank ? 1 : compare_weights(r, &p, &best);
        if (gain == 0 && memcmp(p.x, best.x, sizeof(double) * (size_t)r->size) != 0 &&
            p.fit.order >= 2 && full_order(r, &p) < HIGHEST_ORDER)
            rival = c->array;
        if (gain > 0) {
            best = p;
            best_rank = rank;
            rival = NULL;
        }
    }
    if (misfit && best_rank <= 0) {
        r->weights_misfit = true;
        refuse_length(r, misfit);
    } else if (best.vector) {
        take(r, RS_PART_WEIGHTS, &best);
        r->weights_named = best_rank > 0 || !rs_fit_is_method(best.fit);
    }
    if (rival && best.vector && r->has_weights)
        rs_reading_refuse(r, rival->place,
                          rs_pool_format(r->pool,
                                         "both %s and %s (line %d) could be the weights; settle "
                                         "it with --map b=%s",
                                         rival->name, best.vector->name, best.vector->place.line,
                                         best.vector->name));
}

static rs_weights_fit fit_row(rs_reading *r, int row, double *x) {
    for (int j = 0; j < r->size; j++)
        x[j] = rs_reading_term(r, RS_PART_STAGE, row, j)->x;
    x[row] += r->trial.form == RS_FORM_TRANSFORMED;
    r->trial.weights_row = r->trial.form == RS_FORM_CLASSICAL ? row : -1;
    const rs_weights_fit fit = rs_trial_fit(&r->trial, x, false, r->thorough);
    r->trial.weights_row = -1;
    return fit;
}

/* Stages beyond those of the error estimate serve dense output. */
static int row_of_solution(rs_reading *r) {
    const rs_companions *all = r->companions;
    int longest = 0;
    for (int k = 0; k < all->count; k++) {
        const rs_companion *c = &all->items[k];
        if (rs_word_is_embedded(c->word) && c->affinity > RS_REMOTE && c->array->rank == 1)
            longest = FLINT_MAX(longest, rs_row_extent(c->array, 0));
    }
    if (longest < 2 || longest + 1 >= r->rows || r->trial.scheme != RS_SCHEME_RK)
        return r->rows - 1;
    double x[RS_MAX_SIDE + 4];
    const double own = rs_fit_evidence(fit_row(r, longest - 1, x));
    return own >= rs_fit_evidence(fit_row(r, longest, x)) ? longest - 1 : longest;
}

void rs_imply_weights(rs_reading *r) {
    const bool rodas = r->trial.form == RS_FORM_TRANSFORMED;
    const int row = row_of_solution(r);
    double x[RS_MAX_SIDE + 4];
    r->fit = fit_row(r, row, x);
    for (int j = 0; j < r->size; j++)
        r->terms[RS_PART_WEIGHTS][j] = rs_implied(*rs_reading_term(r, RS_PART_STAGE, row, j));
    if (rodas)
        r->terms[RS_PART_WEIGHTS][row] = rs_implied_one();
    r->has_weights = r->weights_from_row = true;
    rs_reading_note(r, rs_pool_format(r->pool,
                                      rodas ? "m is row %d of a followed by 1, as in RODAS"
                                            : "the weights are row %d of the stage matrix",
                                      row + 1));
}

static bool has_explicit_first_stage(const rs_reading *r) {
    for (int j = 0; j < r->size; j++)
        if (rs_term_counts(rs_reading_term(r, RS_PART_STAGE, 0, j)))
            return false;
    return true;
}

/* The stage that is the next step's first may be left out of A, as its row is b. */
static int omitted_stage(const rs_reading *r) {
    const int stage = rs_reading_extent(r, RS_PART_WEIGHTS);
    if (r->trial.scheme != RS_SCHEME_RK || !has_explicit_first_stage(r))
        return -1;
    if (stage < r->rows && stage > 1 && rs_reading_lacks_row(r, stage))
        return stage;
    return stage <= r->rows && r->rows < r->size && rs_reading_lacks_row(r, r->rows) ? r->rows : -1;
}

static void set_omitted_stage(rs_reading *r, int stage, bool present) {
    for (int j = 0; j < stage; j++)
        *rs_reading_term(r, RS_PART_STAGE, stage, j) =
            present ? rs_implied(r->terms[RS_PART_WEIGHTS][j]) : (rs_term){0};
    rs_reading_update(r);
}

static double sum_of(const rs_reading *r, const placement *p) {
    double sum = 0;
    for (int j = 0; j < r->size; j++)
        sum += p->x[j];
    return sum;
}

static double largest(const rs_reading *r, const placement *p) {
    double size = 0;
    for (int j = 0; j < r->size; j++)
        size = fmax(size, fabs(p->x[j]));
    return size;
}

static bool changes_sign(const rs_reading *r, const placement *p) {
    bool positive = false, negative = false;
    for (int j = 0; j < r->size; j++) {
        positive |= p->x[j] > 0;
        negative |= p->x[j] < 0;
    }
    return positive && negative;
}

/* As weights or as differences: by the name if that leaves no doubt, else by the numbers. */
static bool fit_embedded(placement *p, rs_reading *r, const rs_companion *c, int room,
                         const char *difference_name) {
    const bool thorough = r->trial.scheme == RS_SCHEME_RK ? r->fit.repaired >= 3
                                                          : rs_fit_is_damaged(r->fit) && c->word;
    const bool said_different =
        c->word == RS_WORD_DIFFERENCE ||
        (difference_name && strcmp(c->array->parsed.plain, difference_name) == 0);
    if (said_different || c->word == RS_WORD_EMBEDDED)
        return fit_vector(p, r, c->array, said_different, room, thorough);
    placement other;
    if (!fit_vector(p, r, c->array, false, room, thorough) ||
        !fit_vector(&other, r, c->array, true, room, thorough))
        return false;
    const double gain = rs_fit_evidence(other.fit) - rs_fit_evidence(p->fit);
    const bool usually_different =
        c->word == RS_WORD_ERROR ||
        (r->trial.form == RS_FORM_TRANSFORMED ? c->word == RS_WORD_SECOND : sum_of(r, p) < 0.5);
    /* A wrong entry hardly makes the sum exactly 0 or 1. */
    if (p->shift && !other.shift && other.fit.order > 0)
        p->fit.order = 0;
    if (p->fit.order == 0 && (other.fit.order > 0 || gain > 0 || (gain == 0 && usually_different)))
        *p = other;
    return true;
}

/* Implicit codes often keep (b - bhat) A^-1, the error weights of the stage increments. */
static bool acts_on_increments(rs_reading *r, const placement *p) {
    double x[RS_MAX_SIDE + 4] = {0};
    if (r->trial.scheme != RS_SCHEME_RK || rs_reading_is_explicit(r))
        return false;
    for (int k = 0; k < r->size * r->size; k++)
        x[k % r->size] += p->x[k / r->size] * r->trial.stage[k];
    return rs_trial_order(&r->trial, x, true, 1) || rs_trial_order(&r->trial, x, false, 1);
}

typedef enum {
    NOT_EMBEDDED,
    ONLY_BY_NAME, /* so it has a fault */
    ONLY_BY_NUMBERS,
    BY_BOTH,
    NEARLY, /* by its name, and by its numbers but for one: of several, the one to report on */
    MAPPED
} embedded_support;

static bool is_row_of_matrix(const rs_reading *r, const placement *p) {
    for (int i = 0; i < r->rows; i++)
        if (is_same(r, p->x, rs_reading_term(r, RS_PART_STAGE, i, 0)))
            return true;
    return false;
}

static bool is_row_of_stages(const rs_reading *r, const rs_file_array *vector) {
    placement p = {.vector = vector};
    return place(&p, r, r->size) && is_row_of_matrix(r, &p);
}

/* For a vector with a name such as bhat, btilde or e. */
static embedded_support support_with_name(rs_reading *r, const rs_companion *c,
                                          const placement *p) {
    const rs_companion *closest = rs_companion_named(r->companions, c->word, 1, 1);
    const bool repeats_weights = !p->difference && is_same(r, p->x, r->terms[RS_PART_WEIGHTS]);
    if (rs_first_unknown(c->array) && (!c->array->family || largest(r, p) > 0))
        return NEARLY;
    if ((closest && closest->affinity > c->affinity) || largest(r, p) < 1e-7 ||
        (repeats_weights && c->word == RS_WORD_SECOND) ||
        (!p->fit.order && is_same(r, p->x, r->terms[RS_PART_ALPHA_SUMS])))
        return NOT_EMBEDDED;
    /* An error estimate in the increments of an implicit table takes many forms. */
    const bool maybe_increments =
        c->word == RS_WORD_ERROR && r->trial.scheme == RS_SCHEME_RK && !rs_reading_is_explicit(r);
    if (maybe_increments &&
        (acts_on_increments(r, p)
             ? p->fit.order == 0 || rs_companion_named(r->companions, RS_WORD_EMBEDDED, 1, 1)
             : p->fit.repaired == 0 && !has_explicit_first_stage(r)))
        return NOT_EMBEDDED;
    if (repeats_weights && c->word == RS_WORD_ERROR)
        return NOT_EMBEDDED;
    if (p->fit.repaired > p->fit.order && p->fit.repaired >= r->fit.order - 1)
        return NEARLY;
    if (p->fit.order >= 1 || p->fit.repaired >= 2 || c->word == RS_WORD_EMBEDDED)
        return BY_BOTH;
    /* A list of errors that a script measured has one sign throughout. */
    const bool measured =
        c->word == RS_WORD_ERROR && r->trial.form == RS_FORM_CLASSICAL && !changes_sign(r, p);
    return measured ? NOT_EMBEDDED : ONLY_BY_NAME;
}

static embedded_support support_without_name(rs_reading *r, const rs_companion *c,
                                             const placement *p) {
    const bool usual_letter =
        c->affinity > RS_REMOTE && (c->word == RS_WORD_B || c->word == RS_WORD_D);
    if ((!p->difference && is_same(r, p->x, r->terms[RS_PART_WEIGHTS])) || largest(r, p) < 1e-7 ||
        (!usual_letter && is_row_of_matrix(r, p)))
        return NOT_EMBEDDED;
    /* Weights of their own are never the second to a row of the matrix. */
    if (r->weights_from_row && !p->difference && p->fit.order >= r->fit.order) {
        r->cost += 8;
        return NOT_EMBEDDED;
    }
    /* Coefficients of dense output meet the conditions of differences too. */
    if (p->difference && c->word <= RS_WORD_H && c->word != RS_WORD_B &&
        ((largest(r, p) > 1 && (c->word || p->fit.order < RS_FIT_ORDER)) ||
         r->trial.scheme != RS_SCHEME_RK))
        return NOT_EMBEDDED;
    /* One change makes any number or two into the difference of two equal stages. */
    const bool repair_counts =
        !p->shift && (rs_fraction_count(c->array) > 2 || (usual_letter && !p->difference));
    /* Implicit codes keep d = b A^-1, and a single 1 has order 2 at any node of 1/2. */
    if ((c->word == RS_WORD_D && p->fit.order < 2 && r->fit.order > 2 &&
         acts_on_increments(r, p)) ||
        (p->shift && !rs_fraction_count(c->array)))
        return NOT_EMBEDDED;
    if (p->fit.order >= 2 || (repair_counts && p->fit.repaired >= (usual_letter ? 2 : 3)))
        return ONLY_BY_NUMBERS;
    const bool whole_length = c->array->sparse || c->array->columns == r->rows;
    /* The estimate of a method of order 2 has only one condition to meet. */
    if (p->difference && p->fit.order == 1 && r->fit.order == 2 && whole_length && !c->word &&
        !c->array->outer && !c->array->family && r->companions->alone &&
        rs_fraction_count(c->array) > 1)
        return ONLY_BY_NUMBERS;
    if (!usual_letter || !whole_length || p->difference)
        return NOT_EMBEDDED;
    if (p->fit.order == 1 && !acts_on_increments(r, p))
        return ONLY_BY_NUMBERS;
    const bool second_b = (p->fit.order == 1 || c->word == RS_WORD_B) && !c->array->family;
    return second_b && r->trial.form == RS_FORM_CLASSICAL ? ONLY_BY_NAME : NOT_EMBEDDED;
}

static embedded_support support_of(rs_reading *r, const rs_companion *c, const placement *p) {
    if (c->array->mapped)
        return MAPPED;
    return c->affinity > RS_REMOTE && rs_word_is_embedded(c->word) ? support_with_name(r, c, p)
                                                                   : support_without_name(r, c, p);
}

/* The embedded formula of an implicit method may have a first weight for f(t, y), which is no
 * stage. */
static bool has_weight_for_start(const rs_reading *r, const rs_file_array *vector) {
    return !has_explicit_first_stage(r) && !vector->mapped &&
           rs_row_extent(vector, 0) == r->rows + 1;
}

/* For a vector of the wrong length: whether it is plainly meant as this table's embedded weights.
 */
static bool is_misfit(const rs_reading *r, const rs_companion *c) {
    if (c->affinity == RS_REMOTE)
        return false;
    const bool named = rs_word_is_embedded(c->word) || (c->word == RS_WORD_B && c->numbered);
    const bool lacks_entry = c->array->columns < r->rows && c->array->columns + 2 >= r->rows &&
                             !c->array->family && !c->array->whole &&
                             rs_fraction_count(c->array) > 0 && !is_row_of_stages(r, c->array);
    return c->word == RS_WORD_EMBEDDED || (named && lacks_entry);
}

static void imply_rodas_estimate(rs_reading *r) {
    double x[RS_MAX_SIDE + 4] = {0};
    x[r->rows - 1] = 1;
    r->terms[RS_PART_EMBEDDED][r->rows - 1] = rs_implied_one();
    r->embedded_fit = rs_trial_fit(&r->trial, x, true, false);
    r->has_embedded = r->difference = true;
    rs_reading_note(r, "e is (0, ..., 0, 1)");
}

void rs_find_embedded(rs_reading *r, const rs_file_array *second, const char *difference_name) {
    const rs_companions *all = r->companions;
    const rs_companion under = {second, RS_WORD_SECOND, false, RS_OWN};
    const int omitted = omitted_stage(r), room = FLINT_MAX(weights_room(r), omitted + 1);
    if (omitted > 0)
        set_omitted_stage(r, omitted, true);
    placement best = {0}, p;
    embedded_support best_support = NOT_EMBEDDED;
    const rs_file_array *misfit = NULL;
    for (int k = second ? -1 : 0; k < all->count; k++) {
        const rs_companion *c = k < 0 ? &under : &all->items[k];
        if ((k >= 0 && !is_free_vector(r, c)) || !(is_neutral(c) || rs_word_is_embedded(c->word)))
            continue;
        if (has_weight_for_start(r, c->array) && rs_term_counts(c->array->terms))
            continue;
        if (!fit_embedded(&p, r, c, room, k < 0 ? NULL : difference_name) ||
            has_wrong_length(r, &p)) {
            misfit = is_misfit(r, c) ? c->array : misfit;
            continue;
        }
        const embedded_support support = support_of(r, c, &p);
        if (support > best_support ||
            (support && support == best_support && full_order(r, &p) > full_order(r, &best))) {
            best = p;
            best_support = support;
            r->embedded_word = c->word;
        }
    }
    if (best.vector) {
        take(r, RS_PART_EMBEDDED, &best);
        r->difference = best.difference;
    } else if (misfit) {
        refuse_length(r, misfit);
    } else if (r->weights_from_row && r->trial.form == RS_FORM_TRANSFORMED) {
        imply_rodas_estimate(r);
    }
    if (omitted > 0 && rs_reading_extent(r, RS_PART_EMBEDDED) <= omitted)
        set_omitted_stage(r, omitted, false);
    else if (omitted > 0)
        rs_reading_note(r,
                        rs_pool_format(r->pool, "stage %d repeats the weights (first same as last)",
                                       omitted + 1));
}
