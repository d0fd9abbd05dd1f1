/* The state of the evaluator: values, the cells that hold them, and a trail of every write, by
 * which a branch whose condition is unknown is taken back. */
#ifndef RS_IMPORT_SOURCE_MACHINE_H
#define RS_IMPORT_SOURCE_MACHINE_H

#include "import/source/scalar.h"
#include "import/source/syntax.h"

enum { RS_MAX_ITEMS = 1 << 16, RS_MAX_ITEM_DEPTH = 16, RS_ENDLESS = 1 << 24 /* iterations */ };

typedef enum {
    RS_ITEM_UNSET,
    RS_ITEM_UNKNOWN,
    RS_ITEM_NUMBER,
    RS_ITEM_BOOLEAN,
    RS_ITEM_STRING,
    RS_ITEM_NOTHING,
    RS_ITEM_ARRAY,
    RS_ITEM_RECORD,
    RS_ITEM_FUNCTION,
    RS_ITEM_TYPE,
    RS_ITEM_EXTENT /* the cells that an array has for now */
} rs_item_kind;

typedef enum { RS_FALSE, RS_TRUE, RS_MAYBE } rs_truth;

typedef struct rs_object rs_object;
typedef struct rs_cell rs_cell;

/* A value while it is computed with. Never changed once made, except for `shown`. */
typedef struct rs_item {
    rs_item_kind kind;
    rs_place place;
    int count; /* an extent's cells, or the length of the chain of `from` */
    bool truth;
    bool reference;          /* made by &, so that assigning it copies nothing */
    bool read_only;          /* and by Rust's & without mut */
    bool dereferenced;       /* made by *, so that assigning it copies */
    bool blank;              /* an unknown read from an entry that was left out */
    bool foreign, parameter; /* why an unknown's `symbol` has no value */
    const char *text, *symbol;
    const char *name;           /* of an unknown: the function that returned it */
    const struct rs_item *from; /* of a function: the overload before it */
    const rs_scalar *number;
    rs_object *object; /* a function: the names around it; an unknown: what it may be part of */
    const rs_syntax *definition;
    const rs_call *call;
    rs_cell **cells; /* of an extent; or a Python function's defaults */
    rs_cell *parts;  /* of an unknown: holds what assigning to its parts made of it */
    const rs_value *shown;
} rs_item;

/* A variable, field or element. Views and references share cells. */
struct rs_cell {
    const rs_item *item; /* NULL if the variable does not exist */
    const char *name;
    rs_place place;
    rs_numeric type;
    int width;            /* as a scalar's */
    int serial;           /* cells and objects are numbered as they are made */
    int assigned, listed; /* the last run that assigned it, and that listed it in `touched` */
    int generation, stamp;
    const rs_item *other; /* valid with `stamp`: its value on another path */
    rs_object *extent_of;
    const rs_syntax *declaration; /* of a field whose initial value names other variables */
    bool constant, alias, is_static, dummy, read;
    bool indirect; /* last written by a callee */
    bool shared;   /* in a union, or by Fortran's EQUIVALENCE */
};

typedef enum {
    RS_ROLE_DATA,
    RS_ROLE_BLOCK,
    RS_ROLE_FUNCTION,
    RS_ROLE_CLASS,
    RS_ROLE_NAMESPACE,
    RS_ROLE_FILE
} rs_role;

/* An array, or a record: the fields of a struct, or the names of a scope. */
struct rs_object {
    rs_cell **cells;
    int count, serial, stamp;
    rs_place place;
    const char *name, *type;
    const rs_call *call;
    const rs_item *origin; /* the unknown that it replaced when a part of that was assigned */
    rs_cell *fill;         /* holds the value of parts not yet made, if there is one */
    bool constant, open;
    bool pointed_to; /* assigning it never copies it */
    bool visiting;

