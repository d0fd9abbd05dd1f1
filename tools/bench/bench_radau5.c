/* The race against RADAU5. Usage: bench_radau5 [PROBLEMS [TABLE...]] */
#include "tools/bench/rivals.h"

int main(int argc, char **argv) {
    return race_against(&rival_radau5, argc, argv);
}
