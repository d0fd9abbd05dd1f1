#include "import/roles/assemble.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "import/roles/remarks.h"
#include "tableau/dense_powers.h"
#include "tableau/stored_form.h"
#include "tableau/values.h"

typedef struct {
    const rs_assembly *assembly;
    rs_builder build;
    const rs_number **placed; /* the fractions so far */
    int placed_count;
    rs_single_census singles;
} assembler;

/* One number of the file may stand in several places, and is then one coefficient. */
static bool is_repeated(assembler *a, const rs_term *term) {
    if (term->x == floor(term->x) || term->implied)
        return false;
    for (int k = 0; k < a->placed_count; k++)
        if (a->placed[k] == term->number)
            return true;
    RS_GROW(const rs_number *, a->placed, a->placed_count);
    a->placed[a->placed_count++] = term->number;
    return false;
}

/* 4358665215 // 10000000000 is a rounded decimal, though it is written as a fraction. */
static void set_number(rs_number *result, const rs_number *number) {
    enum { FEWEST_PLACES = 7, MOST_PLACES = 40 };
    rs_number_set(result, number);
    /* Its value must be the one that its text gives, to the last bit. */
    if (number->irrational && strstr(number->text, "sqrt") &&
        rs_number_parse(result, number->text, NULL) == RS_OK)
        result->digits = number->digits;
    if (number->digits || number->irrational)
        return;
    fmpz_t rest, five;
    fmpz_init(rest);
    fmpz_init_set_ui(five, 5);
    const slong fives = fmpz_remove(rest, fmpq_denref(number->value), five);
    if (fives >= FEWEST_PLACES && fives <= MOST_PLACES && fmpz_bits(rest) == fmpz_val2(rest) + 1 &&
        fmpz_bits(rest) <= MOST_PLACES)
        rs_number_set_rounded(result, number->value, 2 * MOST_PLACES);
    fmpz_clear(rest);
    fmpz_clear(five);
}

static void put(assembler *a, rs_entry *entry, const rs_term *term) {
    if (term->state == RS_TERM_ABSENT)
        return;
    if (!term->number) {
        rs_build_constant(entry, (int)term->x);
        return;
    }
    set_number(&entry->number, term->number);
    entry->label = rs_term_label(term);
    entry->line = term->place.line;
    entry->column = term->place.column;
    entry->implied = term->implied || term->state == RS_TERM_FILLED || is_repeated(a, term);
    rs_report_remarks(&a->build, term, entry);
    rs_single_note(&a->singles, term->value ? term->value->number : NULL, entry->label);
}

static void put_part(assembler *a, rs_part part, int rows) {
    const rs_reading *r = a->assembly->reading;
    rs_build_empty(&a->build, part, rows);
    for (int i = 0; i < rows; i++)
        for (int j = 0; j < a->build.table->parts[part].columns; j++)
            put(a, rs_tableau_entry(a->build.table, part, i, j),
                part == RS_PART_DENSE ? rs_term_at(&a->assembly->dense.rows, i, j)
                                      : rs_reading_term(r, part, i, j));
}

/* Both signs are in use, and give the same order unless bhat has the higher one. A last stage that
 * serves only the embedded method has a positive weight in the published pairs, and the right sign
 * is the likelier to cancel a weight. */
static int sign_of_difference(rs_reading *r) {
    const rs_term *b = r->terms[RS_PART_WEIGHTS], *e = r->terms[RS_PART_EMBEDDED];
    const int last = r->stages - 1;
    int orders[2], cancelled[2] = {0, 0}; /* of b - e, and of b + e */
    for (int plus = 0; plus < 2; plus++) {
        double x[RS_MAX_SIDE + 4];
        for (int j = 0; j < r->size; j++) {
            x[j] = plus ? b[j].x + e[j].x : b[j].x - e[j].x;
            cancelled[plus] += b[j].x != 0 && rs_trial_agrees(&r->trial, x[j], 0);
        }
        orders[plus] = rs_trial_order(&r->trial, x, false, RS_HIGHEST_ORDER);
    }
    if (orders[0] != orders[1])
        return orders[1] > orders[0] ? -1 : 1;
    if (b[last].x == 0 && e[last].x != 0)
        return e[last].x > 0 ? -1 : 1;
    return cancelled[1] > cancelled[0] ? -1 : 1;
}

