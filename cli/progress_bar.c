#include "cli/progress_bar.h"

#include <stdio.h>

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
