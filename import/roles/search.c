#include "import/roles/search.h"

#include <math.h>

#include "base/memory.h"
#include "import/roles/layouts.h"
#include "import/roles/stored_sums.h"
#include "import/roles/weights.h"

typedef enum {
    AS_GIVEN,
    DIAGONAL_FROM_FIRST,  /* gamma stands on the whole diagonal */
    DIAGONAL_FROM_SECOND, /* the first stage is explicit */
    ROWS_FOLLOWED_BY_ONE, /* each missing row of a is the one before and a 1, as in RODAS */
    ROWS_REPEATED         /* each missing row of a is the one before, which saves an f */
} completion;

typedef struct {
    const rs_layout *stage, *coupling; /* no coupling: a Runge-Kutta table */
    const rs_file_array *coupling_array, *diagonal;
    rs_scheme scheme;
    rs_form form;
    completion completion;
    bool repeats; /* classical form: as for ROWS_REPEATED, whatever is done to the diagonal */
    double cost;
} hypothesis;

typedef struct {
    const rs_search *search;
    rs_reading *best;
    bool found, thorough;
    bool other_form_ties;
    int order_as_written; /* the highest without exchanging rows and columns */
    int row_with_one;     /* whose entry just below the diagonal is taken for 1; 0 for none */
    rs_layout *layouts;   /* a reading may point into them */
    int layout_count;
    double tolerance;
} searcher;

static void copy_matrix(rs_reading *r, rs_part part, const rs_file_array *matrix) {
    for (int i = 0; i < FLINT_MIN(r->size, matrix->rows); i++)
        for (int j = 0; j < FLINT_MIN(r->size, matrix->columns); j++)
            *rs_reading_term(r, part, i, j) = *rs_term_at(matrix, i, j);
}

static void fill_diagonal(rs_reading *r, const hypothesis *h) {
    const rs_part part = h->coupling ? RS_PART_COUPLING : RS_PART_STAGE;
    const bool second = h->completion == DIAGONAL_FROM_SECOND, vector = h->diagonal->rank == 1;
    if (vector)
        r->rows = FLINT_MAX(r->rows, FLINT_MIN(rs_row_extent(h->diagonal, 0), r->size - 1));
    for (int i = second; i < r->rows; i++)
        *rs_reading_term(r, part, i, i) = rs_term_or_absent(h->diagonal, 0, vector ? i : 0);
    r->arrays[RS_PART_DIAGONAL] = h->diagonal;
    if (second && r->companions->matrix->family &&
        rs_reading_term(r, part, 1, 0)->state == RS_TERM_ABSENT) {
        *rs_reading_term(r, part, 1, 0) = *h->diagonal->terms;
        rs_reading_note(r, "a21 equals the diagonal");
    }
    if (second)
        rs_reading_note(r, "the first stage is explicit");
    *r->terms[RS_PART_DIAGONAL] = rs_implied(*h->diagonal->terms);
    for (int k = 0; k < r->size * r->size && !vector && r->trial.tied_count < RS_MAX_SIDE; k++)
        if (r->terms[part][k].value == h->diagonal->terms->value)
            r->trial.tied[r->trial.tied_count++] = (int)part * r->size * r->size + k;
}

/* The last row may lack no more than its 1. */
static bool lacks_only_one(const rs_reading *r, int row) {
    for (int j = 0; j + 1 < row; j++)
        if (rs_reading_term(r, RS_PART_STAGE, row, j)->x !=
            rs_reading_term(r, RS_PART_STAGE, row - 1, j)->x)
            return false;
    return rs_reading_term(r, RS_PART_STAGE, row, row - 1)->state == RS_TERM_ABSENT;
}

