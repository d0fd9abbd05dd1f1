/* The sections that give the audit's words: the verdicts, and each audit in full. */
#include <math.h>

#include "base/memory.h"
#include "report/listing.h"
#include "report/page.h"
#include "report/plot/svg.h"
#include "rowsmith/report_text.h"

static void add_order(rs_text *html, const rs_measured_order *measured) {
    if (measured->order < 0)
        rs_text_add(html, "–");
    else
        rs_text_printf(html, "%s%d", measured->at_least ? "≥" : "", measured->order);
}

static void add_order_cell(rs_text *html, const rs_measured_order *main,
                           const rs_measured_order *embedded) {
    rs_text_add(html, "<td>");
    add_order(html, main);
    if (embedded && embedded->order >= 0) {
        rs_text_add(html, "(");
        add_order(html, embedded);
        rs_text_add(html, ")");
    }
    rs_text_add(html, "</td>");
}

/* Runs of three or more are written as ranges. */
static void add_p_cell(rs_text *html, const rs_report *audit) {
    const unsigned met = audit->summary.p_conditions;
    rs_text_add(html, "<td>");
    if (!met)
        rs_text_add(html, audit->p.met[0] == RS_NOT_APPLICABLE ? "–" : "none");
    for (int first = 0, last; first < RS_P_COUNT; first = last + 1) {
        last = first;
        if (!(met >> first & 1))
            continue;
        if ((met >> first & 7) == 7)
            while (met >> (last + 1) & 1)
                last++;
        rs_text_printf(html, "%sP%d", met & ((1U << first) - 1) ? ", " : "", first + 1);
        if (last > first)
            rs_text_printf(html, "–P%d", last + 1);
    }
    rs_text_add(html, "</td>");
}

static void add_verdict_row(rs_page *page, int k) {
    const rs_report *audit = page->tables[k].audit;
    const rs_orders *orders = &audit->given->orders;
    const rs_summary *summary = &audit->summary;
    const rs_cost step = audit->structure.step, dense = audit->structure.dense_step;
    const bool exact = rs_accuracy_is_exact(audit->given->checked.accuracy);
    rs_text *html = &page->html;
    rs_page_open_row(page, k);
    rs_text_printf(html, "<td>%s</td><td>%s</td><td>%d",
                   summary->faults     ? "<b class=\"fault\">✗ faulty</b>"
                   : summary->warnings ? "<b class=\"warning\">! warning</b>"
                                       : "<b class=\"sound\">✓ no fault</b>",
                   rs_scheme_name(audit->given->table->scheme), step.stages);
    if (dense.stages > step.stages)
        rs_text_printf(html, " + %d", dense.stages - step.stages);
    rs_text_printf(html, "</td><td>%d</td>", step.evaluations);
    add_order_cell(html, &orders->of[RS_MAIN_ODE], &orders->of[RS_EMBEDDED_ODE]);
    add_order_cell(html, &orders->of[RS_MAIN_DAE], &orders->of[RS_EMBEDDED_DAE]);
    add_order_cell(html, rs_strictest_order(orders, RS_WEIGHT_DENSE), NULL);
    add_p_cell(html, audit);
    rs_page_add_number(page, summary->dae_order < 0 ? summary->ode_error_norm : summary->error_norm,
                       4);
    if (audit->good_digits && !summary->faults)
        rs_text_printf(html, "<td>%d</td>", audit->good_digits);
    else
        rs_text_printf(html, "<td>%s</td>", exact && !summary->faults ? "exact" : "–");
    const rs_proof *proof = page->tables[k].proof;
    rs_text_printf(html, "<td>%s</td></tr>\n",
                   !proof                  ? "not tried"
                   : rs_proof_holds(proof) ? "<b class=\"sound\">proved</b>"
                                           : "not proved");
}

static void add_findings(rs_page *page, int table, const rs_findings *findings, bool faults) {
    for (int k = 0; k < findings->count; k++) {
        rs_text_printf(&page->html, "<p class=\"finding%s\">", faults ? " bad" : "");
        rs_page_add_name(page, table);
        rs_text_add(&page->html, faults ? " <b class=\"fault\">Fault:</b> "
                                        : " <b class=\"warning\">Warning:</b> ");
        rs_svg_escape(&page->html, findings->items[k].message);
        rs_text_add(&page->html, "</p>\n");
    }
}

void rs_page_verdicts(rs_page *page) {
    const int faulty = rs_page_faulty_tables(page);
    if (!faulty)
        rs_text_add(&page->html, "<p>No fault was found.</p>\n");
    else if (page->count == 1)
        rs_text_add(&page->html, "<p><b class=\"fault\">The table is faulty.</b>");
    else
        rs_text_printf(&page->html, "<p><b class=\"fault\">%d of the %d tables %s faulty.</b>",
                       faulty, page->count, faulty == 1 ? "is" : "are");
    if (faulty)
        rs_text_add(&page->html, " This page describes tables as given, not as repaired.</p>\n");
    rs_page_open_table(page, "Table|Verdict|Scheme|Stages|Calls of f|ODE order|DAE order|"
                             "Dense order|Meets|Error norm|Good digits|Exact method");
    for (int k = 0; k < page->count; k++)
        add_verdict_row(page, k);
    rs_page_close_table(page);
    for (int k = 0; k < page->count; k++)
        add_findings(page, k, &page->tables[k].audit->faults, true);
    for (int k = 0; k < page->count; k++)
        add_findings(page, k, &page->tables[k].audit->warnings, false);
    rs_text_add(&page->html,
                "<p class=\"small\">Embedded orders are in brackets. Stages after a + serve only "
                "dense output. The error norm is the 2-norm of residual / symmetry over the "
                "conditions of the next DAE order, or of the next ODE order where there is no DAE "
                "order. The last column says whether an exact method with the main and embedded "
                "orders is proved to lie near the entries; the full audit has the distance, or the "
                "reason why not. " RS_P_CAVEAT "</p>\n");
}

static void add_origin(rs_text *html, const char *what, const char *text) {
    if (!text || !*text)
        return;
    rs_text_printf(html, "<p class=\"small\">%s: ", what);
    rs_svg_escape(html, text);
    rs_text_add(html, "</p>\n");
}

/* Frees the text. */
static void add_printed(rs_text *html, char *text) {
    rs_text_add(html, "<pre>");
    rs_svg_escape(html, text);
    rs_text_add(html, "</pre>");
    free(text);
}

void rs_page_audits(rs_page *page) {
    rs_text *html = &page->html;
    rs_text_add(html, "<p>What <code>rowsmith check</code> and <code>rowsmith prove</code> print "
                      "for each table.</p>\n");
    for (int k = 0; k < page->count; k++) {
        const rs_report *audit = page->tables[k].audit;
        rs_text_printf(html, "<details%s><summary>", page->count == 1 ? " open=\"\"" : "");
        rs_page_add_name(page, k);
        rs_text_add(html, "</summary>\n");
        add_origin(html, "Source", audit->given->table->source);
        add_origin(html, "Made by", audit->given->table->command);
        add_printed(html, rs_report_text(audit));
        if (page->tables[k].proof)
            add_printed(html, rs_proof_text(page->tables[k].proof));
        rs_text_add(html, "</details>\n");
    }
}
