#include "integrate/controller.h"

#include <math.h>
#include <stdbool.h>

static const double safety = 0.9, least_factor = 0.2, greatest_factor = 6,
                    greatest_first_factor = 100;
static const double kpp_first_step = 1e-5, kpp_least_error = 1e-10, kpp_repeated_rejection = 0.1;

/* Each of y' and y'' gives a time in which y would change by its typical size. If the higher
 * derivatives follow the shorter of the two, the error of this step is 0.01 tolerances. */
double rs_controller_first_step(const rs_controller *controller, double slope, double curvature,
                                double relative, double span) {
    if (controller->kind == RS_CONTROLLER_KPP)
        return kpp_first_step;
    if (!(slope * span > 1e-5 && isfinite(slope + curvature)))
        return 1e-4 * span;
    return pow(0.01 * relative, controller->exponent) /
           fmax(relative * slope, sqrt(relative * curvature));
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
    /* The first step is a cautious guess. */
    const double greatest =
        ours && controller->last_step == 0 ? greatest_first_factor : greatest_factor;
    factor = fmin(factor, controller->rejections ? 1 : greatest);
    controller->last_step = step;
    controller->last_error = fmax(error, 1e-2);
    controller->rejections = 0;
    return step * fmax(factor, least_factor);
}

double rs_controller_reject(rs_controller *controller, double step, double error, rs_status cause) {
    const bool kpp = controller->kind == RS_CONTROLLER_KPP;
    if (kpp && cause == RS_SINGULAR)
        return step / 2;
    if (++controller->rejections >= 3 && kpp)
        return step * kpp_repeated_rejection;
    return step * fmax(safety * pow(error, -controller->exponent), least_factor);
}
