#include "cli/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <time.h>

/* `timeout` and batch systems signal the process and then its group, so one request arrives twice.
 */
enum { SAME_REQUEST_MILLISECONDS = 1000 };

/* When the first signal came, in milliseconds; 0 before that. */
static atomic_llong first_signal;

static void note_signal(int number) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const long long milliseconds = 1 + 1000LL * now.tv_sec + now.tv_nsec / 1000000;
    long long first = 0;
    if (!atomic_compare_exchange_strong(&first_signal, &first, milliseconds) &&
        milliseconds - first > SAME_REQUEST_MILLISECONDS) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

void cli_catch_interrupts(void) {
    const struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool cli_interrupted(void) {
    return atomic_load(&first_signal) != 0;
}
