/* A proof as text and as JSON. Both list what is proved, then what `check` sees and is not. */
#include <math.h>

#include "base/json_write.h"
#include "base/memory.h"
#include "check/ball_text.h"
#include "check/prove/proof.h"
#include "conditions/p_conditions.h"
#include "report/paragraph.h"
#include "rowsmith/report_text.h"

enum { MOST_STATEMENTS = 6 };

/* Of one kind: the orders' companions, which a proof may or may not reach. */
typedef struct {
    char *items[MOST_STATEMENTS];
    int count;
} statements;

static int dense_order(const rs_claim *claim) {
    return claim->order[claim->order[RS_DENSE_DAE] >= 0 ? RS_DENSE_DAE : RS_DENSE_ODE];
}

static void state_p(statements *list, unsigned set, const char *of) {
    rs_text text = {0};
    for (int number = 1; number <= RS_P_COUNT; number++)
        if (set & rs_p_bit(number))
            rs_text_printf(&text, "%sP%d", text.length ? " " : "", number);
    if (set)
        list->items[list->count++] = rs_format("%s%s", rs_text_string(&text), of);
    rs_text_clear(&text);
}

static statements list_statements(const rs_proof *proof, bool proved) {
    statements list = {0};
    for (int weight = 0; weight < RS_COUNT(proof->seen_stability); weight++) {
        const rs_proved_stability has = proof->theorem.stability[weight];
        const rs_proved_stability level = proved ? has : proof->seen_stability[weight];
        if (proved ? has != RS_STABILITY_UNPROVED : level > has)
            list.items[list.count++] = rs_format("%c-stability of the %s method%s",
                                                 level == RS_PROVED_L_STABLE ? 'L' : 'A',
                                                 weight == RS_WEIGHT_MAIN ? "main" : "embedded",
                                                 proof->of_pair ? " of the implicit table" : "");
    }
    const rs_claim *seen = &proof->seen, *claim = &proof->claim;
    if (dense_order(seen) >= 0 && (dense_order(claim) >= 0) == proved) {
        const int order = dense_order(seen), on_odes = seen->order[RS_DENSE_ODE];
        list.items[list.count++] =
            on_odes > order ? rs_format("dense output of order %d (%d on ODEs)", order, on_odes)
                            : rs_format("dense output of order %d", order);
    }
    state_p(&list, proved ? claim->p : seen->p & ~claim->p, "");
    state_p(&list, proved ? claim->dense_p : seen->dense_p & ~claim->dense_p,
            " of the dense output");
    if (!proved && proof->has_other_sums)
        list.items[list.count++] =
            rs_copy_string("the orders with the stored abscissae, which are not the row sums");
    return list;
}

static void add_statements(rs_text *line, const rs_proof *proof, bool proved) {
    const statements list = list_statements(proof, proved);
    for (int k = 0; k < list.count; k++) {
        rs_text_printf(line, "%s%s", line->length ? "; " : "", list.items[k]);
        free(list.items[k]);
    }
}

static void add_orders(rs_text *line, const rs_claim *claim) {
    for (rs_order_id id = RS_MAIN_ODE; id <= RS_MAIN_DAE && claim->order[id] >= 0; id++) {
        rs_text_printf(line, "%s order %d", id == RS_MAIN_ODE ? "ODE" : " and DAE",
                       claim->order[id]);
        if (claim->order[id + RS_EMBEDDED_ODE] >= 0)
            rs_text_printf(line, "(%d)", claim->order[id + RS_EMBEDDED_ODE]);
    }
}

static void add_verdict(rs_text *line, const rs_proof *proof) {
    const char *name = *proof->name ? proof->name : "the table";
    if (proof->reason) {
        rs_text_printf(line, "NOT PROVED: no proof was found for %s", name);
    } else if (proof->theorem.log10_radius == -INFINITY) {
        rs_text_printf(line, "PROVED: %s is exact as written", name);
    } else {
        rs_text_add(line, "PROVED: an exact method lies within ");
        rs_text_add_bound(line, proof->theorem.log10_radius);
        rs_text_printf(line, " of every entry of %s", name);
    }
}

