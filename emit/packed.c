#include "emit/packed.h"

/* A blank line stands before each array. */
static void begin_assignment(rs_emission *emission, const rs_packed_syntax *packed,
                             const char *array, int index) {
    rs_text_printf(&emission->body, "%s%s%s%s%d%s = ", index == 0 ? "\n" : "",
                   packed->syntax.indent, array, packed->index_open, index + packed->first_index,
                   packed->index_close);
}

static void add_assignment(rs_emission *emission, const rs_packed_syntax *packed, const char *array,
                           int index, const fmpq_t value) {
    begin_assignment(emission, packed, array, index);
    rs_layout_number(emission, &packed->syntax, value);
    rs_text_add(&emission->body, packed->syntax.row_close);
}

static void add_triangle(rs_emission *emission, const rs_packed_syntax *packed, const char *array,
                         rs_part part) {
    int index = 0;
    for (int i = 1; i < emission->stages; i++)
        for (int j = 0; j < i; j++)
            add_assignment(emission, packed, array, index++,
                           rs_emission_entry(emission, part, i, j));
}

static void add_vector(rs_emission *emission, const rs_packed_syntax *packed, const char *array,
                       rs_part part) {
    for (int i = 0; i < emission->stages; i++)
        add_assignment(emission, packed, array, i, rs_emission_entry(emission, part, 0, i));
}

void rs_packed_add(rs_emission *emission, const rs_packed_syntax *packed, const char *solver) {
    if (rs_emission_rows(emission, RS_PART_DENSE))
        rs_emission_note(emission, "%s has no dense output, so the table's is left out.", solver);
    rs_emission_drop_dense(emission);
    rs_emission_limit_digits(emission, RS_DOUBLE_LITERAL_DIGITS);
    add_triangle(emission, packed, packed->a, RS_PART_STAGE);
    add_triangle(emission, packed, packed->c, RS_PART_COUPLING);
    add_vector(emission, packed, packed->m, RS_PART_WEIGHTS);
    add_vector(emission, packed, packed->e, RS_PART_EMBEDDED);
    add_vector(emission, packed, packed->alpha_sums, RS_PART_ALPHA_SUMS);
    add_vector(emission, packed, packed->gamma_sums, RS_PART_GAMMA_SUMS);
    for (int i = 0; i < emission->stages; i++) {
        begin_assignment(emission, packed, packed->new_f, i);
        rs_text_add(&emission->body,
                    rs_emission_repeats_argument(emission, i) ? packed->no : packed->yes);
        rs_text_add(&emission->body, packed->syntax.row_close);
    }
}
