/* A table that a file seems to hold, or the reason why it cannot be read. */
#ifndef RS_IMPORT_ROLES_CANDIDATE_H
#define RS_IMPORT_ROLES_CANDIDATE_H

#include "import/roles/reading.h"

/* A number and where the file has it. */
typedef struct {
    rs_place place;
    double x;
    rs_part part;
} rs_site;

typedef struct {
    char *name;
    char *aliases[2]; /* other names that choose it, or NULL */
    rs_place place;
    rs_tableau *table; /* or else: */
    char *reason;
    const char *kind; /* of a method that has no tableau, such as "multistep"; or NULL */
    bool listed;      /* if not, it is no table, and only tells why a file has none */
    int equations;    /* that its reading meets; negative if it has none */

    /* For telling when two candidates are one table. */
    const rs_scope *scope;
    char *tag;     /* of its arrays' names */
    bool labelled; /* the program gives it its name */
    bool gathered; /* see rs_group_is_gathered */
    bool family;   /* its stage matrix is one */
    bool embedded_implied;
    bool embedded_shown,
        nodes_shown; /* it has them, and they are not left over from another table */
    rs_precision precision;
    char ambiguous_name[RS_NAME_SIZE]; /* of valid embedded weights, if it is e, btilde or the like
                                        */
    bool difference;
    rs_site *sites; /* sorted by place */
    int site_count;
    double *method; /* the classical A and then b of the stages in use, and the sizes of b - bhat */
    int used_stages;
    bool has_embedded;
    bool dropped;
} rs_candidate;

typedef struct {
    rs_candidate *items;
    int count;
} rs_candidate_list;

rs_candidate *rs_candidate_add(rs_candidate_list *list);
void rs_candidate_list_clear(rs_candidate_list *list);

/* Removes those that are marked as dropped. */
void rs_candidate_list_compact(rs_candidate_list *list);

/* Records the sites and the method of a reading. */
void rs_candidate_record(rs_candidate *candidate, const rs_reading *reading);

/* Records the sites of an array that has no reading. */
void rs_candidate_record_array(rs_candidate *candidate, const rs_file_array *array);

bool rs_candidate_has_site(const rs_candidate *candidate, const rs_site *site);

/* The stages and weights agree, in whichever form. The embedded weights do, or one lacks them. */
bool rs_candidates_are_one_method(const rs_candidate *a, const rs_candidate *b);

#endif
