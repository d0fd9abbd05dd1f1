/* Generating and compiling conditions: time and memory should grow in step with their number. */
#include <malloc.h>
#include <stdio.h>

#include "base/clock.h"
#include "conditions/order.h"

static double bytes_in_use(void) {
    const struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

int main(void) {
    printf("Trees and the compiled program, scheme da\n\n");
    printf("%5s %11s %9s %16s %18s\n", "order", "conditions", "seconds", "us / condition",
           "bytes / condition");
    for (int order = 8; order <= rs_family_limit(RS_TREES_DA); order++) {
        const double began = rs_thread_seconds(), before = bytes_in_use();
        rs_forest forest;
        rs_program program;
        rs_forest_init(&forest, RS_TREES_DA);
        rs_program_init(&program, 0);
        rs_require_orders(&program, &forest, RS_SCHEME_DA, RS_WEIGHT_MAIN, 1, order);
        const double seconds = rs_thread_seconds() - began, count = program.condition_count;
        printf("%5d %11.0f %9.3f %16.2f %18.0f\n", order, count, seconds, 1e6 * seconds / count,
               (bytes_in_use() - before) / count);
        rs_program_clear(&program);
        rs_forest_clear(&forest);
    }
    return 0;
}
