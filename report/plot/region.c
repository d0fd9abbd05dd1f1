/* Tracing the outline of a set by marching squares. */
#include <math.h>

#include "base/memory.h"
#include "report/plot/plot.h"

/* The grid reaches two nodes past the frame. The last one counts as outside, so every outline
 * closes, and does so out of sight. */
enum { CELLS = 160, MARGIN = 2, NODES = CELLS + 1 + 2 * MARGIN, BISECTIONS = 8 };

typedef struct {
    const rs_panel *panel;
    rs_region *inside;
    const void *context;
    bool holds[NODES * NODES];
    int next[2 * NODES * NODES]; /* along the outline; edge 2n goes right from node n, 2n + 1 up */
    double *x, *y;
    int count;
} tracing;

static double coordinate(const rs_axis *axis, double node) {
    return axis->low + (axis->high - axis->low) * (node - MARGIN) / CELLS;
}

static bool holds_at(const tracing *t, double column, double row) {
    return fmin(column, row) > 0 && fmax(column, row) < NODES - 1 &&
           t->inside(coordinate(&t->panel->x, column), coordinate(&t->panel->y, row), t->context);
}

/* Going round the cell, joins each edge that leaves the set to the next one that enters it. */
static void link_cell(tracing *t, int node) {
    const int corners[4] = {node, node + 1, node + NODES + 1, node + NODES};
    const int edges[4] = {2 * node, 2 * (node + 1) + 1, 2 * (node + NODES), 2 * node + 1};
    for (int k = 0; k < 4; k++) {
        if (!t->holds[corners[k]] || t->holds[corners[(k + 1) % 4]])
            continue;
        int entering = (k + 1) % 4;
        while (!t->holds[corners[(entering + 1) % 4]])
            entering = (entering + 1) % 4;
        t->next[edges[k]] = edges[entering];
    }
}

static void add_point(tracing *t, double x, double y) {
    RS_GROW(double, t->x, t->count);
    RS_GROW(double, t->y, t->count);
    t->x[t->count] = x;
    t->y[t->count++] = y;
}

static void add_crossing(tracing *t, int edge) {
    const int node = edge / 2, column = node % NODES, row = node / NODES, up = edge % 2;
    double along = 0.5;
    for (int k = 0; k < BISECTIONS; k++) {
        const bool same = holds_at(t, column + !up * along, row + up * along) == t->holds[node];
        along += ldexp(same ? 1 : -1, -2 - k);
    }
    add_point(t, coordinate(&t->panel->x, column + !up * along),
              coordinate(&t->panel->y, row + up * along));
}

void rs_panel_add_region(rs_panel *panel, rs_pen pen, rs_region *inside, const void *context) {
    tracing *t = RS_NEW(tracing, 1);
    t->panel = panel;
    t->inside = inside;
    t->context = context;
    for (int row = 0; row < NODES; row++)
        for (int column = 0; column < NODES; column++)
            t->holds[row * NODES + column] = holds_at(t, column, row);
    for (int row = 0; row + 1 < NODES; row++)
        for (int column = 0; column + 1 < NODES; column++)
            link_cell(t, row * NODES + column);
    /* Edge 0 lies on the outer ring, so it can stand for none. */
    for (int start = 0; start < RS_COUNT(t->next); start++) {
        if (!t->next[start])
            continue;
        for (int edge = start, next; (next = t->next[edge]); edge = next) {
            add_crossing(t, edge);
            t->next[edge] = 0;
        }
        add_point(t, NAN, NAN);
    }
    pen.mark = RS_MARK_REGION;
    rs_panel_add(panel, pen, t->x, t->y, t->count);
    free(t->x);
    free(t->y);
    free(t);
}
