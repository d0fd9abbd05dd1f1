/* Tables from print, LaTeX and spreadsheets. */
#include "tests/support/support.h"
#include "tests/support/tables.h"

/* Kutta's method of order 3, with weights of order 2. */
static const char kutta[] =
    "{\"alpha\": [[], [\"1/2\"], [\"-1\", \"2\"]], \"b\": [\"1/6\", \"2/3\", \"1/6\"],\n"
    " \"bhat\": [\"1/4\", \"1/2\", \"1/4\"], \"alpha_sums\": [\"0\", \"1/2\", \"1\"]}";

/* Made up, of order 2. */
static const char classical[] =
    "{\"alpha\": [[], [1], [0.5, 0.25]], \"gamma\": [[0.4], [-2.3, 0.4], [0.3, -0.2, 0.4]],\n"
    " \"b\": [0.25, 0.25, 0.5], \"bhat\": [0.5, 0.5, 0]}";

TEST(butchers_layout_from_print) {
    static const char *const texts[] = {"Table 1. Kutta (1901), order 3\n"
                                        "0 |\n"
                                        "1/2 | 1/2\n"
                                        "1 | −1 2\n"
                                        "----+----\n"
                                        " | 1/6 2/3 1/6\n"
                                        " | 1/4 1/2 1/4\n"
                                        "\n"
                                        "17",

                                        "0\n"
                                        "1/2 1/2\n"
                                        "1 –1 2\n"
                                        "1/6 2/3 1/6\n"
                                        "1/4 1/2 1/4",

                                        "0 0 0 0\n"
                                        "0.5 0.5 0 0\n"
                                        "1 -1 2 0\n"
                                        "1/6 2/3 1/6\n"
                                        "0.25 0.5 0.25",

                                        "0 0 0\n"
                                        "0.5 0 0\n"
                                        "-1 2 0\n"
                                        "1/6 2/3 1/6\n"
                                        "0.25 0.5 0.25",

                                        "1/2 │ 1/2\n"
                                        "1 │ − 1  2\n"
                                        "────┼────\n"
                                        "y1 │ 1 / 6  2 / 3  1 / 6  order 3\n"
                                        "ŷ1 │ 1/4 1/2 1/4",

                                        "0\n"
                                        "0,5 0,5\n"
                                        "1 -1 2\n"
                                        "b 1/6 2/3 1/6\n"
                                        "b* 0,25 0,5 0,25",

                                        "1/2\n"
                                        "-1 2\n"
                                        "---\n"
                                        "1/6 2/3 1/6\n"
                                        "1/4 1/2 1/4",

                                        "| 0 | | | |\n"
                                        "|---|---|---|---|\n"
                                        "| 1/2 | 1/2 | | |\n"
                                        "| 1 | -1 | 2 | |\n"
                                        "| | 1/6 | 2/3 | 1/6 |\n"
                                        "| | 1/4 | 1/2 | 1/4 |"};
    assert_all_read_as(kutta, texts, RS_COUNT(texts));
}

TEST(spreadsheets) {
    static const char *const texts[] = {"c,a1,a2,a3\n"
                                        "0,,,\n"
                                        "0.5,0.5,,\n"
                                        "1,-1,2,\n"
                                        ",1/6,2/3,1/6\n"
                                        ",0.25,0.5,0.25",

                                        "sep=;\r\n"
                                        "Kutta;;;\r\n"
                                        ";;;\r\n"
                                        "0;;;\r\n"
                                        "0,5;0,5;;\r\n"
                                        "1;-1;2;\r\n"
                                        "b;1/6;2/3;1/6\r\n"
                                        "bhat;0,25;5,0E-01;0,25\r\n"
                                        ";;;\r\n",

                                        "\"0\",\"\",\"\",\"\"\n"
                                        "\"0,5\",\"0,5\",\"\",\"\"\n"
                                        "\"1\",\"-1\",\"2\",\"\"\n"
                                        "\"b\",\"1/6\",\"2/3\",\"1/6\"\n"
                                        "\"b_hat\",\"0,25\",\"0,5\",\"0,25\"",

                                        "\t0\t0\t0\t0\n"
                                        "\t0.5\t0.5\t0\t0\n"
                                        "\t1\t-1\t2\t0\n"
                                        "\t\t1/6\t2/3\t1/6\n"
                                        "\t\t0.25\t0.5\t0.25",

                                        "0, 0, 0\n"
                                        "0.5, 0, 0\n"
                                        "-1, 2, 0\n"
                                        "1/6, 2/3, 1/6\n"
                                        "0.25, 0.5, 0.25",

                                        "A\n"
                                        "0,0,0\n"
                                        "0.5,0,0\n"
                                        "-1,2,0\n"
                                        "\n"
                                        "b,1/6,2/3,1/6\n"
                                        "bhat,0.25,0.5,0.25\n"
                                        "c,0,0.5,1",

                                        "0;;;\n"
                                        "0,5;0,5;;\n"
                                        "1;-1;2;\n"
                                        "b;1/6;2/3;1/6\n"
                                        "\"bhat\n"
                                        "(order 2)\";0,25;0,5;0,25",

                                        "name;value\n"
                                        "a21;0,5\n"
                                        "a31;-1\n"
                                        "a32;2\n"
                                        "b1;1/6\n"
                                        "b2;2/3\n"
                                        "b3;1/6\n"
                                        "bhat1;0,25\n"
                                        "bhat2;0,5\n"
                                        "bhat3;0,25"};
    assert_all_read_as(kutta, texts, RS_COUNT(texts));
}

