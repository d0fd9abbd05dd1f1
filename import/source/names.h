/* Which variable a name means, by each language's rules of scope and of capture. */
#ifndef RS_IMPORT_SOURCE_NAMES_H
#define RS_IMPORT_SOURCE_NAMES_H

#include "import/source/machine.h"

/* A new, empty scope inside `parent`. */
rs_object *rs_names_new(rs_machine *m, rs_role role, rs_object *parent, rs_place place);

/* The innermost scope around the statement that has this role or a later one. */
rs_object *rs_names_around(const rs_machine *m, rs_role role);

/* A member of a record, of its bases or of the modules that it uses, or NULL. */
rs_cell *rs_find_member(rs_machine *m, rs_object *record, const char *key);

/* The variable that a name means in `names`, or NULL. */
rs_cell *rs_find_from(rs_machine *m, rs_object *names, const char *key);
rs_cell *rs_find(rs_machine *m, const char *key);

/* The variable that an assignment to a NAME, or to a part of it, changes. It is made if need be. */
rs_cell *rs_find_for_writing(rs_machine *m, const rs_syntax *name, bool whole);

/* Notes that the run uses a variable from outside it. Returns the cell. */
rs_cell *rs_touch(rs_machine *m, const rs_object *holder, rs_cell *cell);

/* The object or class that `this` means, or NULL. */
rs_object *rs_this(const rs_machine *m);

/* The class or namespace of this name anywhere in the file, or NULL. */
rs_object *rs_find_class(rs_machine *m, const char *key);

/* The unknown that stands for a name which the file does not define. */
const rs_item *rs_foreign(rs_machine *m, const char *symbol, rs_place place);
const rs_item *rs_foreign_member(rs_machine *m, const char *of, const char *name, rs_place place);

/* What follows the last dot. */
const char *rs_last_part(const char *symbol);

/* Gives a new function the variables that it captures, and in Python its default arguments. */
void rs_capture(rs_machine *m, rs_item *function);

/* `node` gives the static variable `name` its initial value. If an earlier call or iteration may
 * have changed the variable since, returns the unknown that it holds instead; else NULL. */
const rs_item *rs_changed_static(rs_machine *m, const rs_syntax *node, const char *name);

#endif
