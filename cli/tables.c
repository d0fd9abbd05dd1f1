#include "cli/tables.h"

#include <string.h>

rs_status cli_load_tables(rs_tableau **tables, const cli_arguments *arguments, rs_error *error) {
    for (int k = 0; k < arguments->operand_count; k++) {
        const char *operand = arguments->operands[k], *slash = strrchr(operand, '/');
        const rs_status status = cli_load_table(&tables[k], arguments, operand, error);
        if (status != RS_OK)
            return status;
        bool unclear = !*rs_tableau_name(tables[k]);
        for (int earlier = 0; earlier < k; earlier++)
            unclear |= strcmp(rs_tableau_name(tables[earlier]), rs_tableau_name(tables[k])) == 0;
        if (unclear)
            rs_tableau_rename(tables[k], slash ? slash + 1 : operand);
    }
    return RS_OK;
}
