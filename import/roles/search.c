#include "import/roles/layouts.h"
#include "import/roles/placement.h"
#include "import/roles/rule.h"

typedef struct {
    const rs_search *search;
    rs_reading *best;
    bool found;
    bool other_form_ties;
    int order_as_written; /* the highest without exchanging rows and columns */
} searcher;

/* What a layout is tried on. */
typedef struct {
    const rs_layout *layout;
    int variant; /* of its weights */
    const rs_unpacked *stage, *coupling;
    const rs_companion *coupling_array;
    rs_scheme scheme;
} arguments;

/* Code that names each entry may use the second node for a21, which equals it. It also has no name
 * for a 1 just below the diagonal, as nothing is multiplied by it. */
static void take_entries_from_nodes(rs_reading *r) {
    if (!r->companions->matrix->family || r->rows < 3 || rs_reading_is_coupled(r))
        return;
    for (int i = 1; i < r->rows; i++) {
        const rs_term *node = &r->terms[RS_PART_ALPHA_SUMS][i];
        rs_term *entry = rs_reading_term(r, RS_PART_STAGE, i, i - 1);
        const double sum = rs_trial_row_sum(&r->trial, RS_PART_ALPHA_SUMS, i);
        if (entry->state != RS_TERM_ABSENT || node->x == 0)
            continue;
        if (i == 1 && rs_reading_lacks_row(r, 1)) {
            *entry = *node;
            rs_reading_note(r, "a21 is the second node");
        } else if (!rs_reading_lacks_row(r, i) && rs_trial_agrees(&r->trial, sum + 1, node->x)) {
            *entry = rs_implied_one();
            r->sums_missed--;
            rs_reading_note(r, "entry (%d, %d) has no variable, and its node makes it 1", i + 1, i);
        } else {
            continue;
        }
        rs_reading_update(r);
    }
}

static bool has_wrong_node(const rs_reading *r, int stage) {
    const rs_term *node = &r->terms[RS_PART_ALPHA_SUMS][stage];
    return node->state == RS_TERM_KNOWN && node->x != 0 &&
           !rs_trial_agrees(&r->trial, node->x,
                            rs_trial_row_sum(&r->trial, RS_PART_ALPHA_SUMS, stage));
}

static void count_stages(rs_reading *r, const rs_search *search) {
    const rs_file_array *weights = r->arrays[RS_PART_WEIGHTS];
    const rs_companion *count = rs_companion_named(r->companions, RS_WORD_STAGES, 0, 0);
    const int stated =
        search->stages ? search->stages : rs_file_array_count(count ? count->array : NULL);
    const int weighted = rs_reading_extent(r, RS_PART_WEIGHTS);
    const int used = FLINT_MAX(weighted, rs_reading_extent(r, RS_PART_EMBEDDED));
    const bool spans = weights && !weights->family && weights->columns >= r->rows;
    const bool last_is_weights = r->weights_from_row && !rs_reading_is_coupled(r) && !r->in_pair;
    r->stages = spans || !r->has_weights || (r->rows <= used + 1 && !last_is_weights)
                    ? FLINT_MAX(used, r->rows)
                    : used;
    /* The row that gives the weights stays a stage if its node is wrong. */
    if (last_is_weights && r->rows == r->stages + 1 && has_wrong_node(r, r->stages))
        r->stages++;
    if (stated > r->stages && stated < r->size && !r->unpacked->stored_form)
        r->stages = stated;
    else if (stated < 0 && spans && !weights->sparse && weights->columns == r->most_stages &&
             weights->columns < r->size && !rs_reading_is_coupled(r))
        r->stages = FLINT_MAX(r->stages, weights->columns);
    if (r->rows > r->stages + last_is_weights)
        rs_reading_note(r, "the rows after stage %d serve no weights, and are not checked",
                        r->stages);
    if (count && stated > 0 && count->array->name[1] && r->has_weights && !count->array->outer &&
        (stated + 1 < weighted || (stated > r->stages + 1 && r->fit.order < 2)))
        rs_reading_refuse(r, count->array->place, "the table is said to have %d stages, but has %d",
                          stated, r->stages);
}

static bool assign_roles(rs_reading *r, const rs_search *search, const arguments *a) {
    if (a->layout->complete && (a->stage->nodes.terms || !a->layout->complete(r)))
        return false;
    rs_reading_update(r);
    rs_find_sums(r, RS_PART_ALPHA_SUMS, a->stage->nodes.terms ? &a->stage->nodes : NULL);
    if (a->stage->nodes.terms && !r->sums_matched)
        return false;
    take_entries_from_nodes(r);
    if (a->coupling)
        rs_find_sums(r, RS_PART_GAMMA_SUMS, r->arrays[RS_PART_GAMMA_SUMS]);
    if (!a->layout->weights(r, a->variant, search) ||
        (r->has_weights && !rs_find_embedded(r, search->difference_name)))
        return false;
    count_stages(r, search);
    if ((a->stage->nodes.terms && r->rows > a->stage->nodes.columns) ||
        (search->stages == 1 && r->stages > 1))
        return false;
    rs_take_named_sums(r, RS_PART_ALPHA_SUMS);
    if (a->coupling)
        rs_take_named_sums(r, RS_PART_GAMMA_SUMS);
    return true;
}

