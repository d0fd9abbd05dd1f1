/* What the evaluator cannot follow becomes unknown, within bounds; and where values come from. */
#include "tests/import/evaluated.h"

TEST(a_call_that_is_not_followed_may_change_its_arguments) {
    static const evaluation c[] = {
        {"void f(void) { double b[] = {1}, x = 2, y = 3; const double c[] = {4}; g(b, &x, y, c); }",
         "b = [?]|x = ? line 1: the call to g may change it|y = 3|c = [4]|call g(b: [1], x: 2, y: "
         "3, c: [4])"},
        {"void g(const double *b);\nvoid f(void) { double b[] = {1}; g(b); }", "b = [1]"},
        {"void f(int k) { double a[] = {1}, b[] = {2}, *p = k ? a : b; p[0] = 0; }",
         "a = [?]|b = [?]"},
        {"double b[2], x;\nvoid f(void) { double y = b[0], z = x; }",
         "y = ? line 2: b is filled elsewhere|z = ? "},
        {"void f(void) { double b[] = {1};\n#include \"more.h\"\n}", "b = [?]"}};
    static const evaluation python[] = {
        {"b = [1]\nc = [2]\nd = [3]\nscale(b)\nt = Table(c)\nd.sort()", "b = [?]|c = [2]|d = ? "},
        {"b = load()\nb[1] = 0.5", "b = [?, 0.5, ? ...]"},
        {"b = np.ones(2)\nnp.sqrt(b, out=b)\nc = np.ones(2)\nc.flat[0] = 0",
         "b = [?, ?]|c = [?, ?]"},
        {"d = {'b': [1]}\nd.get(key)[0] = 2", "d = {b: [?]}"},
        {"g = 0.5\nexec(text)", "g = ? line 2: exec may change any variable"},
        {"@cheat\ndef f():\n    return 1\ng = f()", "g = ? "}};
    static const evaluation others[] = {
        {"b = [1]; c = [2]; x = f(b); g!(c)", "b = [1]|c = [?]"},
        {"x = 1; y = 2; call g(x, (y))", "x = ? |y = 2"},
        {"fn f() { let mut b = [1.]; let mut c = [2.]; g(&b, &mut c); }", "b = [1.]|c = [?]"}};
    assert_evaluations(RS_LANGUAGE_C, c, RS_COUNT(c));
    assert_evaluations(RS_LANGUAGE_PYTHON, python, RS_COUNT(python));
    assert_evaluations(RS_LANGUAGE_JULIA, others, 1);
    assert_evaluations(RS_LANGUAGE_FORTRAN, others + 1, 1);
    assert_evaluations(RS_LANGUAGE_RUST, others + 2, 1);
}

TEST(an_unknown_branch_gives_variants) {
    static const evaluation cases[] = {
        {"def f(m):\n if m == 'a':\n  g = 0.25\n elif m == 'b':\n  g = 0.5\n else:\n  raise E\n b "
         "= [g, 1 - g]",
         "b = [?, ?]|variant a, line 2|b = [0.25, 0.75]|variant b, line 4|b = [0.5, 0.5]"},
        {"def f(m):\n if m == A:\n  s = 1\n if m == B:\n  s = 2\n if m == B:\n  b = [0.5] * s",
         "variant B, line 6|b = [0.5, 0.5]"},
        {"def f(x):\n b = [0.5, 0.5]\n if x:\n  b = [0.25, 0.75]",
         "b = ? |variant x, line 3|b = [0.25, 0.75]|variant default, line 3|b = [0.5, 0.5]"},
        {"def f(m, x):\n if m == 1:\n  b = [0.5]\n else:\n  b = [0.25]\n if x == 2:\n  b[0] /= 5",
         "variant 1, line 2|b = [?]|variant 2, line 6|b = [0.1]"},
        {"def f(x):\n if x:\n  g = 0.5\n else:\n  g = 1 / 2", "g = 1/2"},
        {"def g(x):\n if x:\n  return 1\n return 2\nh = g(y)", "h = ? "},
        {"def f(order=2):\n if order == 1:\n  return [1.]\n return [.5, .5]",
         "return = [.5, .5]|variant 1, line 2|return = [1.]"}};
    assert_evaluations(RS_LANGUAGE_PYTHON, cases, RS_COUNT(cases));
}

