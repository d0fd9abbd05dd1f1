#include "check/prove/verify/layout.h"

#include <string.h>

#include "base/memory.h"

static void stack(rs_layout *layout, const rs_tableau *table, rs_part part) {
    if (part >= rs_tableau_part_count(table) || !rs_tableau_has(table, part))
        return;
    layout->first_row[part] = layout->rows;
    layout->rows += rs_tableau_array(table, part)->rows;
}

void rs_layout_init(rs_layout *layout, const rs_tableau *table) {
    *layout = (rs_layout){.stages = table->stages};
    for (rs_part part = 0; part < RS_PAIR_PART_COUNT; part++)
        layout->first_row[part] = -1;
    stack(layout, table, RS_PART_STAGE);
    stack(layout, table, rs_tableau_is_pair(table) ? RS_PART_IMPLICIT : RS_PART_COUPLING);
    layout->b_row = layout->rows - layout->stages;
    for (rs_part part = RS_PART_WEIGHTS; part <= RS_PART_DENSE; part++) {
        stack(layout, table, part);
        stack(layout, table, RS_PART_IMPLICIT + part);
    }
    layout->unknowns = RS_NEW(int, layout->rows * layout->stages);
    for (int k = 0; k < layout->rows * layout->stages; k++)
        layout->unknowns[k] = RS_ZERO_ENTRY;
}

void rs_layout_clear(rs_layout *layout) {
    free(layout->unknowns);
}

bool rs_layout_rows_are_tied(const rs_layout *layout, int first, int second) {
    return memcmp(rs_layout_entry(layout, first, 0), rs_layout_entry(layout, second, 0),
                  (size_t)layout->stages * sizeof(int)) == 0;
}

bool rs_layout_has_one_gamma(const rs_layout *layout) {
    const int gamma = *rs_layout_entry(layout, layout->b_row, 0);
    for (int i = 1; i < layout->stages; i++)
        if (*rs_layout_entry(layout, layout->b_row + i, i) != gamma)
            return false;
    return gamma != RS_ZERO_ENTRY;
}

bool rs_layout_is_triangular(const rs_layout *layout) {
    for (int i = 0; i < layout->stages; i++)
        for (int j = i + 1; j < layout->stages; j++)
            if (*rs_layout_entry(layout, layout->b_row + i, j) != RS_ZERO_ENTRY)
                return false;
    return true;
}

static bool matrix_fits(const rs_layout *layout, const rs_tableau *table, rs_part part) {
    const int first = layout->first_row[part];
    const bool skips_diagonal = table->form == RS_FORM_TRANSFORMED && part == RS_PART_COUPLING;
    const bool ties_diagonal = first == layout->b_row && rs_layout_is_triangular(layout);
    for (int i = 0; i < layout->stages; i++) {
        for (int j = i + skips_diagonal; j < layout->stages; j++)
            if (fmpq_is_zero(rs_tableau_entry(table, part, i, j)->number.value) &&
                *rs_layout_entry(layout, first + i, j) != RS_ZERO_ENTRY)
                return false;
        for (int j = 0; ties_diagonal && j < i; j++)
            if (fmpq_equal(rs_tableau_entry(table, part, i, i)->number.value,
                           rs_tableau_entry(table, part, j, j)->number.value) &&
                *rs_layout_entry(layout, first + i, i) != *rs_layout_entry(layout, first + j, j))
                return false;
    }
    return true;
}

bool rs_layout_fits(const rs_layout *layout, const rs_tableau *table) {
    for (rs_part part = 0; part < rs_tableau_part_count(table); part++)
        if (rs_part_within(part) <= RS_PART_COUPLING && layout->first_row[part] >= 0 &&
            !matrix_fits(layout, table, part))
            return false;
    return table->form != RS_FORM_TRANSFORMED || rs_layout_has_one_gamma(layout);
}

bool rs_layout_read(arb_mat_t rows, const rs_layout *layout, const rs_tableau *table,
                    slong precision) {
    rs_balls entries;
    rs_balls_init(&entries, table, precision);
    const bool classical = rs_balls_convert(&entries, RS_FORM_CLASSICAL, precision);
    arb_mat_struct *coupling = entries.part + RS_PART_COUPLING;
    if (arb_mat_nrows(coupling))
        arb_mat_add(coupling, coupling, entries.part + RS_PART_STAGE, precision);
    for (rs_part part = 0; part < RS_PAIR_PART_COUNT; part++)
        for (int i = 0; layout->first_row[part] >= 0 && i < arb_mat_nrows(entries.part + part); i++)
            _arb_vec_set(arb_mat_entry(rows, layout->first_row[part] + i, 0),
                         arb_mat_entry(entries.part + part, i, 0), layout->stages);
    rs_balls_clear(&entries);
    return classical;
}

bool rs_layout_write(rs_balls *entries, const rs_layout *layout, arb_srcptr unknowns,
                     const rs_tableau *table, slong precision) {
    rs_balls_init(entries, table, precision);
    const bool classical = rs_balls_convert(entries, RS_FORM_CLASSICAL, precision);
    for (rs_part part = 0; part < RS_PAIR_PART_COUNT; part++) {
        arb_mat_struct *array = entries->part + part;
        const rs_part within = rs_part_within(part);
        arb_mat_zero(array);
        for (int i = 0; layout->first_row[part] >= 0 && i < arb_mat_nrows(array); i++)
            for (int j = 0; j < layout->stages; j++) {
                const int unknown = *rs_layout_entry(layout, layout->first_row[part] + i, j);
                if (unknown != RS_ZERO_ENTRY)
                    arb_set(arb_mat_entry(array, i, j), unknowns + unknown);
            }
        if (part == RS_PART_COUPLING && arb_mat_nrows(array))
            arb_mat_sub(array, array, entries->part + RS_PART_STAGE, precision);
        if (within < RS_PART_ALPHA_SUMS || !arb_mat_nrows(array))
            continue;
        const arb_mat_struct *summed = array - within + rs_part_summed(within);
        for (int i = 0; i < arb_mat_nrows(summed); i++)
            for (int j = 0; j < layout->stages; j++)
                arb_add(arb_mat_entry(array, 0, i), arb_mat_entry(array, 0, i),
                        arb_mat_entry(summed, i, j), precision);
    }
    return classical && rs_balls_convert(entries, table->form, precision);
}
