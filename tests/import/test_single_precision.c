/* Single precision, from the source text to the verdict. */
#include "tests/support/support.h"

/* Kutta's method of order 3. Only its weights are not singles. */
#define C_MATRIX "double A[3][3] = {{0}, {0.5}, {-1, 2}};\n"
#define FORTRAN_MATRIX "A(2,1) = 0.5\nA(3,1) = -1\nA(3,2) = 2\n"
#define NUMPY_MATRIX "import numpy as np\nA = np.array([[0, 0, 0], [0.5, 0, 0], [-1, 2, 0]])\n"
#define ROWS "A = [0 0 0; 0.5 0 0; -1 2 0]\n"

typedef struct {
    const char *name, *text;
} source_file;

static outcome check(const source_file *file, int status) {
    const outcome result = run("rowsmith check --json %s", scratch_file(file->name, file->text));
    if (result.status != status)
        fail_msg("%s\ngives status %d\n%s%s", file->text, result.status, result.out, result.err);
    return result;
}

TEST(a_single_in_a_double_is_a_fault) {
    static const source_file files[] = {
        {"k.c", C_MATRIX "double b[] = {1.f / 6, 2. / 3, 1. / 6};"},
        {"k.c", C_MATRIX "const float w = 1. / 6;\ndouble b[] = {w, 4 * w, w};"},
        {"k.c", C_MATRIX "double b[] = {(float)1 / 6, 1 - 2 * (1 / 6.f), 1 / 6.f};"},
        {"k.c", C_MATRIX "void f(T *t) { t->A = A; t->b[0] = 1.f / 6; t->b[1] = 2. / 3;\n"
                         "t->b[2] = 1. / 6; }"},
        {"k.cpp", C_MATRIX "std::array<double, 3> b{1.f / 6, 2.f / 3, 1.f / 6};"},
        {"k.java", "class K { double[][] A = {{}, {0.5}, {-1, 2}};\n"
                   "double[] b = {1f / 6, 2f / 3, 1f / 6}; }"},
        {"k.rs", "const A: [[f64; 3]; 3] = [[0.; 3], [0.5, 0., 0.], [-1., 2., 0.]];\n"
                 "const B: [f64; 3] = [(1f32 / 6.) as f64, 2. / 3., 1. / 6.];"},
        {"k.f90",
         "subroutine k\nreal(8) :: A(3,3), b(3) = [1./6, 2./3, 1./6]\n" FORTRAN_MATRIX "end"},
        {"k.f90", "subroutine k\nuse kinds\nreal(kind=dp) :: A(3,3), b(3)\n" FORTRAN_MATRIX
                  "b(1) = real(1./6, dp)\nb(2) = 2._dp/3\nb(3) = 1._dp/6\nend"},
        {"k.f90", "subroutine k\nuse tables\n" FORTRAN_MATRIX
                  "b = [0.16666666666666667, 0.66666666666666667, 0.16666666666666667]\nend"},
        {"k.f",
         "      BLOCK DATA\n      IMPLICIT DOUBLE PRECISION (A-H)\n      DIMENSION A(3,3), B(3)\n"
         "      DATA A /0.,.5,-1.,0.,0.,2.,0.,0.,0./\n"
         "      DATA B /.166666666666667,.666666666666667,.166666666666667/\n      END"},
        {"k.py", NUMPY_MATRIX "b = (np.array([1, 4, 1], dtype=np.float32) / 6.0).astype(float)"},
        {"k.py", NUMPY_MATRIX "b = np.ones(3) * np.array([1 / 6, 2 / 3, 1 / 6], dtype='float32')"},
        {"k.py", NUMPY_MATRIX "import torch\nb = torch.tensor([1 / 6, 2 / 3, 1 / 6]).double()"},
        {"k.jl", ROWS "b = Float64[1f0 / 6, 2f0 / 3, 1f0 / 6]"},
        {"k.jl", ROWS "b = [Float32(1 // 6), 2 / 3, 1 / 6]"},
        {"k.m", ROWS "b = double(single([1 4 1]) / 6.0);"}};
    for (int k = 0; k < RS_COUNT(files); k++) {
        const char *report = check(&files[k], 1).out;
        assert_contains(report, "\"single-precision\"");
        assert_contains(report, "is 0.166666671634, not "); /* the single nearest to 1/6 */
    }
}

