#include "base/number.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    rs_number number, again;
    rs_number_init(&number);
    rs_number_init(&again);
    if (rs_number_parse(&number, text, NULL) == RS_OK) {
        arb_t ball;
        arb_init(ball);
        rs_number_get_arb(ball, &number, 128);
        promise(arb_is_finite(ball), "a number that was read is finite");
        rs_number_set_rounded(&number, number.value, 20);
        if (rs_number_parse(&again, number.text, NULL) == RS_OK)
            promise(fmpq_equal(again.value, number.value), "a written number reads back");
        arb_clear(ball);
    }
    rs_number_clear(&again);
    rs_number_clear(&number);
    free(text);
    return 0;
}
