/* The files that operands name, with folders searched to any depth. */
#ifndef RS_CLI_WALK_H
#define RS_CLI_WALK_H

#include "cli/command.h"

typedef struct {
    char **paths;
    int count;
} cli_files;

/* An operand that is no folder is always listed. Within a folder, files are listed in the order of
 * their names if rs_import_reads_path holds; hidden names, links to folders and matches of
 * --exclude are passed over. A folder that cannot be opened is listed, so that reading it fails. */
cli_files cli_find_files(const cli_arguments *arguments);
void cli_files_clear(cli_files *files);

bool cli_is_folder(const char *path);

#endif
