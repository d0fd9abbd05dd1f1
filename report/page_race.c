/* The section on adaptive integration: work for equal error, and error against tolerance. */
#include <math.h>

#include "base/memory.h"
#include "report/page.h"
#include "report/plot/svg.h"
#include "report/race_figure.h"
#include "report/race_text.h"

static bool has_raced(const rs_race *race) {
    for (int problem = 0; problem < RS_RACE_SWEEPS; problem++)
        if (race->sweeps[problem].count)
            return true;
    return false;
}

static void add_ratio(rs_page *page, double ratio) {
    if (isfinite(ratio))
        rs_text_printf(&page->html, "<td>%.2f</td>", ratio);
    else
        rs_page_add_number(page, ratio, 0);
}

static void add_summary(rs_page *page, int base) {
    char *headings =
        rs_format("Table|Problems compared|Stage solves|Calls of f%s|Error / tolerance, "
                  "median|Error / tolerance, worst|Runs finished|Failed|Over the work "
                  "limit",
                  page->timed ? "|Time" : "");
    rs_page_open_table(page, headings);
    free(headings);
    for (int k = base; k < page->count; k++) {
        const rs_race *race = &page->races[k];
        if (!has_raced(race))
            continue;
        const rs_race_ratio mean = rs_race_compare(race, &page->races[base]);
        const rs_reliability runs = rs_race_reliability(race->sweeps, RS_RACE_SWEEPS);
        rs_page_open_row(page, k);
        rs_text_printf(&page->html, "<td>%d", mean.problems);
        if (mean.lost)
            rs_text_printf(&page->html, " <b class=\"fault\">and %d lost</b>", mean.lost);
        rs_text_add(&page->html, "</td>");
        for (rs_work kind = 0; kind < (page->timed ? RS_WORK_COST : RS_WORK_SECONDS); kind++)
            add_ratio(page, mean.ratio[kind]);
        rs_page_add_number(page, runs.typical, 3);
        rs_page_add_number(page, runs.worst, 3);
        rs_text_printf(&page->html, "<td>%d</td><td>%d</td><td>%d</td></tr>\n", runs.finished,
                       runs.failed, runs.limited);
    }
    rs_page_close_table(page);
}

static void add_ratios_by_problem(rs_page *page, int base) {
    const rs_race_sweep *base_sweeps = page->races[base].sweeps;
    rs_text headings = {0};
    rs_text_add(&headings, "Relative stage solves");
    for (int problem = 0; problem < RS_RACE_SWEEPS; problem++)
        if (base_sweeps[problem].count) {
            rs_text_add(&headings, "|<small>");
            rs_svg_escape(&headings, base_sweeps[problem].test->name);
            rs_text_add(&headings, "</small>");
        }
    rs_page_open_table(page, rs_text_string(&headings));
    rs_text_clear(&headings);
    for (int k = base + 1; k < page->count; k++) {
        if (!has_raced(&page->races[k]))
            continue;
        rs_page_open_row(page, k);
        for (int problem = 0; problem < RS_RACE_SWEEPS; problem++) {
            if (!base_sweeps[problem].count)
                continue;
            rs_sweep_ratio result;
            const bool compared =
                rs_sweep_compare(&result, &page->races[k].sweeps[problem], &base_sweeps[problem]);
            add_ratio(page, compared ? result.ratio[RS_WORK_STAGES] : NAN);
        }
        rs_text_add(&page->html, "</tr>\n");
    }
    rs_page_close_table(page);
}

/* One remark for each reason, with the problems that it applies to. */
static void add_omissions(rs_page *page, int table) {
    const rs_race *race = &page->races[table];
    int problems = 0;
    for (int k = 0; k < RS_RACE_SWEEPS; k++)
        problems += race->sweeps[k].test != NULL;
    rs_text unsplit = {0};
    rs_text_add(&unsplit, "its implicit table ran alone on the problems that are not split: ");
    if (rs_race_add_unsplit(&unsplit, race))
        rs_page_add_remark(page, table, unsplit.data);
    rs_text_clear(&unsplit);
    for (int first = 0; first < RS_RACE_SWEEPS; first++) {
        rs_text names = {0};
        const int count = rs_race_add_skipped(&names, race, first);
        if (count) {
            const bool all = count == problems && count >= RS_PROBLEM_COUNT;
            char *remark = rs_format("not raced%s%s (%s)", all ? "" : " on ", all ? "" : names.data,
                                     race->sweeps[first].skipped);
            rs_page_add_remark(page, table, remark);
            free(remark);
        }
        rs_text_clear(&names);
    }
}

static void add_work_figure(rs_page *page, rs_work kind, const char *file_name,
                            const char *caption) {
    rs_figure figure;
    rs_race_figure(&figure, page->races, page->count, kind);
    rs_page_add_figure(page, &figure, file_name, caption);
}

static void add_results(rs_page *page, int base, int competitors) {
    double loosest, tightest;
    rs_race_tolerance_range(&loosest, &tightest, &page->races[base]);
    rs_text_printf(&page->html,
                   "<p>Adaptive steps, at tolerances from 10<sup>−%.2g</sup> to "
                   "10<sup>−%.3g</sup>. Work is for equal true error, relative to ",
                   -log10(loosest), -log10(tightest));
    rs_page_add_name(page, base);
    rs_text_add(&page->html,
                ", as a geometric mean over the problems that both finish. Below 1 is "
                "better. An implicit stage counts one solve for each Newton iteration.</p>\n");
    add_summary(page, base);
    add_work_figure(page, RS_WORK_STAGES, "work-precision.svg",
                    "The true error is a root mean square of scaled errors over time and "
                    "components. A run that failed or met the limit on work has no marker.");
    if (competitors > 1)
        add_ratios_by_problem(page, base);
    if (page->timed)
        add_work_figure(page, RS_WORK_SECONDS, "time-precision.svg",
                        "The same runs in seconds, on the machine that made this page.");
}

void rs_page_race(rs_page *page) {
    if (!page->races) {
        rs_text_add(&page->html, "<p>The race was left out on request.</p>\n");
        return;
    }
    int base = 0, competitors = 0;
    for (int k = page->count; k-- > 0;)
        if (has_raced(&page->races[k])) {
            base = k;
            competitors++;
        }
    if (competitors)
        add_results(page, base, competitors);
    for (int k = 0; k < page->count; k++)
        add_omissions(page, k);
}
