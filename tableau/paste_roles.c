#include "tableau/paste_roles.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"

typedef enum { SCALAR = 1, VECTOR = 2, MATRIX = 4, ARRAY = VECTOR | MATRIX } shape;

typedef struct {
    rs_assembly *assembly;
    rs_roles *roles;
    rs_status status; /* of the first ambiguity */
    bool registered;  /* a call has named every role */
} finder;

rs_item *rs_find_item(const rs_assembly *assembly, rs_word word) {
    for (int k = assembly->count - 1; k >= 0; k--)
        if (assembly->items[k].word == word)
            return &assembly->items[k];
    return NULL;
}

/* A list that could not be read may be any array; code that could not be evaluated is none. */
static shape shape_of(const rs_item *item) {
    const rs_block *block = &item->block;
    if (block->problem && !block->spelled_out)
        return 0;
    if (block->problem && !block->count)
        return item->scalars ? (block->rank == 2 ? MATRIX : VECTOR) : ARRAY;
    return block->rank == 2                   ? MATRIX
           : block->rank == 1 && block->count ? VECTOR
           : block->count                     ? SCALAR
                                              : 0;
}

static rs_item *first_of(const finder *f, rs_word word, shape shapes, int from) {
    for (int k = from; k < f->assembly->count; k++) {
        rs_item *item = &f->assembly->items[k];
        if (item->word == word && !item->used && (shape_of(item) & shapes))
            return item;
    }
    return NULL;
}

