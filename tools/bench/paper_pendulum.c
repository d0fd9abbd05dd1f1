/* The five-mass pendulum to t = 100. */
#include "base/clock.h"
#include "base/memory.h"
#include "integrate/problems/equations.h"
#include "integrate/problems/problems.h"
#include "tools/bench/paper.h"

enum { SAMPLES = 10001 };
static const double t_end = 100, tolerances[] = {1e-7, 1e-8};
static const rs_test_problem *const chain = &rs_test_problems[RS_PROBLEM_PENDULUM5];

static double length_error(const double *y) {
    double length = hypot(y[0], y[1]);
    for (int k = 2; k < 2 * RS_CHAIN_MASSES; k += 2)
        length += hypot(y[k] - y[k - 2], y[k + 1] - y[k - 1]);
    return fabs(length - RS_CHAIN_MASSES);
}

static bool swing(double *measures, const rs_method *method, double tolerance) {
    rs_solver *solver;
    rs_error error;
    const double start = rs_thread_seconds();
    rs_status status = rs_test_solver(&solver, method, chain, tolerance, 0, &error);
    while (status == RS_OK && rs_solver_time(solver) < t_end) {
        status = rs_solver_step(solver, t_end, &error);
        measures[LENGTH_ERROR] =
            fmax(measures[LENGTH_ERROR], length_error(rs_solver_state(solver)));
    }
    if (status == RS_OK) {
        measures[SECONDS] = rs_thread_seconds() - start;
        measures[ACCEPTED] = (double)rs_solver_counters(solver)->accepted;
        measures[REJECTED] = (double)rs_solver_counters(solver)->rejected;
        measures[EVALUATIONS] = (double)rs_solver_counters(solver)->evaluations;
    } else {
        printf("FAILED: %s\n", error.message);
    }
    rs_solver_free(solver);
    return status == RS_OK;
}

static bool print_table(const paper *p, int which) {
    static const char *const labels[] = {"steps", "rejected", "evaluations", "length error",
                                         "seconds"};
    static const char *const formats[] = {" %9.0f %8.0f", " %9.0f %8.0f", " %9.0f %8.0f",
                                          " %9.1e %8.1e", " %9.3f %8.1f"};
    double ours[PAPER_METHODS][PENDULUM_MEASURES] = {0};
    bool sound = true;
    for (int m = 0; m < PAPER_METHODS; m++)
        sound &= !p->methods[m] || swing(ours[m], p->methods[m], tolerances[which]);
    printf("\ntolerance %.0e", tolerances[which]);
    for (int m = 0; m < PAPER_METHODS; m++)
        if (p->methods[m])
            printf(" %9s %8s", p->names[m], m == RKF4DA ? "RKF4DA" : "paper");
    for (int as_ratio = 0; as_ratio < 2; as_ratio++)
        for (int k = 0; k < PENDULUM_MEASURES; k++) {
            const double *printed = printed_pendulum[which][k];
            printf("%s\n  %-13s", as_ratio && k == 0 ? "\nover Tsit5DA's" : "", labels[k]);
            for (int m = 0; m < PAPER_METHODS; m++)
                if (p->methods[m])
                    printf(as_ratio ? " %9.2f %8.2f" : formats[k],
                           ours[m][k] / (as_ratio ? ours[TSIT5DA][k] : 1),
                           printed[m] / (as_ratio ? printed[TSIT5DA] : 1));
        }
    putchar('\n');
    return sound;
}

/* Coordinate k of sample j is paths[k * SAMPLES + j]. */
static rs_status trace(double *paths, const rs_method *method, rs_error *error) {
    rs_solver *solver;
    rs_status status = rs_test_solver(&solver, method, chain, tolerances[1], 0, error);
    for (int sample = 0; sample < SAMPLES && status == RS_OK; sample++) {
        const double t = t_end * sample / (SAMPLES - 1);
        double y[5 * RS_CHAIN_MASSES];
        while (status == RS_OK && rs_solver_time(solver) < t)
            status = rs_solver_step(solver, t_end, error);
        if (status == RS_OK)
            status = rs_solver_interpolate(solver, t, y, error);
        for (int k = 0; k < 2 * RS_CHAIN_MASSES && status == RS_OK; k++)
            paths[k * SAMPLES + sample] = y[k];
    }
    rs_solver_free(solver);
    return status;
}

static bool draw_trajectories(const paper *p) {
    double *paths = RS_NEW(double, 2 * RS_CHAIN_MASSES * SAMPLES);
    rs_error error;
    const bool traced = trace(paths, p->methods[TSIT5DA], &error) == RS_OK;
    if (!traced)
        printf("FAILED: %s\n", error.message);
    rs_figure figure;
    rs_figure_init(&figure, "Five-mass pendulum to t = 100", 1);
    rs_figure_subtitle(&figure, "Tsit5DA at tolerance 1e-8, through dense output");
    figure.panel_width = 900;
    figure.panel_height = 640;
    rs_panel *panel = rs_figure_panel(&figure, NULL, rs_linear_axis("x"), rs_linear_axis("y"));
    panel->equal_scales = true;
    for (int mass = RS_CHAIN_MASSES - 1; mass >= 0; mass--) {
        char *label = rs_format("mass %d", mass + 1);
        const double *x = paths + 2 * mass * SAMPLES;
        rs_panel_add(panel, (rs_pen){.label = label, .style = mass, .mark = RS_MARK_PATH}, x,
                     x + SAMPLES, SAMPLES);
        free(label);
    }
    free(paths);
    return paper_save(p, &figure, "pendulum.svg") && traced;
}

bool paper_pendulum(const paper *p) {
    printf(
        "Unit masses and rods, g = %g, released at rest from the horizontal. The paper gives no\n"
        "initial values, so compare the ratios and not the counts.\n",
        RS_GRAVITY);
    bool sound = true;
    for (int which = 0; which < RS_COUNT(tolerances); which++)
        sound &= print_table(p, which);
    return draw_trajectories(p) && sound;
}
