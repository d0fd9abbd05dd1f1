/* JSON input, and text in the encodings that people save it in. */
#include "base/encoding.h"
#include "base/json.h"
#include "base/json_write.h"
#include "tests/support/support.h"
#include "tests/support/tables.h"

/* Kutta's method of order 3, with weights of order 2. */
static const char kutta[] =
    "{\"alpha\": [[], [\"1/2\"], [\"-1\", \"2\"]], \"b\": [\"1/6\", \"2/3\", \"1/6\"],\n"
    " \"bhat\": [\"1/4\", \"1/2\", \"1/4\"], \"alpha_sums\": [\"0\", \"1/2\", \"1\"]}";

TEST(spelling_changes_nothing) {
    static const char *const texts[] = {
        "// Kutta\n"
        "{ /* 1901 */ \"Alpha\": [[0, 0, 0], [0.5, 0, 0], [-1, 2, 0],], # square\n"
        "  \"B\": [1/6, \"2/3\", \"1/6\"], \"BHAT\": [\"0,25\", \"5e-1\", \"sqrt(1/16)\"], "
        "\"dense\": null,}",

        "﻿{\"alpha\": [[\"1/2\"], [\"−1\", 2]],\r\n"
        "\"b\": [\"1/6\", \"2/3\", \"1/6\"], \"bhat\": [0.25, 0.5, 0.25], \"dense\": []}",

        "{\"alpha\": [[0], [0.5, 0], [-1, 2, 0]], \"b\": [\"1/6\", \"2/3\", \"1/6\"],\n"
        "\"bhat\": [0.25, 0.5, 0.25], \"doi\": \"none\", \"form\": \"Classical\", \"scheme\": "
        "\"RK\"}",

        "```json\n"
        "{\"alpha\": [[], [0.5], [-1, 2]], \"b\": [\"1/6\", \"2/3\", \"1/6\"], \"bhat\": [0.25, "
        "0.5, 0.25]}\n"
        "```",

        "[{alpha: [0.5, -1, 2], b: [\"1/6\", \"2/3\", \"1/6\"], bhat: [0.25, 0.5, 0.25]}]"};
    assert_all_read_as(kutta, texts, RS_COUNT(texts));
}

TEST(the_description_is_kept_and_unknown_arrays_are_named) {
    rs_tableau *table = read_table("{\"name\": \"N\", \"source\": \"S\", \"order\": 2, "
                                   "\"dense_order\": \"1\", \"digits\": 30, \"scheme\": \"da\",\n"
                                   "\"alpha\": [[0]], \"gamma\": [[0.5]], \"nodes\": [0],\n"
                                   "\"b\": [1.00000000000000000000000000001]}",
                                   NULL);
    assert_string_equal(table->name, "N");
    assert_string_equal(table->source, "S");
    assert_int_equal(table->scheme, RS_SCHEME_DA);
    assert_int_equal(table->claims.ode, 2);
    assert_int_equal(table->claims.dense, 1);
    assert_int_equal(table->digits, 30);
    assert_int_equal(rs_tableau_written_digits(table), 30);
    assert_int_equal(rs_tableau_entry(table, RS_PART_WEIGHTS, 0, 0)->line, 3);
    assert_contains(table->reading, "\"nodes\" is not used");
    rs_tableau_free(table);
}

TEST(the_scheme_follows_the_arrays_unless_it_is_given) {
    const char *text = "{\"alpha\": [[0]], \"gamma\": [[0.5]], \"b\": [1]}";
    for (rs_scheme scheme = RS_SCHEME_AUTO; scheme <= RS_SCHEME_RK; scheme++) {
        rs_tableau *table = read_table(text, &(rs_load_options){.scheme = scheme});
        assert_int_equal(table->scheme, scheme ? scheme : RS_SCHEME_ROW);
        assert_int_equal(rs_tableau_has(table, RS_PART_COUPLING), scheme != RS_SCHEME_RK);
        rs_tableau_free(table);
    }
    rs_tableau *table = read_table(kutta, NULL);
    assert_int_equal(table->scheme, RS_SCHEME_RK);
    rs_tableau_free(table);
}

TEST(spaces_round_keywords_change_nothing) {
    rs_tableau *table =
        read_table("{\"format\": \" rowsmith-tableau/1 \", \" scheme \": \" da \", \"form\": "
                   "\"\\tClassical \", \"order\": \" 1 \", \"alpha\": [[0]], \"gamma\": [[\" 1 "
                   "\"]], \"b \": [1]}",
                   NULL);
    assert_int_equal(table->scheme, RS_SCHEME_DA);
    assert_int_equal(table->claims.ode, 1);
    rs_tableau_free(table);
}

