// The emitted coefficients in Boost's rosenbrock4. See run.sh.
#include <cmath>
#include <cstdio>

#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/rosenbrock4.hpp>
#include <boost/numeric/odeint/stepper/rosenbrock4_controller.hpp>
#include <boost/numeric/odeint/stepper/rosenbrock4_dense_output.hpp>

#include "method.hpp"

namespace odeint = boost::numeric::odeint;
using stepper = odeint::rosenbrock4<double, method_coefficients<double>>;
using state = stepper::state_type;

static double exact(double t) {
    return 1 / (1 + std::sin(t));
}

static void slope(const state &y, state &f, double t) {
    f[0] = -y[0] * y[0] * std::cos(t);
}

static void jacobian(const state &y, stepper::matrix_type &f_y, double t, state &f_t) {
    f_y(0, 0) = -2 * y[0] * std::cos(t);
    f_t[0] = y[0] * y[0] * std::sin(t);
}

int main() {
    const auto system = std::make_pair(slope, jacobian);
    for (int steps = 4; steps <= 128; steps *= 2) {
        stepper method;
        state y(1, 1.0), next(1), difference(1), within(1);
        const double dt = 1.0 / steps;
        double error = 0, estimate = 0, dense = 0;
        for (int k = 0; k < steps; k++, y = next) {
            const double t = k * dt;
            method.do_step(system, y, t, next, dt, difference);
            method.prepare_dense_output();
            method.calc_state(t + 0.3 * dt, within, y, t, next, t + dt);
            error = std::fmax(error, std::fabs(next[0] - exact(t + dt)));
            estimate = std::fmax(estimate, std::fabs(difference[0]));
            dense = std::fmax(dense, std::fabs(within[0] - exact(t + 0.3 * dt)));
        }
        std::printf("main %d %e\nestimate %d %e\ndense %d %e\n", steps, error, steps, estimate,
                    steps, dense);
    }
    using controller = odeint::rosenbrock4_controller<stepper>;
    state y(1, 1.0);
    odeint::integrate_adaptive(odeint::rosenbrock4_dense_output<controller>(controller(1e-9, 1e-9)),
                               system, y, 0.0, 1.0, 0.01);
    return std::fabs(y[0] - exact(1)) < 1e-7 ? 0 : 1;
}
