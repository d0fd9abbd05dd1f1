#include "cli/progress_bar.h"

#include <stdio.h>
#include <unistd.h>

void cli_draw_bar(double fraction_done) {
    enum { WIDTH = 24 };
    char bar[WIDTH + 1] = "";
    for (int k = 0; k < WIDTH; k++)
        bar[k] = k < fraction_done * WIDTH ? '#' : '.';
    fprintf(stderr, "\r\033[K[%s] ", bar);
}

void cli_erase_bar(void) {
    fputs("\r\033[K", stderr);
}

int cli_show_progress(int done, int total, void *data __attribute__((unused))) {
    if (isatty(STDERR_FILENO)) {
        cli_draw_bar(total ? (double)done / total : 0);
        fprintf(stderr, "%d of %d", done, total);
    }
    return 0;
}

void cli_end_progress(void) {
    if (isatty(STDERR_FILENO))
        cli_erase_bar();
}
