/* Each language's code gives the values that its programs compute. */
#include "tests/import/evaluated.h"

TEST(c_arithmetic) {
    static const evaluation cases[] = {
        {"double a = 1 / 2, b = 1. / 2, c = -7 / 2 + -7 % 3;",
         "a = 0 (meant 1/2)|b = 1/2|c = -4 (meant -4.5)"},
        {"double a = 2 ^ -1, b = 010, c = 0x1p-2, d = 1 << 3;",
         "a = -3 (meant 0.5)|b = 8|c = 0.25|d = 8"},
        {"double x = 1, a = x / 2; int n = 2.75; double b = (double)(1 / 4), c = abs(0.5);",
         "a = 1/2|n = 2 (meant 2.75)|b = 0 (meant 1/4)|c = 0 (meant 0.5)"},
        {"float a = 0.1; double b = 1.f / 3, c = 0.5f;", "a = 0.1f|b = 1/3f in a double|c = 0.5"},
        {"double a = 65536 * 65536;", "a = ? line 1: the integer overflows"},
        {"double a = (4 - sqrt(6.)) / 10, b = sqrt(2) * sqrt(2) - 2, c = pow(8, 1. / 3);",
         "a = (4 - sqrt(6.))/10|b = 0|c = 2"},
        {"enum { P, Q = 4, R }; double a[R - 3];", "R = 5|a = [0, 0]"}};
    assert_evaluations(RS_LANGUAGE_C, cases, RS_COUNT(cases));
}

TEST(c_arrays_and_pointers) {
    static const evaluation cases[] = {
        {"double A[2][3] = {1, 2, 3, 4}, B[][2] = {{1}, [2] = {0, 5}};",
         "A = [[1, 2, 3], [4, 0, 0]]|B = [[1, 0], [0, 0], [0, 5]]"},
        {"void f(void) { double A[2][2] = {0}, *p = &A[0][0]; p[3] = 7; *p++ = 1; *p = 2; }",
         "A = [[1, 2], [0, 7]]"},
        {"void f(void) { double A[2][2] = {0}; ((double *)A)[2] = 5; }", "A = [[0, 0], [5, 0]]"},
        {"typedef struct { int n; double b[2]; } T;\n"
         "void f(void) { T s = {2, {1, 2}}, t = s, *q = &s; t.b[0] = 9; q->b[1] = 8; }",
         "s = T{n: 2, b: [1, 8]}|t = T{n: 2, b: [9, 2]}"},
        {"void f(double *b, int *n) { *n = 2; *b = .5; b[2] = .25; }",
         "b = [.5, _, .25 ...]|n = 2"},
        {"void f(T *t) { t->b[0] = 1; t->A[1][0] = t->b[0] / 2; t->A[1][1] = t->b[1]; t->A[1][2] = "
         "3; }",
         "t = {b: [1 ...], A: [_, [1/2, _, 3 ...] ...]}"},
        {"const double c[] = {1, 2};\nvoid f(double *b) { memcpy(b, c, sizeof c); }",
         "b = [1, 2 ...]"},
        {"void f(void) { double x = 1; { double x = 2; x++; } if (0) x = 5; }",
         "function f, line 1|x = 1"},
        {"void f(void) { double x = 0; switch (2) { case 1: x += 1; case 2: x += 2; case 3: x += "
         "4; break; default: x = 9; } }",
         "x = 6"},
        {"double g(double x) { return x / (1 + x); }\nvoid f(void) { double b[2]; for (int i = 0; "
         "i < 2; i++) b[i] = g(i + 1); }",
         "b = [0.5, 2/3]"}};
    assert_evaluations(RS_LANGUAGE_C, cases, RS_COUNT(cases));
}

