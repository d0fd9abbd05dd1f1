/* A probe's equations as source code: a file of emit/templates/, with the trees put in as arrays.
 */
#include "rowsmith/probe_source.h"

#include <stdio.h>
#include <string.h>

#include "base/json_write.h"
#include "base/memory.h"
#include "base/status.h"
#include "check/probe/equations.h"

extern const char rs_probe_c_source[], rs_probe_fortran_source[], rs_probe_python_source[],
    rs_probe_julia_source[], rs_probe_matlab_source[];

enum { FIRST, CHILDREN, ALGEBRAIC, IMPLICIT, ARRAY_COUNT };
enum { NUMBERS_ON_A_LINE = 9 };

/* In the patterns, @NAME@ is an array's name, @COUNT@ its length, and @FROM@ and @TO@ the places of
 * the numbers on a line. */
typedef struct {
    const char *name, *source;
    int origin; /* the first index */
    const char *truth[2], *scalars, *arrays[ARRAY_COUNT];
    const char *open, *open_line, *close_line, *close;
} language;

#define LOWER_CASE                                                                                 \
    { "first", "children", "algebraic", "implicit" }
#define UPPER_CASE                                                                                 \
    { "FIRST", "CHILDREN", "ALGEBRAIC", "IMPLICIT" }

/* Fortran has a statement for each line, since it limits the lines of one statement. */
static const language languages[] = {{"c",
                                      rs_probe_c_source,
                                      0,
                                      {"0", "1"},
                                      "enum { PROBE_SIZE = @COUNT@, PROBE_RECOVER = @RECOVER@ };\n",
                                      LOWER_CASE,
                                      "static const int probe_@NAME@[@COUNT@] = {\n",
                                      "    ",
                                      ",\n",
                                      "};\n"},
                                     {"fortran",
                                      rs_probe_fortran_source,
                                      1,
                                      {".false.", ".true."},
                                      "  integer, parameter :: probe_size = @COUNT@\n  logical, "
                                      "parameter :: probe_recover = @RECOVER@\n",
                                      LOWER_CASE,
                                      "  integer :: @NAME@(@COUNT@)\n",
                                      "  data @NAME@(@FROM@:@TO@) / ",
                                      " /\n",
                                      ""},
                                     {"python",
                                      rs_probe_python_source,
                                      0,
                                      {"False", "True"},
                                      "SIZE = @COUNT@\nRECOVER = @RECOVER@\n",
                                      UPPER_CASE,
                                      "@NAME@ = [\n",
                                      "    ",
                                      ",\n",
                                      "]\n"},
                                     {"julia",
                                      rs_probe_julia_source,
                                      1,
                                      {"false", "true"},
                                      "const SIZE = @COUNT@\nconst RECOVER = @RECOVER@\n",
                                      UPPER_CASE,
                                      "const @NAME@ = Int[\n",
                                      "    ",
                                      ",\n",
                                      "]\n"},
                                     {"matlab",
                                      rs_probe_matlab_source,
                                      1,
                                      {"false", "true"},
                                      "  data.size = @COUNT@;\n  data.recover = @RECOVER@;\n",
                                      LOWER_CASE,
                                      "  data.@NAME@ = [ ...\n",
                                      "    ",
                                      " ...\n",
                                      "  ];\n"}};

typedef struct {
    const rs_probe *probe;
    const language *in;
    int array, count, from, to;
} place;

static void add_data(rs_text *out, place at);

static void add_field(rs_text *out, const char *field, place at) {
    const rs_probe_options *options = &at.probe->options;
    char *flags = rs_probe_flags(options);
    if (strcmp(field, "TITLE") == 0)
        rs_text_printf(out, "Equations from `rowsmith probe %s`.", flags);
    else if (strcmp(field, "COMMAND") == 0)
        rs_text_printf(out, "rowsmith probe - %s", flags);
    else if (strcmp(field, "RECOVER") == 0)
        rs_text_add(out, at.in->truth[options->recover]);
    else if (strcmp(field, "NAME") == 0)
        rs_text_add(out, at.in->arrays[at.array]);
    else
        rs_text_printf(out, "%d",
                       strcmp(field, "COUNT") == 0  ? at.count
                       : strcmp(field, "FROM") == 0 ? at.from + 1
                                                    : at.to);
    free(flags);
}

