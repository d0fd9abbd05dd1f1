/* Small programs whose values are easy to get wrong: each value is the one that the language's own
 * compiler or interpreter gives, or unknown. */
#include "tests/import/evaluated.h"

TEST(c_integer_types) {
    static const evaluation cases[] = {
        {"unsigned u = 1; double a = u - 2, b = -1u, c = (char)200; long n = 100000; double d = n "
         "* n;",
         "a = ? |b = ? |c = ? |d = 10000000000"},
        {"int a = -1 < 1u, b = -1 < sizeof(int), c = -1 == 0xFFFFFFFF, d = 1 < 2u;\ndouble e = 1 ? "
         "-1 : 1u, f = 0.1f == 0.1;",
         "a = ? |b = ? |c = ? |d = true|e = ? |f = ? "},
        {"struct S { unsigned n : 1; double x; };\nvoid f(void) { struct S s = {0, 2}; s.n = 3; "
         "double a = s.n, b = s.x; }",
         "a = ? |b = 2"},
        {"double a = atof(\"1/2\"), b = strtod(\"1d-1\", 0), c = (double)'1', d = atof(\" "
         "-2.5e-1\");",
         "a = ? |b = ? |c = ? |d = -2.5e-1"},
        {"double a = (1 ? 1 : 2.0) / 2, b = floor(3) / 2, c = fmax(1, 2) / 4, d = sizeof(float);",
         "a = 1/2|b = 1.5|c = 1/2|d = 4"}};
    assert_evaluations(RS_LANGUAGE_C, cases, RS_COUNT(cases));
}

TEST(c_builds) {
    static const evaluation cases[] = {
        {"#ifdef K\ndouble a = 0.25;\n#else\ndouble a = 0.5;\n#endif",
         "a = 0.5|variant K, line 1|a = 0.25"},
        {"#ifndef M\n#define M 1\n#endif\n#if M == 1\n#define G 0.5\n#elif M == 2\n#define G "
         "0.25\n#endif\nvoid f(void) { double g = G * M; }",
         "g = 0.5|variant M, line 6|g = 0.5"},
        {"#ifndef K\ndouble a = 0.5;\n#else\n#if A && B > 2\ndouble a = 0.25;\n#endif\n#endif",
         "a = 0.5|variant A, line 4|a = 0.25"},
        {"double a = 0.5;\n#ifdef Q\nquad b[] = {1, 2, 3, 4, 5, 6, 7, 8};\n#else\n#define HAS "
         "0\n#endif",
         "file, line 1|a = 0.5|b = [1, 2, 3, 4, 5, 6, 7, 8]"},
        {"#ifdef K\nvoid f(void) { double a = 0.25; }\n#endif", "function f, line 2|a = 0.25"}};
    assert_evaluations(RS_LANGUAGE_C, cases, RS_COUNT(cases));
    rs_source *source = rs_source_evaluate(
        "#if 0\ndouble a = 0.25;\n#elif 1\n#elif K\ndouble a = 0.5;\n#endif", RS_LANGUAGE_C);
    assert_int_equal(source->scope_count, 1);
    rs_source_free(source);
}

TEST(c_storage) {
    static const evaluation cases[] = {
        {"void f(void) { double b[3] = {0}, *p = b + 2; *p-- = 1; p[0] = 2; *(p - 1) = 3; }",
         "b = [3, 2, 1]"},
        {"void f(void) { double b[] = {1, 2}, *p = b + 1; p[-1] = 3; }", "b = [?, ?]"},
        {"void f(void) { double *p = malloc(8), *q; q = p; p[0] = 1; q[0] = 2; double x = p[0]; }",
         "x = 2"},
        {"struct S { double x; };\nvoid f(void) { struct S s = {1}, *p = &s, t = *p; t.x = 2; }",
         "s = S{x: 1}|t = S{x: 2}"},
        {"struct S { struct { int n; }; double x; };\nstruct S s = {.x = 1};", "s = S{x: 1}"},
        {"double A[2][2] = {[1][0] = 3, [1][1] = 4};", "A = [[0, 0], [3, 4]]"},
        {"double next(void) { static double s = 0; return s += 1; }\nvoid f(void) { double b[] = "
         "{next(), next()}; }",
         "b = [1, ?]"},
        {"void f(void) { union { double x, y; } u; u.x = 1; u.y = 2; double a = u.x; }", "a = ? "},
        {"void f(void) { double x = 1; goto in; while (1) { in: x = 2; break; } }", "x = ? "},
        {"void f(M *A) { lib_matrix_set(A, 1, 0, 0.5); }", "A = [_, [0.5 ...] ...]"}};
    assert_evaluations(RS_LANGUAGE_C, cases, RS_COUNT(cases));
}

