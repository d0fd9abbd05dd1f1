/* A race as tables to read. */
#include <math.h>
#include <string.h>

#include "report/race_cells.h"
#include "report/race_text.h"

static const double usual_error = 1e-8;

static void add_number(rs_text *text, int width, int decimals, double value) {
    if (!isfinite(value))
        rs_text_printf(text, " %*s", width, "-");
    else if (value >= 1e7 || (value > 0 && value < pow(10, -decimals)))
        rs_text_printf(text, " %*.0e", width, value);
    else
        rs_text_printf(text, " %*.*f", width, value >= 1000 ? 0 : decimals, value);
}

/* With one digit, unless it has more. */
static void add_error(rs_text *text, double error) {
    const double mantissa = error / pow(10, floor(log10(error) + 1e-9));
    rs_text_printf(text, "%.*e", fabs(mantissa - round(mantissa)) < 1e-6 ? 0 : 2, error);
}

/* Control characters in a name would break the table, or command the terminal. */
static void add_name(rs_text *text, const char *name, int width) {
    rs_text_add(text, "  ");
    for (; *name; name++) {
        const unsigned char byte = (unsigned char)*name;
        rs_text_append(text, byte < ' ' || byte == 0x7F ? " " : name, 1);
        width -= (byte & 0xC0) != 0x80;
    }
    rs_text_printf(text, "%*s", width, "");
}

/* The cost has columns only if a model gave it. */
static int work_kinds(const rs_race_view *view) {
    return rs_race_measured(view->races, RS_WORK_COST) ? RS_WORK_KINDS : RS_WORK_COST;
}

static void add_ratios(rs_text *text, const double *ratio, int kinds, rs_reliability reliability) {
    for (int kind = 0; kind < kinds; kind++)
        add_number(text, kind ? 6 : 8, 2, ratio[kind]);
    add_number(text, 9, 2, reliability.typical);
    add_number(text, 7, 2, reliability.worst);
    if (reliability.failed)
        rs_text_printf(text, "  %d failed", reliability.failed);
    if (reliability.limited)
        rs_text_printf(text, "  %d over the limit", reliability.limited);
}

/* The power of ten nearest the usual error within every method's range, or else the smallest
 * that all of them reach. */
static double shown_error(const rs_race *races, int count, int problem) {
    double least = 0, most = usual_error, best, worst;
    for (int k = 0; k < count; k++)
        if (rs_sweep_range(&best, &worst, &races[k].sweeps[problem])) {
            least = fmax(least, best);
            most = fmin(most, worst);
        }
    return pow(10, fmax(fmax(floor(log10(most) + 1e-9), -12), ceil(log10(least))));
}

/* `error` is 0 for ratios over a range of errors. */
static void add_problem(rs_text *text, const rs_race_view *view, int problem, double error,
                        int width) {
    const rs_race_sweep *base = &view->races->sweeps[problem];
    const double shown = error > 0 ? error : shown_error(view->races, view->count, problem);
    const int kinds = work_kinds(view);
    rs_text_printf(text, "\n%s: %s; work to reach ", base->test->name, base->test->title);
    add_error(text, shown);
    if (base->test->reference_error > 0)
        rs_text_printf(text, "; reference good to %.0e", base->test->reference_error);
    rs_text_add_char(text, '\n');
    for (const rs_race *race = view->races; race < view->races + view->count; race++) {
        const rs_race_sweep *sweep = &race->sweeps[problem];
        if (!sweep->count)
            continue;
        add_name(text, race->name, width);
        for (rs_work kind = 0; (int)kind < kinds; kind++)
            add_number(text, 8, kind == RS_WORK_SECONDS ? 3 : 0,
                       (kind == RS_WORK_SECONDS ? 1e3 : 1) * rs_sweep_work(sweep, kind, shown));
        rs_sweep_ratio versus = {.ratio = {NAN, NAN, NAN, NAN}};
        rs_sweep_compare_at(&versus, sweep, base, error);
        add_ratios(text, versus.ratio, kinds, rs_race_reliability(sweep, 1));
        rs_text_add_char(text, '\n');
    }
}

int rs_race_add_skipped(rs_text *names, const rs_race *race, int first) {
    const char *reason = race->sweeps[first].skipped;
    int count = 0;
    for (int k = 0; reason && k < RS_RACE_SWEEPS; k++) {
        if (!race->sweeps[k].skipped || strcmp(race->sweeps[k].skipped, reason) != 0)
            continue;
        if (k < first)
            return 0;
        rs_text_printf(names, "%s%s", count++ ? ", " : "", race->sweeps[k].test->name);
    }
    return count;
}