TEST(an_unknown_loop_spoils_only_what_it_changes) {
    static const evaluation cases[] = {
        {"void f(int n) { double a = 1, b = 2, c = 3, d = 4; for (int i = 0; i < n; i++) { a = b; "
         "b = c; c = 0; } }",
         "a = ? |b = ? |c = ? |d = 4"},
        {"void f(int n, double *b) { for (int i = 0; i < n; i++) b[i] = 0; b[1] = .5; }",
         "b = [_, .5 ...]"},
        {"void f(int k) { double b[] = {1, 2}; b[k] = 2.; }", "b = [?, 2]"},
        {"void f(int k) { double x = 0; for (int i = 0; i < 3; i++) { if (k) break; x = 1; } }",
         "x = ? "},
        {"void f(int k) { double x = 1, y = 2; again: x /= 2; if (k) goto again; }",
         "x = ? |y = 2"}};
    assert_evaluations(RS_LANGUAGE_C, cases, RS_COUNT(cases));
}

TEST(syntax_that_is_not_understood_does_not_sink_the_file) {
    static const evaluation cases[] = {{"a = 1\nb = [1]\nc = 2\nc = b ?? 3\nd = 4",
                                        "a = 1|b = [?]|c = ? line 4: the syntax there is not "
                                        "understood|d = 4|gap, lines 4 to 4, 1 numbers: "},
                                       {"b = [1,\nc = 2", "b = ? |c = 2"},
                                       {"b = [1, 2j]", "b = [1, ?]"}};
    assert_evaluations(RS_LANGUAGE_PYTHON, cases, RS_COUNT(cases));
}

TEST(tables_that_follow_each_other_are_kept) {
    static const evaluation cases[] = {
        {"a21 = 1; b2 = .5\na21 = .5; b2 = 1", "a21 = .5|block, line 1|a21 = 1|b2 = .5"}};
    assert_evaluations(RS_LANGUAGE_FRAGMENT, cases, RS_COUNT(cases));
    rs_source *source = rs_source_evaluate("a21 = 1; b2 = .7; b2 = .5", RS_LANGUAGE_FRAGMENT);
    assert_int_equal(source->scope_count, 1);
    rs_source_free(source);
}

TEST(a_runaway_is_cut_short) {
    static const evaluation python[] = {
        {"b = [1]\nwhile True:\n b[0] += 1\nc = 2", "b = [?]|c = 2|runaway, lines 2 to 3, "},
        {"def f(n):\n return f(n + 1)\nb = f(0)\nc = 2", "b = ? |c = 2|runaway, lines 3 to 3, "},
        {"b = [1]\nfor i in range(10 ** 12):\n b[0] += 1", "b = [?]|runaway, "},
        {"x = 2\nfor i in range(99):\n x *= x", "x = ? line 3: a number passes the limit of size"}};
    static const evaluation c[] = {
        {"#define A(x) x + x + x + x\n#define B(x) A(A(A(A(x))))\ndouble b = B(B(B(B(1)))), c = 2;",
         "b = ? |c = 2|runaway, lines 3 to 3, "},
        {"void f(void) { double x = 1;\nagain: x++; goto again; }", "runaway, lines 2 to 2, "}};
    static const evaluation rust = {
        "macro_rules! m { ($x:expr) => { m!($x + 1) }; }\nconst B: f64 = m!(1);",
        "B = ? |runaway, "};
    assert_evaluations(RS_LANGUAGE_PYTHON, python, RS_COUNT(python));
    assert_evaluations(RS_LANGUAGE_C, c, RS_COUNT(c));
    assert_evaluations(RS_LANGUAGE_RUST, &rust, 1);
    rs_source *source =
        rs_source_evaluate("t = 0\nwhile t < 100:\n t += 0.001", RS_LANGUAGE_PYTHON);
    assert_int_equal(source->gap_count, 0); /* long, but it ends */
    rs_source_free(source);
}