TEST(cpp_references_and_objects) {
    static const evaluation cases[] = {
        {"double a = std::numbers::sqrt2, b = std::numbers::sqrt3_v<double>, c = e;",
         "a = sqrt(2)|b = sqrt(3)|c = ?e"},
        {"struct K { double b[2] = {1, 2}; K() { for (auto &x : b) x *= 2; } };",
         "class K, line 1|b = [2, 4]"},
        {"void f() { double x = 1; auto g = [=] { return x; }; x = 2; double y = g(); }", "y = 1"},
        {"void f() { std::vector<double> v; v = {1, 2}; v.back() /= 4; *v.begin() = 3; }",
         "v = [3, 1/2]"},
        {"double &second(double *v) { return v[1]; }\nvoid f() { double b[2] = {}; second(b) = 3; "
         "}",
         "b = [0, 3]"},
        {"void f() { auto x = 1.; x = 3; double y = x / 2, s = 0; for (double k : {1, 2}) s += k / "
         "2; }",
         "y = 3/2|s = 1.5"},
        {"struct B { double x = 1; B() { x = 2; } B(double y) : x(y) {} };\nstruct D : B { D() { x "
         "*= 3; } D(int) : B(5) {} };\nD d, e(0);",
         "d = D{x: 6}|e = D{x: 5}"},
        {"struct S { double g = 0.5, h = 1 - g; S(double x) : g(x) {} };\nS s(0.25);",
         "s = S{g: 0.25, h: 0.75}"},
        {"void B::set(double x) { this->b[0] = x; }\nD::D() { this->set(0.5); }",
         "function D, line 2|b = [0.5 ...]"}};
    assert_evaluations(RS_LANGUAGE_CPP, cases, RS_COUNT(cases));
}

TEST(java_objects) {
    static const evaluation cases[] = {
        {"class K { void f() { double[][] A = {{1}}, B = A.clone(); B[0][0] = 2; } }", "A = [[2]]"},
        {"class K { void f() { double[] b = {0, 0}; int i = 0; b[i] = ++i; } }", "b = [1, 0]"},
        {"class B { double x; B(double y) { x = y; } }\nclass D extends B { D() { super(5); } "
         "}\nclass K { double x = new D().x; }",
         "class K, line 3|x = 5"}};
    assert_evaluations(RS_LANGUAGE_JAVA, cases, RS_COUNT(cases));
}

TEST(rust_ownership) {
    static const evaluation cases[] = {
        {"const A: f64 = B * 2.0; const B: f64 = 0.25;", "A = 0.5"},
        {"fn f() { let a = [1.]; let r = &a; let mut c = *r; c[0] = 2.; for mut x in a { x = 3.; } "
         "}",
         "a = [1.]|c = [2.]"},
        {"fn f() { let x = 1.; let g = || x; let x = 2.; let y = g(); }", "y = 1."},
        {"fn f() { let mut b = [1., 2.]; b.reverse(); let mut c = [1.]; c.iter_mut().for_each(g); "
         "}",
         "b = [2., 1.]|c = [?]"},
        {"macro_rules! m { ($e:expr) => { { let x = 2.; $e * x } } }\nfn f() { let x = 3.; let y = "
         "m!(x); }",
         "y = 6"}};
    assert_evaluations(RS_LANGUAGE_RUST, cases, RS_COUNT(cases));
}