/* False if no row is missing. */
static bool complete_rows(rs_reading *r, const hypothesis *h) {
    const bool one = h->completion == ROWS_FOLLOWED_BY_ONE;
    int first = FLINT_MAX(h->stage->rows, 2);
    if (one && first > 2 && first == r->rows && lacks_only_one(r, first - 1))
        first--;
    else if (first >= r->rows || !rs_reading_lacks_row(r, first))
        return false;
    for (int i = first; i < r->rows; i++) {
        for (int j = 0; j + 1 < i; j++)
            if (rs_reading_term(r, RS_PART_STAGE, i, j)->state == RS_TERM_ABSENT)
                *rs_reading_term(r, RS_PART_STAGE, i, j) =
                    rs_implied(*rs_reading_term(r, RS_PART_STAGE, i - 1, j));
        if (one)
            *rs_reading_term(r, RS_PART_STAGE, i, i - 1) = rs_implied_one();
    }
    rs_reading_note(r, rs_pool_format(r->pool, "from row %d on, each row of a is the one before%s",
                                      first + 1, one ? " followed by 1, as in RODAS" : ""));
    return true;
}

/* Code that names each entry needs no name for a 1, as nothing is multiplied by it. */
static bool take_one(rs_reading *r, int row) {
    if (row >= r->rows || rs_reading_lacks_row(r, row) ||
        rs_reading_term(r, RS_PART_STAGE, row, row - 1)->state != RS_TERM_ABSENT)
        return false;
    *rs_reading_term(r, RS_PART_STAGE, row, row - 1) = rs_implied_one();
    r->cost += 0.5;
    rs_reading_note(
        r, rs_pool_format(r->pool, "entry (%d, %d) has no variable, and the conditions make it 1",
                          row + 1, row));
    return true;
}

static void note_layout(rs_reading *r, const rs_layout *layout) {
    if (layout && layout->note && layout->matrix.rows > 2)
        rs_reading_note(r, rs_pool_format(r->pool, "%s: %s", layout->matrix.name, layout->note));
}

static bool start_reading(rs_reading *r, const searcher *s, const hypothesis *h) {
    enum { SPARE_ROWS = 3 };
    const int rows = FLINT_MAX(h->stage->rows, h->coupling ? h->coupling->rows : 0);
    const int most = h->coupling ? h->coupling->most_stages : h->stage->most_stages;
    rs_reading_init(r, s->search->estimator,
                    FLINT_MIN(FLINT_MAX(most, rows), rows + SPARE_ROWS) + 1, h->scheme, h->form);
    r->companions = s->search->companions;
    r->pool = s->search->pool;
    r->rows = rows;
    r->most_stages = FLINT_MAX(most, rows);
    r->thorough = s->thorough;
    r->in_pair = s->search->partner_weights != NULL;
    r->trial.tolerance = s->tolerance;
    r->cost = h->cost + h->stage->cost + (h->coupling ? h->coupling->cost : 0);
    r->transposed = h->stage->transposed || (h->coupling && h->coupling->transposed);
    r->arrays[RS_PART_STAGE] = r->companions->matrix;
    r->arrays[RS_PART_COUPLING] = h->coupling_array;
    note_layout(r, h->stage);
    note_layout(r, h->coupling);
    copy_matrix(r, RS_PART_STAGE, &h->stage->matrix);
    if (s->row_with_one && !take_one(r, s->row_with_one))
        return false;
    if (h->coupling)
        copy_matrix(r, RS_PART_COUPLING, &h->coupling->matrix);
    if (h->form == RS_FORM_TRANSFORMED) {
        *r->terms[RS_PART_DIAGONAL] = *h->diagonal->terms;
        r->arrays[RS_PART_DIAGONAL] = h->diagonal->rank ? NULL : h->diagonal;
    }
    if (h->completion == DIAGONAL_FROM_FIRST || h->completion == DIAGONAL_FROM_SECOND)
        fill_diagonal(r, h);
    else if (h->completion != AS_GIVEN && !complete_rows(r, h))
        return false;
    if (h->repeats && !complete_rows(r, h))
        return false;
    rs_reading_update(r);
    return true;
}

/* Code that names each entry may use the second node for a21, which equals it. */
static void take_first_entry_from_nodes(rs_reading *r) {
    const rs_term *node = &r->terms[RS_PART_ALPHA_SUMS][1];
    if (!r->companions->matrix->family || r->rows < 3 || r->trial.scheme != RS_SCHEME_RK ||
        !rs_reading_lacks_row(r, 1) || node->x == 0)
        return;
    *rs_reading_term(r, RS_PART_STAGE, 1, 0) = *node;
    rs_reading_update(r);
    rs_reading_note(r, "a21 is the second node");
}