TEST(latex) {
    static const char *const texts[] = {
        "\\[ \\renewcommand{\\arraystretch}{1.2}\n"
        "\\begin{array}{c|ccc}\n"
        "0 \\\\ % first stage\n"
        "\\frac12 & \\tfrac{1}{2} \\\\[2pt]\n"
        "1 & -1 &\n"
        "  2 \\\\ \\hline\n"
        "& \\frac{1}{6} & \\frac{2}{3} & \\frac{1}{6} \\\\\n"
        "& 2.5 \\times 10^{-1} & \\frac{\\sqrt{4} - 1}{2} & 0{,}25\n"
        "\\end{array} \\]",

        "\\begin{tabular}{l|lll} \\toprule\n"
        "$0$ & & & \\\\ $1/2$ & $1/2$ & & \\\\ $1$ & $-1$ & $2$ & \\\\ \\midrule\n"
        "$b_i$ & $1/6$ & $2/3$ & $1/6$ \\\\ $\\hat{b}_i$ & $1/4$ & $1/2$ & $1/4$ \\\\\n"
        "\\end{tabular}",

        "With $A = \\begin{pmatrix} 0 & 0 & 0 \\\\ \\frac{1}{2} & & \\\\\n"
        "-1 & 2 & 0 \\\\ \\end{pmatrix}$, $b^T = \\left(\\frac16, \\frac23, \\frac16\\right)$ and\n"
        "$\\hat b = \\left[\\begin{array}{c} 1/4 \\\\ 1/2 \\\\ 1/4 \\end{array}\\right]$."};
    assert_all_read_as(kutta, texts, RS_COUNT(texts));
}

TEST(rosenbrock_tables_in_print) {
    static const char *const texts[] = {
        "\\begin{align*}\n"
        "\\gamma &= 0.400\\,000 \\\\\n"
        "\\alpha_{21} &= 1 & \\gamma_{21} &= -2.3 \\\\\n"
        "\\alpha_{31} &= 0.5 & \\gamma_{31} &= 3 \\cdot 10^{-1} \\\\\n"
        "\\alpha_{32} &= \\frac{1}{4} & \\gamma_{32} &= -0.2 \\\\\n"
        "b_1 &= 0.25, & b_2 &= 0.25, & b_3 &= 0.5, \\\\\n"
        "\\hat{b}_1 &= 0.5 & \\hat{b}_2 &= 0.5.\n"
        "\\end{align*}",

        "gamma = 0.4\n"
        "alpha21 1 gamma21 -2.3\n"
        "alpha31 0.5 gamma31 0.3\n"
        "alpha32 0.25 gamma32 -0.2\n"
        "b 0.25 0.25 0.5\n"
        "bhat 0.5 0.5 0",

        "alpha;0;0;0\n"
        ";1;0;0\n"
        ";0,5;0,25;0\n"
        "gamma;0,4;;\n"
        ";-2,3;0,4;\n"
        ";0,3;-0,2;0,4\n"
        "b;0,25;0,25;0,5\n"
        "bhat;0,5;0,5;0"};
    assert_all_read_as(classical, texts, RS_COUNT(texts));
}