TEST(values_know_their_lines_and_keep_their_digits) {
    rs_json json;
    require(rs_json_parse(&json,
                          "{/* one\ntwo */ \"k\":\n[0.10000000000000000000001,\n\"a//b\", true]}",
                          "in", NULL) == RS_OK);
    const cJSON *list = rs_json_member(json.root, "K");
    require(list && cJSON_GetArraySize(list) == 3);
    assert_int_equal(rs_json_line(list), 3);
    assert_string_equal(list->child->valuestring, "0.10000000000000000000001");
    assert_string_equal(list->child->next->valuestring, "a//b");
    assert_int_equal(rs_json_line(list->child->next), 4);
    assert_true(cJSON_IsTrue(list->child->next->next));
    rs_json_clear(&json);
}

TEST(broken_json_names_line_and_cause) {
    static const char *const cases[][2] = {
        {"/* open", "in:1: a comment is never closed"},
        {"{\n\"k\": \"open}", "in:2: a string is never closed"},
        {"[\"a\\u0000b\"]", "NUL"},
        {"// only", "the file is empty"},
        {"[1,\n,2]", "in:2: not valid JSON"},
        {"[,]", "in:1: not valid JSON"},
        {"[1\n2]", "in:2: not valid JSON"},
        {"[1] x", "in:1: not valid JSON"},
        {"[1/**/2]", "in:1: not valid JSON"},
        {"{\"o\": {\"k\": 1,\n\"k\": 2}}", "in:2: duplicate key \"k\""}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_json json;
        rs_error error;
        require(rs_json_parse(&json, cases[k][0], "in", &error) == RS_BAD_INPUT);
        assert_contains(error.message, cases[k][1]);
        rs_json_clear(&json);
    }
}

TEST(strings_are_written_so_that_they_read_back) {
    const char *string = "a \"b\" \\ */ \n\t\x01 \u03b3";
    rs_text text = {0};
    rs_json_add_string(&text, string);
    rs_json json;
    require(rs_json_parse(&json, text.data, "in", NULL) == RS_OK);
    assert_string_equal(json.root->valuestring, string);
    rs_json_clear(&json);
    rs_text_clear(&text);
}

#define BYTES(literal) literal, sizeof(literal) - 1

TEST(every_encoding_gives_the_same_text) {
    static const struct {
        const char *bytes;
        size_t length;
    } cases[] = {{BYTES("\u00e9 -x\n")},
                 {BYTES("\uFEFF\u00e9\u00A0\u2212x\u200B\r\n")},
                 {BYTES("\xE9\xA0-x\r")},
                 {BYTES("\xFF\xFE\xE9\0 \0\x12\x22x\0\r\0\n\0")},
                 {BYTES("\xFE\xFF\0\xE9\0 \0-\0x\0\n")},
                 {BYTES("\xE9\0 \0-\0x\0\n\0")},
                 {BYTES("\0\xE9\0 \0-\0x\0\n")},
                 {BYTES("\xFF\xFE\0\0\xE9\0\0\0 \0\0\0-\0\0\0x\0\0\0\n\0\0\0")}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_text text = {0};
        require(rs_decode_text(&text, cases[k].bytes, cases[k].length, "in", NULL) == RS_OK);
        assert_string_equal(text.data, "\u00e9 -x\n");
        rs_text_clear(&text);
    }
}

TEST(what_is_not_text_is_refused) {
    static const struct {
        const char *bytes;
        size_t length;
        const char *cause;
    } cases[] = {{BYTES("one\ntwo\0three"), "in:2: a NUL byte"},
                 {BYTES("\xFF\xFEx\0\n\0y"), "in:2: the UTF-16LE text is damaged"},
                 {BYTES("\xEF\xBB\xBFx\xFF"), "in:1: the UTF-8 text is damaged"},
                 {BYTES("PK\3\4"), "save it as CSV"},
                 {BYTES("%PDF-1.7"), "a PDF"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        rs_text text = {0};
        rs_error error;
        require(rs_decode_text(&text, cases[k].bytes, cases[k].length, "in", &error) ==
                RS_BAD_INPUT);
        assert_contains(error.message, cases[k].cause);
        rs_text_clear(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spaces_round_keywords_change_nothing),
        cmocka_unit_test(spelling_changes_nothing),
        cmocka_unit_test(the_description_is_kept_and_unknown_arrays_are_named),
        cmocka_unit_test(the_scheme_follows_the_arrays_unless_it_is_given),
        cmocka_unit_test(values_know_their_lines_and_keep_their_digits),
        cmocka_unit_test(broken_json_names_line_and_cause),
        cmocka_unit_test(strings_are_written_so_that_they_read_back),
        cmocka_unit_test(every_encoding_gives_the_same_text),
        cmocka_unit_test(what_is_not_text_is_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