TEST(the_preprocessor) {
    static const evaluation cases[] = {
        {"#define H 1 / 2\n#define SQ(x) x * x\ndouble a = 3. * H, b = SQ(1 + 2);",
         "a = 1.5|b = 5"},
        {"#define V 2\n#if V > 2 || !defined(V)\n#define W 1\n#elif V == 2\n#define W "
         "2\n#else\n#define W 3\n#endif\ndouble a = W;",
         "a = 2"},
        {"#define L(x) x##L\n#define ROW(...) {__VA_ARGS__}\ndouble b[] = ROW(L(0.5), 2);",
         "b = [0.5, 2]"},
        {"#define W 1\n#undef W\ndouble a = W;", "a = ?W"},
        {"#if (256 >> 4 == 16 ? -7 / 2 : 0) == -3 && 7 % 4 == 3 && ~0 < 0 && 1 / 0 == 0\ndouble a "
         "= 0.5;\n#endif",
         "a = 0.5"},
        {"#if\n#elif __has_include(<x.h>) || (\n#else\ndouble a = 0.5;\n#endif", "a = 0.5"},
        {"#ifdef EXTRA\ndouble b[] = {1, 2, 3, 4, 5, 6, 7, 8};\n#endif",
         "b = [1, 2, 3, 4, 5, 6, 7, 8]"},
        {"void f(double *b) { b[0] = 1;\n#ifdef BROKEN\nb[0] = 2;\n#endif\n}",
         "b = [1 ...]|gap, lines 2 to 4, "},
        {"double a = MY_CONST(1.0) / MY_CONST(3.0), b = MY_CONST(1 + 1.), c = SCALED(0.5), d = "
         "g(1);",
         "a = 1/3|b = ? |c = ? |d = ? "},
        {"TABLE(heun, { T *t = make(2); t->b[0] = 0.5; })",
         "block heun, line 1|t = {b: [0.5 ...]}"}};
    assert_evaluations(RS_LANGUAGE_C, cases, RS_COUNT(cases));
}

TEST(cpp) {
    static const evaluation cases[] = {
        {"template <class T> struct K : Base<T> { K() : g(T(1) / 4) { (*this)[1] = "
         "static_cast<T>(1) / 3; } T g; };",
         "function K, line 1|g = 1/4|this = [_, 1/3 ...]"},
        {"const scalar n::K::a21 = 2, n::K::a31 = K::a21 / 4;",
         "namespace K, line 1|a21 = 2|a31 = 1/2"},
        {"void f() { std::vector<double> v(2, .5), w = v; w.at(0) = 3; v.push_back(4); for (auto "
         "&x : v) x += 1; for (auto x : w) x = 0; }",
         "v = [1.5, 1.5, 5]|w = [3, .5]"},
        {"std::array<std::array<double, 2>, 2> A{{{{0, 0}}, {{1}}}}; auto n = 1; double h = n / 2;",
         "A = [[0, 0], [1, 0]]|h = 0 (meant 1/2)"},
        {"void f() { Eigen::Matrix<double, 2, 2> A; A << 1, 2, 3, 4; A(0, 1) = 0; }",
         "A = [[1, 0], [3, 4]]"},
        {"void twice(double &x) { x *= 2; } void not_at_all(double x) { x *= 2; }\nvoid f() { "
         "double h = 1; twice(h); not_at_all(h); }",
         "h = 2"},
        {"struct P { double b[2]{}; void set(double x) { b[1] = x; } };\nP f() { P p; p.set(.5); "
         "return p; }",
         "return = P{b: [0, .5]}"},
        {"template <class T> T q(T a, T b) { return a / b; }\ndouble x = q<double>(1, 2), y = q(1, "
         "2), z = q<int>(1, 2);",
         "x = 1/2|y = ? |z = ? "}};
    assert_evaluations(RS_LANGUAGE_CPP, cases, RS_COUNT(cases));
}

TEST(java) {
    static const evaluation cases[] = {
        {"class K { static final double Q = Math.sqrt(21); double[][] a() { return new double[][] "
         "{{1 / 2}, {Q / 7, 1d}}; } }",
         "return = [[0 (meant 1/2)], [sqrt(21)/7, 1]]"},
        {"class K { static double[] b = new double[2], c = b; static { c[b.length - 1] = 0.5; } }",
         "b = [0, 0.5]"},
        {"class K { void f() { double x = 0; all: for (int i = 0; i < 3; i++) for (;;) { x++; if "
         "(i == 1) break all; continue all; } } }",
         "x = 2"}};
    assert_evaluations(RS_LANGUAGE_JAVA, cases, RS_COUNT(cases));
}