static void convert_embedded(assembler *a) {
    const rs_reading *r = a->assembly->reading;
    rs_tableau *table = a->build.table;
    if (table->form == RS_FORM_CLASSICAL && r->difference) {
        const int sign = sign_of_difference(a->assembly->reading);
        rs_tableau_derive_embedded(table, sign);
        rs_build_note(&a->build, "bhat is b %s the error weights", sign > 0 ? "minus" : "plus");
    }
    if (table->form == RS_FORM_CLASSICAL || r->difference)
        return;
    for (int j = 0; j < table->stages; j++) {
        const rs_entry *weight = rs_tableau_entry(table, RS_PART_WEIGHTS, 0, j);
        rs_entry *entry = rs_tableau_entry(table, RS_PART_EMBEDDED, 0, j);
        rs_number_add_signed(&entry->number, &weight->number, -1, &entry->number);
        char *label = rs_format("%s - %s", weight->label ? weight->label : "0",
                                entry->label ? entry->label : "0");
        free(entry->label);
        entry->label = label;
        entry->implied = false;
    }
    rs_build_note(&a->build, "e is m minus %s", r->arrays[RS_PART_EMBEDDED]->name);
}

static void put_dense(assembler *a) {
    const rs_found_dense *dense = &a->assembly->dense;
    rs_tableau *table = a->build.table;
    put_part(a, RS_PART_DENSE, dense->rows.rows);
    if (dense->powers) {
        rs_dense_from_powers(table, dense->rows.name);
        rs_build_note(&a->build, "%s holds coefficients of the powers of tau", dense->rows.name);
    }
    if (!dense->negated)
        return;
    rs_number zero;
    rs_number_init(&zero);
    for (int k = 0; k < rs_array_size(&table->parts[RS_PART_DENSE]); k++) {
        rs_entry *entry = &table->parts[RS_PART_DENSE].entries[k];
        char *label = entry->label ? rs_format("-%s", entry->label) : NULL;
        rs_number_add_signed(&entry->number, &zero, -1, &entry->number);
        free(entry->label);
        entry->label = label;
    }
    rs_number_clear(&zero);
    rs_build_note(&a->build, "dense is minus %s", dense->rows.name);
}

/* Solvers write t + h, or no term at all, rather than store a 1 or a 0. Other sums that the file
 * leaves out are computed. */
static void fill_missing_sums(assembler *a, rs_part part) {
    const rs_reading *r = a->assembly->reading;
    const rs_tableau *table = a->build.table;
    const int written = rs_tableau_written_digits(table);
    rs_balls values;
    arb_ptr sums = NULL;
    int missing = 0;
    for (int i = 0; i < table->stages; i++) {
        const double sum = rs_trial_row_sum(&r->trial, part, i);
        rs_entry *entry = rs_tableau_entry(table, part, 0, i);
        const bool rodas =
            r->weights_from_row && table->form == RS_FORM_TRANSFORMED && i + 2 >= table->stages;
        /* An implied row sum is not checked, so one that is wrong must not pass for a mere copy. */
        if (r->terms[part][i].state != RS_TERM_ABSENT) {
            entry->implied &= rs_trial_agrees(&r->trial, r->terms[part][i].x, sum);
            continue;
        }
        if (rodas || !(fabs(sum) > 1e-6 && fabs(sum - 1) > 1e-6)) {
            rs_build_constant(entry, rodas ? part == RS_PART_ALPHA_SUMS : sum > 0.5);
            continue;
        }
        const int digits = written > RS_LONGEST_EXACT_DECIMAL ? written : 50;
        if (!sums) {
            rs_balls_init(&values, table, 4 * digits + 128);
            sums = _arb_vec_init(table->stages);
            if (rs_balls_convert(&values, RS_FORM_CLASSICAL, 4 * digits + 128))
                rs_balls_row_sums(sums, &values, part, 4 * digits + 128);
        }
        rs_number_set_arb(&entry->number, sums + i, digits);
        entry->number.digits = 0; /* it is no evidence of the digits that the author kept */
        missing++;
    }
    if (!sums)
        return;
    _arb_vec_clear(sums, table->stages);
    rs_balls_clear(&values);
    rs_build_note(&a->build, "%s leaves out %d of the row sums", r->arrays[part]->name, missing);
}

