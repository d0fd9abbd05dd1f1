#include "report/tree_formula.h"

typedef struct {
    rs_text *out;
    const rs_forest *forest;
    rs_scheme scheme;
    int indices; /* taken so far */
    bool numbered;
} writer;

static void add_phi(const writer *w, int tree);

/* In a pair, the letter that says which table a vertex takes its symbol from. */
static const char *colour(const writer *w, int tree) {
    return !rs_scheme_of(w->scheme)->paired               ? ""
           : w->forest->trees[tree].colour == RS_COLOUR_I ? "I"
                                                          : "E";
}

/* One child's share of its parent's product, to a power. */
static void add_factor(const writer *w, rs_matrix edge, int child, int power) {
    const bool beta = edge == RS_MATRIX_B && !rs_scheme_of(w->scheme)->paired;
    const bool abscissae = !beta && w->forest->trees[child].child_count == 0;
    if (abscissae) {
        rs_text_printf(w->out, "c%s", colour(w, child));
    } else {
        rs_text_printf(w->out, "%s%c%s ", power > 1 ? "(" : "", beta ? 'B' : 'A', colour(w, child));
        add_phi(w, child);
    }
    if (power > 1)
        rs_text_printf(w->out, "%s^%d", abscissae ? "" : ")", power);
}

/* Equal children are neighbours. */
static void add_phi(const writer *w, int tree) {
    const rs_tree *root = &w->forest->trees[tree];
    const int count = root->child_count;
    if (count == 0) {
        rs_text_add_char(w->out, '1');
        return;
    }
    const bool product =
        rs_tree_child(w->forest, tree, 0) != rs_tree_child(w->forest, tree, count - 1);
    rs_text_add(w->out, root->colour == RS_COLOUR_Z ? "W " : "");
    rs_text_add(w->out, product ? "(" : "");
    for (int k = 0, power; k < count; k += power) {
        const int child = rs_tree_child(w->forest, tree, k);
        for (power = 1; k + power < count && rs_tree_child(w->forest, tree, k + power) == child;)
            power++;
        rs_text_add(w->out, k ? " * " : "");
        add_factor(w, rs_tree_edge(w->forest, tree, k, w->scheme), child, power);
    }
    rs_text_add(w->out, product ? ")" : "");
}

void rs_tree_formula(rs_text *out, const rs_forest *forest, int tree, rs_scheme scheme) {
    const writer w = {.out = out, .forest = forest, .scheme = scheme};
    rs_text_printf(out, "b%s . ", colour(&w, tree));
    add_phi(&w, tree);
}

/* Not o, which reads as zero, nor s, w, y and z, which have their own meanings. */
static const char letters[] = "ijklmnpqrtuvx";

enum { FACTORS_BETWEEN_BREAKS = 8 };

static int indices_needed(const rs_forest *forest, int tree) {
    int count = 1 + (forest->trees[tree].colour == RS_COLOUR_Z);
    for (int k = 0; k < forest->trees[tree].child_count; k++)
        count += indices_needed(forest, rs_tree_child(forest, tree, k));
    return count;
}

/* Appends the matrix entry in row `row` and a new column, and returns that column. */
static int add_entry(writer *w, const char *symbol, int row) {
    const int column = w->indices++;
    rs_text_add(w->out, column % FACTORS_BETWEEN_BREAKS ? " " : " \\allowbreak ");
    if (w->numbered)
        rs_text_printf(w->out, "%s_{i_{%d},i_{%d}}", symbol, row + 1, column + 1);
    else
        rs_text_printf(w->out, "%s_{%c%c}", symbol, letters[row], letters[column]);
    return column;
}

static const char *edge_symbol(const writer *w, int tree, int k) {
    const bool implicit = rs_tree_edge(w->forest, tree, k, w->scheme) == RS_MATRIX_B;
    if (rs_scheme_of(w->scheme)->paired)
        return implicit ? "a^I" : "a^E";
    return !rs_scheme_of(w->scheme)->coupled ? "a" : implicit ? "\\beta" : "\\alpha";
}

static void add_entries(writer *w, int tree, int index) {
    const rs_tree *root = &w->forest->trees[tree];
    if (root->colour == RS_COLOUR_Z)
        index = add_entry(w, "w", index);
    for (int k = 0; k < root->child_count; k++)
        add_entries(w, rs_tree_child(w->forest, tree, k),
                    add_entry(w, edge_symbol(w, tree, k), index));
}

void rs_tree_sum(rs_text *out, const rs_forest *forest, int tree, rs_scheme scheme) {
    writer w = {out, forest, scheme, 1, indices_needed(forest, tree) >= (int)sizeof letters};
    rs_text_printf(out, "\\sum b%s%s%s", rs_scheme_of(scheme)->paired ? "^" : "", colour(&w, tree),
                   w.numbered ? "_{i_{1}}" : "_{i}");
    add_entries(&w, tree, 0);
}
