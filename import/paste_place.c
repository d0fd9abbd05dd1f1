/* Putting each array of a pasted table in its place. */
#include <string.h>

#include "base/memory.h"
#include "import/paste_roles.h"

static rs_status place_item(rs_assembly *a, rs_part part, rs_item *item) {
    rs_assembly_use(a, item, rs_part_key(part, a->build.table->form));
    return rs_build_part(&a->build, part, &item->block);
}

int rs_rodas_rows(const rs_roles *roles) {
    const rs_item *stage = roles->part[RS_PART_STAGE], *coupling = roles->part[RS_PART_COUPLING];
    const int last = roles->stages - 1;
    if (roles->form != RS_FORM_TRANSFORMED || !stage || !coupling || last < 2 ||
        stage->block.rank != 2 || !rs_block_find(&coupling->block, last, last - 1))
        return 0;
    if (stage->block.rows <= last)
        return stage->block.indexed ? stage->block.rows : 0;
    const rs_cell *one = rs_block_find(&stage->block, last, last - 1);
    return one && one->text[0] == '1' && !one->text[1 + strspn(one->text + 1, ".0e+")] ? last + 1
                                                                                       : 0;
}

/* Nodes are often listed from the second stage on, since the first is 0. */
static void restore_first_node(const rs_roles *roles) {
    rs_block *nodes =
        roles->part[RS_PART_ALPHA_SUMS] ? &roles->part[RS_PART_ALPHA_SUMS]->block : NULL;
    const rs_block *stage = roles->part[RS_PART_STAGE] ? &roles->part[RS_PART_STAGE]->block : NULL;
    if (!nodes || !stage || nodes->columns >= roles->stages ||
        (!nodes->sparse && nodes->columns != roles->stages - 1) || stage->rank != 2)
        return;
    const rs_cell *first = rs_block_find(nodes, 0, 0), *corner = rs_block_find(stage, 0, 0);
    if (!first || rs_cell_is_zero(first) ||
        (corner && !rs_cell_is_zero(corner) && stage->rows == roles->stages))
        return;
    for (int k = 0; k < nodes->count; k++) {
        if (!nodes->cells[k].label)
            nodes->cells[k].label = rs_cell_name(nodes, &nodes->cells[k]);
        nodes->cells[k].column++;
    }
    nodes->columns++;
    nodes->sparse = true;
}

static rs_status place_paper_rows(rs_assembly *a, const rs_roles *roles) {
    rs_block dense = {.name = rs_copy_string("dense"), .rank = 2, .sparse = true};
    rs_status status = RS_OK;
    for (int i = 0; i < RS_PAPER_DENSE_ROWS && roles->dense_rows[i] && status == RS_OK; i++) {
        const rs_block *row = &roles->dense_rows[i]->block;
        char role[32];
        snprintf(role, sizeof role, "row %d of dense", i + 1);
        rs_assembly_use(a, roles->dense_rows[i], role);
        if (row->problem)
            status = rs_build_fail(&a->build, row->problem_line, "%s: %s", row->name, row->problem);
        else if (!row->sparse && row->columns != roles->stages)
            status = rs_build_fail(&a->build, row->line,
                                   "%s has %d entries, but the table has %d stages", row->name,
                                   row->columns, roles->stages);
        for (int k = 0; k < row->count; k++) {
            rs_cell *cell = rs_block_add(&dense, &row->cells[k], i, row->cells[k].column);
            if (!cell->label)
                cell->label = rs_cell_name(row, &row->cells[k]);
        }
    }
    if (status == RS_OK)
        status = rs_build_part(&a->build, RS_PART_DENSE, &dense);
    rs_block_clear(&dense);
    return status;
}