/* A field is a word in capitals between two at signs. DATA takes the place of its whole line. */
static void add_pattern(rs_text *out, const char *pattern, place at) {
    while (*pattern) {
        char field[16];
        int length = 0;
        if (*pattern != '@' || sscanf(pattern, "@%15[A-Z]@%n", field, &length) != 1 || !length) {
            rs_text_add_char(out, *pattern++);
        } else if (strcmp(field, "DATA") == 0) {
            while (out->length && out->data[out->length - 1] != '\n')
                out->length--;
            add_data(out, at);
            pattern = strchr(pattern, '\n') + 1;
        } else {
            add_field(out, field, at);
            pattern += length;
        }
    }
}

/* The list of children ends with one unused number, so that it is never empty. */
static int entry(place at, int index) {
    const rs_probe *probe = at.probe;
    if (at.array == FIRST)
        return at.in->origin +
               (index < probe->size ? probe->components[index].first_child : probe->child_total);
    if (at.array == CHILDREN)
        return at.in->origin +
               (index < probe->child_total ? probe->children[index] : RS_TIME_CHILD);
    return at.array == ALGEBRAIC ? probe->components[index].algebraic
                                 : probe->components[index].implicit;
}

static void add_data(rs_text *out, place at) {
    const int size = at.probe->size;
    const int counts[ARRAY_COUNT] = {size + 1, at.probe->child_total + 1, size, size};
    at.count = size;
    add_pattern(out, at.in->scalars, at);
    for (at.array = 0; at.array < ARRAY_COUNT; at.array++) {
        at.count = counts[at.array];
        add_pattern(out, at.in->open, at);
        for (at.from = 0; at.from < at.count; at.from = at.to) {
            at.to = at.from + NUMBERS_ON_A_LINE < at.count ? at.from + NUMBERS_ON_A_LINE : at.count;
            add_pattern(out, at.in->open_line, at);
            for (int k = at.from; k < at.to; k++)
                rs_text_printf(out, k > at.from ? ", %d" : "%d", entry(at, k));
            rs_text_add(out, at.in->close_line);
        }
        rs_text_add(out, at.in->close);
    }
}

static void add_json(rs_text *out, const rs_probe *probe) {
    rs_json_writer json = {.text = out};
    rs_json_begin_object(&json, NULL, RS_JSON_LINES);
    rs_json_put_string(&json, "equations",
                       "The derivative of a component is the product of its children, which are "
                       "indices from 0, or -1 for t. An algebraic component has 0 = that product "
                       "- itself. Take one step from t = 0 and y = 0.");
    rs_json_put_int(&json, "order", probe->options.order);
    rs_json_put_int(&json, "size", probe->size);
    rs_json_begin_array(&json, "children", RS_JSON_LINES);
    for (int i = 0; i < probe->size; i++) {
        const rs_probe_component *component = &probe->components[i];
        rs_json_begin_array(&json, NULL, RS_JSON_INLINE);
        for (int k = 0; k < component->child_count; k++)
            rs_json_put_int(&json, NULL, probe->children[component->first_child + k]);
        rs_json_end(&json);
    }
    rs_json_end(&json);
    for (int array = ALGEBRAIC; array <= (probe->options.split ? IMPLICIT : ALGEBRAIC); array++) {
        rs_json_begin_array(&json, array == ALGEBRAIC ? "algebraic" : "implicit", RS_JSON_INLINE);
        for (int i = 0; i < probe->size; i++)
            rs_json_put_bool(&json, NULL, entry((place){probe, .array = array}, i));
        rs_json_end(&json);
    }
    rs_json_end(&json);
    rs_text_add_char(out, '\n');
}

rs_status rs_probe_source(char **text, const rs_probe *probe, const char *format, rs_error *error) {
    *text = NULL;
    rs_text out = {0};
    if (strcmp(format, "json") == 0 && probe->options.recover)
        return rs_fail(error, RS_UNSUPPORTED,
                       "JSON cannot hold the f for --recover. Write it for %d components: call k "
                       "prints t and y, and returns unit vector k",
                       probe->size);
    if (strcmp(format, "json") == 0)
        add_json(&out, probe);
    for (int k = 0; k < RS_COUNT(languages); k++)
        if (strcmp(format, languages[k].name) == 0)
            add_pattern(&out, languages[k].source, (place){probe, &languages[k], .array = FIRST});
    if (!out.length)
        return rs_fail(error, RS_BAD_INPUT,
                       "the format is '%s', but must be json, c, fortran, python, julia or matlab",
                       format);
    *text = rs_text_take(&out);
    return RS_OK;
}
