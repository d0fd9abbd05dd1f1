#include "import/paste_assemble.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "import/paste_roles.h"

enum { MOST_LISTED = 4 };

void rs_assembly_use(rs_assembly *a, rs_item *item, const char *role) {
    item->used = true;
    rs_text_printf(&a->names, "%s%s", a->names.length ? ", " : "", item->block.name);
    if (strcmp(item->block.name, role) != 0)
        rs_text_printf(&a->names, " as %s", role);
    if (item->changed_line)
        rs_build_note(&a->build, "line %d changes %s by code that was not followed",
                      item->changed_line, item->block.name);
}

static rs_status read_count(rs_assembly *a, rs_word word, int *count, int most) {
    const rs_item *item = rs_find_item(a, word);
    if (*count || !item || item->block.rank || item->block.count != 1)
        return RS_OK;
    rs_number number;
    rs_number_init(&number);
    const rs_cell *cell = item->block.cells;
    const bool whole =
        rs_number_parse_within(&number, cell->text, &a->build.budget, NULL) == RS_OK &&
        fmpz_is_one(fmpq_denref(number.value)) && fmpq_sgn(number.value) >= 0;
    const bool too_large = whole && fmpz_cmp_si(fmpq_numref(number.value), most) > 0;
    if (whole && !too_large)
        *count = (int)fmpz_get_si(fmpq_numref(number.value));
    rs_number_clear(&number);
    return too_large
               ? rs_build_fail(&a->build, cell->line, "%s is %.20s, more than the limit of %d",
                               item->block.name, cell->text, most)
               : RS_OK;
}

static rs_status read_description(rs_assembly *a) {
    rs_tableau *table = a->build.table;
    const rs_marker *marker = a->marker;
    rs_claims *claims = &table->claims;
    int estimator = 0;
    *claims = marker->claims;
    table->digits = marker->digits;
    rs_tableau_set_text(&table->source, marker->source ? marker->source : "");
    rs_tableau_set_text(&table->command, marker->command);
    if (read_count(a, RS_WORD_ORDER, &claims->ode, RS_MAX_ORDER) ||
        read_count(a, RS_WORD_EMBEDDED_ORDER, &claims->embedded_ode, RS_MAX_ORDER) ||
        read_count(a, RS_WORD_DAE_ORDER, &claims->dae, RS_MAX_ORDER) ||
        read_count(a, RS_WORD_DENSE_ORDER, &claims->dense, RS_MAX_ORDER) ||
        read_count(a, RS_WORD_ESTIMATOR_ORDER, &estimator, RS_MAX_ORDER + 1))
        return RS_BAD_INPUT;
    /* KPP's ros_ELO is one more than the lower of the two orders. */
    if (estimator > 1 && !claims->embedded_ode && !marker->stages &&
        rs_tableau_has(table, RS_PART_EMBEDDED))
        claims->embedded_ode = estimator - 1;
    return RS_OK;
}

/* SciPy and others keep the stage that is the next step's first out of A and b. */
static bool add_last_stage(rs_assembly *a, rs_roles *roles) {
    rs_item *embedded = roles->part[RS_PART_EMBEDDED], *weights = roles->part[RS_PART_WEIGHTS];
    rs_block *stage = &roles->part[RS_PART_STAGE]->block;
    const int given = roles->stages;
    if (roles->part[RS_PART_COUPLING] || !embedded || !weights || stage->rank != 2 ||
        stage->problem)
        return false;
    const bool row_missing =
        weights->block.sparse
            ? stage->rows == given - 1 && weights->block.columns < given && stage->indexed
            : embedded->block.columns == given + 1 && stage->rows == given;
    if (!row_missing)
        return false;
    const int row = stage->rows;
    for (int k = 0; k < weights->block.count; k++) {
        const rs_cell *cell = &weights->block.cells[k];
        rs_cell *copy = rs_block_add(stage, cell, row, cell->column);
        if (!copy->copy_of)
            copy->copy_of = rs_cell_name(&weights->block, cell);
    }
    stage->sparse = weights->block.sparse = true;
    if (roles->part[RS_PART_ALPHA_SUMS])
        roles->part[RS_PART_ALPHA_SUMS]->block.sparse = true;
    roles->stages = row + 1;
    rs_build_note(&a->build, "stage %d repeats the weights (first same as last)", row + 1);
    return true;
}

