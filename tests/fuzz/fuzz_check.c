/* From any text to the diagnosis of each table in it, and to its comparison with itself. */
#include "base/json.h"
#include "rowsmith/audit.h"
#include "rowsmith/compare.h"
#include "rowsmith/import.h"
#include "rowsmith/report_text.h"
#include "tableau/tableau.h"
#include "tests/fuzz/fuzz.h"

static void check_and_compare(const rs_tableau *table) {
    rs_report *report;
    if (rs_check(&report, table, NULL, NULL) != RS_OK)
        return;
    char *text = rs_report_json(report);
    rs_json json;
    rs_error error;
    promise(rs_json_parse(&json, text, "report", &error) == RS_OK, error.message);
    rs_json_clear(&json);
    rs_free(text);
    rs_free(rs_report_text(report));
    rs_report_free(report);
    rs_comparison *comparison;
    if (rs_compare(&comparison, table, table, NULL, NULL) != RS_OK)
        return;
    promise(rs_comparison_same(comparison), "a table is the same as itself");
    rs_comparison_free(comparison);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    enum { MOST_TABLES = 2, MOST_STAGES = 6, MOST_BITS = 200 }; /* larger ones take seconds */
    rs_import *import;
    if (rs_import_text(&import, (const char *)data, size, "in", NULL, NULL) != RS_OK)
        return 0;
    for (int k = 0; k < rs_import_count(import) && k < MOST_TABLES; k++) {
        const rs_imported_table *found = rs_import_at(import, k);
        promise(!found->table != !found->reason, "a table is read, or has a reason");
        if (found->table && found->table->stages <= MOST_STAGES &&
            rs_tableau_height_bits(found->table) <= MOST_BITS)
            check_and_compare(found->table);
    }
    rs_import_free(import);
    return 0;
}