TEST(a_table_that_is_single_throughout_is_judged_at_seven_digits) {
    static const source_file files[] = {
        {"k.c", "float A[3][3] = {{0}, {0.5}, {-1, 2}}, b[] = {1. / 6, 2.f / 3, 0.16666667f};"},
        {"k.c", C_MATRIX "void f(T *t) { t->A = A; t->b[0] = 1.f / 6; t->b[1] = 2.f / 3;\n"
                         "t->b[2] = 0.16666666666666667f; }"},
        {"k.c", C_MATRIX "real_t b[] = {1.f / 6, 2.f / 3, 1.f / 6};"},
        {"k.cpp", C_MATRIX "Eigen::Vector3f b{1. / 6, 2. / 3, 1. / 6};"},
        {"k.rs", "const A: [[f32; 3]; 3] = [[0.; 3], [0.5, 0., 0.], [-1., 2., 0.]];\n"
                 "const W: f32 = 1. / 6.;\nconst B: [f32; 3] = [W, 4. * W, W];"},
        {"k.f90",
         "subroutine k\nreal :: A(3,3), b(3) = [1d0/6, 2d0/3, 1d0/6]\n" FORTRAN_MATRIX "end"},
        {"k.f90", "subroutine k\nuse iso_fortran_env\nREAL(REAL32) :: A(3,3), b(3)\n" FORTRAN_MATRIX
                  "b = [1, 4, 1] / 6.\nend"},
        {"k.py", NUMPY_MATRIX "b = np.array([1, 4, 1], dtype=np.float32) / 6.0"},
        {"k.jl", ROWS "b = Float32[1 // 6, 2 // 3, 1 // 6]"},
        {"k.m", ROWS "b = single([1 4 1]) / 6.0;"}};
    for (int k = 0; k < RS_COUNT(files); k++)
        assert_contains(check(&files[k], 0).out, "so 7 digits are judged");
    const char *path = scratch_file(files->name, files->text);
    assert_contains(run("rowsmith check %s", path).out, "7 digits");
    check(&(source_file){"k.c", "float A[3][3] = {{0}, {0.5}, {-1, 2}}, c[] = {0, 0.5, 1},\n"
                                "b[] = {0.1666667f, 0.6667667f, 0.1666667f};"},
          1);
}

TEST(a_single_that_loses_nothing_changes_nothing) {
    static const source_file files[] = {
        {"k.c", C_MATRIX "double b[] = {0.5f / 3., 2.f / 3., sqrt(3.f) * sqrt(3.f) / 18};"},
        {"k.f90",
         "subroutine k\nreal(8) :: A(3,3), b(3)\n" FORTRAN_MATRIX "b = [1., 4., 1.] / 6d0\nend"},
        {"k.f90", "subroutine k\n" FORTRAN_MATRIX "b(1) = 1d0/6\nb(2) = 2d0/3\nb(3) = 1d0/6\nend"},
        {"k.py", NUMPY_MATRIX "import torch\ntorch.set_default_dtype(torch.float64)\n"
                              "b = torch.tensor([1 / 6, 2 / 3, 1 / 6]).double()"}};
    for (int k = 0; k < RS_COUNT(files); k++)
        assert_null(strstr(check(&files[k], 0).out, "single precision"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_single_in_a_double_is_a_fault),
        cmocka_unit_test(a_table_that_is_single_throughout_is_judged_at_seven_digits),
        cmocka_unit_test(a_single_that_loses_nothing_changes_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