static void try_reading(searcher *s, const arguments *a) {
    rs_reading r;
    rs_reading_init(&r, s->search, a->stage, a->coupling, a->scheme,
                    a->coupling ? a->layout->coupled : RS_FORM_CLASSICAL);
    r.arrays[RS_PART_COUPLING] = a->coupling ? a->coupling_array->array : NULL;
    /* A flat c may be the nodes. */
    r.second_matrix = a->coupling ? s->search->scheme || (a->coupling_array->word &&
                                                          a->coupling_array->array->rank != 1)
                                  : a->stage->stored_form == RS_STORED_SHU_OSHER;
    const bool fits = assign_roles(&r, s->search, a) &&
                      !(a->stage->transposed && s->order_as_written >= FLINT_MAX(r.fit.order, 2));
    const int preference = !fits ? -1 : s->found ? rs_compare_readings(&r, s->best) : 1;
    if (fits && !a->stage->transposed)
        s->order_as_written = FLINT_MAX(s->order_as_written, r.fit.order);
    s->other_form_ties |= preference == 0 && r.trial.form != s->best->trial.form &&
                          s->best->arrays[RS_PART_COUPLING] &&
                          r.arrays[RS_PART_COUPLING] != s->best->arrays[RS_PART_COUPLING];
    if (preference <= 0) {
        rs_reading_clear(&r);
        return;
    }
    if (s->found)
        rs_reading_clear(s->best);
    *s->best = r;
    s->found = true;
    s->other_form_ties = false;
}

/* Whether an array's name and shape allow it to be Gamma, or c of the transformed form. */
static bool may_be_coupling(const rs_companion *c, const rs_file_array *matrix) {
    const rs_file_array *array = c->array;
    const bool named =
        (c->word == RS_WORD_GAMMA || c->word == RS_WORD_C) && c->affinity > RS_REMOTE;
    const bool one_stage = matrix->rows * matrix->columns == 1 && !rs_rows_extent(matrix);
    if (!array->terms || array->logical || array->opaque || c->numbered)
        return false;
    if (array->rank == 2)
        return named ||
               (!c->word && array->rows == matrix->rows && !array->mapped &&
                rs_is_lower_triangular(array, false) && rs_is_lower_triangular(matrix, true));
    return named && matrix->rank < 2 && (array->rank == 1 || one_stage) && !array->family &&
           (matrix->rank > 0 || array->columns == 1) &&
           (c->word == RS_WORD_C || array->columns >= matrix->columns);
}

static bool have_one_size(const arguments *a) {
    const rs_file_array *stage = &a->stage->matrix, *coupling = &a->coupling->matrix;
    /* A full matrix c is something else, such as the nodes c0, c1, c2 of several tables. */
    if (a->coupling_array->word == RS_WORD_C && !rs_is_lower_triangular(coupling, false))
        return false;
    /* An entry on the diagonal is reported as such, unless only the storage puts it there. */
    if (!rs_is_lower_triangular(stage, true) &&
        (a->stage->note || (stage->rows > 1 && rs_term_counts(stage->terms))))
        return false;
    return !a->coupling->nodes.terms && !a->coupling->transposed &&
           rs_rows_extent(coupling) <= FLINT_MAX(rs_rows_extent(stage), 1) + 2 &&
           rs_rows_extent(stage) <= rs_most_rows(coupling);
}

static void try_couplings(searcher *s, arguments a) {
    const rs_search *search = s->search;
    const rs_companions *all = search->companions;
    if (search->scheme == RS_SCHEME_RK || (search->form && search->form != a.layout->coupled))
        return;
    for (a.coupling_array = all->items; a.coupling_array < all->items + all->count;
         a.coupling_array++) {
        rs_unpacked *couplings[RS_MOST_UNPACKED];
        const int count = may_be_coupling(a.coupling_array, all->matrix)
                              ? rs_unpack_all(couplings, a.coupling_array->array, search)
                              : 0;
        for (int k = 0; k < count; k++) {
            a.coupling = couplings[k];
            a.scheme = search->scheme == RS_SCHEME_DA ? RS_SCHEME_DA : RS_SCHEME_ROW;
            if (!have_one_size(&a))
                continue;
            try_reading(s, &a);
            /* The ODE conditions of scheme da say nothing of Gamma, so its name has to. */
            a.scheme = RS_SCHEME_DA;
            if (search->scheme != RS_SCHEME_DA && a.coupling_array->word)
                try_reading(s, &a);
        }
    }
}

static void try_layout(searcher *s, const rs_layout *layout, rs_unpacked *const *stages,
                       int count) {
    const rs_companions *all = s->search->companions;
    for (int variant = 0; variant < layout->variants; variant++) {
        arguments a = {layout, variant, .scheme = RS_SCHEME_RK};
        rs_unpacked own;
        if (layout->unpack && (all->may_be_matrix || layout->weights != rs_weights_in_vector) &&
            layout->unpack(&own, all->matrix, variant, s->search)) {
            rs_unpacked *kept = RS_POOL_NEW(s->search->pool, rs_unpacked, 1);
            *kept = own;
            try_reading(s, &(arguments){layout, 0, kept, .scheme = RS_SCHEME_RK});
        }
        for (int k = 0; k < count && !layout->unpack; k++) {
            a.stage = stages[k];
            if (layout->coupled)
                try_couplings(s, a);
            else
                try_reading(s, &a);
        }
    }
}

bool rs_find_reading(rs_reading *best, const rs_search *search) {
    const rs_companions *all = search->companions;
    searcher s = {search, .best = best};
    rs_unpacked *stages[RS_MOST_UNPACKED];
    const int count = all->may_be_matrix ? rs_unpack_all(stages, all->matrix, search) : 0;
    for (const rs_layout *layout = rs_layouts; layout->weights && all->matrix->terms; layout++)
        try_layout(&s, layout, stages, count);
    if (s.found && s.other_form_ties)
        rs_reading_refuse(best, all->matrix->place,
                          "the table could be in either form; settle it with --input-form "
                          "classical or --input-form transformed");
    return s.found;
}
