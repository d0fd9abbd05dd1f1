#include "report/cell_errors.h"

#include <math.h>
#include <string.h>

#include "report/diagnostic_line.h"

void rs_add_cell_headings(rs_text *text, const rs_cells *cells, const char *method) {
    rs_text_add_char(text, '\n');
    rs_add_printable(text, "%s, over the cells:", method);
    rs_text_printf(text, "\n  %9s %9s %10s", "tolerance", "steps", "cost");
    rs_text_printf(text, " %10s %6s %8s  %-24s", "mean error", "failed", "negative",
                   "worst species");
    for (int k = 0; k < cells->watched_count; k++)
        rs_text_printf(text, "  %-14s", cells->species[cells->watched[k]]);
    rs_text_add(text, "  worst cell\n");
}

static void add_species_error(rs_text *text, rs_species_error species) {
    char *both = rs_format("%.1e (%.0f)", species.error, species.wrong);
    rs_text_printf(text, "  %-14s", both);
    rs_free(both);
}

void rs_add_cell_row(rs_text *text, const rs_cells *cells, double tolerance, long steps,
                     double cost, const rs_cell_errors *errors) {
    rs_text_printf(text, "  %9.2e %9ld %10.8g", tolerance, steps, cost);
    if (isnan(errors->mean)) {
        rs_text_printf(text, " %10s %6.0f\n", "-", errors->failed);
        return;
    }
    rs_text_printf(text, " %10.2e %6.0f %8.0f  %-8s", errors->mean, errors->failed,
                   errors->negatives, cells->species[errors->worst_species.species]);
    add_species_error(text, errors->worst_species);
    for (int k = 0; k < cells->watched_count; k++)
        add_species_error(text, errors->watched[k]);
    rs_add_printable(text, "  %.1e %s", errors->worst, cells->names[errors->worst_cell]);
    rs_text_add_char(text, '\n');
}

void rs_add_cell_notes(rs_text *text, const rs_cells *cells) {
    rs_text_printf(text,
                   "A species has its root mean square error over the cells, and in brackets the "
                   "cells where it is over %g%% wrong.\n",
                   100 * RS_WRONG_SPECIES);
    for (const char *line = rs_text_string(&cells->remarks); *line; line = strchr(line, '\n') + 1) {
        rs_add_printable(text, "%.*s", (int)strcspn(line, "\n"), line);
        rs_text_add_char(text, '\n');
    }
}

enum { DIGITS = 6, COUNT_DIGITS = 12 };

static void put_species(rs_json_writer *json, const char *key, const rs_cells *cells,
                        rs_species_error species) {
    rs_json_begin_object(json, key, RS_JSON_INLINE);
    rs_json_put_string(json, "name", cells->species[species.species]);
    rs_json_put_real(json, "error", species.error, DIGITS);
    rs_json_put_real(json, "wrong_cells", species.wrong, COUNT_DIGITS);
    rs_json_end(json);
}

void rs_put_cell_errors(rs_json_writer *json, const char *key, const rs_cells *cells,
                        const rs_cell_errors *errors) {
    rs_json_begin_object(json, key, RS_JSON_INLINE);
    rs_json_put_real(json, "failed", errors->failed, COUNT_DIGITS);
    if (!isnan(errors->mean)) {
        rs_json_put_real(json, "mean_error", errors->mean, DIGITS);
        rs_json_put_real(json, "negative_concentrations", errors->negatives, COUNT_DIGITS);
        rs_json_begin_object(json, "worst_cell", RS_JSON_INLINE);
        rs_json_put_string(json, "name", cells->names[errors->worst_cell]);
        rs_json_put_real(json, "error", errors->worst, DIGITS);
        rs_json_end(json);
        put_species(json, "worst_species", cells, errors->worst_species);
        rs_json_begin_array(json, "watched", RS_JSON_INLINE);
        for (int k = 0; k < cells->watched_count; k++)
            put_species(json, NULL, cells, errors->watched[k]);
        rs_json_end(json);
    }
    rs_json_end(json);
}

void rs_put_cell_counts(rs_json_writer *json, const rs_cells *cells) {
    rs_json_put_int(json, "cells", cells->usable.count);
    rs_json_put_int(json, "sites", cells->site_count);
    rs_json_put_string(json, "remarks", cells->remarks.data);
}
