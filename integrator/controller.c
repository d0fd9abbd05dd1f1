#include "integrator/controller.h"

#include <math.h>
#include <stdbool.h>

static const double safety = 0.9, least_factor = 0.2, greatest_factor = 6;
static const double kpp_first_step = 1e-5, kpp_least_error = 1e-10, kpp_repeated_rejection = 0.1;

double rs_controller_norm(const rs_controller *controller, const double *x, const double *y,
                          const double *y_next) {
    double sum = 0;
    for (int i = 0; i < controller->size; i++) {
        const double larger = fabs(y[i]) > fabs(y_next[i]) ? fabs(y[i]) : fabs(y_next[i]);
        const double scaled = x[i] / (controller->absolute[i] + controller->relative * larger);
        sum += scaled * scaled;
    }
    return sqrt(sum / controller->size);
}

/* No longer than y takes to change by its own size, nor than an error term of the size of f
 * allows. */
double rs_controller_first_step(const rs_controller *controller, const double *y, const double *f,
                                double span) {
    if (controller->kind == RS_CONTROLLER_KPP)
        return kpp_first_step;
    const double state = rs_controller_norm(controller, y, y, y);
    const double slope = rs_controller_norm(controller, f, y, y);
    const double changing = state > 1e-5 && slope > 1e-5 ? state / slope : 1e-4 * span;
    return fmin(changing, pow(0.01 / slope, controller->exponent));
}

static double bounded(double factor) {
    return fmin(greatest_factor, fmax(least_factor, factor));
}

double rs_controller_accept(rs_controller *controller, double step, double planned, double error) {
    const bool ours = controller->kind == RS_CONTROLLER_ROWSMITH;
    /* A step cut short says little about the next. */
    if (ours && step < planned / 2)
        return planned;
    error = fmax(error, ours ? 1e-30 : kpp_least_error);
    double factor = safety * pow(error, -controller->exponent);
    /* Gustafsson's prediction: an error that grows from step to step will go on growing. */
    if (ours && controller->last_step > 0)
        factor *= fmin(1, step / controller->last_step *
                              pow(controller->last_error / error, controller->exponent));
    if (controller->rejections)
        factor = fmin(factor, 1);
    controller->last_step = step;
    controller->last_error = fmax(error, 1e-2);
    controller->rejections = 0;
    return step * bounded(factor);
}

double rs_controller_reject(rs_controller *controller, double step, double error, rs_status cause) {
    const bool kpp = controller->kind == RS_CONTROLLER_KPP;
    if (kpp && cause == RS_SINGULAR)
        return step / 2;
    if (++controller->rejections >= 3 && kpp)
        return step * kpp_repeated_rejection;
    return step * bounded(safety * pow(error, -controller->exponent));
}