char *rs_proof_text(const rs_proof *proof) {
    rs_text text = {0}, line = {0};
    add_verdict(&line, proof);
    rs_add_labelled_line(&text, "", &line);
    if (proof->reason) {
        rs_add_paragraph(&text, "cause", proof->reason);
        rs_add_paragraph(&text, "note", "An exact method may exist all the same.");
        return rs_text_take(&text);
    }
    add_orders(&line, &proof->claim);
    add_statements(&line, proof, true);
    rs_add_labelled_line(&text, "proved", &line);
    add_statements(&line, proof, false);
    if (line.length)
        rs_text_add(&line, ". The check finds this within its tolerance, and it may hold exactly.");
    rs_add_labelled_line(&text, "not proved", &line);
    if (!proof->certificate)
        rs_text_add(&line, "every condition was evaluated in fractions");
    else
        rs_text_printf(&line,
                       "the conditions follow from %d equations, which have a root by "
                       "Krawczyk's test",
                       proof->certificate->equation_count);
    rs_add_labelled_line(&text, "how", &line);
    return rs_text_take(&text);
}

static void put_orders(rs_json_writer *json, const rs_claim *claim) {
    static const char *const keys[] = {"ode", "dae", "embedded_ode", "embedded_dae"};
    rs_json_begin_object(json, "order", RS_JSON_INLINE);
    for (int id = 0; id < RS_COUNT(keys); id++)
        if (claim->order[id] >= 0)
            rs_json_put_int(json, keys[id], claim->order[id]);
    if (dense_order(claim) >= 0)
        rs_json_put_int(json, "dense", dense_order(claim));
    rs_json_end(json);
    if (dense_order(claim) >= 0)
        rs_json_put_int(json, "dense_ode_order", claim->order[RS_DENSE_ODE]);
}

static void put_stability(rs_json_writer *json, rs_proved_stability stability) {
    if (stability >= RS_PROVED_A_STABLE)
        rs_json_put_bool(json, "a_stable", true);
    if (stability >= RS_PROVED_L_STABLE)
        rs_json_put_bool(json, "l_stable", true);
}

static void put_p(rs_json_writer *json, const char *key, unsigned set) {
    if (!set)
        return;
    rs_json_begin_array(json, key, RS_JSON_INLINE);
    for (int number = 1; number <= RS_P_COUNT; number++)
        if (set & rs_p_bit(number))
            rs_json_put_string(json, NULL, (char[]){'P', (char)('0' + number), '\0'});
    rs_json_end(json);
}

static void put_theorem(rs_json_writer *json, const rs_proof *proof) {
    const rs_theorem *theorem = &proof->theorem;
    put_orders(json, &proof->claim);
    rs_text_add_bound(rs_json_put(json, "radius"), theorem->log10_radius);
    rs_json_put_int(json, "equations", proof->certificate ? proof->certificate->equation_count : 0);
    rs_json_put_bool(json, "in_fractions", !proof->certificate);
    if (proof->of_pair)
        rs_json_begin_object(json, "implicit", RS_JSON_INLINE);
    put_stability(json, theorem->stability[RS_WEIGHT_MAIN]);
    if (theorem->stability[RS_WEIGHT_EMBEDDED]) {
        rs_json_begin_object(json, "embedded", RS_JSON_INLINE);
        put_stability(json, theorem->stability[RS_WEIGHT_EMBEDDED]);
        rs_json_end(json);
    }
    if (proof->of_pair)
        rs_json_end(json);
    put_p(json, "p_conditions_met", proof->claim.p);
    put_p(json, "dense_p_conditions_met", proof->claim.dense_p);
    const statements open = list_statements(proof, false);
    rs_json_begin_array(json, "not_proved", RS_JSON_INLINE);
    for (int k = 0; k < open.count; k++) {
        rs_json_put_string(json, NULL, open.items[k]);
        free(open.items[k]);
    }
    rs_json_end(json);
}

char *rs_proof_json(const rs_proof *proof) {
    rs_text text = {0};
    rs_json_writer json = {.text = &text};
    rs_json_begin_object(&json, NULL, RS_JSON_LINES);
    rs_json_put_bool(&json, "proved", !proof->reason);
    rs_json_put_string(&json, "name", proof->name);
    if (proof->reason)
        rs_json_put_string(&json, "reason", proof->reason);
    else
        put_theorem(&json, proof);
    rs_json_end(&json);
    rs_text_add_char(&text, '\n');
    return rs_text_take(&text);
}