static rs_item *next_of(const finder *f, const rs_item *item, shape shapes) {
    return first_of(f, item->word, shapes, (int)(item - f->assembly->items) + 1);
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

static rs_item *take(finder *f, rs_word word, shape shapes, const char *role) {
    rs_item *item = first_of(f, word, shapes, 0);
    const rs_item *rival = item ? next_of(f, item, shapes) : NULL;
    if (rival)
        reject_pair(f, item, rival, role);
    return claim(item);
}

static rs_item *take_either(finder *f, rs_word word, rs_word other, shape shapes,
                            const char *role) {
    rs_item *item = take(f, word, shapes, role);
    return item ? item : take(f, other, shapes, role);
}

/* Roughly: only to tell conventions apart. What cannot be read is reported when it is placed. */
static double cell_value(const finder *f, const rs_cell *cell) {
    rs_number number;
    rs_number_init(&number);
    slong budget = f->assembly->build.budget;
    rs_number_parse_within(&number, cell->text, &budget, NULL);
    f->assembly->build.budget -= (f->assembly->build.budget - budget) / 8;
    const double value = budget < 0 ? NAN : rs_number_get_d(&number);
    if (budget < 0)
        f->assembly->build.budget = -1;
    rs_number_clear(&number);
    return value;
}

static double row_sum(const finder *f, const rs_block *block, int row) {
    double sum = 0;
    for (int k = 0; k < block->count; k++)
        if (block->cells[k].row == row)
            sum += cell_value(f, &block->cells[k]);
    return sum;
}

/* Whether most of the vector's entries are row sums of the matrix. */
static bool holds_row_sums(const finder *f, const rs_item *vector, const rs_item *matrix) {
    const rs_block *sums = &vector->block;
    int matches = 0;
    if (!matrix || matrix->block.rank != 2 || sums->count > RS_MAX_STAGES)
        return false;
    for (int k = 0; k < sums->count; k++)
        matches += fabs(cell_value(f, &sums->cells[k]) -
                        row_sum(f, &matrix->block, sums->cells[k].column)) < 1e-4;
    return 2 * matches > sums->count;
}

/* A column, or a row that was wrapped over several lines, is a vector too. */
static void straighten_vectors(const finder *f) {
    for (int k = 0; k < f->assembly->count; k++) {
        rs_item *item = &f->assembly->items[k];
        rs_block *block = &item->block;
        const rs_word word = item->word;
        const bool thin = block->rank == 2 && (block->columns == 1) != (block->rows == 1);
        const bool never_matrix = word == RS_WORD_M || word == RS_WORD_E || word == RS_WORD_BHAT ||
                                  word == RS_WORD_BTILDE || word == RS_WORD_ALPHA_SUMS ||
                                  word == RS_WORD_GAMMA_SUMS;
        const bool matrix = word == RS_WORD_A || word == RS_WORD_POWERS || word == RS_WORD_H ||
                            word == RS_WORD_DENSE || (block->rows == 2 && block->count == 1) ||
                            ((word == RS_WORD_C || word == RS_WORD_ALPHA) && block->rows == 2 &&
                             isupper((unsigned char)*block->name));
        if (block->indexed || block->rank != 2 || (!never_matrix && (!thin || matrix)))
            continue;
        rs_block_flatten(block);
    }
}

/* Fehlberg's own letters: a for the nodes, b for the matrix, c for the weights. Some keep a for the
 * matrix and exchange only b and c. */
static void undo_old_letters(const finder *f) {
    rs_item *a = first_of(f, RS_WORD_A, ARRAY, 0), *c = first_of(f, RS_WORD_C, VECTOR, 0);
    rs_item *b = first_of(f, RS_WORD_B, MATRIX, 0);
    if (!c || f->registered)
        return;
    if (b && b->block.rows > 2 && !first_of(f, RS_WORD_A, MATRIX, 0) &&
        !first_of(f, RS_WORD_ALPHA, MATRIX, 0)) {
        b->word = RS_WORD_A;
        c->word = RS_WORD_B;
        if (a)
            a->word = RS_WORD_C;
    } else if ((b = first_of(f, RS_WORD_B, VECTOR, 0)) && b->block.count > 2 &&
               holds_row_sums(f, b, a) && !holds_row_sums(f, c, a) &&
               fabs(row_sum(f, &c->block, 0) - 1) < 1e-4) {
        b->word = RS_WORD_C;
        c->word = RS_WORD_B;
    }
}

/* b = [main; embedded], or a single row that wraps. */
static void split_weight_rows(const finder *f, const rs_item *stage) {
    rs_assembly *a = f->assembly;
    rs_item *b = first_of(f, RS_WORD_B, MATRIX, 0), *spare = &a->items[a->count - 1];
    if (!b || b->block.problem || b->scalars)
        return;
    if (b->block.columns == 2 && b->block.rows > 2 && b->block.count == 2 * b->block.rows &&
        stage && stage->block.rows == b->block.rows)
        rs_block_transpose(&b->block);
    if (b->block.rows != 2 || b->block.count != 2 * b->block.columns || !stage ||
        stage->block.rows > b->block.columns) {
        if (!b->block.indexed)
            rs_block_flatten(&b->block);
        return;
    }
    rs_block rows[2] = {{0}};
    for (int k = 0; k < b->block.count; k++) {
        const rs_cell *cell = &b->block.cells[k];
        rs_cell *added = rs_block_add(&rows[cell->row], cell, 0, cell->column);
        if (!added->label)
            added->label = rs_cell_name(&b->block, cell);
    }
    for (int i = 0; i < 2; i++) {
        rows[i].name = rs_format("row %d of %s", i + 1, b->block.name);
        rows[i].line = b->block.line;
        rows[i].rank = 1;
    }
    rs_block_move(&b->block, &rows[0]);
    rs_block_move(&spare->block, &rows[1]);
    spare->word = RS_WORD_BHAT;
}

static rs_item *take_weights(finder *f) {
    rs_item *m = take(f, RS_WORD_M, VECTOR, "the weights");
    if (m)
        return m;
    rs_item *b = first_of(f, RS_WORD_B, VECTOR, 0);
    for (rs_item *other = b; other; other = next_of(f, other, VECTOR))
        if (!*other->code && *b->code)
            b = other;
    if (!b && (f->registered || f->assembly->marker->stages == 1))
        b = first_of(f, RS_WORD_B, SCALAR, 0);
    claim(b);
    /* A second row of weights, as in b and b2, is the embedded one. */
    for (rs_item *other = first_of(f, RS_WORD_B, VECTOR, 0); b && other;
         other = next_of(f, other, VECTOR)) {
        if (!*other->code) {
            reject_pair(f, b, other, "the weights");
            break;
        }
        if (!next_of(f, other, VECTOR) && !first_of(f, RS_WORD_BHAT, VECTOR, 0))
            other->word = RS_WORD_BHAT;
    }
    return b;
}

/* Lists are told from matrices by their length; with three stages, only their company tells. */
static rs_item *take_matrix(finder *f, rs_word word, bool expected) {
    const int stages = f->roles->stages;
    rs_item *best = NULL;
    for (rs_item *item = first_of(f, word, ARRAY, 0); item; item = next_of(f, item, ARRAY)) {
        if (shape_of(item) == MATRIX)
            return take(f, word, MATRIX, "a matrix of the table");
        const bool capital = isupper((unsigned char)rs_last_component(item->block.name)[0]);
        const bool long_enough = item->block.columns > stages + 1 ||
                                 (word == RS_WORD_GAMMA && stages == 2 && item->block.columns == 3);
        if (!item->scalars && (long_enough || (expected && (!best || capital))))
            best = item;
    }
    if (!best && expected && stages == 1)
        best = first_of(f, word, SCALAR, 0);
    return claim(best);
}

static rs_status settle_form(finder *f, bool has_m) {
    rs_assembly *a = f->assembly;
    rs_roles *roles = f->roles;
    const rs_form known = roles->form;
    const bool rk = a->options->scheme == RS_SCHEME_RK || a->marker->scheme == RS_SCHEME_RK;
    const rs_item *unread_c = first_of(f, RS_WORD_C, MATRIX, 0);
    rs_item *gamma =
        take_matrix(f, RS_WORD_GAMMA, known == RS_FORM_CLASSICAL && !rk && f->registered);
    if (!gamma && known != RS_FORM_TRANSFORMED && !has_m && !unread_c)
        gamma = take(f, RS_WORD_GAMMA, MATRIX, "gamma");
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
    rs_item *weights = take_either(f, RS_WORD_BHAT, RS_WORD_MHAT, VECTOR, "the embedded weights");
    rs_item *item = weights ? weights : take(f, RS_WORD_BTILDE, VECTOR, "the error weights");
    if (!item && !paper_rows)
        item = take(f, RS_WORD_E, VECTOR, "the error weights");
    if (!item && !roles->part[RS_PART_COUPLING])
        item = take(f, RS_WORD_D, VECTOR, "the embedded weights");
    roles->part[RS_PART_EMBEDDED] = item;
    /* Weights sum to 1 and differences to 0. A name that says "weights" is believed, so that the
     * mix-up gets reported. */
    if (item)
        roles->other_embedded =
            transformed ? weights != NULL : !weights && fabs(row_sum(f, &item->block, 0)) < 0.5;
}

/* The paper's dense output has rows c, d, e and f, where others keep row sums in c and d. */
static void take_paper_rows(finder *f) {
    static const rs_word words[RS_PAPER_DENSE_ROWS] = {RS_WORD_C, RS_WORD_D, RS_WORD_E, RS_WORD_F};
    const rs_item *c = first_of(f, RS_WORD_C, VECTOR, 0), *d = first_of(f, RS_WORD_D, VECTOR, 0);
    if (!c || f->roles->part[RS_PART_DENSE] || f->roles->part[RS_PART_STAGE]->block.rank != 2 ||
        holds_row_sums(f, c, f->roles->part[RS_PART_STAGE]))
        return;
    if (!(fabs(row_sum(f, &c->block, 0)) < 1e-4 || (d && fabs(row_sum(f, &d->block, 0)) < 1e-4)))
        return;
    for (int k = 0; k < RS_PAPER_DENSE_ROWS; k++)
        if (!(f->roles->dense_rows[k] = take(f, words[k], VECTOR, "a row of dense output")))
            break;
}

static void take_the_rest(finder *f) {
    rs_roles *roles = f->roles;
    rs_item **part = roles->part;
    const bool transformed = roles->form == RS_FORM_TRANSFORMED;
    part[RS_PART_DENSE] = take(f, RS_WORD_DENSE, ARRAY, "the dense output");
    if (!part[RS_PART_DENSE] && transformed)
        part[RS_PART_DENSE] = take(f, RS_WORD_H, ARRAY, "the dense output");
    if (!part[RS_PART_DENSE] && (transformed || f->assembly->marker->stages))
        part[RS_PART_DENSE] = take(f, RS_WORD_D, MATRIX, "the dense output");
    if (!part[RS_PART_DENSE] && !transformed)
        roles->powers =
            take(f, RS_WORD_POWERS, f->registered ? ARRAY | SCALAR : MATRIX, "the dense output");
    if (!transformed && part[RS_PART_COUPLING])
        take_paper_rows(f);
    take_embedded(f);
    part[RS_PART_ALPHA_SUMS] =
        take_either(f, RS_WORD_ALPHA_SUMS, RS_WORD_ALPHA, VECTOR, "the nodes");
    if (!part[RS_PART_ALPHA_SUMS])
        part[RS_PART_ALPHA_SUMS] = take(f, RS_WORD_C, VECTOR, "the nodes");
    if (!part[RS_PART_COUPLING] && !transformed)
        return;
    part[RS_PART_GAMMA_SUMS] =
        take_either(f, RS_WORD_GAMMA_SUMS, RS_WORD_GAMMA, VECTOR, "the row sums of gamma");
    if (!part[RS_PART_GAMMA_SUMS])
        part[RS_PART_GAMMA_SUMS] = take(f, RS_WORD_D, VECTOR, "the row sums of gamma");
    /* Of gamma and g, the longer name is the likelier. */
    for (rs_item *item = first_of(f, RS_WORD_GAMMA, SCALAR, 0); item;
         item = next_of(f, item, SCALAR))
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
        !(fabs(row_sum(f, stage, last) - 1) < 0.5))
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
    straighten_vectors(&f);
    undo_old_letters(&f);
    const shape any = f.registered ? ARRAY | SCALAR : ARRAY;
    const bool alpha = first_of(&f, RS_WORD_ALPHA, MATRIX, 0) &&
                       (roles->form == RS_FORM_CLASSICAL || !first_of(&f, RS_WORD_A, ARRAY, 0));
    rs_item *stage = alpha ? take(&f, RS_WORD_ALPHA, MATRIX, "the stage matrix")
                     : first_of(&f, RS_WORD_A, MATRIX, 0)
                         ? take(&f, RS_WORD_A, MATRIX, "the stage matrix")
                     : a->marker->stages == 1 && roles->form == RS_FORM_TRANSFORMED
                         ? take(&f, RS_WORD_A, any, "the stage matrix")
                         : take_either(&f, RS_WORD_A, RS_WORD_ALPHA, any, "the stage matrix");
    roles->part[RS_PART_STAGE] = stage;
    if (!stage && !(a->marker->stages == 1 && roles->form == RS_FORM_TRANSFORMED))
        return rs_build_fail(&a->build, a->candidate->matrix->block.line,
                             "there is no stage matrix, such as a or alpha");
    split_weight_rows(&f, stage);
    const rs_item *weights = roles->part[RS_PART_WEIGHTS] = take_weights(&f);
    roles->stages = count_stages(&f);
    if (settle_form(&f, weights && weights->word == RS_WORD_M) != RS_OK)
        return RS_BAD_INPUT;
    take_the_rest(&f);
    if (stage && !weights && !a->items[a->count - 1].block.name)
        take_last_row_as_weights(&f, &a->items[a->count - 1]);
    return f.status != RS_OK ? f.status : check_runge_kutta(&f);
}
