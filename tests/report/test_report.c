#include <complex.h>

#include "report/page.h"
#include "report/page_modulus.h"
#include "tests/support/markup.h"

/* Verwer's ROS2, and Gauss's method of order 4, for which |R| = 1 on the whole imaginary axis. */
#define ROS2(name, b)                                                                              \
    "{\"name\": \"" name "\", \"source\": \"" name "\", \"scheme\": \"row\", \"order\": 2,"        \
    " \"form\": \"classical\", \"alpha\": [[0, 0], [1, 0]], \"b\": [" b "], \"bhat\": [1, 0],"     \
    " \"gamma\": [[\"1+sqrt(2)/2\", 0], [\"-2-sqrt(2)\", \"1+sqrt(2)/2\"]]}"
#define HALVES "\"1/2\", \"1/2\""
static const char gauss[] =
    "{\"name\": \"Gauss\", \"scheme\": \"rk\", \"form\": \"classical\", \"b\": [" HALVES "],"
    " \"alpha\": [[\"1/4\", \"1/4-sqrt(3)/6\"], [\"1/4+sqrt(3)/6\", \"1/4\"]]}";

/* Each source is JSON, or the name of a table. */
static rs_page *make_page(const char *const *sources, int count, const rs_page_options *options) {
    rs_tableau **tables = RS_NEW(rs_tableau *, count);
    for (int k = 0; k < count; k++)
        tables[k] =
            load_table("%s", *sources[k] == '{' ? scratch_file("t.json", sources[k]) : sources[k]);
    rs_page *page;
    require(rs_page_create(&page, (const rs_tableau *const *)tables, count, options, NULL) ==
            RS_OK);
    for (int k = 0; k < count; k++)
        rs_tableau_free(tables[k]);
    free(tables);
    assert_well_formed(rs_page_html(page));
    return page;
}

static const rs_page_options no_race = {.skip_race = true, .skip_proofs = true};

/* The text between the tags, with '|' after each cell. */
static void assert_shows(const rs_page *page, const char *expected) {
    rs_text text = {0};
    for (const char *at = rs_page_html(page); *at; at++) {
        if (strncmp(at, "</td>", 5) == 0 || strncmp(at, "</th>", 5) == 0)
            rs_text_add_char(&text, '|');
        if (*at == '<')
            at = strchr(at, '>');
        else if (*at != '\n')
            rs_text_add_char(&text, *at);
    }
    assert_contains(rs_text_string(&text), expected);
    rs_text_clear(&text);
}

static void assert_link_holds(const char *html, const char *name, const char *svg) {
    char *link = rs_format("<a download=\"%s\" href=\"data:image/svg+xml,", name);
    const char *at = strstr(html, link);
    require(at);
    for (at += strlen(link); *at != '"'; at += *at == '%' ? 3 : 1) {
        const char digits[] = {at[1], at[2], '\0'};
        require(*at != '#');
        assert_int_equal(*at == '%' ? strtol(digits, NULL, 16) : *at, (unsigned char)*svg++);
    }
    assert_string_equal(svg, "");
    free(link);
}

TEST(a_mix_of_schemes_gets_every_section_and_figure) {
    const char *sources[] = {gauss, "tsit5da", "fehlberg45", ROS2("ROS2", HALVES)};
    const rs_page_options options = {.problems = "prothero,index1", .skip_proofs = true};
    rs_page *page = make_page(sources, RS_COUNT(sources), &options);
    assert_int_equal(rs_page_faulty_tables(page), 0);
    assert_shows(page, "Tsit5DA|✓ no fault|da|12|");
    assert_shows(page, "|5(4)|5(4)|4|–|0.1992|");
    assert_shows(page, "|exact|not tried|ROS2|");
    assert_shows(page, "Gauss|A-stable|1|no|–|–|–|");
    assert_shows(page, "ROS2|L-stable|0|");
    assert_shows(page, "relative to Tsit5DA,");
    assert_shows(page, "Tsit5DA|2|1.00|1.00|");
    assert_shows(page, "Gauss: not raced");
    assert_shows(page, "not raced on index1");
    const char *html = rs_page_html(page), *name = NULL;
    const char *names[] = {"residuals.svg",         "stability.svg",   "damping.svg",
                           "prothero-robinson.svg", "convergence.svg", "work-precision.svg"};
    for (int k = 0; k < RS_COUNT(names); k++) {
        const char *svg = rs_page_figure(page, k, &name);
        require(svg);
        assert_string_equal(name, names[k]);
        assert_well_formed(svg);
        assert_contains(html, svg);
        assert_link_holds(html, name, svg);
        assert_int_equal(count_occurrences(svg, "no data") + count_occurrences(svg, "nan"), 0);
    }
    assert_null(rs_page_figure(page, RS_COUNT(names), NULL));
    assert_int_equal(count_occurrences(html, " href=\""),
                     count_occurrences(html, " href=\"#") + RS_COUNT(names));
    assert_int_equal(count_occurrences(html, " src=") + count_occurrences(html, "url("), 0);
    rs_page_free(page);
}