TEST(deep_nesting_is_a_gap_in_every_language) {
    static const char *const pieces[] = {"(", "[", "-", "1+", "f(", "if (x) ", "{"};
    for (rs_language language = 0; language < RS_LANGUAGE_COUNT; language++)
        for (int k = 0; k < RS_COUNT(pieces); k++) {
            rs_text text = {0};
            rs_text_add(&text, "      b = ");
            for (int j = 0; j < 2000; j++)
                rs_text_add(&text, pieces[k]);
            rs_source *source = rs_source_evaluate(text.data, language);
            assert_true(source->gap_count > 0);
            rs_source_free(source);
            rs_text_clear(&text);
        }
}

static const rs_value *variable(const rs_scope *scope, const char *name) {
    int k = 0;
    while (k < scope->count && strcmp(scope->variables[k].name, name) != 0)
        k++;
    require(k < scope->count);
    return scope->variables[k].value;
}

TEST(a_number_knows_where_it_was_written) {
    rs_source *source =
        rs_source_evaluate("/* γ */ double g = -0.4358665, h = R_CONST(1.0) / 3;\n"
                           "void f(T *t) { t->A[1][0] = g; t->A[1][1] = cos(M_PI / 3); }",
                           RS_LANGUAGE_C);
    require(source->scope_count == 2);
    const rs_value *row = variable(source->scopes[1], "t")->fields[0].value->items[1],
                   *entry = row->items[0];
    assert_string_equal(entry->name, "t->A[1][0]");
    assert_string_equal(entry->from->name, "g");
    assert_ptr_equal(entry->number, variable(source->scopes[0], "g")->number);
    assert_true(entry->number->literal);
    assert_int_equal(entry->number->number.digits, 7);
    assert_int_equal(entry->number->place.line, 1);
    assert_int_equal(entry->number->place.column, 20);
    assert_near(rs_number_get_d(&row->items[1]->number->number), 0.5, 0);
    const rs_remark *remark = variable(source->scopes[0], "h")->number->remarks;
    require(remark);
    assert_int_equal(remark->kind, RS_REMARK_FOREIGN_MACRO);
    assert_string_equal(remark->text, "R_CONST");

    rs_source_free(source);
}

TEST(a_call_keeps_its_arguments_and_its_target) {
    rs_source *source =
        rs_source_evaluate("A = [1]\nall['x'] = Table(A, b=[2])\nA = [3]", RS_LANGUAGE_PYTHON);
    require(source->scopes[0]->call_count == 1);
    const rs_call *call = source->scopes[0]->calls[0];
    assert_string_equal(call->callee, "Table");
    assert_string_equal(call->key, "x");
    assert_string_equal(call->arguments[0].name, "A");
    assert_string_equal(call->arguments[0].value->items[0]->number->number.text, "1");
    assert_string_equal(call->arguments[1].keyword, "b");
    rs_source_free(source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_call_that_is_not_followed_may_change_its_arguments),
        cmocka_unit_test(an_unknown_branch_gives_variants),
        cmocka_unit_test(an_unknown_loop_spoils_only_what_it_changes),
        cmocka_unit_test(syntax_that_is_not_understood_does_not_sink_the_file),
        cmocka_unit_test(tables_that_follow_each_other_are_kept),
        cmocka_unit_test(a_runaway_is_cut_short),
        cmocka_unit_test(deep_nesting_is_a_gap_in_every_language),
        cmocka_unit_test(a_number_knows_where_it_was_written),
        cmocka_unit_test(a_call_keeps_its_arguments_and_its_target)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
