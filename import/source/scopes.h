/* The scopes that an evaluation hands back, and the runs that fill them. A run evaluates the file
 * or one function from start to end, with some arms of its branches forced. */
#ifndef RS_IMPORT_SOURCE_SCOPES_H
#define RS_IMPORT_SOURCE_SCOPES_H

#include "import/source/machine.h"

/* An arm that a run takes whatever its condition. */
typedef struct rs_choice {
    const rs_syntax *branch, *arm; /* `arm` is the branch if no arm is taken */
    int later;                     /* branches after the first that are forced too */
    const char *selector, *label;  /* as text; `selector` may be NULL */
    const rs_syntax *labels;       /* a label, a LIST of them, or NULL */
    const struct rs_choice *outer;
} rs_choice;

typedef struct {
    const rs_item *function;
    const rs_scope *parent;
} rs_entry_point;

/* The scopes of the file so far, and the numbers that they show. */
typedef struct {
    rs_scope **scopes;
    int count, serial; /* the latter: of the last object made */
    rs_map seen;
    rs_map numbers, scope_at; /* of the first `indexed` scopes, to compare builds */
    int indexed;
    long work; /* steps taken */
} rs_scope_list;

typedef struct rs_run {
    rs_scope_list *found;
    rs_scope *scope; /* the innermost one that is open */
    const rs_choice *forced;
    bool in_forced_arm, past_forced_arm;
    const char *arm_label;
    int entry;     /* numbers each entry point, with its variants */
    bool has_news; /* it shows a number that no run of this entry point has shown */

    /* What it met, for later runs. */
    rs_choice *choices;
    rs_entry_point *functions;
    rs_object **classes;
    int choice_count, function_count, class_count;

    rs_scope *superseded;
    int generation;
} rs_run;

/* A new scope inside the open one. It does not become the open one. */
rs_scope *rs_scope_new(rs_machine *m, rs_scope_kind kind, const char *name, const rs_syntax *node);

/* Sets a scope's variables: those of `names`, and with `outer` those outside that were changed. */
void rs_scope_fill(rs_machine *m, rs_scope *scope, const rs_object *names, bool outer);
void rs_scope_set_result(rs_machine *m, rs_scope *scope, const rs_item *item);
void rs_scope_add_call(rs_machine *m, const rs_call *call);

/* The scopes from `first` on are those of another build. Those that show new numbers stay, as
 * variants of the scopes that they repeat. */
void rs_scope_keep_news(rs_arena *arena, rs_scope_list *found, int first, const rs_build *build);

/* If a class's only constructor changes numbers that the class gives its members, no object has
 * those. The class then takes over all that the constructor did to its members. */
void rs_scope_hand_over(rs_scope *constructor, rs_scope *class);

/* Before a variable is assigned as a whole. When tables follow each other under the same names,
 * each but the last is kept as a block. */
void rs_scope_note_overwrite(rs_machine *m, rs_cell *cell);

const rs_value *rs_show(rs_machine *m, const rs_item *item);

/* Whether a variable holds something to show: not a function, type, class or imported name. */
bool rs_is_shown(const rs_cell *cell);

/* Whether there is a number anywhere in it, or in the call that made it. */
bool rs_value_has_number(const rs_value *value);

#endif