    /* An array of rank n holds arrays of rank n - 1; an array of rank 1 may hold anything. */
    int rank, lower;
    rs_numeric numeric;
    rs_cell *extent;      /* makes changes of `count` part of the trail */
    rs_cell **appendable; /* `cells`, if nothing beyond `reach` is in use */
    int reach;
    const rs_item *whole;      /* what this is a flat view of */
    const rs_item *allocation; /* of a pointer: the array of which it sees the end */
    bool strided;              /* a view whose elements do not follow each other in memory */
    bool iterator;             /* Python's, which computes its items when asked, and only once */
    bool tuple;                /* Python's, which += does not change */
    bool elementwise;          /* Python: an array, not a list */
    bool matrix;               /* Python: * is the matrix product */
    bool braced, pointee;      /* the latter: the one cell that a pointer points to */

    rs_role role;
    const char **keys;
    rs_map index;
    rs_object *parent, *base, **used;
    int used_count;
    const rs_syntax *definition;
    rs_scope *scope;
};

typedef struct {
    rs_cell *cell;
    const rs_item *item;
} rs_change;

typedef enum {
    RS_FLOW_NORMAL,
    RS_FLOW_BREAK,
    RS_FLOW_CONTINUE,
    RS_FLOW_RETURN,
    RS_FLOW_GOTO,
    RS_FLOW_NONE /* no path gets here */
} rs_flow;

typedef struct rs_machine rs_machine;
typedef struct rs_arguments rs_arguments;

struct rs_machine {
    rs_unit *unit;
    rs_arena *arena, *lasting; /* the latter: for what the reader of the file will see */
    const rs_profile *profile;
    rs_calculator calculator;

    /* The parts of the evaluator call back through these. `apply` returns NULL if it cannot. */
    const rs_item *(*evaluate)(rs_machine *m, const rs_syntax *node);
    const rs_item *(*apply)(rs_machine *m, const rs_item *callee, rs_arguments *arguments);

    const rs_item *unset, *nothing, *last_unknown;
    rs_object *file, *names;
    rs_change *trail;
    int trail_count, serial, stamp;
    int lower; /* the first index */

    rs_flow flow;
    const char *label;
    rs_cell *result;
    struct rs_path *pending; /* paths that left by a jump and have not arrived */
    int pending_count;
    struct rs_activation *activation;
    int depth, calls, loops, doubts; /* the last: enclosing arms that may not be taken */
    const rs_item *last_index;       /* the value of `end` */
    bool torch_type_set;             /* PyTorch's tensors are no longer singles by default */
    bool broadcasts, views;          /* inside Julia's @. and @view */

    /* Bounds. A statement has steps in proportion to its size, and some more from `pool`. */
    long pool, reserve, show_room;
    bool guarded, stinted; /* the latter: the pool could not give its share */
    rs_gap stop;           /* has a cause once the statement is given up */

    struct rs_run *run;
    int run_number, run_serial;
    rs_cell **touched; /* variables from outside the run that it has used */
    int touched_count;
    bool changed_outside;
    long spoiled;      /* counts coefficients that a meeting of paths made unknown */
    long coefficients; /* counts what was assigned or returned that could belong to a table */

    rs_map literal_index, builtin_index, class_index, static_index;
    rs_cell **statics; /* each holds an item once its static variable is initialised */
    int static_count;
    rs_cell *referent; /* what the last call returned a reference to, or NULL */
    const rs_item **literals;
    rs_object **classes;
    int literal_count, class_count;
    rs_call *last_call;
    const rs_syntax *last_call_node;
};

/* Gives the statement up: what it may change becomes unknown. */
void rs_give_up(rs_machine *m, const char *cause, bool runaway);

/* False once the steps have run out or the statement is given up. */
bool rs_spend(rs_machine *m, long steps);

static inline bool rs_halted(const rs_machine *m) {
    return m->flow != RS_FLOW_NORMAL || m->stop.cause;
}

rs_item *rs_item_new(rs_machine *m, rs_item_kind kind, rs_place place);
rs_item *rs_item_copy(rs_machine *m, const rs_item *item);
rs_item *rs_unknown(rs_machine *m, rs_place place, const char *cause);
#define RS_UNKNOWN(m, place, ...) rs_unknown(m, place, rs_arena_format((m)->arena, __VA_ARGS__))

/* The same, for a caller that adds nothing to it. Many cells can then share one. */
const rs_item *rs_plain_unknown(rs_machine *m, rs_place place, const char *cause);

