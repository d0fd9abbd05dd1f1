#include "import/roles/layouts.h"

const rs_layout rs_layouts[] = {
    /* One matrix, and a vector of weights. */
    {rs_unpack_packed_rows, 2, .weights = rs_weights_in_vector},
    {rs_unpack_full, RS_FLAT_SHAPES, .weights = rs_weights_in_vector},
    {rs_unpack_without_first_row, RS_FLAT_SHAPES, .weights = rs_weights_in_vector},
    {rs_unpack_beside_nodes, RS_FLAT_SHAPES, .weights = rs_weights_in_vector},
    {rs_unpack_from_index_one, RS_FLAT_SHAPES, .weights = rs_weights_in_vector},
    {rs_unpack_flat_other_way, 1, .weights = rs_weights_in_vector},
    {rs_unpack_packed_columns, 2, .weights = rs_weights_in_vector},
    {rs_unpack_transposed, 2, .weights = rs_weights_in_vector},

    /* The weights elsewhere. */
    {NULL, 2, .weights = rs_weights_under_matrix},
    {NULL, 2, .weights = rs_weights_in_last_row},
    {NULL, 1, .weights = rs_weights_of_partner},

    /* The diagonal apart. */
    {NULL, 1, RS_FORM_AUTO, rs_complete_diagonal, rs_weights_in_vector},
    {NULL, 2, RS_FORM_AUTO, rs_complete_diagonal, rs_weights_in_last_row},
    {NULL, 1, RS_FORM_AUTO, rs_complete_diagonal, rs_weights_under_matrix},
    {NULL, 1, RS_FORM_AUTO, rs_complete_diagonal_after_first, rs_weights_in_vector},
    {NULL, 2, RS_FORM_AUTO, rs_complete_diagonal_after_first, rs_weights_in_last_row},

    /* Rosenbrock tables. */
    {NULL, 1, RS_FORM_CLASSICAL, rs_complete_gamma, rs_weights_in_vector},
    {NULL, 1, RS_FORM_CLASSICAL, rs_complete_repeated_rows, rs_weights_in_vector},
    {NULL, 1, RS_FORM_TRANSFORMED, rs_complete_repeated_rows, rs_weights_in_vector},
    {NULL, 1, RS_FORM_TRANSFORMED, rs_complete_gamma, rs_weights_in_vector},
    {NULL, 1, RS_FORM_TRANSFORMED, rs_complete_rodas_rows, rs_weights_in_vector},
    {NULL, 1, RS_FORM_TRANSFORMED, rs_complete_rodas_rows, rs_weights_as_in_rodas},
    {NULL, 1, RS_FORM_TRANSFORMED, rs_complete_gamma, rs_weights_as_in_rodas},

    /* The coefficients of a stepper's own formulas. */
    {rs_unpack_shu_osher, 1, .weights = rs_weights_of_stored_form},
    {rs_unpack_2n, RS_MOST_PARTNERS, .weights = rs_weights_of_stored_form},
    {rs_unpack_2r, RS_MOST_PARTNERS, .weights = rs_weights_of_stored_form},
    {rs_unpack_2c, RS_MOST_PARTNERS, .weights = rs_weights_of_stored_form},
    {rs_unpack_3s, 1, .weights = rs_weights_of_stored_form},
    {0}};

int rs_unpack_all(rs_unpacked **results, const rs_file_array *array, const rs_search *search) {
    int count = 0;
    for (const rs_layout *layout = rs_layouts; layout->unpack && array->terms; layout++)
        for (int variant = 0; variant < layout->variants && count < RS_MOST_UNPACKED; variant++) {
            rs_unpacked unpacked;
            if (!layout->unpack(&unpacked, array, variant, search))
                continue;
            results[count] = RS_POOL_NEW(search->pool, rs_unpacked, 1);
            *results[count++] = unpacked;
        }
    return count;
}