TEST(free_form_fortran) {
    static const evaluation cases[] = {
        {"a = 1/2; b = 1./3; c = 1d0/3; d = 2**(-1); e = -2**2; f = 0.1_wp",
         "a = 0 (meant 1/2)|b = 1/3f|c = 1/3|d = 0 (meant 0.5)|e = -4|f = 0.1"},
        {"integer, parameter :: sp = kind(1.0)\nreal(8) :: a = 0.1_sp\nreal :: b = 0.1d0",
         "a = 0.1f in a double|b = 0.1f"},
        {"subroutine s\nk1 = 0.5d0\nend", "k1 = 0 (meant 0.5)"},
        {"real(8) :: a(2,2) = reshape([1, 2, & ! one\n & 3, 4], [2, 2]), c(2)\nc = sum(a, dim=2)",
         "a = [[1, 3], [2, 4]]|c = [4, 6]"},
        {"real(8) :: a(2,2) = reshape((/ (i, i = 1, 4) /), [2, 2], order=[2, 1])",
         "a = [[1, 2], [3, 4]]"},
        {"real(8) :: B(0:2), c(3)\nb = [1, 2, 3]; c = b; b(0:1) = B(1:2)",
         "B = [2, 3, 3]|c = [1, 2, 3]"},
        {"program p\nreal(8) :: a(2,2)\na = 0\ncall s(a(2,:))\ncontains\nsubroutine s(v)\nreal(8) "
         ":: v(0:1)\nv(1) = 5\nend subroutine\nend",
         "a = [[0, 0], [0, 5]]"},
        {"module m\nreal(8), parameter :: g = 0.25d0\nend module\nsubroutine s(t)\nuse m, h => "
         "g\nallocate(t%b(2)); t%b = h\nend",
         "t = {b: [0.25, 0.25]}"},
        {"x = 0\nouter: do i = 1, 3\ndo j = 1, 3\nif (j > i) cycle outer\nx = x + 1\nend do\nend "
         "do outer",
         "x = 6"}};
    assert_evaluations(RS_LANGUAGE_FORTRAN, cases, RS_COUNT(cases));
}

TEST(fixed_form_fortran) {
    static const evaluation cases[] = {
        {"C     B 1=9\n      PARAMETER (B 1=0.123 456D0,\n     1  B10=2.D0)\n",
         "B1 = 0.123456|B10 = 2."},
        {"      BLOCK DATA\n      IMPLICIT REAL*8 (A-H)\n      COMMON /T/ A(2,2)\n      DATA "
         "(A(1,J), J=1,2), A(2,1) /2*0.1D0, -1/\n      END\n",
         "A = [[0.1, 0.1], [-1, _]]"},
        {"      X=0\n      DO 10 I=1,2\n      DO 10 J=1,3\n   10 X=X+1\n      GO TO 20\n      "
         "X=0\n   20 CONTINUE\n",
         "X = 6"},
        {"      SUBROUTINE CO(M,G)\n      REAL*8 G\n      GOTO (1,2), M\n    1 G=.25D0\n      "
         "RETURN\n    2 G=.5D0\n      END\n",
         "G = .5|variant 1, line 3|G = .25"}};
    assert_evaluations(RS_LANGUAGE_FORTRAN_FIXED, cases, RS_COUNT(cases));
}

TEST(python) {
    static const evaluation cases[] = {
        {"a = 1 / 2; b = -7 // 2; c = -7 % 3; d = -2 ** 2; e = 2 ** 3 ** 2; f = 2 ^ 1",
         "a = 1/2|b = -4 (meant -7/2)|c = 2|d = -4|e = 512|f = 3 (meant 2)"},
        {"A = [[0] * 2] * 2\nA[0][1] = 5\nb = [1] + [2] * 2\nc = b[:]\nd = b\nd += [3]",
         "A = [[0, 5], [0, 5]]|b = [1, 2, 2, 3]|c = [1, 2, 2]"},
        {"import numpy as n\nA = n.zeros((2, 2))\nrow = A[1]\nrow += 1\nA[:, 0] *= 3",
         "A = [[0, 0], [3, 1]]"},
        {"b = np.array([0, 1])\nb[0] = 0.5\nc = np.array([0, 1], dtype=float)\nc[0] = 0.5",
         "b = [0 (meant 0.5), 1]|c = [0.5, 1]"},
        {"A = np.arange(4.).reshape(2, 2, order='F')\nc = A.sum(axis=1)\nB = A @ "
         "np.linalg.inv(A)\nD = A * [1, 2]",
         "A = [[0, 2], [1, 3]]|c = [2, 4]|B = [[1, 0], [0, 1]]|D = [[0, 4], [1, 6]]"},
        {"from fractions import Fraction as Q\nb = [Q(n, 6) for n in (1, 4, 1) if n] + [Q('1/7')]",
         "b = [1/6, 2/3, 1/6, 1/7]"},
        {"from mine import real\nfrom numpy import negative as sqrt\na = real(0.5)\nb = sqrt(4)",
         "a = ? |b = ? "},
        {"w = 1\ndef g():\n    w = 2\ndef h():\n    global w\n    w = 3\ng()\na = w\nh()\nb = w",
         "a = 1|b = 3"},
        {"class T:\n    def __init__(self, g=0.25):\n        self.A = [[g, 0], [1 - g, g]]\nt = "
         "T(0.5)",
         "t = T{A: [[0.5, 0], [0.5, 0.5]]}|self = T{A: [[0.25, 0], [0.75, 0.25]]}"},
        {"A = jnp.zeros(2)\nB = A.at[1].set(3)\nd = dict(b=B, **{'c': 1})",
         "A = [0, 0]|d = {b: [0, 3], c: 1}"},
        {"b = [1, 2]\nif __name__ == '__main__':\n    b = [3, 4]",
         "b = [1, 2]|variant __main__, line 2|b = [3, 4]"}};
    assert_evaluations(RS_LANGUAGE_PYTHON, cases, RS_COUNT(cases));
}

