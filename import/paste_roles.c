#include "import/paste_roles.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"

typedef struct {
    rs_assembly *assembly;
    rs_roles *roles;
    rs_status status; /* of the first ambiguity */
    bool registered;  /* a call has named every role */
} finder;

static rs_item *next_of(const finder *f, const rs_item *item, rs_shape shapes) {
    return rs_first_item(f->assembly, item->word, shapes, (int)(item - f->assembly->items) + 1);
}

static rs_item *claim(rs_item *item) {
    if (item)
        item->used = true;
    return item;
}

static void reject_pair(finder *f, const rs_item *first, const rs_item *second, const char *role) {
    if (f->status == RS_OK)
        f->status = rs_build_fail(&f->assembly->build, second->block.line,
                                  "both %s and %s (line %d) could be %s; rename or remove one",
                                  second->block.name, first->block.name, first->block.line, role);
}

static rs_item *take(finder *f, rs_word word, rs_shape shapes, const char *role) {
    rs_item *item = rs_first_item(f->assembly, word, shapes, 0);
    const rs_item *rival = item ? next_of(f, item, shapes) : NULL;
    if (rival)
        reject_pair(f, item, rival, role);
    return claim(item);
}

static rs_item *take_either(finder *f, rs_word word, rs_word other, rs_shape shapes,
                            const char *role) {
    rs_item *item = take(f, word, shapes, role);
    return item ? item : take(f, other, shapes, role);
}

static rs_item *take_weights(finder *f) {
    rs_item *m = take(f, RS_WORD_M, RS_VECTOR, "the weights");
    if (m)
        return m;
    rs_item *b = rs_first_item(f->assembly, RS_WORD_B, RS_VECTOR, 0);
    for (rs_item *other = b; other; other = next_of(f, other, RS_VECTOR))
        if (!*other->code && *b->code)
            b = other;
    if (!b && (f->registered || f->assembly->marker->stages == 1))
        b = rs_first_item(f->assembly, RS_WORD_B, RS_SCALAR, 0);
    claim(b);
    /* A second row of weights, as in b and b2, is the embedded one. */
    for (rs_item *other = rs_first_item(f->assembly, RS_WORD_B, RS_VECTOR, 0); b && other;
         other = next_of(f, other, RS_VECTOR)) {
        if (!*other->code) {
            reject_pair(f, b, other, "the weights");
            break;
        }
        if (!next_of(f, other, RS_VECTOR) &&
            !rs_first_item(f->assembly, RS_WORD_BHAT, RS_VECTOR, 0))
            other->word = RS_WORD_BHAT;
    }
    return b;
}

/* Lists are told from matrices by their length; with three stages, only their company tells. */
static rs_item *take_matrix(finder *f, rs_word word, bool expected) {
    const int stages = f->roles->stages;
    rs_item *best = NULL;
    for (rs_item *item = rs_first_item(f->assembly, word, RS_ARRAY, 0); item;
         item = next_of(f, item, RS_ARRAY)) {
        if (rs_item_shape(item) == RS_MATRIX)
            return take(f, word, RS_MATRIX, "a matrix of the table");
        const bool capital = isupper((unsigned char)rs_last_component(item->block.name)[0]);
        const bool long_enough = item->block.columns > stages + 1 ||
                                 (word == RS_WORD_GAMMA && stages == 2 && item->block.columns == 3);
        if (!item->scalars && (long_enough || (expected && (!best || capital))))
            best = item;
    }
    if (!best && expected && stages == 1)
        best = rs_first_item(f->assembly, word, RS_SCALAR, 0);
    return claim(best);
}