TEST(names_stay_text_and_can_be_told_apart) {
#define LONG "xγγγγγγγγγγγγγγγγγγγγγγγγγγγγγγγγγγγγγγγγ"
    const char *sources[] = {ROS2("</title><script>'\\\"&%s]]>\\u0001", HALVES), ROS2("", HALVES),
                             ROS2(LONG "1", HALVES), ROS2(LONG "2", HALVES)};
    rs_page *page =
        make_page(sources, RS_COUNT(sources), &(rs_page_options){.problems = "prothero"});
    assert_int_equal(count_occurrences(rs_page_html(page), "<script"), 0);
    assert_shows(page, "Source: &lt;/title&gt;&lt;script&gt;&#39;&quot;&amp;%s]]&gt;�");
    assert_string_equal(page->tables[2].label, "xγγγγγγγγγγγγγ…");
    assert_string_equal(page->tables[3].label, "xγγγγγγγγγγγγγ… (2)");
    assert_contains(rs_page_figure(page, 0, NULL), "… (2)<");
    require(*page->tables[1].label);
    rs_page_free(page);
}

TEST(degenerate_tables_still_give_a_page) {
    const char *sources[] = {
        "{\"scheme\": \"rk\", \"form\": \"classical\", \"alpha\": [[0]], \"b\": [0]}",
        "{\"scheme\": \"row\", \"form\": \"classical\", \"alpha\": [[0]], \"gamma\": [[0]], \"b\": "
        "[1]}",
        ROS2("huge", "\"1e400\", \"-1e400\"")};
    rs_page *page =
        make_page(sources, RS_COUNT(sources), &(rs_page_options){.problems = "prothero"});
    assert_int_equal(rs_page_faulty_tables(page), 2);
    assert_shows(page, "2 of the 3 tables are faulty.");
    const char *svg;
    for (int k = 0; (svg = rs_page_figure(page, k, NULL)); k++)
        assert_int_equal(count_occurrences(svg, "nan") + count_occurrences(svg, "inf"), 0);
    rs_page_free(page);
}

TEST(regions_follow_the_stability_function) {
    const char *sources[] = {gauss, "fehlberg45"};
    rs_page *page = make_page(sources, RS_COUNT(sources), &no_race);
    const rs_rational *pade = &page->tables[0].audit->stability->r;
    const rs_rounded_function implicit = rs_round_function(pade);
    const rs_rounded_function polynomial =
        rs_round_function(&page->tables[1].audit->stability->explicit_r);
    for (int column = -20; column <= 20; column++)
        for (int row = 1; row <= 20; row++) {
            const double x = 0.21 * column, y = 0.23 * row;
            const double complex z = x + y * I;
            const double size = cabs((12 + 6 * z + z * z) / (12 - 6 * z + z * z));
            assert_near(rs_modulus_at(pade, x, y), size, 1e-12 * size);
            assert_int_equal(rs_is_stable_at(x, y, &implicit), x <= 0);
            const double complex r =
                1 + z + z * z * (0.5 + z * (1 / 6.0 + z * (1 / 24.0 + z / 104)));
            assert_int_equal(rs_is_stable_at(x, y, &polynomial), cabs(r) <= 1);
        }
    rs_page_free(page);
}

/* Near z = 1 / gamma, numerator and denominator of a many-stage method are both lost in double. */
TEST(a_multiple_pole_leaves_no_specks) {
    rs_rational f;
    rs_rational_init(&f);
    arb_poly_set_coeff_si(f.denominator, 0, 3);
    arb_poly_set_coeff_si(f.denominator, 1, -1);
    arb_poly_pow_ui(f.denominator, f.denominator, 40, 256);
    arb_poly_shift_left(f.numerator, f.denominator, 1);
    const rs_rounded_function rounded = rs_round_function(&f);
    for (int k = 0; k < 100; k++)
        assert_int_equal(rs_is_stable_at(0.05 * k, 0.5, &rounded), hypot(0.05 * k, 0.5) <= 1);
    rs_rational_clear(&f);
}

static int stop_after_one(int done, int total, void *calls) {
    assert_int_equal(total, 2);
    ++*(int *)calls;
    return done == 1;
}