TEST(python_sharing) {
    static const evaluation cases[] = {
        {"a = (1, 2)\nb = a\nb += (3,)\nc = [1, 2]\nc.reverse()",
         "a = [1, 2]|b = [1, 2, 3]|c = [2, 1]"},
        {"a = float('1/2')\nb = Fraction('1/2')\nc = float('0.5')", "a = ? |b = 1/2|c = 0.5"},
        {"w = (k for k in [1, 2])\nv = map(abs, [1, 2])\na = sum(w)\nb = list(v)\nc = list(k for k "
         "in [1, 2])\nd = list({k for k in [2, 1]})",
         "a = ? |b = ? |c = [1, 2]|d = ? "},
        {"b = [g() for g in [lambda k=k: k for k in range(2)]]", "b = [0, 1]"},
        {"A = np.array([[1., 2], [3, 4]])\nA.T.ravel()[1] = 0\nnp.flip(A[0])[0] = 5\nn = "
         "A.shape[0]",
         "A = [[1., 5], [3, 4]]|n = 2"},
        {"a = np.arange(2)\nb = a * 2\nc = a / 1\na[0] = b[0] = c[0] = 0.5",
         "a = [0 (meant 0.5), 1]|b = [0 (meant 0.5), 2]|c = [0.5, 1]"},
        {"a = np.array([0.5], dtype=bool)\nb = list({2, 1})\nc = np.eye(2)[(1, 0)]",
         "a = ? |b = ? |c = ? "},
        {"class T:\n g = 1\n def __init__(self):\n  self.g += 1\nt = T()\na = T.g",
         "t = T{g: 2}|a = 1"},
        {"class B:\n A = [0]\n b = [1]\nclass D(B):\n A = [2]", "class D, line 4|A = [2]|b = [1]"},
        {"b = [1]\ndef g():\n try:\n  return 1\n finally:\n  b[0] = 2\ng()", "b = [2]"}};
    assert_evaluations(RS_LANGUAGE_PYTHON, cases, RS_COUNT(cases));
}

TEST(julia_scopes_and_views) {
    static const evaluation cases[] = {
        {"b = [1., 2]; view(b, 1:1)[1] = 5.; c = float(b); c[2] = 6", "b = [5., 6]"},
        {"function f()\n x = 1\n for i = 1:2\n local x\n x = 5\n end\nend", "x = 1"},
        {"x = 9; a = √4x; b = √(4x); c = 1 / √4x^2; d = ∛8(x + 1); e = -2x; f = √2^2x\ng = "
         "parse(Float64, \"1/2\"); h = Float64('1')",
         "a = 18|b = 6|c = 1/162|d = 20|e = -18|f = 512|g = ? |h = ? "},
        {"b = [0, 0]; for i = 1:2, j = 1:2; b[i] += 1; break; end", "b = [1, 0]"},
        {"@kwdef struct K\n g = 1\n h = 2g\nend\nk = K(g = 3)", "k = K{g: 3, h: 6}"}};
    assert_evaluations(RS_LANGUAGE_JULIA, cases, RS_COUNT(cases));
}

TEST(matlab_copies) {
    static const evaluation cases[] = {
        {"x = 1; g = @() x; x = 2; a = g(); b = 2^-1^2; x++;", "x = 3|a = 1|b = 0.25"},
        {"v = [1 2]; s = 0; for x = v, v(2) = 9; s = s + x; end", "s = 3"},
        {"a = cast(2.6, 'int32'); n = 0; do n = n + 1; until n > 2", "a = ? |n = 3"}};
    assert_evaluations(RS_LANGUAGE_MATLAB, cases, RS_COUNT(cases));
}