static rs_status settle_form(finder *f, bool has_m) {
    rs_assembly *a = f->assembly;
    rs_roles *roles = f->roles;
    const rs_form known = roles->form;
    const bool rk = a->options->scheme == RS_SCHEME_RK || a->marker->scheme == RS_SCHEME_RK;
    const rs_item *unread_c = rs_first_item(f->assembly, RS_WORD_C, RS_MATRIX, 0);
    rs_item *gamma =
        take_matrix(f, RS_WORD_GAMMA, known == RS_FORM_CLASSICAL && !rk && f->registered);
    if (!gamma && known != RS_FORM_TRANSFORMED && !has_m && !unread_c)
        gamma = take(f, RS_WORD_GAMMA, RS_MATRIX, "gamma");
    rs_item *c = known == RS_FORM_CLASSICAL && (gamma || rk)
                     ? NULL
                     : take_matrix(f, RS_WORD_C, known == RS_FORM_TRANSFORMED || (has_m && !gamma));
    if (known == RS_FORM_AUTO && gamma && (c || has_m))
        return rs_build_fail(
            &a->build, gamma->block.line,
            "the matrix %s belongs to the classical form, but %s to the transformed "
            "one; say which with --input-form classical or --input-form transformed",
            gamma->block.name, c ? c->block.name : roles->part[RS_PART_WEIGHTS]->block.name);
    if (known == RS_FORM_AUTO)
        roles->form = c || has_m ? RS_FORM_TRANSFORMED : RS_FORM_CLASSICAL;
    rs_item *own = roles->form == RS_FORM_TRANSFORMED ? c : gamma, *other = own == c ? gamma : c;
    roles->part[RS_PART_COUPLING] = own ? own : other;
    if (own && other)
        other->word = RS_WORD_NONE;
    return RS_OK;
}

static void take_embedded(finder *f) {
    rs_roles *roles = f->roles;
    const bool transformed = roles->form == RS_FORM_TRANSFORMED;
    const bool paper_rows = roles->dense_rows[0] != NULL;
    rs_item *weights =
        take_either(f, RS_WORD_BHAT, RS_WORD_MHAT, RS_VECTOR, "the embedded weights");
    rs_item *item = weights ? weights : take(f, RS_WORD_BTILDE, RS_VECTOR, "the error weights");
    if (!item && !paper_rows)
        item = take(f, RS_WORD_E, RS_VECTOR, "the error weights");
    if (!item && !roles->part[RS_PART_COUPLING])
        item = take(f, RS_WORD_D, RS_VECTOR, "the embedded weights");
    roles->part[RS_PART_EMBEDDED] = item;
    /* Weights sum to 1 and differences to 0. A name that says "weights" is believed, so that the
     * mix-up gets reported. */
    if (item)
        roles->other_embedded =
            transformed ? weights != NULL
                        : !weights && fabs(rs_rough_row_sum(f->assembly, &item->block, 0)) < 0.5;
}

/* The paper's dense output has rows c, d, e and f, where others keep row sums in c and d. */
static void take_paper_rows(finder *f) {
    static const rs_word words[RS_PAPER_DENSE_ROWS] = {RS_WORD_C, RS_WORD_D, RS_WORD_E, RS_WORD_F};
    const rs_item *c = rs_first_item(f->assembly, RS_WORD_C, RS_VECTOR, 0),
                  *d = rs_first_item(f->assembly, RS_WORD_D, RS_VECTOR, 0);
    if (!c || f->roles->part[RS_PART_DENSE] || f->roles->part[RS_PART_STAGE]->block.rank != 2 ||
        rs_holds_row_sums(f->assembly, c, f->roles->part[RS_PART_STAGE]))
        return;
    if (!(fabs(rs_rough_row_sum(f->assembly, &c->block, 0)) < 1e-4 ||
          (d && fabs(rs_rough_row_sum(f->assembly, &d->block, 0)) < 1e-4)))
        return;
    for (int k = 0; k < RS_PAPER_DENSE_ROWS; k++)
        if (!(f->roles->dense_rows[k] = take(f, words[k], RS_VECTOR, "a row of dense output")))
            break;
}

