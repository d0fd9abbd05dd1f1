/* Library functions of linear algebra, and sums. */
#include "import/source/builtin.h"
#include "import/source/operators.h"

static const rs_item *transposed(rs_machine *m, const rs_arguments *a) {
    const rs_item *view = rs_transposed(m, a->all[0].item, a->place);
    return rs_same(a->name, "permutedims") ? rs_item_duplicate(m, view, 1) : view;
}

static const rs_item *inverse(rs_machine *m, const rs_arguments *a) {
    const rs_item *result = rs_matrix_inverse(m, a->all[0].item, a->place);
    return a->positional == 1 ? result : rs_matrix_product(m, result, a->all[1].item, a->place);
}

/* `variant` is 1 for the inner product of vectors that may be rows or columns. */
static const rs_item *product(rs_machine *m, const rs_arguments *a) {
    rs_grid x, y;
    if (!a->variant)
        return rs_matrix_product(m, a->all[0].item, a->all[1].item, a->place);
    if (!rs_grid_of_array(m, &x, a->all[0].item) || !rs_grid_of_array(m, &y, a->all[1].item) ||
        x.count != y.count || x.count != FLINT_MAX(x.size[0], x.size[1]))
        return NULL;
    const rs_item *sum = rs_item_whole(m, 0, a->place);
    for (int k = 0; k < x.count; k++)
        sum = rs_operate(m, "+", sum,
                         rs_operate(m, "*", rs_read(m, x.cells[k], a->place),
                                    rs_read(m, y.cells[k], a->place), true, a->place),
                         true, a->place);
    return sum;
}

/* sum, prod and cumsum, by `variant` 0, 1 and 2. */
static const rs_item *reduced(rs_machine *m, const rs_arguments *a) {
    rs_grid grid, result;
    if (a->all[0].item->kind == RS_ITEM_NUMBER && a->count == 1)
        return a->all[0].item;
    if (!rs_grid_of_array(m, &grid, a->all[0].item))
        return NULL;
    const bool pythons_own =
        RS_IN(m, RS_PYTHON) && !a->module && !a->method && a->count == a->positional;
    int axis = rs_axis_of(m, rs_given(a, pythons_own ? -1 : 1, "axis dim dims"), grid.rank);
    if (axis == -1 && RS_HAS(m, RS_ONLY_MATRICES))
        axis = grid.size[0] == 1;
    if (axis == -2 || ((pythons_own || RS_HAS(m, RS_FREE_VECTORS)) && axis < 0 && grid.rank > 1))
        return NULL;
    if (axis < 0)
        rs_grid_flatten(m, &grid, m->profile->column_major);
    const int d = FLINT_MAX(axis, 0), length = grid.size[d];
    int inner = 1, size[RS_MAX_RANK];
    for (int k = 0; k < RS_MAX_RANK; k++) {
        inner *= k > d ? grid.size[k] : 1;
        size[k] = k == d && a->variant != 2 ? 1 : grid.size[k];
    }
    if (!rs_grid_new(m, &result, grid.rank, size))
        return NULL;
    for (int k = 0; k < (a->variant == 2 ? (length ? result.count / length : 0) : result.count);
         k++) {
        const rs_item *total = pythons_own && a->positional > 1
                                   ? a->all[1].item
                                   : rs_item_whole(m, a->variant == 1, a->place);
        for (int j = 0; j < length; j++) {
            const int from = (k / inner * length + j) * inner + k % inner;
            total = rs_operate(m, a->variant == 1 ? "*" : "+", total,
                               rs_read(m, grid.cells[from], a->place), true, a->place);
            if (a->variant == 2)
                result.cells[from] = rs_cell_new(m, total);
        }
        if (a->variant != 2)
            result.cells[k] = rs_cell_new(m, total);
    }
    const bool keeps =
        RS_IN(m, RS_JULIA) ? axis >= 0 : RS_HAS(m, RS_ONLY_MATRICES) && result.count > 1;
    if (a->variant != 2 && !keeps && result.count == 1 &&
        (grid.rank == 1 || RS_HAS(m, RS_ONLY_MATRICES)))
        result.rank = 0;
    else if (a->variant != 2 && !keeps && result.rank == 2)
        rs_grid_flatten(m, &result, false);
    return result.rank <= 2 ? rs_grid_item(m, &result, a->place) : NULL;
}

/* Julia's LowerTriangular(A) and Diagonal(v) share the entries of their argument. */
static bool is_wrapper(const rs_arguments *a) {
    return rs_among(a->name, "LowerTriangular UpperTriangular Diagonal");
}

/* tril and triu, by `variant` -1 and 1. */
static const rs_item *triangle(rs_machine *m, const rs_arguments *a) {
    rs_grid grid;
    int offset = 0;
    const rs_item *given = rs_given(a, 1, "k diagonal");
    if (!rs_grid_of_array(m, &grid, a->all[0].item) || grid.rank != 2 ||
        (given && !rs_item_get_int(&offset, given)))
        return NULL;
    for (int k = 0; k < grid.count; k++) {
        const bool kept = (k % grid.size[1] - k / grid.size[1] - offset) * a->variant >= 0;
        if (!kept || !is_wrapper(a))
            grid.cells[k] =
                rs_cell_new(m, kept ? grid.cells[k]->item : rs_item_filled(m, 0, a->place));
    }
    return rs_grid_item(m, &grid, a->place);
}

