/* The result of a probe as text and as JSON. */
#include "base/json_write.h"
#include "check/probe/result.h"
#include "report/paragraph.h"
#include "rowsmith/probe.h"

enum { MOST_TREES_SHOWN = 8 };

static const char *const verdicts[] = {[RS_PROBE_HOLDS] = "holds",
                                       [RS_PROBE_TOO_COARSE] = "undecided",
                                       [RS_PROBE_DOUBTFUL] = "undecided",
                                       [RS_PROBE_FAILS] = "fails"};

/* A tree that is only too coarse to decide says nothing about the solver. */
static bool is_listed(const rs_probe_result *result, int component) {
    return result->trees[component].status >= RS_PROBE_DOUBTFUL &&
           rs_probe_limits_an_order(result, component);
}

static void add_headline(rs_text *out, const rs_probe_result *result) {
    const int order = result->probe->options.order;
    if (result->status == RS_PROBE_FAILS)
        rs_text_printf(out, "FAILED: the step does not have order %d\n", order);
    else if (result->status != RS_PROBE_HOLDS)
        rs_text_printf(out, "UNDECIDED: the state does not show whether the step has order %d\n",
                       order);
    else if (result->cause_count)
        rs_text_printf(
            out, "WARNING: the conditions of order %d hold, but perhaps not for one step\n", order);
    else
        rs_text_printf(out, "OK: the step has order %d, to round-off\n", order);
}

static void add_trees(rs_text *out, const rs_probe_result *result) {
    int count = 0;
    for (int k = 0; k < result->probe->size; k++) {
        const rs_probe_component *tree = &result->probe->components[k];
        if (is_listed(result, k) && count++ < MOST_TREES_SHOWN)
            rs_text_printf(out, "%-10s %s, of order %d, gives %.10g for 1/%.0f: off by %.1e\n",
                           count == 1 ? "trees" : "", tree->tree, tree->order,
                           result->trees[k].weight, tree->density, rs_probe_residual(result, k));
    }
    if (count > MOST_TREES_SHOWN)
        rs_text_printf(out, "%-10s and %d more, which --json lists\n", "",
                       count - MOST_TREES_SHOWN);
}

char *rs_probe_text(const rs_probe_result *result) {
    rs_text out = {0};
    add_headline(&out, result);
    for (rs_problem_class on = 0; on < RS_PROBLEM_CLASS_COUNT; on++)
        if (result->order[on] >= 0)
            rs_text_printf(&out, "%-10s %d %s\n", on == 0 ? "order" : "", result->order[on],
                           rs_problem_classes[on].phrase);
    rs_text_printf(
        &out, "%-10s the state has %d digits; the largest residual within those orders is %.1e\n",
        "precision", result->digits, result->largest_residual);
    add_trees(&out, result);
    for (int k = 0; k < result->cause_count; k++)
        rs_add_paragraph(&out, "cause", result->causes[k].message);
    return rs_text_take(&out);
}

static void put_trees(rs_json_writer *json, const rs_probe_result *result) {
    rs_json_begin_array(json, "failing", RS_JSON_LINES);
    for (int k = 0; k < result->probe->size; k++) {
        if (!is_listed(result, k))
            continue;
        rs_json_begin_object(json, NULL, RS_JSON_INLINE);
        rs_json_put_string(json, "tree", result->probe->components[k].tree);
        rs_json_put_int(json, "order", result->probe->components[k].order);
        rs_json_put_int(json, "component", k);
        rs_json_put_real(json, "residual", rs_probe_residual(result, k), 6);
        rs_json_end(json);
    }
    rs_json_end(json);
}

char *rs_probe_json(const rs_probe_result *result) {
    rs_text out = {0};
    rs_json_writer json = {.text = &out};
    rs_json_begin_object(&json, NULL, RS_JSON_LINES);
    rs_json_put_string(&json, "verdict", verdicts[result->status]);
    rs_json_put_int(&json, "tested_order", result->probe->options.order);
    rs_json_begin_object(&json, "order", RS_JSON_INLINE);
    for (rs_problem_class on = 0; on < RS_PROBLEM_CLASS_COUNT; on++)
        if (result->order[on] >= 0)
            rs_json_put_int(&json, rs_problem_classes[on].key, result->order[on]);
    rs_json_end(&json);
    rs_json_put_real(&json, "step", result->step, 17);
    rs_json_put_int(&json, "digits", result->digits);
    rs_json_put_real(&json, "largest_residual", result->largest_residual, 3);
    put_trees(&json, result);
    rs_json_begin_array(&json, "causes", RS_JSON_LINES);
    for (int k = 0; k < result->cause_count; k++) {
        rs_json_begin_object(&json, NULL, RS_JSON_INLINE);
        rs_json_put_string(&json, "kind", result->causes[k].kind);
        rs_json_put_string(&json, "message", result->causes[k].message);
        rs_json_end(&json);
    }
    rs_json_end(&json);
    rs_json_end(&json);
    rs_text_add_char(&out, '\n');
    return rs_text_take(&out);
}
