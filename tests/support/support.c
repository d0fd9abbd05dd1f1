#include "tests/support/support.h"

#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/file.h"

static char folder[] = "/tmp/rowsmith-test-XXXXXX";
static char **paths;
static int path_count;
static rs_text out, err;

void fail_at(const char *file, int line, const char *what, const char *detail) {
    print_error("failed: %s\n%s\n", what, detail);
    _fail(file, line);
    abort();
}

void assert_contains_at(const char *text, const char *part, const char *file, int line) {
    if (!strstr(text, part))
        fail_at(file, line, part, text);
}

void assert_near_at(double value, double expected, double tolerance, const char *file, int line) {
    char detail[100];
    snprintf(detail, sizeof detail, "%.17g is not %.17g within %g", value, expected, tolerance);
    if (!(fabs(value - expected) <= tolerance))
        fail_at(file, line, "assert_near", detail);
}

void need_shared(void) {
    if (access(SHARED "tableaus", R_OK) != 0)
        skip();
}

rs_tableau *load_table(const char *format, ...) {
    rs_text name = {0};
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&name, format, arguments);
    va_end(arguments);
    rs_tableau *table;
    rs_error error;
    const rs_status status = rs_tableau_load(&table, rs_text_string(&name), NULL, &error);
    rs_text_clear(&name);
    if (status != RS_OK)
        fail_at(__FILE__, __LINE__, "load_table", error.message);
    return table;
}

static int shell(const char *script) {
    const pid_t child = fork();
    if (child == 0) {
        execl("/bin/sh", "sh", "-c", script, (char *)NULL);
        _exit(127);
    }
    int status = 0;
    waitpid(child, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static void remove_scratch(void) {
    shell("rm -rf \"$TMP\"");
}

const char *scratch_path(const char *name) {
    if (path_count == 0) {
        require(mkdtemp(folder));
        setenv("TMP", folder, 1);
        atexit(remove_scratch);
    }
    RS_GROW(char *, paths, path_count);
    return paths[path_count++] = rs_format("%s/%s", folder, name);
}

const char *scratch_file(const char *name, const char *contents) {
    const char *path = scratch_path(name);
    require(rs_write_file(path, contents, NULL) == RS_OK);
    return path;
}

outcome run(const char *format, ...) {
    const char *out_path = scratch_path(".stdout"), *err_path = scratch_path(".stderr");
    rs_text script = {0};
    rs_text_printf(&script, "exec </dev/null >%s 2>%s; PATH=${ROWSMITH_BUILD:-$PWD/build}:$PATH\n",
                   out_path, err_path);
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&script, format, arguments);
    va_end(arguments);
    const int status = shell(script.data);
    rs_text_clear(&script);
    rs_text_clear(&out);
    rs_text_clear(&err);
    require(rs_read_file(&out, out_path, NULL) == RS_OK);
    require(rs_read_file(&err, err_path, NULL) == RS_OK);
    return (outcome){status, rs_text_string(&out), rs_text_string(&err)};
}
