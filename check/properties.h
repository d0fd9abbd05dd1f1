/* The figures of a table that stand alone in its report. Each is one entry in properties.c, which
 * names it and computes it; the text and the JSON print whatever that list holds. */
#ifndef RS_CHECK_PROPERTIES_H
#define RS_CHECK_PROPERTIES_H

#include "check/assessment.h"
#include "check/structure.h"

enum { RS_MOST_FIGURES = 3 };

typedef enum {
    RS_VALUE_ANSWER,
    RS_VALUE_COUNT,
    RS_VALUE_LOWER_BOUND, /* in millionths */
    RS_VALUE_FIGURES      /* one real number for each of the property's `figure_names` */
} rs_value_kind;

typedef struct {
    rs_answer answer; /* RS_NOT_APPLICABLE leaves a property of any kind out of the report */
    long long count;
    double figures[RS_MOST_FIGURES];
} rs_property_value;

typedef struct {
    const char *key;  /* in the JSON */
    const char *line; /* the label of its line in the text; NULL if the text says it otherwise */
    const char *name; /* in that line */
    rs_value_kind kind;
    rs_property_value (*compute)(rs_assessment *table, const rs_structure *structure);
    const char *figure_names[RS_MOST_FIGURES];
} rs_property;

/* Property 0, 1, ..., or NULL past the last. */
const rs_property *rs_property_at(int index);

/* A value for each property. The caller frees them. */
rs_property_value *rs_measure_properties(rs_assessment *table, const rs_structure *structure);

#endif
