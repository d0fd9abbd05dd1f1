#include "integrate/problems/isolate.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"
#include "base/memory.h"

typedef struct {
    bool finished;
    rs_error error;
} outcome;

/* The parent's handlers and its standard output are not for the child, nor is a core file. */
static void prepare_child(int complaints) {
    static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGINT, SIGTERM};
    for (int k = 0; k < RS_COUNT(signals); k++)
        signal(signals[k], SIG_DFL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    dup2(complaints, STDERR_FILENO);
    const int nowhere = open("/dev/null", O_RDWR);
    if (nowhere >= 0) {
        dup2(nowhere, STDIN_FILENO);
        dup2(nowhere, STDOUT_FILENO);
    }
}

/* Reads to the end, and keeps the start on one line. */
static void read_complaints(char *kept, size_t room, int descriptor) {
    char piece[512];
    size_t length = 0;
    for (ssize_t count; (count = read(descriptor, piece, sizeof piece)) != 0;) {
        if (count < 0 && errno != EINTR)
            break;
        for (ssize_t k = 0; k < count && length + 1 < room; k++)
            if (piece[k] > ' ' && piece[k] < 0x7F)
                kept[length++] = piece[k];
            else if (length && kept[length - 1] != ' ')
                kept[length++] = ' ';
    }
    kept[length - (length && kept[length - 1] == ' ')] = '\0';
}

static rs_status await(pid_t child, int complaints, const outcome *result, const char *what,
                       rs_error *error) {
    char said[200];
    read_complaints(said, sizeof said, complaints);
    int how = 0;
    while (waitpid(child, &how, 0) < 0 && errno == EINTR)
        continue;
    const char *saying = *said ? ", saying: " : "";
    if (result->finished && result->error.status == RS_OK)
        return RS_OK;
    if (result->finished)
        return rs_fail(error, result->error.status, "%s", result->error.message);
    if (WIFSIGNALED(how))
        return rs_fail(error, RS_BAD_INPUT, "%s crashed (%s)%s%s", what, strsignal(WTERMSIG(how)),
                       saying, said);
    return rs_fail(error, RS_BAD_INPUT, "%s ended the program with status %d%s%s", what,
                   WEXITSTATUS(how), saying, said);
}

rs_status rs_run_isolated(rs_status (*task)(void *context, rs_error *error), void *context,
                          const char *what, rs_error *error) {
    int ends[2];
    if (pipe(ends) != 0)
        return rs_fail_errno(error, what, "cannot make a pipe");
    outcome *result =
        mmap(NULL, sizeof *result, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    const pid_t child = result == MAP_FAILED ? -1 : fork();
    if (child == 0) {
        prepare_child(ends[1]);
        result->error.status = task(context, &result->error);
        result->finished = true;
        _exit(0);
    }
    rs_status status = child < 0 ? rs_fail_errno(error, what, "cannot start a process") : RS_OK;
    close(ends[1]);
    if (child > 0)
        status = await(child, ends[0], result, what, error);
    close(ends[0]);
    if (result != MAP_FAILED)
        munmap(result, sizeof *result);
    return status;
}
