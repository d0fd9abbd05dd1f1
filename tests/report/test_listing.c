#include "base/json.h"
#include "rowsmith/conditions.h"
#include "tests/support/markup.h"

TEST(tsv_equals_the_tables_of_the_paper) {
    need_shared();
    const char *cases[][3] = {{"row", "6", "130\n"}, {"da", "5", "63\n"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        const outcome result = run(
            "rowsmith conditions --scheme %s --order %s --format tsv | sed 1d | sort > $TMP/ours"
            " && grep '^%s' " SHARED "paper-conditions.tsv | cut -f3- | sort | diff - $TMP/ours"
            " && wc -l < $TMP/ours",
            cases[k][0], cases[k][1], cases[k][0]);
        assert_string_equal(result.out, cases[k][2]);
    }
}

TEST(tsv_and_text_read_as_documented) {
    assert_string_equal(run("rowsmith conditions --scheme rk --order 2 --format tsv").out,
                        "order\ttree\trhs\n1\ty\t1/1\n2\ty(y)\t1/2\n");
    const char *text = run("rowsmith conditions --order 4 | tr -s ' '").out;
    assert_contains(text, "13 conditions of the row scheme up to order 4\n");
    assert_contains(text, " z(y,y(y)) b . W (c * A B 1) = 1/2\n");
    assert_contains(text, " z(y,y) b . W c^2 = 1\n");
}

TEST(count_prints_one_number) {
    const char *cases[][2] = {{"--scheme row --order 10", "26921\n"},
                              {"--scheme da --order 10", "73447\n"},
                              {"--scheme rk --order 12", "7813\n"},
                              {"--order 6 --from 6", "90\n"},
                              {"--order 6 --ode", "37\n"},
                              {"--order 6 --p-conditions", "139\n"},
                              {"--p-conditions --format json", "9\n"}};
    for (int k = 0; k < RS_COUNT(cases); k++)
        assert_string_equal(run("rowsmith conditions --count %s", cases[k][0]).out, cases[k][1]);
}

TEST(bad_requests_name_their_cause) {
    const char *cases[][2] = {{"--order 13", "limit of 12"},
                              {"--order 0", "from 1"},
                              {"--scheme da", "needs --order"},
                              {"--p-conditions --from 2", "needs --order"},
                              {"--order 3 --from 4", "--from 4 is above --order 3"},
                              {"--scheme rk --order 3 --p-conditions", "belong to the row scheme"},
                              {"--order 3 --format tex", "did you mean"},
                              {"--order 8 -o $TMP/absent/file", "cannot write"},
                              {"--order 8 > /dev/full", "cannot write"}};
    for (int k = 0; k < RS_COUNT(cases); k++) {
        const outcome result = run("rowsmith conditions %s", cases[k][0]);
        assert_int_equal(result.status, 2);
        assert_contains(result.err, cases[k][1]);
    }
}

TEST(every_format_labels_the_p_conditions_as_a_reconstruction) {
    const char *formats[] = {"text", "tsv", "json", "latex", "svg"};
    for (int k = 0; k < RS_COUNT(formats); k++) {
        const char *out = run("rowsmith conditions --p-conditions --format %s", formats[k]).out;
        assert_contains(out, "reconstruction");
        assert_int_equal(count_occurrences(out, "Prothero-Robinson"), 3);
        out = run("rowsmith conditions --order 3 --format %s", formats[k]).out;
        assert_int_equal(count_occurrences(out, "P1"), 0);
    }
    const char *tsv = run("rowsmith conditions --order 1 --p-conditions --format tsv").out;
    assert_contains(tsv, "rhs\tnote\n1\ty\t1/1\t\nP1\tb . W W c^2\t2/1\treconstruction; index 2\n");
    assert_contains(tsv, "c^4)\t1/1\treconstruction; Prothero-Robinson for all z\n");
}

TEST(json_parses_across_pieces) {
    const outcome result = run("rowsmith conditions --scheme row --from 3 --order 8 --p-conditions "
                               "--format json -o $TMP/c.json && cat $TMP/c.json");
    cJSON *root = cJSON_ParseWithOpts(result.out, NULL, true);
    require(root);
    const cJSON *conditions = cJSON_GetObjectItem(root, "conditions");
    assert_int_equal(cJSON_GetArraySize(conditions), 1731 - 2);
    assert_int_equal(cJSON_GetArraySize(cJSON_GetObjectItem(root, "p_conditions")), 9);
    assert_int_equal(cJSON_GetObjectItem(root, "count")->valueint, 1731 - 2 + 9);
    char *first = cJSON_PrintUnformatted(conditions->child);
    assert_string_equal(first, "{\"number\":3,\"order\":3,\"tree\":\"z(y,y)\",\"rhs\":\"1/1\","
                               "\"density\":1,\"symmetry\":2,\"ode\":false,"
                               "\"formula\":\"b . W c^2\"}");
    cJSON_free(first);
    cJSON_Delete(root);
}

TEST(pieces_stay_small) {
    rs_listing *listing;
    const rs_listing_options options = {.scheme = RS_SCHEME_DA, .order = 9, .format = "tsv"};
    require(rs_listing_create(&listing, &options, NULL) == RS_OK);
    int lines = 0;
    for (const char *piece; (piece = rs_listing_next(listing));) {
        assert_in_range(strlen(piece), 1, 70000);
        lines += count_occurrences(piece, "\n");
    }
    assert_int_equal(lines, 1 + 16577);
    rs_listing_free(listing);
}

TEST(a_program_reads_each_tree_with_its_children) {
    rs_listing *listing;
    require(rs_listing_create(&listing, &(rs_listing_options){.order = 6}, NULL) == RS_OK);
    assert_int_equal(rs_listing_count(listing), 130);
    assert_null(rs_listing_at(listing, 130));
    uint64_t densities[131];
    for (int k = 0; k < 130; k++) {
        const rs_tree_condition *condition = rs_listing_at(listing, k);
        uint64_t density = *condition->tree == 'z' ? 1 : (uint64_t)condition->order;
        for (int child = 0; child < condition->child_count; child++) {
            require(condition->children[child] < condition->number);
            density *= densities[condition->children[child]];
        }
        assert_int_equal(condition->density, density);
        densities[condition->number] = density;
    }
    assert_string_equal(rs_listing_at(listing, 2)->formula, "b . W c^2");
    rs_listing_free(listing);
    assert_int_equal(
        rs_listing_create(&listing, &(rs_listing_options){.order = 2, .format = "x"}, NULL),
        RS_BAD_INPUT);
    assert_null(listing);
}

TEST(svg_and_latex_draw_every_vertex_and_edge) {
    char *tsv = rs_copy_string(run("rowsmith conditions --order 6 --format tsv").out);
    const int fat = count_occurrences(tsv, "z"), vertices = fat + count_occurrences(tsv, "y");
    const char *svg = run("rowsmith conditions --order 6 --p-conditions --format svg").out;
    assert_int_equal(count_occurrences(svg, "<circle"), vertices);
    assert_int_equal(count_occurrences(svg, "r=\"4.5\""), fat);
    assert_int_equal(count_occurrences(svg, "-17M") + count_occurrences(svg, "-17\"/>"),
                     vertices - 130);
    assert_well_formed(svg);
    const char *latex = run("rowsmith conditions --order 6 --format latex").out;
    assert_int_equal(count_occurrences(latex, "\\circle"), vertices);
    assert_int_equal(count_occurrences(latex, "\\circle{"), fat);
    assert_int_equal(count_occurrences(latex, "\\qbezier"), vertices - 130);
    free(tsv);
}

TEST(latex_compiles_and_fits_the_page) {
    if (run("command -v pdflatex").status != 0)
        skip();
    const outcome result =
        run("cd $TMP && rowsmith conditions --order 7 --p-conditions --format latex -o c.tex && "
            "pdflatex -halt-on-error -interaction=nonstopmode c.tex");
    assert_contains(result.out, "Output written on c.pdf");
    assert_int_equal(count_occurrences(result.out, "Overfull"), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tsv_equals_the_tables_of_the_paper),
        cmocka_unit_test(tsv_and_text_read_as_documented),
        cmocka_unit_test(count_prints_one_number),
        cmocka_unit_test(bad_requests_name_their_cause),
        cmocka_unit_test(every_format_labels_the_p_conditions_as_a_reconstruction),
        cmocka_unit_test(json_parses_across_pieces),
        cmocka_unit_test(pieces_stay_small),
        cmocka_unit_test(a_program_reads_each_tree_with_its_children),
        cmocka_unit_test(svg_and_latex_draw_every_vertex_and_edge),
        cmocka_unit_test(latex_compiles_and_fits_the_page)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