/* Papers give gamma once, beside the entries below the diagonal. */
static rs_status fill_diagonal(rs_assembly *a, rs_item *gamma) {
    const rs_tableau *table = a->build.table;
    for (int i = 0; i < table->stages; i++) {
        const rs_entry *entry = rs_tableau_entry(table, RS_PART_COUPLING, i, i);
        if (!fmpq_is_zero(entry->number.value))
            return RS_OK;
    }
    rs_entry *first = rs_tableau_entry(table, RS_PART_COUPLING, 0, 0);
    rs_assembly_use(a, gamma, "the diagonal of gamma");
    if (rs_build_number(&a->build, &first->number, &gamma->block, gamma->block.cells) != RS_OK)
        return RS_BAD_INPUT;
    rs_tableau_set_text(&first->label, gamma->block.name);
    first->line = gamma->block.line;
    first->implied = false;
    for (int i = 1; i < table->stages; i++)
        rs_build_copy(&a->build, rs_tableau_entry(table, RS_PART_COUPLING, i, i), RS_PART_COUPLING,
                      0, 0);
    return RS_OK;
}

/* KPP has no gamma of its own: it is the first row sum. */
static void gamma_from_row_sum(rs_assembly *a) {
    rs_build_empty(&a->build, RS_PART_DIAGONAL, 1);
    rs_entry *gamma = rs_tableau_entry(a->build.table, RS_PART_DIAGONAL, 0, 0);
    rs_build_copy(&a->build, gamma, RS_PART_GAMMA_SUMS, 0, 0);
    gamma->implied = false;
    rs_tableau_entry(a->build.table, RS_PART_GAMMA_SUMS, 0, 0)->implied = true;
    rs_text_printf(&a->names, ", %s as gamma", gamma->label ? gamma->label : "0");
}

/* Solvers fill an array that a method does not have with zeros. */
static void drop_if_zero(rs_assembly *a, rs_part part) {
    const rs_array *array = &a->build.table->parts[part];
    for (int k = 0; k < array->rows * array->columns; k++)
        if (!fmpq_is_zero(array->entries[k].number.value))
            return;
    if (array->rows)
        rs_build_note(&a->build, "%s is all zeros, so there is none",
                      rs_part_key(part, a->build.table->form));
    rs_tableau_shape(a->build.table, part, 0);
}

rs_status rs_place_parts(rs_assembly *a, const rs_roles *roles) {
    const bool transformed = roles->form == RS_FORM_TRANSFORMED;
    restore_first_node(roles);
    for (rs_part part = 0; part < RS_PART_COUNT; part++) {
        rs_item *item = roles->part[part];
        if (!item && (part == RS_PART_STAGE || (part == RS_PART_COUPLING && transformed)))
            rs_build_empty(&a->build, part, roles->stages);
        if (!item || (part == RS_PART_DIAGONAL && !transformed))
            continue;
        if (part == RS_PART_EMBEDDED && roles->other_embedded) {
            rs_assembly_use(a, item, transformed ? "m - e" : "the difference of b and bhat");
            if (rs_build_part(&a->build, part, &item->block) != RS_OK)
                return RS_BAD_INPUT;
        } else if (place_item(a, part, item) != RS_OK) {
            return RS_BAD_INPUT;
        }
    }
    if (transformed && !roles->part[RS_PART_DIAGONAL])
        gamma_from_row_sum(a);
    if (!transformed && roles->part[RS_PART_DIAGONAL] &&
        fill_diagonal(a, roles->part[RS_PART_DIAGONAL]))
        return RS_BAD_INPUT;
    if (!roles->part[RS_PART_WEIGHTS])
        rs_imply_rodas(a, rs_rodas_rows(roles));
    if (transformed)
        drop_if_zero(a, RS_PART_DENSE);
    drop_if_zero(a, RS_PART_EMBEDDED);
    if (roles->other_embedded && rs_tableau_has(a->build.table, RS_PART_EMBEDDED) &&
        rs_imply_difference(a))
        return RS_BAD_INPUT;
    if (roles->dense_rows[0])
        return place_paper_rows(a, roles);
    return roles->powers ? rs_imply_dense_from_powers(a, roles->powers) : RS_OK;
}