int rs_race_add_unsplit(rs_text *names, const rs_race *race) {
    int count = 0;
    for (const rs_race_sweep *s = race->sweeps; s < race->sweeps + RS_RACE_SWEEPS; s++)
        if (s->unsplit)
            rs_text_printf(names, "%s%s", count++ ? ", " : "", s->test->name);
    return count;
}

static void add_skipped(rs_text *text, const rs_race *race) {
    rs_text unsplit = {0};
    if (rs_race_add_unsplit(&unsplit, race)) {
        add_name(text, race->name, (int)strlen(race->name));
        rs_text_printf(text, " ran its implicit table alone on %s: not split\n", unsplit.data);
    }
    rs_text_clear(&unsplit);
    for (int first = 0; first < RS_RACE_SWEEPS; first++) {
        rs_text names = {0};
        if (rs_race_add_skipped(&names, race, first)) {
            add_name(text, race->name, (int)strlen(race->name));
            rs_text_printf(text, " skipped %s: %s\n", names.data, race->sweeps[first].skipped);
        }
        rs_text_clear(&names);
    }
}

static void add_ratio_headings(rs_text *text, int kinds) {
    rs_text_printf(text, " %8s %6s %6s%s %9s %7s", "solves", "evals", "time",
                   kinds > RS_WORK_COST ? "   cost" : "", "typical", "worst");
}

static void add_summary(rs_text *text, const rs_race_view *view, double error, int width) {
    const int kinds = work_kinds(view);
    rs_text_add(text, "\nGeometric mean against the first table");
    if (error > 0) {
        rs_text_add(text, ", at error ");
        add_error(text, error);
    }
    rs_text_printf(text, "\n  %*s%*s", width, "", 9 * kinds, "problems");
    add_ratio_headings(text, kinds);
    rs_text_add_char(text, '\n');
    for (const rs_race *race = view->races; race < view->races + view->count; race++) {
        const rs_race_ratio mean = rs_race_compare_at(race, view->races, error);
        add_name(text, race->name, width);
        rs_text_printf(text, "%*d", 9 * kinds, mean.problems);
        add_ratios(text, mean.ratio, kinds, rs_race_reliability(race->sweeps, RS_RACE_SWEEPS));
        if (mean.lost)
            rs_text_printf(text, "  (no result on %d more)", mean.lost);
        rs_text_add_char(text, '\n');
    }
}

void rs_race_tolerance_range(double *loosest, double *tightest, const rs_race *race) {
    *loosest = 0;
    *tightest = 1;
    for (const rs_race_sweep *s = race->sweeps; s < race->sweeps + RS_RACE_SWEEPS; s++)
        if (s->test) {
            *loosest = fmax(*loosest, s->test->loosest);
            *tightest =
                fmin(*tightest, rs_race_tolerance(s->test, rs_race_tolerances(s->test) - 1));
        }
}

void rs_race_add_text(rs_text *text, const rs_race_view *view) {
    const int kinds = work_kinds(view), blocks = FLINT_MAX(view->error_count, 1);
    int width = 8;
    for (int k = 0; k < view->count; k++)
        width = FLINT_MAX(width, (int)strlen(view->races[k].name));
    double loosest, tightest;
    rs_race_tolerance_range(&loosest, &tightest, view->races);
    rs_text_printf(text,
                   "Tolerances from %.0e to %.0e. Ratios are of work at equal error; below 1 beats "
                   "the first table.\n\n",
                   loosest, tightest);
    rs_text_printf(text, "  %*s%*s%*s %17s\n", width, "", 9 * kinds, "work", 7 * kinds + 2, "ratio",
                   "error/tolerance");
    rs_text_printf(text, "  %*s %8s %8s %8s%s", width, "", "solves", "evals", "ms",
                   kinds > RS_WORK_COST ? "     cost" : "");
    add_ratio_headings(text, kinds);
    for (int problem = 0; problem < RS_RACE_SWEEPS; problem++) {
        bool raced = false;
        for (int k = 0; k < view->count; k++)
            raced |= view->races[k].sweeps[problem].count > 0;
        for (int k = 0; raced && k < blocks; k++)
            add_problem(text, view, problem, view->error_count ? view->errors[k] : 0, width);
    }
    for (int k = 0; k < blocks; k++)
        add_summary(text, view, view->error_count ? view->errors[k] : 0, width);
    for (int k = 0; k < view->count; k++)
        add_skipped(text, &view->races[k]);
    for (int problem = 0; problem < RS_RACE_SWEEPS; problem++)
        rs_race_add_cells(text, view->races, view->count, problem);
}
