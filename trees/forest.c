#include "trees/forest.h"

#include <string.h>

#include "base/memory.h"

enum { MAX_CHILDREN = RS_MAX_ORDER + 1, MAX_TEXT = 8 * MAX_CHILDREN };

/* The colours of each family, in the order in which their trees are listed. */
static const struct {
    int count;
    rs_colour colours[2];
} families[] = {[RS_TREES_ODE] = {1, {RS_COLOUR_Y}},
                [RS_TREES_ROW] = {2, {RS_COLOUR_Z, RS_COLOUR_Y}},
                [RS_TREES_DA] = {2, {RS_COLOUR_Z, RS_COLOUR_Y}},
                [RS_TREES_ARK] = {2, {RS_COLOUR_E, RS_COLOUR_I}}};

typedef struct {
    rs_forest *forest;
    rs_colour colour;
    int rho;
    int chosen[MAX_CHILDREN];
    int end_of_rho[RS_MAX_ORDER + 2]; /* one past the last tree with at most that many y */
} builder;

void rs_forest_init(rs_forest *forest, rs_tree_family family) {
    *forest = (rs_forest){.family = family};
}

void rs_forest_clear(rs_forest *forest) {
    free(forest->trees);
    free(forest->children);
    rs_text_clear(&forest->texts);
}

static bool precedes(const rs_forest *forest, int a, int b) {
    const int longer = forest->trees[a].text_length - forest->trees[b].text_length;
    return longer ? longer < 0 : strcmp(rs_tree_text(forest, a), rs_tree_text(forest, b)) < 0;
}

static void sort_children(int *sorted, const builder *b, int count) {
    for (int k = 0; k < count; k++) {
        int at = k;
        for (; at > 0 && precedes(b->forest, b->chosen[k], sorted[at - 1]); at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = b->chosen[k];
    }
}

static void add_tree(const builder *b, int count) {
    rs_forest *forest = b->forest;
    int children[MAX_CHILDREN] = {0};
    sort_children(children, b, count);
    const bool fat = b->colour == RS_COLOUR_Z;
    rs_tree tree = {.colour = b->colour,
                    .algebraic = fat,
                    .rho = b->rho,
                    .order = b->rho + fat,
                    .child_count = count,
                    .first_child = forest->child_total,
                    .text = forest->texts.length,
                    .density = fat ? 1 : (uint64_t)b->rho,
                    .symmetry = 1};
    char text[MAX_TEXT] = {"yzeit"[b->colour]};
    int length = 1;
    uint64_t repeats = 0;
    for (int k = 0; k < count; k++) {
        const rs_tree *child = &forest->trees[children[k]];
        repeats = k > 0 && children[k] == children[k - 1] ? repeats + 1 : 1;
        tree.algebraic |= child->algebraic;
        tree.density *= child->density;
        tree.symmetry *= child->symmetry * repeats;
        text[length++] = k ? ',' : '(';
        memcpy(text + length, rs_tree_text(forest, children[k]), (size_t)child->text_length);
        length += child->text_length;
        RS_GROW(int, forest->children, forest->child_total);
        forest->children[forest->child_total++] = children[k];
    }
    if (count)
        text[length++] = ')';
    tree.text_length = length;
    rs_text_append(&forest->texts, text, (size_t)length + 1);
    RS_GROW(rs_tree, forest->trees, forest->count);
    forest->trees[forest->count++] = tree;
}

static bool allowed(const builder *b, int count) {
    if (b->colour == RS_COLOUR_Z)
        return count >= 2;
    return count != 1 || b->forest->family != RS_TREES_ROW ||
           b->forest->trees[b->chosen[0]].colour != RS_COLOUR_Z;
}

/* Chooses children of falling index, so each multiset once, with `left` y vertices between them.
 * Trees are sorted by rho too, so every choice leads to a tree. */
static void choose_children(builder *b, int count, int left, int end) {
    if (left == 0) {
        if (allowed(b, count))
            add_tree(b, count);
        return;
    }
    if (end > b->end_of_rho[left])
        end = b->end_of_rho[left];
    for (int child = 0; child < end; child++) {
        b->chosen[count] = child;
        choose_children(b, count + 1, left - b->forest->trees[child].rho, child + 1);
    }
}

static void add_trees(rs_forest *forest, rs_colour colour, int order) {
    const int rho = order - (colour == RS_COLOUR_Z);
    builder b = {.forest = forest, .colour = colour, .rho = rho};
    int tree = 0;
    for (int most = 1; most <= rho; most++) {
        while (tree < forest->count && forest->trees[tree].rho <= most)
            tree++;
        b.end_of_rho[most] = tree;
    }
    choose_children(&b, 0, order - 1, forest->count);
}

void rs_forest_grow(rs_forest *forest, int order) {
    while (forest->order < order && forest->order <= RS_MAX_ORDER) {
        const int next = ++forest->order;
        if (next == 1 && forest->time_leaves)
            add_trees(forest, RS_COLOUR_T, 1);
        for (int k = 0; k < families[forest->family].count; k++)
            add_trees(forest, families[forest->family].colours[k], next);
        forest->end[next] = forest->count;
    }
}
