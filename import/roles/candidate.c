#include "import/roles/candidate.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

rs_candidate *rs_candidate_add(rs_candidate_list *list) {
    RS_GROW(rs_candidate, list->items, list->count);
    list->items[list->count] = (rs_candidate){0};
    return &list->items[list->count++];
}

void rs_candidate_list_compact(rs_candidate_list *list) {
    int kept = 0;
    for (int k = 0; k < list->count; k++) {
        rs_candidate *c = &list->items[k];
        if (!c->dropped) {
            list->items[kept++] = *c;
            continue;
        }
        free(c->name);
        free(c->aliases[0]);
        free(c->aliases[1]);
        rs_tableau_free(c->table);
        free(c->reason);
        free(c->tag);
        free(c->sites);
        free(c->method);
    }
    list->count = kept;
}

void rs_candidate_list_clear(rs_candidate_list *list) {
    for (int k = 0; k < list->count; k++)
        list->items[k].dropped = true;
    rs_candidate_list_compact(list);
    free(list->items);
    list->items = NULL;
}

static int compare_sites(const void *left, const void *right) {
    const rs_site *a = left, *b = right;
    return a->place.line != b->place.line       ? a->place.line - b->place.line
           : a->place.column != b->place.column ? a->place.column - b->place.column
                                                : (a->x > b->x) - (a->x < b->x);
}

static void add_sites(rs_candidate *c, const rs_term *terms, int count, rs_part part) {
    for (int k = 0; k < count; k++)
        if (terms[k].x != 0 && !terms[k].implied && terms[k].place.line) {
            RS_GROW(rs_site, c->sites, c->site_count);
            c->sites[c->site_count++] = (rs_site){terms[k].place, terms[k].x, part};
        }
    if (c->site_count)
        qsort(c->sites, (size_t)c->site_count, sizeof(rs_site), compare_sites);
}

void rs_candidate_record_array(rs_candidate *candidate, const rs_file_array *array) {
    add_sites(candidate, array->terms, array->terms ? array->rows * array->columns : 0,
              RS_PART_STAGE);
}

static void record_method(rs_candidate *c, const rs_reading *r) {
    const int s = c->used_stages = rs_reading_extent(r, RS_PART_WEIGHTS);
    double b[RS_MAX_SIDE + 4], e[RS_MAX_SIDE + 4];
    for (int j = 0; j < r->size; j++) {
        b[j] = r->terms[RS_PART_WEIGHTS][j].x;
        e[j] = r->terms[RS_PART_EMBEDDED][j].x - (r->difference ? 0 : b[j]);
    }
    arb_mat_t rows;
    arb_mat_init(rows, 2, r->size);
    rs_trial_classical(arb_mat_entry(rows, 0, 0), &r->trial, b);
    rs_trial_classical(arb_mat_entry(rows, 1, 0), &r->trial, e);
    c->method = RS_NEW(double, (s + 2) * s + 1);
    for (int j = 0; j < s; j++) {
        for (int i = 0; i < s; i++)
            c->method[i * s + j] =
                rs_arb_midpoint(arb_mat_entry(r->trial.values.part + RS_PART_STAGE, i, j));
        c->method[s * s + j] = rs_arb_midpoint(arb_mat_entry(rows, 0, j));
        c->method[(s + 1) * s + j] = fabs(rs_arb_midpoint(arb_mat_entry(rows, 1, j)));
    }
    arb_mat_clear(rows);
}

void rs_candidate_record(rs_candidate *c, const rs_reading *r) {
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        add_sites(c, r->terms[part], part <= RS_PART_COUPLING ? r->size * r->size : r->size, part);
    const rs_file_array *stored = &r->unpacked->stored;
    add_sites(c, stored->terms, stored->rows * stored->columns, RS_PART_STAGE);
    c->equations = rs_reading_equations(r);
    c->family = r->companions->matrix->family;
    c->precision = r->companions->matrix->parsed.precision;
    c->has_embedded = r->has_embedded;
    c->embedded_implied = r->has_embedded && !r->arrays[RS_PART_EMBEDDED];
    if (r->embedded_fit.order > 0 &&
        (r->embedded_word == RS_WORD_ERROR || r->embedded_word == RS_WORD_SECOND))
        memcpy(c->ambiguous_name, r->arrays[RS_PART_EMBEDDED]->parsed.plain, RS_NAME_SIZE);
    c->difference = r->difference;
    const bool trusted = c->gathered || r->fit.order < 2;
    c->embedded_shown = trusted ? r->has_embedded : r->embedded_fit.but_for_one > 0;
    c->nodes_shown =
        trusted ? r->arrays[RS_PART_ALPHA_SUMS] != NULL : r->sums_matched > r->sums_missed;
    record_method(c, r);
}

bool rs_candidate_has_site(const rs_candidate *candidate, const rs_site *site) {
    return candidate->site_count && bsearch(site, candidate->sites, (size_t)candidate->site_count,
                                            sizeof(rs_site), compare_sites);
}

bool rs_candidates_are_one_method(const rs_candidate *a, const rs_candidate *b) {
    const int s = a->used_stages;
    if (!a->method || !b->method || s != b->used_stages)
        return false;
    for (int k = 0; k < (s + 1 + (a->has_embedded && b->has_embedded)) * s; k++)
        if (!(fabs(a->method[k] - b->method[k]) <= 1e-12 * fmax(1, fabs(a->method[k]))))
            return false;
    return true;
}