/* Even unknown weights forbid us to imply others. */
static bool has_named_weights(const rs_reading *r) {
    const rs_companions *all = r->companions;
    for (int k = 0; k < all->count; k++) {
        const rs_companion *c = &all->items[k];
        if (rs_names_weights(c, r->trial.form) && !rs_reading_uses(r, c->array) &&
            (c->array->opaque ? !c->array->terms->value->symbol
                              : c->array->rank == 1 && rs_row_extent(c->array, 0)))
            return true;
    }
    return false;
}

/* A vector that sums to 1 and reaches into the last rows shows that those rows are stages. */
static bool has_longer_weights(const rs_reading *r) {
    const rs_companions *all = r->companions;
    for (int k = 0; k < all->count; k++) {
        const rs_companion *c = &all->items[k];
        if (!c->word && !c->array->outer && !c->array->whole && rs_vector_sums_to(c->array, 1) &&
            rs_row_extent(c->array, 0) == rs_rows_extent(all->matrix) && all->alone)
            return true;
    }
    return false;
}

static void take_partner_weights(rs_reading *r, const rs_search *search) {
    const rs_reading own = *r;
    rs_take_weights(r, search->partner_weights);
    if (r->arrays[RS_PART_WEIGHTS] &&
        (search->partner_first || rs_fit_evidence(r->fit) > rs_fit_evidence(own.fit))) {
        r->weights_from_row = false;
        r->weights_named = true;
        r->notes[own.note_count - 1] = "the weights are those of the implicit table";
        return;
    }
    *r = own;
    r->note_count--;
    rs_imply_weights(r);
}

static void find_all_weights(rs_reading *r, const searcher *s, const rs_layout *layout) {
    const rs_file_array *second = NULL;
    if (layout->weights[0].terms) {
        if (has_named_weights(r) || has_longer_weights(r) || s->search->partner_weights)
            return;
        rs_take_weights(r, &layout->weights[0]);
        second = layout->weights[1].terms ? &layout->weights[1] : NULL;
        r->weights_from_row = !second && !layout->nodes.terms && !layout->matrix.computed;
        r->weights_named = layout->matrix.computed;
        r->whole_array = layout->nodes.terms != NULL;
    } else {
        rs_find_weights(r);
        if (!r->has_weights && !r->problem && !has_named_weights(r) && r->rows > 1 &&
            (r->trial.scheme == RS_SCHEME_RK || r->trial.form == RS_FORM_TRANSFORMED)) {
            rs_imply_weights(r);
            if (s->search->partner_weights && rs_reading_is_explicit(r))
                take_partner_weights(r, s->search);
        }
    }
    if (r->has_weights)
        rs_find_embedded(r, second, s->search->difference_name);
}

static bool has_wrong_node(const rs_reading *r, int stage) {
    const rs_term *node = &r->terms[RS_PART_ALPHA_SUMS][stage];
    return node->state == RS_TERM_KNOWN && node->x != 0 &&
           !rs_trial_agrees(&r->trial, node->x,
                            rs_trial_row_sum(&r->trial, RS_PART_ALPHA_SUMS, stage));
}

static void count_stages(rs_reading *r, const searcher *s) {
    const rs_file_array *weights = r->arrays[RS_PART_WEIGHTS];
    const rs_companion *count = rs_companion_named(r->companions, RS_WORD_STAGES, 0, 0);
    const int stated =
        s->search->stages ? s->search->stages : rs_file_array_count(count ? count->array : NULL);
    const int used =
        FLINT_MAX(rs_reading_extent(r, RS_PART_WEIGHTS), rs_reading_extent(r, RS_PART_EMBEDDED));
    const bool spans = weights && !weights->family && weights->columns >= r->rows;
    const bool last_is_weights =
        r->weights_from_row && r->trial.scheme == RS_SCHEME_RK && !r->in_pair;
    r->stages = spans || !r->has_weights || (r->rows <= used + 1 && !last_is_weights)
                    ? FLINT_MAX(used, r->rows)
                    : used;
    /* The row that gives the weights stays a stage if its node is wrong. */
    if (last_is_weights && r->rows == r->stages + 1 && has_wrong_node(r, r->stages))
        r->stages++;
    if (stated > r->stages && stated < r->size)
        r->stages = stated;
    else if (stated < 0 && spans && !weights->sparse && weights->columns == r->most_stages &&
             weights->columns < r->size && r->trial.scheme == RS_SCHEME_RK)
        r->stages = FLINT_MAX(r->stages, weights->columns);
    if (r->rows > r->stages + last_is_weights)
        rs_reading_note(
            r,
            rs_pool_format(r->pool, "the rows after stage %d serve no weights, and are not checked",
                           r->stages));
    if (count && stated > 0 && count->array->name[1] && r->has_weights && !count->array->outer &&
        (stated + 1 < rs_reading_extent(r, RS_PART_WEIGHTS) ||
         (stated > r->stages + 1 && !rs_fit_is_method(r->fit))))
        rs_reading_refuse(r, count->array->place,
                          rs_pool_format(r->pool, "the table is said to have %d stages, but has %d",
                                         stated, r->stages));
}