TEST(fortran_storage) {
    static const evaluation cases[] = {
        {"real(8) :: x\nx = 1\ndata x/2d0/", "x = 1"},
        {"real(8) :: b(3) = [1, 2, 3]\nforall (i = 2:3) b(i) = b(i - 1)", "b = [?, ?, ?]"},
        {"real(8), target :: x\nreal(8), pointer :: p\nx = 1; p => x; p = 2", "x = 2"},
        {"program p\nx = 1; call s(x)\ncontains\nsubroutine s(y)\nreal, value :: y\ny = 2\nend "
         "subroutine\nend",
         "x = 1"},
        {"program p\nx = g(); y = g()\ncontains\nfunction g()\nreal :: s = 0\ns = s + 1; g = "
         "s\nend function\nend",
         "x = 1|y = ? "}};
    assert_evaluations(RS_LANGUAGE_FORTRAN, cases, RS_COUNT(cases));
}

TEST(a_result_that_depends_on_rounding_is_unknown) {
    static const evaluation cases[] = {
        {"int a = 4.35 * 100, b = 0.5 * 4, c = 0.1 + 0.2 == 0.3; double d = floor(0.29 * 100);",
         "a = ? |b = 2|c = ? |d = ? "},
        {"void f(void) { int n = 0; for (double s = 0; s < 1; s += 0.1) n++; }", "n = ? "}};
    assert_evaluations(RS_LANGUAGE_C, cases, RS_COUNT(cases));
}

TEST(library_functions_that_rearrange) {
    static const evaluation python[] = {
        {"v = np.array([1., 2])\nA = np.fliplr(v[:, None] * v)\nw = np.insert(v, 0, 0)",
         "A = [[2, 1], [4, 2]]|w = [0, 1., 2]"},
        {"x, *b = [float(s) for s in '1 0.5 2'.split()]\nn = math.factorial(4)",
         "b = [0.5, 2]|n = 24"}};
    static const evaluation others[] = {
        {"A = [0 1; 0 0]; B = (I + A)^2", "B = [[1, 2], [0, 1]]"},
        {"A = repmat([1 2], 2, 1);", "A = [[1, 2], [1, 2]]"},
        {"fn f() { let mut b = [0.; 3]; for i in (0..3).step_by(2) { b[i] = 1.; } }",
         "b = [1., 0, 1.]"},
        {"void f() { double b[3] = {1}; std::fill(b + 1, b + 2, 2); std::swap(b[0], b[2]); }",
         "b = [0, 2, 1]"},
        {"class K { double[] a = {1}, b = Arrays.copyOf(a, 2); }", "b = [1, 0]"}};
    static const rs_language languages[] = {RS_LANGUAGE_JULIA, RS_LANGUAGE_MATLAB, RS_LANGUAGE_RUST,
                                            RS_LANGUAGE_CPP, RS_LANGUAGE_JAVA};
    assert_evaluations(RS_LANGUAGE_PYTHON, python, RS_COUNT(python));
    for (int k = 0; k < RS_COUNT(others); k++)
        assert_evaluations(languages[k], others + k, 1);
}

TEST(a_condition_past_the_limit_of_nesting_is_false) {
    rs_text text = {0};
    rs_text_add(&text, "#if ");
    for (int k = 0; k < 130; k++)
        rs_text_add(&text, "0 ? 0 : ");
    rs_text_add(&text, "1\n#else\ndouble a = 0.5;\n#endif");
    assert_evaluations(RS_LANGUAGE_C, &(evaluation){text.data, "a = 0.5"}, 1);
    rs_text_clear(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(c_integer_types),
        cmocka_unit_test(c_builds),
        cmocka_unit_test(a_condition_past_the_limit_of_nesting_is_false),
        cmocka_unit_test(c_storage),
        cmocka_unit_test(cpp_references_and_objects),
        cmocka_unit_test(java_objects),
        cmocka_unit_test(rust_ownership),
        cmocka_unit_test(python_sharing),
        cmocka_unit_test(julia_scopes_and_views),
        cmocka_unit_test(matlab_copies),
        cmocka_unit_test(fortran_storage),
        cmocka_unit_test(a_result_that_depends_on_rounding_is_unknown),
        cmocka_unit_test(library_functions_that_rearrange)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
