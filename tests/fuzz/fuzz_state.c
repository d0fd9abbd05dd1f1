#include "rowsmith/probe.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    const rs_probe_state state = {.text = text};
    rs_probe *trees, *calls;
    rs_probe_create(&trees, &(rs_probe_options){.order = 3}, NULL);
    rs_probe_create(&calls, &(rs_probe_options){.recover = true}, NULL);
    rs_probe_result *result;
    if (rs_probe_judge(&result, trees, &state, NULL) == RS_OK) {
        promise(rs_probe_passed(result) == (rs_probe_order(result, "time_dependent") == 3),
                "a probe passes if it finds the order asked for");
        rs_free(rs_probe_text(result));
        rs_free(rs_probe_json(result));
    }
    rs_probe_result_free(result);
    rs_tableau *table;
    rs_probe_recover(&table, calls, &state, NULL);
    rs_tableau_free(table);
    rs_probe_free(trees);
    rs_probe_free(calls);
    free(text);
    return 0;
}