static void keep_if_better(searcher *s, rs_reading *r) {
    const double gain = s->found ? rs_reading_score(r) - rs_reading_score(s->best) : 1;
    if (gain == 0 && r->trial.form != s->best->trial.form)
        s->other_form_ties = true;
    if (!r->transposed)
        s->order_as_written = FLINT_MAX(s->order_as_written, r->fit.order);
    const bool needless = r->transposed && s->order_as_written >= FLINT_MAX(r->fit.order, 2);
    if (gain <= 0 || needless ||
        (s->row_with_one && (r->fit.order < RS_FIT_ORDER || r->sums_missed))) {
        rs_reading_clear(r);
        return;
    }
    if (s->found)
        rs_reading_clear(s->best);
    *s->best = *r;
    s->found = true;
    s->other_form_ties = false;
}

static void try_hypothesis(searcher *s, const hypothesis *h) {
    rs_reading r;
    if (!start_reading(&r, s, h)) {
        rs_reading_clear(&r);
        return;
    }
    if (h->stage->nodes.terms)
        rs_take_sums(&r, RS_PART_ALPHA_SUMS, &h->stage->nodes);
    else
        rs_find_sums(&r, RS_PART_ALPHA_SUMS);
    take_first_entry_from_nodes(&r);
    if (h->form == RS_FORM_TRANSFORMED && h->diagonal->rank)
        rs_take_sums(&r, RS_PART_GAMMA_SUMS, h->diagonal);
    else if (h->coupling)
        rs_find_sums(&r, RS_PART_GAMMA_SUMS);
    find_all_weights(&r, s, h->stage);
    count_stages(&r, s);
    rs_take_named_sums(&r, RS_PART_ALPHA_SUMS);
    if (h->coupling)
        rs_take_named_sums(&r, RS_PART_GAMMA_SUMS);
    /* A name such as m, or Gamma for a matrix, speaks for its form. */
    if (r.arrays[RS_PART_WEIGHTS] && r.arrays[RS_PART_WEIGHTS]->parsed.word == RS_WORD_M)
        r.cost -= h->form == RS_FORM_TRANSFORMED ? 0.125 : -1;
    keep_if_better(s, &r);
}

static bool is_usable(const rs_companion *c) {
    return c && c->array->terms && !c->array->logical && !c->array->opaque &&
           rs_row_extent(c->array, 0);
}

static const rs_file_array *find_gamma(const rs_companions *all, bool or_first_sum) {
    static const rs_word sums[] = {RS_WORD_GAMMA_SUMS, RS_WORD_GAMMA, RS_WORD_D};
    const rs_companion *c = rs_companion_named(all, RS_WORD_GAMMA, 0, 0);
    /* A short name such as g may be a helper beside the row sums. */
    const bool helper = is_usable(c) && !c->array->name[1];
    if (!is_usable(c))
        c = rs_companion_named(all, RS_WORD_DIAGONAL, 0, 0);
    for (int k = 0; k < RS_COUNT(sums) && or_first_sum && (!is_usable(c) || helper); k++) {
        const rs_companion *vector = rs_companion_named(all, sums[k], 1, 1);
        if (is_usable(vector) && vector->array->terms->state != RS_TERM_ABSENT)
            return vector->array;
    }
    return is_usable(c) ? c->array : NULL;
}