static bool repeats_argument(const rs_reading *r, int stage) {
    for (int j = 0; j < stage; j++) {
        const double above = rs_reading_term(r, RS_PART_STAGE, stage - 1, j)->x;
        if (fabs(rs_reading_term(r, RS_PART_STAGE, stage, j)->x - above) >
            1e-13 * fmax(1, fabs(above)))
            return false;
    }
    return true;
}

static const rs_file_array *evaluation_flags(const rs_reading *r) {
    const rs_companion *c = rs_companion_named(r->companions, RS_WORD_NEW_F, 1, 1);
    return c ? c->array : NULL;
}

static void check_evaluation_flags(assembler *a) {
    const rs_reading *r = a->assembly->reading;
    const rs_file_array *flags = evaluation_flags(r);
    for (int i = 1; flags && i < r->stages; i++) {
        const rs_term flag = rs_term_or_absent(flags, 0, i);
        if (flag.state != RS_TERM_KNOWN || flag.x != 0 || repeats_argument(r, i))
            continue;
        rs_file_fault fault = {"wrong-entry", rs_term_label(&flag),    "false",
                               "true",        .line = flag.place.line, .column = flag.place.column};
        fault.message =
            rs_format("%s is false, so stage %d reuses f from stage %d, but their rows of a differ",
                      fault.entry, i + 1, i);
        rs_tableau_add_file_fault(a->build.table, &fault);
        free(fault.message);
        free(fault.entry);
    }
}

bool rs_assembly_uses(const rs_assembly *assembly, const rs_file_array *array) {
    const rs_reading *r = assembly->reading;
    for (int k = 0; k < RS_MOST_DENSE_ARRAYS; k++)
        if (assembly->dense.arrays[k] == array)
            return true;
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        if (r->arrays[part] && r->arrays[part]->whole == array)
            return true;
    for (int k = 0; k < RS_MOST_STORED_ARRAYS; k++)
        if (r->unpacked->stored_arrays[k] && r->unpacked->stored_arrays[k]->whole == array)
            return true;
    return rs_reading_uses(r, array) || array == evaluation_flags(r);
}

static void add_role(rs_tableau *table, const char *role, const rs_file_array *array) {
    if (array)
        rs_tableau_add_variable(table, role, array->passed_as ? array->passed_as : array->name,
                                array->place.line);
}

static void list_roles(const assembler *a) {
    const rs_assembly *assembly = a->assembly;
    const rs_reading *r = assembly->reading;
    rs_tableau *table = a->build.table;
    for (int k = 0; k < RS_MOST_STORED_ARRAYS; k++)
        add_role(table, "stored", r->unpacked->stored_arrays[k]);
    for (rs_part part = table->stored_form ? RS_PART_EMBEDDED : RS_PART_STAGE; part < RS_PART_COUNT;
         part++) {
        const char *key = rs_part_key(part, table->form);
        if (part == RS_PART_EMBEDDED)
            key = r->difference ? "e" : table->form == RS_FORM_CLASSICAL ? "bhat" : "m - e";
        add_role(table, key ? key : "diagonal", r->arrays[part]);
    }
    for (int k = 0; k < RS_MOST_DENSE_ARRAYS; k++)
        add_role(table, rs_part_key(RS_PART_DENSE, table->form), assembly->dense.arrays[k]);
    add_role(table, "order", assembly->marker->claims.ode ? NULL : assembly->claims.ode);
    add_role(table, "embedded_order", assembly->claims.embedded_ode);
}

static void note_gaps(assembler *a) {
    const rs_reading *r = a->assembly->reading;
    int missing = 0;
    for (rs_part part = 0; part <= RS_PART_COUPLING && !a->assembly->marker->stages; part++)
        for (int k = 0; r->arrays[part] && k < r->stages * r->stages; k++)
            missing +=
                !r->unpacked->stored_form && k % r->stages < k / r->stages &&
                rs_reading_term(r, part, k / r->stages, k % r->stages)->state == RS_TERM_ABSENT;
    if (missing)
        rs_build_note(&a->build, "%d %s below the diagonal not given, so 0", missing,
                      missing == 1 ? "entry" : "entries");
}

