/* Probes a stepper that has no table to read: Williamson's low-storage method of order 3.
 *
 *   rowsmith probe --order 3 --format c -o equations.h
 *   cc -I. low_storage.c -o low_storage && ./low_storage | rowsmith probe - --order 3 */
#include "equations.h"

static void step(double t, double h, double *y) {
    const double a[] = {0, -5. / 9, -153. / 128}, b[] = {1. / 3, 15. / 16, 8. / 15};
    const double c[] = {0, 1. / 3, 3. / 4};
    double slope[PROBE_SIZE], increment[PROBE_SIZE] = {0};
    for (int stage = 0; stage < 3; stage++) {
        probe_f(t + c[stage] * h, y, slope);
        for (int i = 0; i < PROBE_SIZE; i++) {
            increment[i] = a[stage] * increment[i] + h * slope[i];
            y[i] += b[stage] * increment[i];
        }
    }
}

int main(void) {
    double y[PROBE_SIZE] = {0};
    step(0, 1, y);
    probe_print(y);
    return 0;
}