static bool has_diagonal(const rs_layout *layout) {
    for (int i = 0; i < layout->rows; i++)
        if (rs_term_or_absent(&layout->matrix, i, i).x != 0)
            return true;
    return false;
}

static void try_runge_kutta(searcher *s, const rs_layout *layout) {
    const rs_companions *all = s->search->companions;
    const rs_companion *vector = rs_companion_named(all, RS_WORD_DIAGONAL, 1, 1);
    hypothesis h = {layout, .scheme = RS_SCHEME_RK, .form = RS_FORM_CLASSICAL};
    const bool apart = is_usable(vector) && !has_diagonal(layout);
    if (!apart || vector->affinity < RS_OWN)
        try_hypothesis(s, &h);
    h.diagonal = apart ? vector->array : has_diagonal(layout) ? NULL : find_gamma(all, false);
    h.cost = apart ? 0 : 0.25;
    if (!h.diagonal)
        return;
    /* Both may reach the same order. Without an a21 the first stage is the likelier to be explicit.
     */
    const bool lacks_second_row = !apart && !rs_row_length(&layout->matrix, 1);
    h.completion = lacks_second_row ? DIAGONAL_FROM_SECOND : DIAGONAL_FROM_FIRST;
    try_hypothesis(s, &h);
    h.completion = lacks_second_row ? DIAGONAL_FROM_FIRST : DIAGONAL_FROM_SECOND;
    h.cost += 0.125;
    if (!apart && layout->rows > 1)
        try_hypothesis(s, &h);
}

static void try_schemes(searcher *s, hypothesis h) {
    const rs_scheme stated = s->search->scheme;
    h.scheme = stated == RS_SCHEME_DA ? RS_SCHEME_DA : RS_SCHEME_ROW;
    try_hypothesis(s, &h);
    /* The ODE conditions of scheme da say nothing of Gamma, so its name has to. */
    h.scheme = RS_SCHEME_DA;
    h.cost += 0.0625;
    if (stated != RS_SCHEME_DA && (h.form == RS_FORM_TRANSFORMED || h.cost < 1))
        try_hypothesis(s, &h);
}

static void try_coupled(searcher *s, hypothesis h, rs_word word) {
    const rs_search *search = s->search;
    const bool diagonal = has_diagonal(h.coupling);
    const int excess = h.coupling->rows - h.stage->rows;
    /* A full matrix c is something else, such as the nodes c0, c1, c2 of several tables. */
    if (word == RS_WORD_C && !rs_is_lower_triangular(&h.coupling->matrix, false))
        return;
    if (h.stage->weights[0].terms || h.coupling->weights[0].terms || excess > 2 ||
        h.stage->rows > h.coupling->most_stages ||
        (!rs_is_lower_triangular(&h.stage->matrix, true) && h.stage->cost > 0))
        return;
    if (search->form != RS_FORM_TRANSFORMED && (word != RS_WORD_C || diagonal)) {
        hypothesis classical = h;
        classical.form = RS_FORM_CLASSICAL;
        classical.diagonal = diagonal ? NULL : find_gamma(search->companions, false);
        classical.completion = classical.diagonal ? DIAGONAL_FROM_FIRST : AS_GIVEN;
        classical.cost += h.coupling->rows > h.stage->most_stages;
        if (diagonal || classical.diagonal || h.coupling_array->rank == 2)
            try_schemes(s, classical);
        classical.repeats = true;
        if (excess > 0 && (diagonal || classical.diagonal))
            try_schemes(s, classical);
    }
    h.form = RS_FORM_TRANSFORMED;
    h.diagonal = find_gamma(search->companions, true);
    h.cost += word == RS_WORD_GAMMA;
    if (search->form == RS_FORM_CLASSICAL || diagonal || !h.diagonal ||
        h.diagonal == h.coupling_array)
        return;
    const bool named_weights = rs_companion_named(search->companions, RS_WORD_B, 1, 1) ||
                               rs_companion_named(search->companions, RS_WORD_M, 1, 1);
    h.completion = named_weights ? ROWS_REPEATED : ROWS_FOLLOWED_BY_ONE;
    try_schemes(s, h);
    h.completion = AS_GIVEN;
    try_schemes(s, h);
    h.completion = named_weights ? ROWS_FOLLOWED_BY_ONE : ROWS_REPEATED;
    h.cost += 0.25;
    try_schemes(s, h);
}

