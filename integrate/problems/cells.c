#include "integrate/problems/cells.h"

#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "base/suggest.h"
#include "integrate/problems/plain_text.h"

void rs_cell_list_add(rs_cell_list *list, int cell) {
    RS_GROW(int, list->items, list->count);
    list->items[list->count++] = cell;
}

void rs_cell_list_clear(rs_cell_list *list) {
    free(list->items);
    free(list->weights);
    *list = (rs_cell_list){0};
}

/* Knuth's Algorithm S. */
rs_cell_list rs_cell_list_draw(const rs_cell_list *list, int count, rs_random *random) {
    rs_cell_list drawn = {0};
    for (int k = 0; k < list->count; k++)
        if (rs_random_below(random, list->count - k) < count - drawn.count)
            rs_cell_list_add(&drawn, list->items[k]);
    return drawn;
}

/* From the end, since the cells of a site mostly come together. */
static int find(char *const *names, int count, const char *name) {
    while (count > 0 && strcasecmp(names[count - 1], name) != 0)
        count--;
    return count - 1;
}

static int append(char ***names, int *count, const char *name) {
    RS_GROW(char *, *names, *count);
    (*names)[*count] = rs_copy_string(name);
    return (*count)++;
}

void rs_cells_add(rs_cells *cells, const char *name, const char *site) {
    const int known = find(cells->site_names, cells->site_count, site);
    RS_GROW(int, cells->sites, cells->count);
    cells->sites[cells->count] =
        known >= 0 ? known : append(&cells->site_names, &cells->site_count, site);
    append(&cells->names, &cells->count, name);
}

void rs_cells_add_species(rs_cells *cells, const char *name) {
    append(&cells->species, &cells->species_count, name);
}

static rs_status unknown(const char *kind, const char *name, char *const *names, int count,
                         rs_error *error) {
    rs_suggestion suggestion = {.typed = name};
    for (int k = 0; k < count; k++)
        rs_suggest(&suggestion, names[k]);
    return rs_fail(error, RS_BAD_INPUT, "the cells have no %s '%.60s'; the first is %s%s", kind,
                   name, names[0], suggestion.hint);
}

rs_status rs_cells_watch(int *place, rs_cells *cells, const char *species, rs_error *error) {
    const int index = find(cells->species, cells->species_count, species);
    if (index < 0)
        return unknown("variable species", species, cells->species, cells->species_count, error);
    for (*place = 0; *place < cells->watched_count; ++*place)
        if (cells->watched[*place] == index)
            return RS_OK;
    if (cells->watched_count == RS_MOST_WATCHED)
        return rs_fail(error, RS_BAD_INPUT, "more named species than the limit of %d",
                       RS_MOST_WATCHED);
    cells->watched[cells->watched_count++] = index;
    return RS_OK;
}

rs_status rs_cells_check_sites(const rs_cells *cells, const char *names, rs_error *error) {
    char *copy = rs_copy_string(names), *rest = copy;
    rs_status status = RS_OK;
    for (const char *name; status == RS_OK && (name = strsep(&rest, ","));)
        if (find(cells->site_names, cells->site_count, name) < 0)
            status = unknown("site", name, cells->site_names, cells->site_count, error);
    free(copy);
    return status;
}

bool rs_is_listed(const char *name, const char *names) {
    for (const char *at = names;; at++) {
        const size_t length = strcspn(at, ",");
        if (strncasecmp(at, name, length) == 0 && !name[length])
            return true;
        if (!*(at += length))
            return false;
    }
}

void rs_cells_clear(rs_cells *cells) {
    rs_free_strings(cells->names, cells->count);
    rs_free_strings(cells->species, cells->species_count);
    rs_free_strings(cells->site_names, cells->site_count);
    free(cells->sites);
    rs_cell_list_clear(&cells->usable);
    rs_text_clear(&cells->remarks);
}
