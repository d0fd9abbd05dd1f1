/* Ctrl-C and SIGTERM as a request to stop a long computation and write what it has. */
#ifndef RS_CLI_INTERRUPT_H
#define RS_CLI_INTERRUPT_H

#include <stdbool.h>

/* From now on the first of these signals is only noted. One that follows more than a second later
 * ends the program at once. */
void cli_catch_interrupts(void);

bool cli_interrupted(void);

#endif