/* 0 if the name says that it is Gamma or c, 1 if only the conditions could, else negative. */
static double coupling_cost(const searcher *s, const rs_companion *c) {
    const rs_file_array *array = c->array, *matrix = s->search->companions->matrix;
    const bool named =
        (c->word == RS_WORD_GAMMA || c->word == RS_WORD_C) && c->affinity > RS_REMOTE;
    const bool one_stage = matrix->rows * matrix->columns == 1 && !rs_rows_extent(matrix);
    if (!array->terms || array->logical || array->opaque || c->numbered)
        return -1;
    if (named && array->rank == 2)
        return 0;
    if (matrix->rank == 0 && array->columns > 1)
        return -1;
    if (named && matrix->rank < 2 && (array->rank == 1 || one_stage) && !array->family)
        return c->word == RS_WORD_C || array->columns >= matrix->columns ? 0 : -1;
    return !c->word && array->rank == 2 && array->rows == matrix->rows && !array->mapped &&
                   rs_is_lower_triangular(array, false) && rs_is_lower_triangular(matrix, true)
               ? 1.5
               : -1;
}

static void try_all(searcher *s) {
    const rs_search *search = s->search;
    const rs_companions *all = search->companions;
    bool coupled = false;
    for (int n = 0; n < all->count; n++) {
        const rs_companion *c = &all->items[n];
        const double cost = coupling_cost(s, c);
        if (cost < 0 || search->scheme == RS_SCHEME_RK)
            continue;
        rs_layout layouts[RS_MOST_LAYOUTS];
        const int count = rs_find_layouts(layouts, c->array, search->pool);
        for (int k = 0; k < count * s->layout_count; k++)
            try_coupled(
                s,
                (hypothesis){&s->layouts[k / count], &layouts[k % count], c->array, .cost = cost},
                c->word);
        coupled |= s->found && cost == 0 && (c->array->rank == 2 || c->word == RS_WORD_GAMMA) &&
                   c->array->rank != 1;
    }
    for (int k = 0; k < s->layout_count && !coupled; k++)
        try_runge_kutta(s, &s->layouts[k]);
}

static double find_tolerance(const rs_companions *all) {
    rs_digit_range range = {0, 0};
    for (int k = -1; k < all->count; k++) {
        const rs_file_array *array = k < 0 ? all->matrix : all->items[k].array;
        if (k >= 0 && (all->items[k].affinity == RS_REMOTE || !array->rank ||
                       !rs_word_is_coefficient(all->items[k].word)))
            continue;
        for (int n = 0; array->terms && n < array->rows * array->columns; n++)
            rs_digit_range_add(&range, array->terms[n].number);
    }
    return rs_digit_range_tolerance(range);
}

bool rs_find_reading(rs_reading *best, const rs_search *search) {
    const rs_file_array *matrix = search->companions->matrix;
    searcher s = {search, best, .tolerance = find_tolerance(search->companions)};
    s.layouts = RS_POOL_NEW(search->pool, rs_layout, RS_MOST_LAYOUTS);
    s.layout_count = rs_find_layouts(s.layouts, matrix, search->pool);
    try_all(&s);
    const bool promising =
        s.found && (search->companions->letter || best->sums_matched > 1 ||
                    (matrix->rank == 2 && rs_is_lower_triangular(matrix, false)));
    if (promising && (best->fit.order < RS_FIT_ORDER || best->cost > 0.5)) {
        rs_reading_clear(best);
        s.found = false;
        s.order_as_written = 0;
        s.thorough = true;
        try_all(&s);
    }
    s.thorough = false;
    while (matrix->family && s.found && rs_fit_is_damaged(best->fit) &&
           ++s.row_with_one < best->rows)
        try_all(&s);
    if (s.found && s.other_form_ties)
        rs_reading_refuse(best, matrix->place,
                          "the table could be in either form; settle it with --input-form "
                          "classical or --input-form transformed");
    return s.found;
}
