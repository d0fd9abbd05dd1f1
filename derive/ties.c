#include "derive/ties.h"

#include "base/memory.h"
#include "conditions/program.h"

typedef enum { ALPHA, BETA, GAMMA, B, BHAT, ABSCISSA, CONSTANT } symbol;
static const char *const symbol_names[] = {"alpha", "beta", "gamma", "b", "bhat", "c"};

enum { MOST_TERMS = 32 };

typedef struct {
    symbol name;
    rs_range rows, columns;
    fmpq factor;
} term;

static int length_of(rs_range range) {
    return range.last - range.first + 1;
}

static int entry_count(const term *t) {
    return length_of(t->rows) * length_of(t->columns);
}

/* indices = "[" range ["," range] "]" */
static void parse_indices(term *t, rs_cursor *cursor) {
    const rs_range all = {0, cursor->stages - 1};
    if (!rs_cursor_accept(cursor, "[")) {
        if (t->name == ALPHA || t->name == BETA)
            rs_cursor_fail(cursor, "'[' and a row");
        if (t->name > GAMMA)
            t->columns = all;
        return;
    }
    if (t->name <= GAMMA) {
        t->rows = rs_cursor_range(cursor);
        t->columns = rs_cursor_accept(cursor, ",") ? rs_cursor_range(cursor) : all;
    } else {
        t->columns = rs_cursor_range(cursor);
    }
    rs_cursor_expect(cursor, "]");
}

/* term = number | [number ["*"]] symbol [indices] */
static void parse_term(term *t, int sign, rs_cursor *cursor) {
    *t = (term){.name = ALPHA};
    fmpq_init(&t->factor);
    fmpq_one(&t->factor);
    const bool number = rs_cursor_number(&t->factor, cursor);
    const bool times = number && rs_cursor_accept(cursor, "*");
    fmpq_mul_si(&t->factor, &t->factor, sign);
    while (t->name < CONSTANT && !rs_cursor_accept(cursor, symbol_names[t->name]))
        t->name++;
    if (t->name != CONSTANT)
        parse_indices(t, cursor);
    else if (!number || times)
        rs_cursor_fail(cursor, "a number, alpha, beta, gamma, b, bhat or c");
}

/* side = ["-"] term {("+" | "-") term} */
static int parse_side(term *terms, int count, int side, rs_cursor *cursor) {
    bool minus = rs_cursor_accept(cursor, "-");
    do {
        if (count == MOST_TERMS) {
            rs_cursor_fail(cursor, "no more than 32 terms");
            break;
        }
        parse_term(&terms[count++], minus ? -side : side, cursor);
        minus = rs_cursor_accept(cursor, "-");
    } while (minus || rs_cursor_accept(cursor, "+"));
    return count;
}

static void add_matrix_entry(rs_unknowns *unknowns, symbol name, fmpq *factor, int i, int j) {
    const rs_packing packing = unknowns->map.packing;
    const int first_with_gamma = name == ALPHA ? rs_first_implicit_stage(packing)
                                               : name == BETA && rs_is_esdirk_pair(packing);
    if (j == i && i >= first_with_gamma)
        rs_unknowns_add_term(unknowns, RS_AT_GAMMA, factor);
    if (j >= i)
        return;
    const int alpha = rs_at_alpha(packing, i, j);
    rs_unknowns_add_term(unknowns, name == ALPHA ? alpha : rs_at_beta(i, j), factor);
    if (name == GAMMA) {
        fmpq_neg(factor, factor);
        rs_unknowns_add_term(unknowns, alpha, factor);
        fmpq_neg(factor, factor);
    }
}

/* A term of one entry stands beside every entry of the others. */
static void add_entry(rs_unknowns *unknowns, term *t, int index) {
    const rs_packing packing = unknowns->map.packing;
    index %= entry_count(t);
    const int i = t->rows.first + index / length_of(t->columns);
    const int j = t->columns.first + index % length_of(t->columns);
    if (t->name <= GAMMA)
        add_matrix_entry(unknowns, t->name, &t->factor, i, j);
    else if (t->name == CONSTANT)
        rs_unknowns_add_term(unknowns, RS_AT_CONSTANT, &t->factor);
    else if (t->name == ABSCISSA)
        for (int k = 0; k <= j; k++)
            add_matrix_entry(unknowns, ALPHA, &t->factor, j, k);
    else
        rs_unknowns_add_term(
            unknowns, rs_at_weight(packing, t->name == B ? RS_WEIGHT_MAIN : RS_WEIGHT_EMBEDDED, j),
            &t->factor);
}

/* tie = side "=" side */
void rs_impose_tie(rs_unknowns *unknowns, rs_cursor *cursor) {
    term terms[MOST_TERMS];
    int count = parse_side(terms, 0, 1, cursor), entries = 1;
    rs_cursor_expect(cursor, "=");
    count = parse_side(terms, count, -1, cursor);
    rs_cursor_expect_end(cursor);
    for (int k = 0; k < count && cursor->status == RS_OK; k++) {
        const int here = entry_count(&terms[k]);
        if (entries > 1 && here > 1 && here != entries)
            cursor->status = rs_fail(cursor->error, RS_BAD_INPUT,
                                     "one term has %d entries and another %d", entries, here);
        entries = FLINT_MAX(entries, here);
    }
    for (int index = 0; index < entries && cursor->status == RS_OK; index++) {
        for (int k = 0; k < count; k++)
            add_entry(unknowns, &terms[k], index);
        if (!rs_unknowns_impose(unknowns))
            cursor->status =
                rs_fail(cursor->error, RS_BAD_INPUT,
                        "it contradicts gamma, an earlier tie, or the triangular shape");
    }
    for (int k = 0; k < count; k++)
        fmpq_clear(&terms[k].factor);
}