TEST(implicit_tables) {
    static const char *const texts[] = {
        "1/2−√3/6 | 1/4  1/4−√3/6\n"
        "1/2+√3/6 | 1/4+√3/6  1/4\n"
        " | 1/2 1/2",

        "1/2 − √3/6 | 1/4  1/4 − √3/6\n"
        "1/2 + √3/6 | 1/4 + √3/6  1/4\n"
        " | 1/2 1/2",

        "\\begin{array}{c|cc} \\frac12 - \\frac{\\sqrt3}{6} & \\frac14 & \\frac14 - "
        "\\frac{\\sqrt{3}}{6} \\\\\n"
        "\\frac12 + \\frac{\\sqrt3}{6} & \\frac14 + \\frac{\\sqrt{3}}{6} & \\frac14 \\\\\n"
        "\\hline & \\frac12 & \\frac12 \\end{array}",

        "r = sqrt(3)/6; A = [1/4 1/4-r; 1/4 + r 1/4]; b = [1/2 1/2]"};
    assert_all_read_as("{\"alpha\": [[\"1/4\", \"1/4-sqrt(3)/6\"], [\"1/4+sqrt(3)/6\", \"1/4\"]], "
                       "\"b\": [\"1/2\", \"1/2\"]}",
                       texts, RS_COUNT(texts));
}

TEST(entries_know_their_lines) {
    rs_tableau *table = read_table(
        "Heun\n\\begin{array}{c|cc}\n0 \\\\\n1 & 1 \\\\\n\\hline\n& 1/2 & 1/2\n\\end{array}", NULL);
    assert_int_equal(rs_tableau_entry(table, RS_PART_STAGE, 1, 0)->line, 4);
    assert_string_equal(rs_tableau_entry(table, RS_PART_STAGE, 1, 0)->label, "alpha[2,1]");
    assert_int_equal(rs_tableau_entry(table, RS_PART_WEIGHTS, 0, 1)->line, 6);
    rs_tableau_free(table);
}

TEST(corners_hold_orders_or_zeros) {
    static const char *const texts[] = {
        "\\begin{array}{r|ccc} 0 & 0 & 0 & 0 \\\\ 1/2 & 1/2 & 0 & 0 \\\\ 1 & -1 & 1 \\sqrt{4} & 0 "
        "\\\\\n"
        "\\hline 3 & 1/6 & 2/3 & 1/6 \\\\ 2 & 1/4 & 1/2 & 1/4 \\end{array}",
        "0 |\n1/2 | 1/2\n1 | -1 2\n---\n3 | 1/6 2/3 1/6\n2 | 1/4 1/2 1/4",
        "0,0,0,0\n0.5,0.5,0,0\n1,-1,2,0\n0,1/6,2/3,1/6\n0,0.25,0.5,0.25"};
    assert_all_read_as(kutta, texts, RS_COUNT(texts));
    rs_tableau *table = read_table(texts[0], NULL);
    assert_true(table->claims.ode == 3 && table->claims.embedded_ode == 2);
    rs_tableau_free(table);
    /* Without its weights, the last row of RK4 is not a zero in the corner and (0, 1, 0). */
    assert_rejected("0 0 0 0\n0.5 0 0 0\n0 0.5 0 0\n0 0 1 0", NULL, "no row of weights");
}

TEST(published_lists) {
    static const char *const texts[] = {
        "A METHOD\n k  a[k]\n 0 0\n 1 0.5\n 2 1\n\n k\tc[k]\n 0 1/6\n 1 2/3\n 2 1/6\n"
        "k chat[k]\n0 0.25\n1 0.5\n2 0.25\n k  j  ß[k,j]\n 1 0 0.5\n 2 0 -1\n 2 1 2\nThe end, h = "
        "1.",
        "The coefficients "
        "are:\nc[2]=1/2,\nc[3]=1,\na[2,1]=.5,\na[3,1]=-1,\na[3,2]=2,\nb[1]=1000/\n6000,\n"
        "b[2]=2/3,\nb[3]=1/6,\nb*[1]=.25,\nb*[2]=1/2,\nb*[3]=1/4.\n7\n",
        "+0.5\n-1\n2\n1/6\n2/3\n1/6\n0.25\n0.5\n0.25\n",
        "Kutta\n0\n0.5\n1\n\n0.5\n-1\n2\n\n1/6\n2/3\n1/6\n0.25\n0.5\n0.25\n"};
    assert_all_read_as(kutta, texts, RS_COUNT(texts));
    assert_rejected("k c[k]\n0 0.5\n1 0.5x\nk j beta[k,j]\n1 0 1\n", NULL, "in:");
}