/* The diagonal of a matrix, or the matrix with a vector on a diagonal. Julia writes k => vector. */
static const rs_item *diagonal(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item, *given = rs_given(a, 1, "k");
    if (a->all[0].node && a->all[0].node->kind == RS_SYNTAX_PAIR && x->kind == RS_ITEM_ARRAY &&
        x->object->count == 2 && !given) {
        given = x->object->cells[0]->item;
        x = x->object->cells[1]->item;
    }
    rs_grid grid, result;
    int offset = 0;
    if (!rs_grid_of_array(m, &grid, x) || grid.rank > 2 ||
        (given && !rs_item_get_int(&offset, given)) || abs(offset) > RS_MAX_ITEMS)
        return NULL;
    const int row = FLINT_MAX(-offset, 0), column = FLINT_MAX(offset, 0);
    if (grid.rank == 1 ||
        (RS_HAS(m, RS_ONLY_MATRICES) && (grid.size[0] == 1 || grid.size[1] == 1))) {
        const int n = grid.count + abs(offset);
        if (!rs_grid_new(m, &result, 2, (int[]){n, n}))
            return NULL;
        for (int k = 0; k < result.count; k++)
            result.cells[k] =
                k % n == k / n && is_wrapper(a)
                    ? grid.cells[k / n]
                    : rs_cell_new(m, k % n - k / n == offset ? grid.cells[k / n - row]->item
                                                             : rs_item_filled(m, 0, a->place));
        return rs_grid_item(m, &result, a->place);
    }
    if (a->variant ||
        !rs_grid_new(m, &result, 1 + RS_HAS(m, RS_ONLY_MATRICES),
                     (int[]){FLINT_MIN(grid.size[0] - row, grid.size[1] - column), 1}))
        return NULL;
    for (int k = 0; k < result.count; k++)
        result.cells[k] = grid.cells[(row + k) * grid.size[1] + column + k];
    if (!RS_HAS(m, RS_ARRAY_VIEWS) || !x->object->elementwise) /* NumPy's is a view */
        rs_grid_detach(m, &result);
    return rs_grid_item(m, &result, a->place);
}

static const rs_item *fill_diagonal(rs_machine *m, const rs_arguments *a) {
    rs_grid grid;
    if (!rs_grid_of_array(m, &grid, a->all[0].item) || grid.rank != 2 ||
        a->all[1].item->kind != RS_ITEM_NUMBER)
        return NULL;
    for (int k = 0; k < FLINT_MIN(grid.size[0], grid.size[1]); k++) {
        rs_cell *cell = grid.cells[k * grid.size[1] + k];
        rs_write(m, cell, rs_item_convert(m, a->all[1].item, cell->type));
    }
    return m->nothing;
}

/* polyval(p, x), with the highest power first. */
static const rs_item *polynomial(rs_machine *m, const rs_arguments *a) {
    rs_grid p;
    if (!rs_grid_of_array(m, &p, a->all[0].item) || !p.count ||
        p.count != FLINT_MAX(p.size[0], p.size[1]) || rs_mentions(a->symbol, "polynomial"))
        return NULL;
    const rs_item *sum = rs_read(m, p.cells[0], a->place);
    for (int k = 1; k < p.count; k++)
        sum = rs_operate(m, "+", rs_operate(m, "*", sum, a->all[1].item, true, a->place),
                         rs_read(m, p.cells[k], a->place), true, a->place);
    return sum;
}

static const rs_item *outer_product(rs_machine *m, const rs_arguments *a) {
    rs_grid x, y;
    if (!rs_grid_of_array(m, &x, a->all[0].item) || !rs_grid_of_array(m, &y, a->all[1].item) ||
        !rs_grid_reshape(m, &x, 2, (int[]){x.count, 1}, false) ||
        !rs_grid_reshape(m, &y, 2, (int[]){1, y.count}, false))
        return NULL;
    return rs_operate(m, "*", rs_grid_item(m, &x, a->place), rs_grid_item(m, &y, a->place), true,
                      a->place);
}

const rs_builtin rs_algebra_builtins[] = {
    {"transpose adjoint permutedims ctranspose", transposed, RS_ANY_LANGUAGE, 0, 1, 1, "", 0},
    {"T t", transposed, RS_PYTHON | RS_RUST, 0, 1, 1, "", RS_ONLY_METHOD},
    {"inv inverse recip", inverse, RS_DYNAMIC | RS_RUST | RS_CPP, 0, 1, 1, "", 0},
    {"solve", inverse, RS_PYTHON, 0, 2, 2, "", RS_ANY_MODULE},
    {"dot matmul", product, RS_PYTHON, 0, 2, 2, "", 0},
    {"matmul", product, RS_FORTRAN, 0, 2, 2, "", 0},
    {"dot dot_product", product, RS_MATRIX_ROWS | RS_FORTRAN, 1, 2, 2, "", 0},
    {"sum fsum", reduced, RS_DYNAMIC | RS_FORTRAN | RS_RUST, 0, 1, 2, "axis dim dims", 0},
    {"prod product", reduced, RS_MATRIX_ROWS | RS_FORTRAN, 1, 1, 2, "dim dims", 0},
    {"cumsum", reduced, RS_DYNAMIC, 2, 1, 2, "axis dims", 0},
    {"tril LowerTriangular", triangle, RS_DYNAMIC, -1, 1, 2, "k diagonal", 0},
    {"triu UpperTriangular", triangle, RS_DYNAMIC, 1, 1, 2, "k diagonal", 0},
    {"diag diagonal", diagonal, RS_DYNAMIC, 0, 1, 2, "k", RS_ANY_MODULE},
    {"diagm Diagonal", diagonal, RS_JULIA, 1, 1, 1, "", 0},
    {"fill_diagonal", fill_diagonal, RS_PYTHON, 0, 2, 2, "", RS_CHANGES_FIRST},
    {"polyval", polynomial, RS_PYTHON | RS_MATLAB, 0, 2, 2, "", 0},
    {"outer", outer_product, RS_PYTHON, 0, 2, 2, "", 0},
    {0}};