static void take_the_rest(finder *f) {
    rs_roles *roles = f->roles;
    rs_item **part = roles->part;
    const bool transformed = roles->form == RS_FORM_TRANSFORMED;
    part[RS_PART_DENSE] = take(f, RS_WORD_DENSE, RS_ARRAY, "the dense output");
    if (!part[RS_PART_DENSE] && transformed)
        part[RS_PART_DENSE] = take(f, RS_WORD_H, RS_ARRAY, "the dense output");
    if (!part[RS_PART_DENSE] && (transformed || f->assembly->marker->stages))
        part[RS_PART_DENSE] = take(f, RS_WORD_D, RS_MATRIX, "the dense output");
    if (!part[RS_PART_DENSE] && !transformed)
        roles->powers = take(f, RS_WORD_POWERS, f->registered ? RS_ARRAY | RS_SCALAR : RS_MATRIX,
                             "the dense output");
    if (!transformed && part[RS_PART_COUPLING])
        take_paper_rows(f);
    take_embedded(f);
    part[RS_PART_ALPHA_SUMS] =
        take_either(f, RS_WORD_ALPHA_SUMS, RS_WORD_ALPHA, RS_VECTOR, "the nodes");
    if (!part[RS_PART_ALPHA_SUMS])
        part[RS_PART_ALPHA_SUMS] = take(f, RS_WORD_C, RS_VECTOR, "the nodes");
    if (!part[RS_PART_COUPLING] && !transformed)
        return;
    part[RS_PART_GAMMA_SUMS] =
        take_either(f, RS_WORD_GAMMA_SUMS, RS_WORD_GAMMA, RS_VECTOR, "the row sums of gamma");
    if (!part[RS_PART_GAMMA_SUMS])
        part[RS_PART_GAMMA_SUMS] = take(f, RS_WORD_D, RS_VECTOR, "the row sums of gamma");
    /* Of gamma and g, the longer name is the likelier. */
    for (rs_item *item = rs_first_item(f->assembly, RS_WORD_GAMMA, RS_SCALAR, 0); item;
         item = next_of(f, item, RS_SCALAR))
        if (!part[RS_PART_DIAGONAL] ||
            strlen(item->block.name) > strlen(part[RS_PART_DIAGONAL]->block.name))
            part[RS_PART_DIAGONAL] = item;
}

/* A Rosenbrock table that has lost its second matrix must not pass for a Runge-Kutta table. */
static rs_status check_runge_kutta(const finder *f) {
    rs_assembly *a = f->assembly;
    const rs_block *stage = &f->roles->part[RS_PART_STAGE]->block;
    if (f->roles->part[RS_PART_COUPLING] || f->roles->form == RS_FORM_TRANSFORMED ||
        a->options->scheme == RS_SCHEME_RK || a->marker->scheme == RS_SCHEME_RK)
        return RS_OK;
    for (int k = 0; k < stage->count; k++)
        if (stage->cells[k].row == stage->cells[k].column && stage->rank == 2 &&
            !rs_cell_is_zero(&stage->cells[k]))
            return RS_OK;
    for (int k = 0; k < a->count; k++) {
        const rs_block *block = &a->items[k].block;
        const rs_word word = a->items[k].word;
        if (word == RS_WORD_GAMMA && block->problem && strlen(block->name) > 1)
            return rs_build_fail(&a->build, block->problem_line, "%s: %s", block->name,
                                 block->problem);
        if ((word == RS_WORD_GAMMA && (block->rank || strlen(block->name) > 1)) ||
            (word == RS_WORD_BETA && block->rank == 2))
            return rs_build_fail(
                &a->build, block->line,
                "%s suggests a Rosenbrock table, but there is no matrix gamma or c; "
                "add it, or read a Runge-Kutta table with --scheme rk",
                block->name);
    }
    return RS_OK;
}