TEST(progress_can_stop_the_work) {
    rs_tableau *table = load_table("fehlberg45");
    const rs_tableau *const tables[] = {table, table};
    int calls = 0;
    const rs_page_options options = {.skip_race = true, .progress = stop_after_one, .data = &calls};
    rs_page *page;
    assert_int_equal(rs_page_create(&page, tables, 2, &options, NULL), RS_INTERRUPTED);
    assert_null(page);
    assert_int_equal(calls, 2);
    assert_int_equal(rs_page_create(&page, tables, 0, NULL, NULL), RS_BAD_INPUT);
    rs_tableau_free(table);
}

TEST(the_command_writes_the_same_page_and_figures_each_time) {
    const outcome result = run("cd $TMP && rowsmith report fehlberg45 --problem prothero -o a.html "
                               "--svg-dir figures && rowsmith report fehlberg45 --problem prothero"
                               " | cmp - a.html && ls figures");
    assert_string_equal(result.out,
                        "convergence.svg\nresiduals.svg\nstability.svg\nwork-precision.svg\n");
    assert_string_equal(result.err, "");
    assert_string_equal(run("cd $TMP && rowsmith report fehlberg45 --problem prothero --timed "
                            "--svg-dir figures && ls figures/t*")
                            .out,
                        "figures/time-precision.svg\n");
}

TEST(a_proof_that_was_not_tried_is_not_claimed) {
    assert_contains(run("rowsmith report fehlberg45 --no-race").out, ">proved<");
    const char *page = run("rowsmith report fehlberg45 --no-race --no-proof").out;
    assert_contains(page, "<td>not tried</td>");
    assert_int_equal(count_occurrences(page, ">proved<") + count_occurrences(page, "PROVED"), 0);
}

TEST(a_faulty_table_exits_1_with_the_page_written) {
    const outcome result =
        run("rowsmith list --table fehlberg45 | sed 's|1932/2197|1923/2197|' | rowsmith report - "
            "--no-race");
    assert_int_equal(result.status, 1);
    assert_contains(result.err, "faulty tables in it: 1 of 1");
    assert_contains(result.out, "The table is faulty.");
    assert_contains(result.out, "1932/2197");
}

TEST(bad_usage_exits_2_and_loses_nothing) {
    const char *cases[][2] = {{"fehlberg45 absent.json -o kept", "absent.json"},
                              {"kept -o ./kept", "would overwrite the input"},
                              {"kept -o absent/page.html", "cannot write"},
                              {"kept --svg-dir kept", "cannot write"},
                              {"kept --svg-dir absent/figures", "cannot create the folder"},
                              {"fehlberg45 --problem hirse -o kept", "did you mean 'hires'"},
                              {"fehlberg45 --tol 2 -o kept", "tolerance"},
                              {"kept --no-race --timed", "cannot go with"}};
    scratch_file("kept", gauss);
    for (int k = 0; k < RS_COUNT(cases); k++) {
        const outcome result = run("cd $TMP && rowsmith report %s", cases[k][0]);
        assert_int_equal(result.status, 2);
        assert_contains(result.err, cases[k][1]);
    }
    assert_string_equal(run("cat $TMP/kept").out, gauss);
}

TEST(published_tables_show_their_known_figures) {
    need_shared();
    const char *sources[] = {SHARED "tableaus/rodas6p.json", SHARED "tableaus/rodas5p.json",
                             SHARED "faulty/boost-rosenbrock4.json"};
    rs_page *page = make_page(sources, RS_COUNT(sources), &no_race);
    assert_shows(page, "|row|16 + 3|");
    assert_shows(page, "|6(5)|6(5)|5|P1–P6|0.2376|");
    assert_shows(page, "|P1–P8|0.2028|");
    assert_shows(page, "1 of the 3 tables is faulty.");
    assert_shows(page, "Fault: ");
    rs_page_free(page);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mix_of_schemes_gets_every_section_and_figure),
        cmocka_unit_test(names_stay_text_and_can_be_told_apart),
        cmocka_unit_test(degenerate_tables_still_give_a_page),
        cmocka_unit_test(regions_follow_the_stability_function),
        cmocka_unit_test(a_multiple_pole_leaves_no_specks),
        cmocka_unit_test(progress_can_stop_the_work),
        cmocka_unit_test(the_command_writes_the_same_page_and_figures_each_time),
        cmocka_unit_test(a_proof_that_was_not_tried_is_not_claimed),
        cmocka_unit_test(a_faulty_table_exits_1_with_the_page_written),
        cmocka_unit_test(bad_usage_exits_2_and_loses_nothing),
        cmocka_unit_test(published_tables_show_their_known_figures)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
