/* Following a call into a function or constructor that the file defines. */
#ifndef RS_IMPORT_SOURCE_FOLLOW_H
#define RS_IMPORT_SOURCE_FOLLOW_H

#include "import/source/builtin.h"

/* A function that is being evaluated. */
typedef struct rs_activation {
    const rs_syntax *definition;
    int doubts, pending;
    const rs_item *self;
    rs_object *class;
    const struct rs_activation *caller;
} rs_activation;

/* The one overload that takes these arguments, or NULL. */
const rs_item *rs_choose_overload(rs_machine *m, const rs_item *function, const rs_arguments *a);

/* The parameter that the k-th argument is for, as a DECLARE node, or NULL. */
const rs_syntax *rs_parameter_for(const rs_syntax *definition, const rs_arguments *a, int k);

/* Evaluates a function's body. `self` is the object of a C++ or Java method, or NULL. Returns NULL
 * if the call is not followed. */
const rs_item *rs_follow(rs_machine *m, const rs_item *function, const rs_arguments *a,
                         rs_object *self);

/* The constructor of a class for these arguments, which do not include the object; or NULL. */
const rs_item *rs_constructor_of(rs_machine *m, rs_object *class, const rs_arguments *a);

/* A new object of a class, or NULL if its constructor is not followed. */
const rs_item *rs_instantiate(rs_machine *m, rs_object *class, const rs_arguments *a);

/* Runs the constructor of `class`, which is the object's own or a base of it, on `object`. If that
 * is not followed, the object's fields become unknown. */
void rs_construct_part(rs_machine *m, rs_object *object, rs_object *class, const rs_arguments *a);

/* The same arguments after one more. */
rs_arguments rs_with_receiver(rs_machine *m, const rs_arguments *a, rs_actual receiver);

/* What a function gives back once its body has been evaluated in `names`. */
const rs_item *rs_function_result(rs_machine *m, const rs_syntax *definition, rs_object *names,
                                  int outputs);

/* Evaluates the body in the current scope, leaving the value in the machine's `result`. */
void rs_evaluate_body(rs_machine *m, const rs_syntax *definition);

#endif