TEST(julia) {
    static const evaluation cases[] = {
        {"x = 3; a = 1/2x; b = 2x^2; c = -1//2; d = 7 ÷ 2; e = √x/2; f = 1f0/3; g = 10^19",
         "a = 1/6|b = 18|c = -1/2|d = 3 (meant 7/2)|e = sqrt(3)/2|f = 1/3f|g = ? "},
        {"A = [1 -2\n     3 - 1 4]\nb = [A[end, :]; 5]\nB = reshape(1:4, 2, 2)\nx = A[2]\nC = A * "
         "B'",
         "A = [[1, -2], [2, 4]]|b = [2, 4, 5]|B = [[1, 3], [2, 4]]|x = 2|C = [[-5, -6], [14, 20]]"},
        {"b = [1, 2]; c = b; d = b[:]; c ./= 2; c = c .+ 1; v = @view b[1:1]; v[1] = 7",
         "b = [7, 1]|c = [1.5, 2]|d = [1, 2]"},
        {"a = big\"0.25\t\"", "a = 0.25"},
        {"function f(::Type{T}) where T\n b = T[1//3]\n push!(b, convert(T, big\"0.5\"))\n return "
         "(; b, n = length(b))\nend",
         "return = {b: [1/3, 0.5], n: 2}"},
        {"struct K{T}\n A::T\n g::T\nend\nk = K([i + 2j for i = 1:2, j = 0:1], 0.5)",
         "k = K{A: [[1, 3], [2, 4]], g: 0.5}"},
        {"g(T::Type{<:Small}) = 0.33\ng(T) = 1//3\nf(T::Type{<:Small}) = [g(T)]\nf(T) = [g(T)]",
         "return = [0.33]|return = [1/3]"},
        {"g = 1\nfunction f()\n g = 2\nend\nf()\nh = g", "h = 1"}};
    assert_evaluations(RS_LANGUAGE_JULIA, cases, RS_COUNT(cases));
}

TEST(matlab) {
    static const evaluation cases[] = {
        {"a = [1 -2, 3 - 1 ... more\n 4]'; b = 2^3^2; c = 1./[2 4]; % d = 1",
         "a = [1, -2, 2, 4]|b = 64|c = [1/2, 1/4]"},
        {"A(2,2) = 5; B = A; B(2) = 1; b = 1; b(end+2) = 3;",
         "A = [[0, 0], [0, 5]]|B = [[0, 0], [1, 5]]|b = [1, 0, 3]"},
        {"A = [1 2; 3 4]; c = sum(A, 2); s = sum(A); x = A \\ c; Z = zeros(2); v = A(:);",
         "c = [3, 7]|s = [4, 6]|x = [1, 1]|Z = [[0, 0], [0, 0]]|v = [1, 3, 2, 4]"},
        {"function t = f()\n[t.b, n] = g(2);\nfunction [b, n] = g(x)\nb = [1 1]/x; n = 2;",
         "t = {b: [1/2, 1/2]}|n = 2"},
        {"function f()\n persistent a = [1, 2];\n b = [1 2 3]; b(2) = [];\nendfunction",
         "a = [1, 2]|b = ? "}};
    assert_evaluations(RS_LANGUAGE_MATLAB, cases, RS_COUNT(cases));
}

