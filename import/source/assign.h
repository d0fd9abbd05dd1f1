/* Assignment: conversion to the variable's type, copying or sharing, and broadcasting. */
#ifndef RS_IMPORT_SOURCE_ASSIGN_H
#define RS_IMPORT_SOURCE_ASSIGN_H

#include "import/source/locate.h"

/* Returns the value as it was stored. */
const rs_item *rs_store(rs_machine *m, const rs_reference *target, const rs_item *value,
                        rs_place place);

/* Assigns to each element of an array: a scalar to all, or an array's elements in turn. */
void rs_store_elements(rs_machine *m, const rs_item *array, const rs_item *value, rs_place place);

/* Assigns to a target or a tuple of targets. With `fresh`, names become new variables. */
const rs_item *rs_assign(rs_machine *m, const rs_syntax *target, const rs_item *value, bool fresh);

const rs_item *rs_evaluate_assignment(rs_machine *m, const rs_syntax *node);

/* Notes where the result of the call `node`, if it is one, went. */
void rs_note_call_target(rs_machine *m, const rs_syntax *node, const rs_reference *target);

#endif
