#include "derive/extension.h"

#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "derive/refine_unknowns.h"
#include "tableau/values.h"

/* The new conditions depend on the parent's, and would amplify its rounding errors. */
rs_status rs_parent_refine(rs_tableau **refined, rs_text *notes, const rs_recipe *recipe,
                           int digits, rs_error *error) {
    enum { MORE_DIGITS = 3 * RS_GUARD_DIGITS };
    *refined = NULL;
    if (digits + MORE_DIGITS > RS_MAX_DIGITS)
        return rs_fail(error, RS_BAD_INPUT, "with \"from\", digits are limited to %d",
                       RS_MAX_DIGITS - MORE_DIGITS);
    char *account;
    const rs_status status =
        rs_refine(refined, &account, recipe->parent.table, digits + MORE_DIGITS, error);
    if (status != RS_OK) {
        rs_error_prefix(error, "%s", recipe->parent.input);
        return status;
    }
    rs_tableau_set_text(&(*refined)->source, recipe->parent.table->source);
    for (const char *line = account; (line = strstr(line, "Could not keep")) != NULL; line++)
        rs_text_printf(notes, "refining the parent: %.*s\n", (int)strcspn(line, "\n"), line);
    free(account);
    return RS_OK;
}

/* The sums of the classical rows, and the other parts in the parent's form. */
typedef struct {
    const rs_recipe *recipe;
    rs_fractions values;
    fmpq *sums[2];
    int stages, digits;
} additions;

static bool is_designed(const rs_recipe *recipe, rs_part part) {
    return part == RS_PART_EMBEDDED ? rs_recipe_has_embedded(recipe)
                                    : part == RS_PART_DENSE && recipe->dense_order;
}

static void fill_part(rs_tableau *result, const rs_tableau *parent, const additions *added,
                      rs_part part) {
    const bool designed = is_designed(added->recipe, part), square = part <= RS_PART_COUPLING;
    const int kept = designed                     ? 0
                     : added->recipe->dense_order ? added->recipe->parent.stages
                                                  : parent->stages;
    const int rows =
        designed ? (int)fmpq_mat_nrows(added->values.part + part) : parent->parts[part].rows;
    rs_tableau_shape(result, part, square && rows ? result->stages : rows);
    for (int i = 0; i < result->parts[part].rows; i++)
        for (int j = 0; j < result->parts[part].columns; j++) {
            rs_number *number = &rs_tableau_entry(result, part, i, j)->number;
            if (j < kept && (!square || i < kept))
                rs_number_set(number, &rs_tableau_entry(parent, part, i, j)->number);
            else if (part >= RS_PART_ALPHA_SUMS)
                rs_set_derived_entry(number, added->sums[part - RS_PART_ALPHA_SUMS] + j,
                                     added->digits);
            else if (j < added->stages && (designed || square))
                rs_set_derived_entry(number, fmpq_mat_entry(added->values.part + part, i, j),
                                     added->digits);
            if (added->digits && number->digits > added->digits)
                rs_number_set_rounded(number, number->value, added->digits);
        }
}

static rs_tableau *extend(const rs_recipe *recipe, const rs_tableau *parent,
                          const rs_tableau *derived, int digits) {
    additions added = {.recipe = recipe, .stages = derived->stages, .digits = digits};
    rs_fractions_init(&added.values, derived);
    for (int k = 0; k < RS_COUNT(added.sums); k++) {
        added.sums[k] = _fmpq_vec_init(added.stages);
        rs_fractions_row_sums(added.sums[k], &added.values, (rs_part)(RS_PART_ALPHA_SUMS + k));
    }
    rs_fractions_convert(&added.values, parent->form);
    rs_tableau *result = rs_tableau_new(
        parent->scheme, parent->form,
        recipe->dense_order ? added.stages : FLINT_MAX(added.stages, parent->stages));
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        fill_part(result, parent, &added, part);
    result->digits = digits;
    for (int k = 0; k < RS_COUNT(added.sums); k++)
        _fmpq_vec_clear(added.sums[k], added.stages);
    rs_fractions_clear(&added.values);
    return result;
}

rs_tableau *rs_parent_extend(const rs_recipe *recipe, const rs_tableau *derived, int digits) {
    const rs_tableau *parent = recipe->parent.table;
    /* Exact additions may still stand beside rounded dense output of the parent. */
    if (!derived->digits && rs_tableau_written_digits(parent) < digits)
        digits = 0;
    rs_tableau *result;
    if (rs_tableau_is_pair(parent))
        rs_tableau_pair(
            &result, extend(recipe, parent->pair[RS_EXPLICIT], derived->pair[RS_EXPLICIT], digits),
            extend(recipe, parent->pair[RS_IMPLICIT], derived->pair[RS_IMPLICIT], digits), NULL);
    else
        result = extend(recipe, parent, derived, digits);
    result->digits = digits;
    result->claims = parent->claims;
    result->dense_p_claims = parent->dense_p_claims;
    rs_tableau_set_text(&result->parent, *parent->name ? parent->name : recipe->parent.input);
    return result;
}

void rs_parent_describe(rs_text *source, const rs_recipe *recipe) {
    const rs_tableau *parent = recipe->parent.table;
    const bool embedded = rs_recipe_has_embedded(recipe);
    rs_text_printf(source, "%s%s%s derived by Rowsmith for %s",
                   embedded ? "Embedded method" : "Dense output",
                   embedded && recipe->dense_order ? " and" : "",
                   embedded && recipe->dense_order ? " dense output" : "", parent->name);
    if (*parent->source)
        rs_text_printf(source, " (%s)", parent->source);
}

/* The error weights b - bhat, or in the transformed form their image. */
static double error_weight(const rs_tableau *table, int stage) {
    const double embedded =
        rs_number_get_d(&rs_tableau_entry(table, RS_PART_EMBEDDED, 0, stage)->number);
    return table->form == RS_FORM_TRANSFORMED
               ? embedded
               : rs_number_get_d(&rs_tableau_entry(table, RS_PART_WEIGHTS, 0, stage)->number) -
                     embedded;
}

void rs_parent_remark(rs_text *remark, const rs_recipe *recipe, const rs_tableau *result) {
    const rs_tableau *parent = recipe->parent.table;
    const int extra = result->stages - recipe->stages;
    if (recipe->dense_order)
        rs_text_printf(remark, ", %d extra stage%s", extra, extra == 1 ? "" : "s");
    if (!rs_recipe_has_embedded(recipe) || !rs_tableau_has(parent, RS_PART_EMBEDDED))
        return;
    double old_old = 0, old_new = 0, new_new = 0;
    for (int j = 0; j < recipe->stages; j++) {
        const double before = j < recipe->parent.stages ? error_weight(parent, j) : 0,
                     now = error_weight(result, j);
        old_old += before * before;
        old_new += before * now;
        new_new += now * now;
    }
    if (old_new * old_new > (1 - 1e-12) * old_old * new_new)
        rs_text_printf(remark,
                       "; the error estimate is only %.3g times the parent's, so ask less of the "
                       "embedded method to get another",
                       old_new / old_old);
}