/* False if its numbers are too long. */
static bool put_stored_form(assembler *a) {
    const rs_reading *r = a->assembly->reading;
    const rs_file_array *stored = &r->unpacked->stored;
    rs_tableau *table = a->build.table;
    rs_tableau_shape_stored(table, r->unpacked->stored_form, stored->rows, stored->columns);
    for (int k = 0; k < stored->rows * stored->columns; k++) {
        table->stored.entries[k].implied = true;
        put(a, &table->stored.entries[k], &stored->terms[k]);
    }
    rs_tableau_shape(table, RS_PART_STAGE, r->stages);
    rs_tableau_shape(table, RS_PART_WEIGHTS, 1);
    return rs_tableau_update_from_stored(table);
}

static void put_matrices_and_weights(assembler *a) {
    const rs_reading *r = a->assembly->reading;
    put_part(a, RS_PART_STAGE, r->stages);
    if (rs_reading_is_coupled(r))
        put_part(a, RS_PART_COUPLING, r->stages);
    if (r->trial.form == RS_FORM_TRANSFORMED)
        put_part(a, RS_PART_DIAGONAL, 1);
    put_part(a, RS_PART_WEIGHTS, 1);
}

static void put_other_parts(assembler *a) {
    const rs_reading *r = a->assembly->reading;
    if (r->has_embedded) {
        put_part(a, RS_PART_EMBEDDED, 1);
        convert_embedded(a);
    }
    if (a->assembly->dense.rows.terms)
        put_dense(a);
    for (rs_part part = RS_PART_ALPHA_SUMS; part <= RS_PART_GAMMA_SUMS; part++)
        if (r->arrays[part] && !a->assembly->marker->computed[part])
            put_part(a, part, 1);
}

static void report_first_order(rs_tableau *table, rs_place place) {
    const rs_file_fault fault = {
        "order", .line = place.line, .column = place.column,
        .message = "the weights reach only order 1, and no claimed order or stored abscissae show "
                   "that this is meant; if it is, say so in a comment \"rowsmith: order=1\""};
    rs_tableau_add_file_fault(table, &fault);
}

rs_status rs_assemble(rs_tableau **result, const rs_assembly *assembly, rs_error *error) {
    const rs_reading *r = assembly->reading;
    const rs_marker *marker = assembly->marker;
    const rs_file_array *matrix = r->companions->matrix;
    assembler a = {assembly, {.origin = assembly->origin, .error = error}, .placed = NULL};

    rs_tableau *table = a.build.table = rs_tableau_new(marker->scheme, r->trial.form, r->stages);
    table->digits = marker->digits;
    table->claims = assembly->claims.orders;
    if (!assembly->dense.rows.terms && !marker->claims.dense)
        table->claims.dense = 0;
    rs_tableau_set_text(&table->source, marker->source ? marker->source : "");
    rs_tableau_set_text(&table->command, marker->command);
    for (int k = 0; k < r->note_count; k++)
        rs_build_note(&a.build, "%s", r->notes[k]);
    if (!r->unpacked->stored_form)
        put_matrices_and_weights(&a);
    const bool too_long = r->unpacked->stored_form && !put_stored_form(&a);
    put_other_parts(&a);
    free((void *)a.placed);
    rs_single_finish(&a.singles, &a.build);
    rs_status status = rs_build_settle(&a.build, assembly->scheme, matrix->place.line);
    if (too_long)
        status = rs_build_fail(&a.build, matrix->place.line, "%s has too many digits to convert",
                               matrix->name);
    if (status == RS_OK) {
        for (rs_part part = RS_PART_ALPHA_SUMS; part <= RS_PART_GAMMA_SUMS; part++)
            if (rs_tableau_has(table, part))
                fill_missing_sums(&a, part);
        check_evaluation_flags(&a);
        note_gaps(&a);
        list_roles(&a);
        if (table->stored_form)
            rs_tableau_check_stored(table);
        if (assembly->unexplained_first_order)
            report_first_order(table, matrix->place);
    }
    return rs_build_finish(&a.build, result, status);
}
