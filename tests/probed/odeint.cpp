// One step of Boost.odeint's rosenbrock4; with an argument, its embedded solution.
#include <boost/numeric/odeint/stepper/rosenbrock4.hpp>

#include "equations.h"

using vector = boost::numeric::ublas::vector<double>;
using matrix = boost::numeric::ublas::matrix<double>;

int main(int argc, char **) {
    const auto f = [](const vector &y, vector &out, double t) { probe_f(t, &y[0], &out[0]); };
    const auto jacobian = [](const vector &y, matrix &dfdy, double t, vector &dfdt) {
        probe_jacobian(t, &y[0], &dfdy(0, 0));
        probe_dfdt(t, &y[0], &dfdt[0]);
    };
    vector y(PROBE_SIZE, 0.0), estimate(PROBE_SIZE);
    boost::numeric::odeint::rosenbrock4<double> stepper;
    stepper.do_step(std::make_pair(f, jacobian), y, 0.0, 1.0, estimate);
    if (argc > 1)
        y -= estimate;
    probe_print(&y[0]);
}
