/* The variables that a text assigns, in groups that may each hold a table.
 *
 * A group ends where a function, class or case starts, or where a table's coefficient is assigned
 * a second time. */
#ifndef RS_IMPORT_PASTE_SCOPE_H
#define RS_IMPORT_PASTE_SCOPE_H

#include "import/paste_names.h"
#include "rowsmith/tableau.h"
#include "tableau/block.h"

typedef struct {
    rs_block block; /* if indexed, its indices are as the file writes them */
    rs_name parsed;
    int group;
    int earlier;      /* one past the previous variable in its hash bucket */
    int changed_line; /* where code that we cannot evaluate assigns to it; 0 if nowhere */
} rs_variable;

typedef struct {
    char *title; /* may be NULL */
    int line;
    int first, end; /* its variables */
    bool has_matrix, has_weights;
    bool superseded; /* a call in it names the table's arrays, and made a group of them */
    rs_form form;    /* known only for the group of a call */
    char *duplicate; /* says what is assigned twice; may be NULL */
    int duplicate_line;
    bool continues; /* began at `duplicate`, which is an error unless a new table follows */
} rs_group;

enum { RS_SCOPE_BUCKETS = 4096 };

typedef struct {
    rs_variable *variables;
    rs_group *groups;
    int variable_count, group_count;
    int buckets[RS_SCOPE_BUCKETS];
    const char *known_prefix; /* borrowed; may be NULL */
    long work;                /* bytes copied and entries compared so far */
    int whole_division_line;  /* the first quotient such as 1/3; 0 if none */
} rs_scope;

/* Adds to the work done; false once that is more than any table within the limits takes. */
bool rs_scope_spend(rs_scope *scope, long work);

void rs_scope_clear(rs_scope *scope);

/* Starts a group. `title` may be NULL. */
rs_group *rs_scope_open(rs_scope *scope, const char *title, int line);

/* The latest variable of that name, in any group, or else of that name in another case. */
rs_variable *rs_scope_find(rs_scope *scope, const char *name);

/* Adds a variable to the last group, and takes the block. */
rs_variable *rs_scope_add(rs_scope *scope, rs_block *block, rs_name parsed);

/* Assigns a whole variable, and takes the block, which may hold a problem instead of cells. */
void rs_scope_assign(rs_scope *scope, rs_block *block);

/* Assigns the entry of `name` at the cell's row and column. `base` is the language's first index.
 */
void rs_scope_assign_entry(rs_scope *scope, const char *name, int rank, const rs_cell *cell,
                           int base);

/* Records that an entry of `name` could not be read. Takes `problem`. */
void rs_scope_spoil(rs_scope *scope, const char *name, char *problem, int line);

#endif
