#include "cli/problems.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "cli/overwrite.h"

rs_status cli_approve_input(const char *path, void *data, rs_error *error) {
    return cli_protect_input(data, path, error);
}

static int true_stdout = -1;

static void send_stdout_to_stderr(void) {
    fflush(stdout);
    if (dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
        close(STDOUT_FILENO);
}

void cli_divert_stdout(void) {
    true_stdout = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (true_stdout >= 0)
        send_stdout_to_stderr();
}

void cli_restore_stdout(void) {
    if (true_stdout < 0)
        return;
    fflush(stdout);
    clearerr(stdout);
    dup2(true_stdout, STDOUT_FILENO);
    close(true_stdout);
    true_stdout = -1;
    /* Fortran and C++ empty their own buffers at exit. The last handler added runs first. */
    atexit(send_stdout_to_stderr);
}

rs_status cli_fractions(double *values, int *count, int most, const cli_arguments *arguments,
                        const char *name, rs_error *error) {
    const char *text = cli_value(arguments, name);
    *count = 0;
    for (const char *at = text; at;) {
        char *end;
        const double value = strtod(at, &end);
        if (!(value > 0 && value < 1) || (*end && *end != ',') || *count == most)
            return rs_fail(error, RS_BAD_INPUT,
                           "--%s takes up to %d numbers between 0 and 1, separated by commas, not "
                           "'%.60s'",
                           name, most, text);
        values[(*count)++] = value;
        at = *end ? end + 1 : NULL;
    }
    return RS_OK;
}