/* A pair whose last stage is the next step's first may give its weights only as that stage. */
static void take_last_row_as_weights(const finder *f, rs_item *spare) {
    rs_item **part = f->roles->part;
    const rs_block *stage = &part[RS_PART_STAGE]->block;
    const int last = stage->rows - 1;
    if (!part[RS_PART_EMBEDDED] || part[RS_PART_COUPLING] || rs_find_item(f->assembly, RS_WORD_B) ||
        stage->rank != 2 || part[RS_PART_EMBEDDED]->block.columns != stage->rows ||
        !(fabs(rs_rough_row_sum(f->assembly, stage, last) - 1) < 0.5))
        return;
    spare->block = (rs_block){.name = rs_format("row %d of %s", last + 1, stage->name),
                              .line = stage->line,
                              .rank = 1,
                              .sparse = true};
    for (int k = 0; k < stage->count; k++) {
        rs_cell *copy = stage->cells[k].row == last ? rs_block_add(&spare->block, &stage->cells[k],
                                                                   0, stage->cells[k].column)
                                                    : NULL;
        if (copy && !copy->label)
            copy->label = rs_cell_name(stage, &stage->cells[k]);
        if (copy && !copy->copy_of)
            copy->copy_of = rs_copy_string(copy->label);
    }
    part[RS_PART_WEIGHTS] = spare;
}

static int count_stages(const finder *f) {
    const rs_item *weights = f->roles->part[RS_PART_WEIGHTS],
                  *stage = f->roles->part[RS_PART_STAGE];
    int stages = weights ? weights->block.columns : 0;
    if (weights && !weights->block.sparse)
        return stages;
    for (int k = 0; k < f->assembly->count; k++) {
        const rs_item *item = &f->assembly->items[k];
        const rs_word word = item->word;
        if (item->block.rank == 2 && (item == stage || word == RS_WORD_C || word == RS_WORD_GAMMA))
            stages = FLINT_MAX(stages, item->block.rows);
        if (item->block.rank == 1 && item->block.indexed &&
            (word == RS_WORD_E || word == RS_WORD_BHAT || word == RS_WORD_BTILDE))
            stages = FLINT_MAX(stages, item->block.columns);
    }
    return stages;
}

rs_status rs_assign_roles(rs_roles *roles, rs_assembly *a) {
    const rs_form called = a->scope->groups[a->candidate->group].form;
    finder f = {a, roles, RS_OK, called != RS_FORM_AUTO};
    *roles = (rs_roles){.form = a->options->form  ? a->options->form
                                : a->marker->form ? a->marker->form
                                                  : called};
    RS_GROW(rs_item, a->items, a->count); /* room for a second row of weights */
    a->items[a->count++] = (rs_item){.code = ""};
    rs_straighten_vectors(a);
    if (!f.registered)
        rs_undo_old_letters(a);
    const rs_shape any = f.registered ? RS_ARRAY | RS_SCALAR : RS_ARRAY;
    const bool alpha =
        rs_first_item(a, RS_WORD_ALPHA, RS_MATRIX, 0) &&
        (roles->form == RS_FORM_CLASSICAL || !rs_first_item(a, RS_WORD_A, RS_ARRAY, 0));
    rs_item *stage = alpha ? take(&f, RS_WORD_ALPHA, RS_MATRIX, "the stage matrix")
                     : rs_first_item(a, RS_WORD_A, RS_MATRIX, 0)
                         ? take(&f, RS_WORD_A, RS_MATRIX, "the stage matrix")
                     : a->marker->stages == 1 && roles->form == RS_FORM_TRANSFORMED
                         ? take(&f, RS_WORD_A, any, "the stage matrix")
                         : take_either(&f, RS_WORD_A, RS_WORD_ALPHA, any, "the stage matrix");
    roles->part[RS_PART_STAGE] = stage;
    if (!stage && !(a->marker->stages == 1 && roles->form == RS_FORM_TRANSFORMED))
        return rs_build_fail(&a->build, a->candidate->matrix->block.line,
                             "there is no stage matrix, such as a or alpha");
    rs_split_weight_rows(a, stage);
    const rs_item *weights = roles->part[RS_PART_WEIGHTS] = take_weights(&f);
    roles->stages = count_stages(&f);
    if (settle_form(&f, weights && weights->word == RS_WORD_M) != RS_OK)
        return RS_BAD_INPUT;
    take_the_rest(&f);
    if (stage && !weights && !a->items[a->count - 1].block.name)
        take_last_row_as_weights(&f, &a->items[a->count - 1]);
    return f.status != RS_OK ? f.status : check_runge_kutta(&f);
}
