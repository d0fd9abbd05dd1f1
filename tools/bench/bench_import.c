/* How the time to evaluate source code grows with its size, what a runaway costs, and
 * the memory that a large file takes. */
#include <glob.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/memory.h"
#include "import/source/source.h"

enum { SMALL = 500, FACTOR = 8, REPEATS = 3 };

/* A file is its head, many numbered parts, and its tail. */
static const struct {
    rs_language language;
    const char *head, *before_number, *after_number, *tail;
} files[] = {
    {RS_LANGUAGE_C, "void load(int m, table *t) { switch (m) {\n", "case ",
     ": t->A[1][0] = 1. / 3; t->b[1] = 0.75; break;\n", "} }"},
    {RS_LANGUAGE_CPP, "", "template <class T> struct k", " { T b[2] = {T(1) / 4, T(3) / 4}; };\n",
     ""},
    {RS_LANGUAGE_FORTRAN, "", "subroutine s", "(b)\nreal(8) :: b(2)\nb = [0.25d0, 3d0 / 4]\nend\n",
     ""},
    {RS_LANGUAGE_PYTHON, "", "t",
     " = Table(np.array([[0, 0], [2 / 3, 0]]), np.array([1, 3]) / 4)\n", ""},
    {RS_LANGUAGE_JULIA, "", "function f",
     "(T)\nA = [0 0; 2//3 0]\nTable(T.(A), sum(A, dims = 2))\nend\n", ""},
    {RS_LANGUAGE_MATLAB, "", "function t = f", "()\nt.A(2, 1) = 2/3; t.b = [1 3]' / 4;\n", ""},
    {RS_LANGUAGE_RUST, "", "const B", ": [f64; 2] = [1.0 / 4.0, 0.75];\n", ""},
    {RS_LANGUAGE_JAVA, "class K {\n", "double[] b", "() { return new double[] {1.0 / 4, 0.75}; }\n",
     "}"}};

static const struct {
    rs_language language;
    const char *name, *code;
} runaways[] = {
    {RS_LANGUAGE_PYTHON, "loop", "b = [1]\nwhile True:\n b = [x / 3 for x in b] + [1]"},
    {RS_LANGUAGE_PYTHON, "recursion",
     "def f(n):\n return n if n < 2 else f(n - 1) + f(n - 2)\nb = f(40)"},
    {RS_LANGUAGE_C, "macro",
     "#define A(x) x + x + x + x\n#define B(x) A(A(A(A(x))))\ndouble b = B(B(B(B(1))));"}};

static double seconds_for(const char *text, rs_language language) {
    const double start = rs_thread_seconds();
    rs_source_free(rs_source_evaluate(text, language));
    return rs_thread_seconds() - start;
}

static char *file_of(int k, int parts) {
    rs_text text = {0};
    rs_text_add(&text, files[k].head);
    for (int j = 0; j < parts; j++)
        rs_text_printf(&text, "%s%d%s", files[k].before_number, j, files[k].after_number);
    rs_text_add(&text, files[k].tail);
    return rs_text_take(&text);
}

/* Evaluates the first 650 kB of the files that match, as one file, in a process of its own. */
static bool memory_is_within_target(const char *what, const char *pattern) {
    enum { BYTES = 650000, TARGET_MEGABYTES = 100 };
    int status = 1;
    fflush(stdout);
    if (fork() != 0)
        return wait(&status) > 0 && status == 0;
    char *text = RS_NEW(char, BYTES + 1);
    glob_t found = {0};
    size_t length = 0;
    glob(pattern, 0, NULL, &found);
    for (size_t k = 0; found.gl_pathc && length < BYTES; k++) {
        FILE *file = fopen(found.gl_pathv[k % found.gl_pathc], "r");
        if (!file)
            _exit(1);
        length += fread(text + length, 1, BYTES - length, file);
        fclose(file);
    }
    rs_source_free(rs_source_evaluate(text, RS_LANGUAGE_C));
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    const long megabytes = usage.ru_maxrss / 1024;
    printf("%zu kB of %s: %ld MB at the peak, where the target is %d\n", length / 1000, what,
           megabytes, TARGET_MEGABYTES);
    fflush(stdout);
    _exit(!length || megabytes > TARGET_MEGABYTES);
}

int main(void) {
    bool within_target = memory_is_within_target("C functions", "[cdeir]*/*.c");
    within_target &= memory_is_within_target("C data", "build/bundle_data.c");
    double longest = 0;
    printf("%-10s %10s %10s   time for %d times the text\n", "language", "tables", "seconds",
           FACTOR);
    for (int k = 0; k < RS_COUNT(files); k++) {
        char *small = file_of(k, SMALL), *large = file_of(k, FACTOR * SMALL);
        double short_time = 0, long_time = 0;
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            short_time += seconds_for(small, files[k].language) / REPEATS;
            long_time += seconds_for(large, files[k].language) / REPEATS;
        }
        printf("%-10s %10d %10.3f   %.1f times\n", rs_language_name(files[k].language),
               FACTOR * SMALL, long_time, long_time / short_time);
        longest = long_time > longest ? long_time : longest;
        free(small);
        free(large);
    }
    for (int k = 0; k < RS_COUNT(runaways); k++) {
        const double seconds = seconds_for(runaways[k].code, runaways[k].language);
        printf("runaway %-13s %10.3f   %.2f of the longest above\n", runaways[k].name, seconds,
               seconds / longest);
    }
    return !within_target;
}
