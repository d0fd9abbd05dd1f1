/* Cases that are the grid cells of one model. The model pays for them all, so their work is summed.
 * A cell's error is taken at its end alone, and the error of a run is the mean over the cells. */
#ifndef RS_INTEGRATE_PROBLEMS_CELLS_H
#define RS_INTEGRATE_PROBLEMS_CELLS_H

#include "base/random.h"
#include "base/status.h"

enum { RS_MOST_WATCHED = 4 };

/* Some of a problem's cells. In a sample of them, each stands for as many cells as its weight. */
typedef struct {
    int *items;
    double *weights; /* NULL: 1 */
    int count;
} rs_cell_list;

/* Zero it to start. Everything it points to is its own. */
typedef struct {
    int count, species_count, site_count;
    char **names, **species, **site_names;
    int *sites;          /* of each cell. Those of one site are alike, so they validate together */
    rs_cell_list usable; /* those with a reference solution */
    int watched[RS_MOST_WATCHED], watched_count; /* species that are always reported */
    rs_text remarks;                             /* lines on what was left out */
} rs_cells;

void rs_cell_list_add(rs_cell_list *list, int cell);
void rs_cell_list_clear(rs_cell_list *list);

/* A new list of `count` of the cells, or all if they are fewer, drawn evenly and kept in order. */
rs_cell_list rs_cell_list_draw(const rs_cell_list *list, int count, rs_random *random);

/* Both copy the names. */
void rs_cells_add(rs_cells *cells, const char *name, const char *site);
void rs_cells_add_species(rs_cells *cells, const char *name);

/* The place of the species among those watched, where it is added if it is new. */
rs_status rs_cells_watch(int *place, rs_cells *cells, const char *species, rs_error *error);

/* Fails unless each of the names, which have commas between them, is a site of the cells. */
rs_status rs_cells_check_sites(const rs_cells *cells, const char *names, rs_error *error);
bool rs_is_listed(const char *name, const char *names);

void rs_cells_clear(rs_cells *cells);

#endif