#define HEUN_ARRAY(weight)                                                                         \
    "\\begin{array}{c|cc} 0 \\\\ 1 & 1 \\\\ \\hline & 1/2 & " weight " \\end{array}\n"

static void assert_statuses(const char *file, const char *text, const char *expected) {
    scratch_file(file, text);
    assert_string_equal(run("rowsmith check --all $TMP/%s --json | sed -n 's/.*\"status\": "
                            "\"\\(.\\).*/\\1/p' | tr -d '\\n'",
                            file)
                            .out,
                        expected);
}

TEST(each_table_of_a_paper_is_read_apart_and_the_rest_is_passed_over) {
    assert_statuses(
        "paper.tex",
        "\\documentclass{article}\\usepackage[margin=2cm]{geometry}\n\\begin{document}\n"
        "With $a = 0.5$ and $b_i = w_i$, let $A = \\left(\\begin{array}{cc} 0 & 0 \\\\ a & 0 "
        "\\end{array}\\right)$.\n%" HEUN_ARRAY("7") HEUN_ARRAY("1/2")
            HEUN_ARRAY("1/3") "\\begin{tabular}{lll} h & error & order \\\\ 0.1 & 3e-4 & 2.1 \\\\ "
                              "0.05 & 8e-5 & 2.0 \\end{tabular}\n" HEUN_ARRAY(
                                  "1/4 & 1/8 & 1/8") "\\begin{lstlisting}[language=Python]\nA = "
                                                     "[[0, 0], [0.5, 0]]\nb = [0, "
                                                     "1]\n\\end{lstlisting}\n"
                                                     "\\end{document}\n",
        "ssfu");
}

TEST(methods_in_successive_displays_share_no_entries) {
    assert_statuses("two.tex",
                    "\\begin{align} a_{21} &= 1/2 & a_{31} &= -1 & a_{32} &= 2 \\\\\n"
                    "b_1 &= 1/6 & b_2 &= 2/3 & b_3 &= 1/6 \\end{align} and\n"
                    "\\begin{align} a_{21} &= 1/3 & a_{32} &= 2/3 \\\\\n"
                    "b_1 &= 1/4 & b_2 &= 0 & b_3 &= 3/4 \\end{align}\n",
                    "ss");
}

TEST(other_data_is_no_table) {
    assert_statuses("page.md", "```\nA = [0 0; x 0]\nb = [0.5 0.5]\n```\n", "");
    assert_statuses("page.md", "```\nA = [0 0; 1 0]\nb = [0.5 0.5]\n```\n", "s");
    assert_contains(run("(echo Nodes; seq 100) >$TMP/mesh; rowsmith check --all $TMP/mesh").out,
                    "0 tables");
    static const char *const texts[] = {"t,x,y\n0,1.5,2.5\n0.1,1.4,2.7\n0.2,1.2,2.9\n0.3,1.1,3.3\n",
                                        "0.9 0.1 0\n0.2 0.7 0.1\n0 0.5 0.5\n0.3 0.3 0.4\n",
                                        "0 0 0\n1 0 0\n0 1 0\n0 0 1\n",
                                        "1.5\n2.5\n0.3\n0.7\n1.1\n0.2\n"};
    for (int k = 0; k < RS_COUNT(texts); k++)
        assert_statuses("data.def", texts[k], "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(butchers_layout_from_print),
        cmocka_unit_test(spreadsheets),
        cmocka_unit_test(latex),
        cmocka_unit_test(corners_hold_orders_or_zeros),
        cmocka_unit_test(published_lists),
        cmocka_unit_test(each_table_of_a_paper_is_read_apart_and_the_rest_is_passed_over),
        cmocka_unit_test(methods_in_successive_displays_share_no_entries),
        cmocka_unit_test(other_data_is_no_table),
        cmocka_unit_test(rosenbrock_tables_in_print),
        cmocka_unit_test(implicit_tables),
        cmocka_unit_test(entries_know_their_lines)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
