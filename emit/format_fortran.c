/* A Fortran 2008 module of named constants. */
#include <string.h>

#include "emit/layout.h"

enum { MOST_CONTINUATION_LINES = 255 };

static const rs_syntax fortran = {.type = RS_REAL_DOUBLE,
                                  .after = "_real64",
                                  .row_separator = ", &",
                                  .continuation = " &",
                                  .indent = "    "};

static void add_count(rs_emission *emission, const char *key, int count) {
    rs_text_printf(&emission->body, "  integer, parameter :: %s_%s = %d\n", emission->name, key,
                   count);
}

static int count_lines(const char *text) {
    int lines = 0;
    for (; (text = strchr(text, '\n')); text++)
        lines++;
    return lines;
}

static void add_matrix(rs_emission *emission, const rs_syntax *syntax, rs_part part,
                       const char *key) {
    rs_text *body = &emission->body;
    const int rows = rs_emission_rows(emission, part);
    const size_t start = body->length;
    rs_text_printf(body, "(%d, %d) = reshape([ &\n", rows, emission->stages);
    rs_layout_part(emission, syntax, part);
    rs_text_printf(body, "], &\n    [%d, %d], order=[2, 1])", rows, emission->stages);
    if (count_lines(body->data + start) > MOST_CONTINUATION_LINES)
        rs_emission_note(emission,
                         "The array %s takes more than the %d continuation lines of Fortran 2008. "
                         "gfortran accepts that unless -std or -pedantic is given.",
                         key, MOST_CONTINUATION_LINES);
}

static void add_array(rs_emission *emission, const rs_syntax *syntax, rs_part part,
                      const char *key) {
    rs_text *body = &emission->body;
    rs_text_printf(body, "\n  real(real64), parameter :: %s_%s", emission->name, key);
    if (part == RS_PART_DIAGONAL) {
        rs_layout_gamma(emission, syntax, " = ", "");
    } else if (rs_part_is_matrix(rs_part_within(part))) {
        add_matrix(emission, syntax, part, key);
    } else {
        rs_text_printf(body, "(%d) = [ &\n", emission->stages);
        rs_layout_part(emission, syntax, part);
        rs_text_add_char(body, ']');
    }
    rs_text_add_char(body, '\n');
}

static void write_fortran(rs_emission *emission) {
    emission->prefix_ending = "_";
    rs_emission_limit_digits(emission, RS_DOUBLE_LITERAL_DIGITS);
    rs_text_printf(&emission->body,
                   "module %s_tableau\n"
                   "  use, intrinsic :: iso_fortran_env, only: real64\n"
                   "  implicit none\n"
                   "  private :: real64\n\n",
                   emission->name);
    rs_layout_each_count(emission, add_count);
    rs_layout_each_part(emission, &fortran, add_array);
    rs_text_printf(&emission->body, "end module %s_tableau\n", emission->name);
}

const rs_output_format rs_format_fortran = {
    .name = "fortran", .comment = "!", .write = write_fortran};
