/* A race as tables to read. */
#include <math.h>
#include <string.h>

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

static void add_ratios(rs_text *text, const double *ratio, rs_reliability reliability) {
    for (rs_work kind = 0; kind < RS_WORK_KINDS; kind++)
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

static void add_problem(rs_text *text, const rs_race *races, int count, int problem, int width) {
    const rs_test_problem *test = &rs_test_problems[problem];
    const double error = shown_error(races, count, problem);
    rs_text_printf(text, "\n%s: %s; work to reach %.0e\n", test->name, test->title, error);
    for (int k = 0; k < count; k++) {
        const rs_race_sweep *sweep = &races[k].sweeps[problem];
        if (!sweep->count)
            continue;
        add_name(text, races[k].name, width);
        add_number(text, 8, 0, rs_sweep_work(sweep, RS_WORK_STAGES, error));
        add_number(text, 8, 0, rs_sweep_work(sweep, RS_WORK_EVALUATIONS, error));
        add_number(text, 8, 3, 1e3 * rs_sweep_work(sweep, RS_WORK_SECONDS, error));
        rs_sweep_ratio versus = {.ratio = {NAN, NAN, NAN}};
        rs_sweep_compare(&versus, sweep, &races[0].sweeps[problem]);
        add_ratios(text, versus.ratio, rs_race_reliability(sweep, 1));
        rs_text_add_char(text, '\n');
    }
}

/* One line for each reason. */
static void add_skipped(rs_text *text, const rs_race *race) {
    bool told[RS_PROBLEM_COUNT] = {0};
    for (int first = 0; first < RS_PROBLEM_COUNT; first++) {
        const char *reason = race->sweeps[first].skipped;
        if (!reason || told[first])
            continue;
        add_name(text, race->name, (int)strlen(race->name));
        rs_text_add(text, " skipped");
        for (int k = first; k < RS_PROBLEM_COUNT; k++)
            if (race->sweeps[k].skipped && strcmp(race->sweeps[k].skipped, reason) == 0) {
                rs_text_printf(text, "%s %s", k > first ? "," : "", rs_test_problems[k].name);
                told[k] = true;
            }
        rs_text_printf(text, ": %s\n", reason);
    }
}

static void add_summary(rs_text *text, const rs_race *races, int count, int width) {
    rs_text_printf(text,
                   "\nGeometric mean against the first table\n  %*s %26s %8s %6s %6s %9s %7s\n",
                   width, "", "problems", "solves", "evals", "time", "typical", "worst");
    for (int k = 0; k < count; k++) {
        const rs_race_ratio mean = rs_race_compare(&races[k], &races[0]);
        add_name(text, races[k].name, width);
        rs_text_printf(text, " %26d", mean.problems);
        add_ratios(text, mean.ratio, rs_race_reliability(races[k].sweeps, RS_PROBLEM_COUNT));
        if (mean.lost)
            rs_text_printf(text, "  (no result on %d more)", mean.lost);
        rs_text_add_char(text, '\n');
    }
    for (int k = 0; k < count; k++)
        add_skipped(text, &races[k]);
}

void rs_race_add_text(rs_text *text, const rs_race *races, int count) {
    int width = 8;
    for (int k = 0; k < count; k++)
        width = FLINT_MAX(width, (int)strlen(races[k].name));
    rs_text_printf(text,
                   "Tolerances from %.0e to %.0e. Ratios are of work at equal error; below 1 beats "
                   "the first table.\n\n",
                   rs_race_tolerance(0), rs_race_tolerance(RS_RACE_TOLERANCES - 1));
    rs_text_printf(text, "  %*s %26s %22s %17s\n", width, "", "work", "ratio", "error/tolerance");
    rs_text_printf(text, "  %*s %8s %8s %8s %8s %6s %6s %9s %7s", width, "", "solves", "evals",
                   "ms", "solves", "evals", "time", "typical", "worst");
    for (int problem = 0; problem < RS_PROBLEM_COUNT; problem++) {
        bool raced = false;
        for (int k = 0; k < count; k++)
            raced |= races[k].sweeps[problem].count > 0;
        if (raced)
            add_problem(text, races, count, problem, width);
    }
    add_summary(text, races, count, width);
}