/* The unknown result of an operation on `operand`: with its cause if it is unknown. */
const rs_item *rs_unknown_from(rs_machine *m, const rs_item *operand, rs_place place);

/* If `number` is NULL, an unknown with the calculator's failure. */
const rs_item *rs_item_number(rs_machine *m, const rs_scalar *number, rs_place place);
const rs_item *rs_item_whole(rs_machine *m, long value, rs_place place);
const rs_item *rs_item_filled(rs_machine *m, long value, rs_place place);
const rs_item *rs_item_boolean(rs_machine *m, bool truth, rs_place place);
const rs_item *rs_item_string(rs_machine *m, const char *text, rs_place place);

/* The number in a string, with all its digits, as the function or type `reader` reads it. */
const rs_item *rs_item_unquoted(rs_machine *m, const rs_item *string, const char *reader);

/* A number with one more remark; any other item as it is. */
const rs_item *rs_remarked(rs_machine *m, const rs_item *item, rs_remark_kind kind, rs_place place,
                           const char *text);

/* These accept NULL. */
bool rs_item_get_int(int *result, const rs_item *item);
static inline bool rs_item_is(const rs_item *item, rs_item_kind kind) {
    return item && item->kind == kind;
}
static inline bool rs_item_has_parts(const rs_item *item) {
    return rs_item_is(item, RS_ITEM_ARRAY) || rs_item_is(item, RS_ITEM_RECORD);
}
static inline bool rs_item_is_zero(const rs_item *item) {
    return rs_item_is(item, RS_ITEM_NUMBER) && fmpq_is_zero(item->number->value);
}
static inline bool rs_item_is_unset(const rs_item *item) {
    return !item || item->kind == RS_ITEM_UNSET;
}
rs_truth rs_item_truth(const rs_item *item);

/* The array or record that can be changed through `item`, or NULL. */
static inline rs_object *rs_storage_of(const rs_item *item) {
    return item && item->kind != RS_ITEM_FUNCTION && !item->read_only ? item->object : NULL;
}

rs_cell *rs_cell_new(rs_machine *m, const rs_item *item);
void rs_write(rs_machine *m, rs_cell *cell, const rs_item *item);
void rs_undo(rs_machine *m, int mark);

/* What a cell holds, or an unknown if that is nothing or an array of unknown length. */
const rs_item *rs_read(rs_machine *m, rs_cell *cell, rs_place place);

/* An empty array or record. */
const rs_item *rs_array_new(rs_machine *m, rs_place place);
const rs_item *rs_record_new(rs_machine *m, rs_place place);
const rs_item *rs_record_item(rs_machine *m, rs_object *record);

/* An array whose size is not known. Its entries are `fill` until they are assigned. */
const rs_item *rs_array_open(rs_machine *m, rs_numeric type, const rs_item *fill, rs_place place);

/* A new array that shares these cells. */
const rs_item *rs_array_view(rs_machine *m, rs_cell *const *cells, int count, rs_place place);

/* For an array that is being built. */
void rs_array_add_cell(rs_machine *m, rs_object *array, rs_cell *cell);
void rs_array_add(rs_machine *m, rs_object *array, const rs_item *item);

/* For an array that is in use: replaces `removed` cells at `at` by one for `item`, if given. */
void rs_array_splice(rs_machine *m, rs_object *array, int at, int removed, const rs_item *item);

/* Makes its length, and so all of it, unknown. */
void rs_array_lose(rs_machine *m, rs_object *array, const rs_item *unknown);
void rs_set_fill(rs_machine *m, rs_object *object, const rs_item *item);

static inline const rs_item *rs_fill_of(const rs_object *object) {
    return object->fill ? object->fill->item : NULL;
}

/* The record's own cell for an interned key, or NULL. It may hold no item. */
rs_cell *rs_record_cell(const rs_object *record, const char *key);
void rs_record_bind(rs_machine *m, rs_object *record, const char *key, rs_cell *cell);

/* A new cell without an item under the key. rs_record_slot makes it only if there is none. */
rs_cell *rs_record_add(rs_machine *m, rs_object *record, const char *key, const char *name);
rs_cell *rs_record_slot(rs_machine *m, rs_object *record, const char *key, const char *name);

#endif