static rs_status start_table(rs_assembly *a, rs_roles *roles) {
    const rs_item *weights = roles->part[RS_PART_WEIGHTS],
                  *stated = rs_find_item(a, RS_WORD_STAGES);
    const rs_block *counted = weights ? &weights->block : &a->candidate->matrix->block;
    int stages = a->marker->stages;
    if (stated && strlen(stated->block.name) > 1 &&
        read_count(a, RS_WORD_STAGES, &stages, RS_MAX_STAGES))
        return RS_BAD_INPUT;
    if (stages > roles->stages && weights && weights->block.sparse && a->marker->stages)
        roles->stages = stages;
    const bool added = roles->part[RS_PART_STAGE] && add_last_stage(a, roles);
    if (stages && weights && stages != roles->stages && stages + added != roles->stages) {
        /* Arrays are often declared for the largest method of a solver. */
        if (!weights->block.sparse ||
            (stages > roles->stages && stages > weights->block.columns + 1))
            return rs_build_fail(&a->build, counted->line,
                                 "the table is said to have %d stages, but %s has %d entries",
                                 stages, counted->name, counted->columns);
        roles->stages = stages;
    }
    return rs_build_start(&a->build, a->marker->scheme, roles->form, roles->stages, counted);
}

static rs_status report_missing(rs_assembly *a, rs_word word, rs_word other, const char *what) {
    for (int k = 0; k < a->count; k++) {
        const rs_block *block = &a->items[k].block;
        if ((a->items[k].word == word || a->items[k].word == other) && block->problem)
            return rs_build_fail(&a->build, block->problem_line, "%s: %s", block->name,
                                 block->problem);
    }
    const rs_block *matrix = &a->candidate->matrix->block;
    return rs_build_fail(&a->build, matrix->line,
                         "the table that starts with %s has no %s; is the file cut short?",
                         matrix->name, what);
}

static rs_status check_complete(rs_assembly *a, const rs_roles *roles) {
    for (rs_part part = 0; part < RS_PART_COUNT; part++) {
        const rs_block *block = roles->part[part] ? &roles->part[part]->block : NULL;
        if (block && block->problem)
            return rs_build_fail(&a->build, block->problem_line, "%s%s%s",
                                 roles->part[part]->scalars ? "" : block->name,
                                 roles->part[part]->scalars ? "" : ": ", block->problem);
    }
    for (int k = 0; k < a->count; k++) {
        const rs_item *item = &a->items[k];
        if (item->block.problem && item->block.spelled_out && !item->scalars &&
            !item->block.indexed && rs_word_is_coefficient(item->word) &&
            (strlen(item->block.name) > 1 || strstr(item->block.problem, "never closed")))
            return rs_build_fail(&a->build, item->block.problem_line, "%s: %s", item->block.name,
                                 item->block.problem);
    }
    const rs_item *b = rs_find_item(a, RS_WORD_B);
    if (!roles->part[RS_PART_WEIGHTS] &&
        (!rs_rodas_rows(roles) || (b && b->block.problem && !b->scalars)))
        return report_missing(a, RS_WORD_B, RS_WORD_M, "weights (b or m)");
    if (roles->form != RS_FORM_TRANSFORMED)
        return RS_OK;
    if (!roles->part[RS_PART_COUPLING] && roles->stages > 1)
        return report_missing(a, RS_WORD_C, RS_WORD_C,
                              "matrix c, which the transformed form needs");
    if (!roles->part[RS_PART_DIAGONAL] && !roles->part[RS_PART_GAMMA_SUMS])
        return report_missing(a, RS_WORD_GAMMA, RS_WORD_GAMMA,
                              "gamma, which the transformed form needs");
    return RS_OK;
}

/* A copy of a name that is no entry of the table, such as g, stands in for that name. */
static void adopt_copies(const rs_tableau *table) {
    const char **owners = NULL;
    int count = 0;
    for (int pass = 0; pass < 2; pass++)
        for (rs_part part = 0; part < RS_PART_COUNT; part++)
            for (int k = 0; k < table->parts[part].rows * table->parts[part].columns; k++) {
                rs_entry *entry = &table->parts[part].entries[k];
                bool owned = !entry->label || entry->implied != pass;
                for (int n = 0; n < count && pass && !owned; n++)
                    owned = strcmp(owners[n], entry->label) == 0;
                if (owned)
                    continue;
                entry->implied = false;
                RS_GROW(const char *, owners, count);
                owners[count++] = entry->label;
            }
    free((void *)owners);
}

