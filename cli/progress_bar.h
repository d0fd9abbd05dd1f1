/* A progress bar on standard error, for when that is a terminal. */
#ifndef RS_CLI_PROGRESS_BAR_H
#define RS_CLI_PROGRESS_BAR_H

/* Replaces the current line by a bar and a space, after which the caller may write more. */
void cli_draw_bar(double fraction_done);

void cli_erase_bar(void);

/* A progress callback of the library, and the end of its bar. Both draw only on a terminal. */
int cli_show_progress(int done, int total, void *data);
void cli_end_progress(void);

#endif