TEST(rust) {
    static const evaluation cases[] = {
        {"const A: [f64; 3] = [(1 / 2) as f64, 1 as f64 / 2_f64, -2f64.powi(2)]; const B: f32 = "
         "0.1;",
         "A = [0 (meant 1/2), 1/2, -4]|B = 0.1f"},
        {"fn f() { let mut a = [[0.0; 2]; 2]; let b = a; a[1][0] = 0.5; for (i, x) in "
         "a[0].iter_mut().enumerate() { *x += i as f64; } }",
         "a = [[0, 1], [0.5, 0]]|b = [[0, 0], [0, 0]]"},
        {"macro_rules! row { ($($n:literal / $d:literal),*) => { [$($n as f64 / $d as f64),*] }; "
         "}\nconst B: [f64; 2] = row![1 / 4, -3 / 4];",
         "B = [1/4, -3/4]"},
        {"impl<T> K<T> { fn new() -> Self { let b = vec![T::from_f64(0.5).unwrap(), T::one()]; "
         "Self { b, n: 2 } } }",
         "return = K{b: [0.5, 1], n: 2}"},
        {"fn f() { let a = M::from_vec(2, 2, vec![1., 2., 3., 4.]); let b = M::from_row_slice(2, "
         "2, &[1., 2., 3., 4.]); }",
         "a = [[1., 3.], [2., 4.]]|b = [[1., 2.], [3., 4.]]"},
        {"const G: f64 = 0.5;\n#[cfg(feature = \"x\")]\nconst G: f64 = 0.7;", "G = 0.5"}};
    assert_evaluations(RS_LANGUAGE_RUST, cases, RS_COUNT(cases));
}

TEST(a_fragment) {
    static const evaluation cases[] = {
        {"a₂₁ = ½   a31 = 1/2, γ = 0.435 866 521; b1 = −√4·10⁻¹ // remark",
         "a21 = 1/2|a31 = 1/2|γ = 0.435866521|b1 = -0.2"},
        {"A = [2; 0,5 1]", "A = [[2], [0.5, 1]]"},
        {"b = [5, 6]; b[1] = 7", "b = [7, 6]"},
        {"b = [5, 6]; b[1] = 7; b[0] = 1", "b = [1, 7]"},
        {"{\"b\": [1//2, 0.5d0]}", "return = {b: [1/2, 0.5]}"}};
    assert_evaluations(RS_LANGUAGE_FRAGMENT, cases, RS_COUNT(cases));
}

TEST(the_language_is_told_by_extension_and_then_by_content) {
    static const struct {
        const char *path, *text;
        rs_language language;
    } cases[] = {{"a.def", "x = 1;", RS_LANGUAGE_C},
                 {"a.C", "", RS_LANGUAGE_CPP},
                 {"a.F90", "", RS_LANGUAGE_FORTRAN},
                 {"a.f", "x = 1 + &\n  2\n", RS_LANGUAGE_FORTRAN},
                 {"a.inc", "real(8) :: x = 1\n", RS_LANGUAGE_FORTRAN},
                 {NULL, "static const double b[] = {1};", RS_LANGUAGE_CPP},
                 {NULL, "C     NOTE\n      B1=1.D0\n", RS_LANGUAGE_FORTRAN_FIXED},
                 {"a.txt", "b = np.array([1])", RS_LANGUAGE_PYTHON},
                 {NULL, "b = convert(T, 1)", RS_LANGUAGE_JULIA},
                 {NULL, "function [A, b] = f()", RS_LANGUAGE_MATLAB},
                 {NULL, "pub const B: f64 = 1.0;", RS_LANGUAGE_RUST},
                 {NULL, "double[] b = {1};", RS_LANGUAGE_JAVA},
                 {NULL, "a21 = 1/2; # as in np.array(...)", RS_LANGUAGE_FRAGMENT}};
    for (int k = 0; k < RS_COUNT(cases); k++)
        assert_string_equal(rs_language_name(rs_language_of(cases[k].path, cases[k].text)),
                            rs_language_name(cases[k].language));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(c_arithmetic),
        cmocka_unit_test(c_arrays_and_pointers),
        cmocka_unit_test(the_preprocessor),
        cmocka_unit_test(cpp),
        cmocka_unit_test(java),
        cmocka_unit_test(free_form_fortran),
        cmocka_unit_test(fixed_form_fortran),
        cmocka_unit_test(python),
        cmocka_unit_test(julia),
        cmocka_unit_test(matlab),
        cmocka_unit_test(rust),
        cmocka_unit_test(a_fragment),
        cmocka_unit_test(the_language_is_told_by_extension_and_then_by_content)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