static void note_gaps(rs_assembly *a, const rs_roles *roles) {
    const rs_tableau *table = a->build.table;
    int missing = 0;
    for (rs_part part = 0; part <= RS_PART_COUPLING && !a->marker->stages; part++)
        for (int i = 0;
             roles->part[part] && roles->part[part]->block.indexed && i < table->parts[part].rows;
             i++)
            for (int j = 0; j < i; j++) {
                const rs_entry *entry = rs_tableau_entry(table, part, i, j);
                missing += entry->implied && !entry->number.text;
            }
    if (missing)
        rs_build_note(&a->build, "%d %s below the diagonal not given, so 0", missing,
                      missing == 1 ? "entry" : "entries");
}

static void note_missing_sums(rs_assembly *a, const rs_roles *roles) {
    for (rs_part part = RS_PART_ALPHA_SUMS; part <= RS_PART_GAMMA_SUMS; part++) {
        const rs_item *item = roles->part[part];
        const int expected =
            a->build.table->stages - (part == RS_PART_ALPHA_SUMS) - (a->rodas ? 2 : 0);
        if (item && item->block.count < expected)
            rs_build_note(&a->build, "%s gives only %d of the row sums", item->block.name,
                          item->block.count);
    }
}

static void note_unused(rs_assembly *a) {
    const rs_group *group = &a->scope->groups[a->candidate->group];
    rs_text unused = {0};
    int count = 0;
    for (int k = 0; k < a->count; k++) {
        const rs_item *item = &a->items[k];
        const bool array = item->block.count > 1 ||
                           (item->block.problem && strlen(item->block.name) > 1 && !item->scalars);
        if (!item->used && array &&
            (item->word == RS_WORD_NONE || rs_word_is_coefficient(item->word)) &&
            count++ < MOST_LISTED)
            rs_text_printf(&unused, "%s%s", count > 1 ? ", " : "", item->block.name);
    }
    for (int k = group->first; k < group->end; k++) {
        const rs_variable *variable = &a->scope->variables[k];
        if (variable->parsed.word == RS_WORD_NONE &&
            variable->block.count >= a->build.table->stages && variable->block.rank &&
            !variable->block.sparse && count++ < MOST_LISTED)
            rs_text_printf(&unused, "%s%s", count > 1 ? ", " : "", variable->block.name);
    }
    if (count)
        rs_build_note(&a->build, "not used: %s%s", unused.data,
                      count > MOST_LISTED ? " and more" : "");
    rs_text_clear(&unused);
}

static rs_status check_duplicates(rs_assembly *a) {
    const rs_scope *scope = a->scope;
    const rs_group *group = &scope->groups[a->candidate->group], *next = group + 1;
    if (!group->duplicate || group->continues)
        group = next < scope->groups + scope->group_count && next->continues &&
                        !(next->has_matrix && next->has_weights) && !next->superseded
                    ? next
                    : NULL;
    return group && group->duplicate
               ? rs_build_fail(&a->build, group->duplicate_line, "%s", group->duplicate)
               : RS_OK;
}

rs_status rs_assemble(rs_tableau **table, rs_assembly *a) {
    rs_roles roles;
    const bool failed =
        check_duplicates(a) || rs_gather_items(a) || rs_assign_roles(&roles, a) ||
        check_complete(a, &roles) || start_table(a, &roles) || rs_place_parts(a, &roles) ||
        read_description(a) ||
        rs_build_settle(&a->build, a->options->scheme, a->candidate->matrix->block.line);
    if (!failed) {
        for (rs_part part = RS_PART_ALPHA_SUMS; part <= RS_PART_GAMMA_SUMS; part++)
            if (a->marker->computed[part])
                rs_tableau_shape(a->build.table, part, 0);
        adopt_copies(a->build.table);
        rs_imply_row_sums(a);
        rs_check_new_evaluations(a, rs_find_item(a, RS_WORD_NEW_F));
        note_gaps(a, &roles);
        note_missing_sums(a, &roles);
        note_unused(a);
        if (a->build.reading.length)
            rs_text_printf(&a->names, "; %s", a->build.reading.data);
        rs_text_clear(&a->build.reading);
        rs_text_add(&a->build.reading, rs_text_string(&a->names));
    }
    for (int k = 0; k < a->count; k++)
        rs_block_clear(&a->items[k].block);
    free(a->items);
    rs_text_clear(&a->names);
    return rs_build_finish(&a->build, table, failed ? RS_BAD_INPUT : RS_OK);
}
