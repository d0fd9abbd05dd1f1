#include "base/json_write.h"
#include "tests/support/support.h"

TEST(layouts_nest_and_numbers_that_json_lacks_are_null) {
    rs_text text = {0};
    rs_json_writer json = {.text = &text};
    rs_json_begin_object(&json, NULL, RS_JSON_LINES);
    rs_json_begin_array(&json, "values", RS_JSON_INLINE);
    rs_json_put_real(&json, NULL, 0.1, 17);
    rs_json_put_real(&json, NULL, INFINITY, 17);
    rs_json_put_string(&json, NULL, NULL);
    rs_json_end(&json);
    rs_json_begin_array(&json, "none", RS_JSON_LINES);
    rs_json_end(&json);
    rs_json_end(&json);
    assert_string_equal(text.data,
                        "{\n  \"values\": [0.10000000000000001, null, null],\n  \"none\": []\n}");
    rs_text_clear(&text);
}

TEST(any_bytes_become_valid_utf8) {
    const char *cases[][2] = {{"caf\xc3\xa9", "\"caf\xc3\xa9\""},
                              {"caf\xe9", "\"caf\\u00e9\""},
                              {"\xc0\xaf", "\"\\u00c0\\u00af\""},
                              {"\xed\xa0\x80", "\"\\u00ed\\u00a0\\u0080\""},
                              {"a\"b\\c\x01", "\"a\\\"b\\\\c\\u0001\""}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_text text = {0};
        rs_json_add_string(&text, cases[k][0]);
        assert_string_equal(text.data, cases[k][1]);
        rs_text_clear(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(layouts_nest_and_numbers_that_json_lacks_are_null),
        cmocka_unit_test(any_bytes_become_valid_utf8)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
