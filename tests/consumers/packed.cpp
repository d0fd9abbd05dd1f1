// The arrays of KPP's C integrator (with -DKPP) or of MICM, for MOST stages, and a step that reads
// them by those solvers' conventions. See run.sh.
#include <array>
#include <cmath>
#include <cstdio>

#include "method.h"

struct parameters {
    int stages_;
    double estimator_of_local_order_;
    std::array<double, (MOST - 1) * MOST / 2> a_, c_;
    std::array<double, MOST> m_, e_, alpha_, gamma_;
    std::array<char, MOST> new_function_evaluation_;
};

// Returns the error estimate.
static double step(double &y, const parameters &p, double t, double dt) {
    double u[MOST], f = 0, y1 = y, estimate = 0;
    for (int i = 0; i < p.stages_; i++) {
        double point = y, coupling = 0;
        for (int j = 0; j < i; j++) {
            point += p.a_[i * (i - 1) / 2 + j] * u[j];
            coupling += p.c_[i * (i - 1) / 2 + j] * u[j] / dt;
        }
        if (p.new_function_evaluation_[i])
            f = -point * point * std::cos(t + p.alpha_[i] * dt);
        u[i] = (f + coupling + dt * p.gamma_[i] * y * y * std::sin(t)) /
               (1 / (dt * p.gamma_[0]) + 2 * y * std::cos(t));
        y1 += p.m_[i] * u[i];
        estimate += p.e_[i] * u[i];
    }
    y = y1;
    return std::fabs(estimate);
}

int main() {
    parameters p{};
#ifdef KPP
    char name[12];
    method_tableau(&p.stages_, p.a_.data(), p.c_.data(), p.m_.data(), p.e_.data(), p.alpha_.data(),
                   p.gamma_.data(), p.new_function_evaluation_.data(), &p.estimator_of_local_order_,
                   name);
#else
    method_tableau(p);
#endif
    double estimates[8] = {0};
    for (int power = 2; power <= 7; power++) {
        const int steps = 1 << power;
        double y = 1, error = 0;
        for (int k = 0; k < steps; k++) {
            estimates[power] =
                std::fmax(estimates[power], step(y, p, 1.0 * k / steps, 1.0 / steps));
            error = std::fmax(error, std::fabs(y - 1 / (1 + std::sin((k + 1.0) / steps))));
        }
        std::printf("main %d %e\nestimate %d %e\n", steps, error, steps, estimates[power]);
    }
    return std::fabs(std::log2(estimates[5] / estimates[6]) - p.estimator_of_local_order_) > 0.5;
}
