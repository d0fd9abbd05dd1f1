/* The race against SUNDIALS. Usage: bench_sundials [PROBLEMS [TABLE...]] */
#include "tools/bench/rivals.h"

int main(int argc, char **argv) {
    return race_against(&rival_sundials, argc, argv);
}
