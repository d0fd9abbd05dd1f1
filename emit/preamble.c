#include "emit/preamble.h"

#include <string.h>

#include "emit/quote.h"

enum { COMMENT_WIDTH = 94 };

/* Steinebach, arXiv:2511.21252, section 1; the transformed form has u = G k. */
static const char *const step_formulas[][2] = {
    [RS_LINEARISES_ALL] =
        {"One step of size dt for M y' = f(t, y), with f_y and f_t taken at (t0, y0):\n"
         "  (M - dt gamma_ii f_y) k_i = dt f(t0 + alpha_sums_i dt, y0 + sum_{j<i} alpha_ij k_j)\n"
         "      + dt f_y sum_{j<i} gamma_ij k_j + dt^2 gamma_sums_i f_t\n",
         "One step of size dt for M y' = f(t, y), with f_y and f_t taken at (t0, y0):\n"
         "  (M / (dt gamma) - f_y) u_i = f(t0 + alpha_sums_i dt, y0 + sum_{j<i} a_ij u_j)\n"
         "      + M sum_{j<i} (c_ij / dt) u_j + dt gamma_sums_i f_t\n"},
    [RS_LINEARISES_ALGEBRAIC] =
        {"One step of size dt for x' = f(t, x, z), 0 = g(t, x, z), with y = (x, z), k = (kx, kz),\n"
         "and g_x, g_z and g_t taken at (t0, y0):\n"
         "  t_i = t0 + alpha_sums_i dt,  Y_i = y0 + sum_{j<i} alpha_ij k_j\n"
         "  kx_i = dt f(t_i, Y_i)\n"
         "  -gamma_ii g_z kz_i = g(t_i, Y_i) + g_x sum_{j<=i} gamma_ij kx_j\n"
         "      + g_z sum_{j<i} gamma_ij kz_j + dt gamma_sums_i g_t\n",
         "One step of size dt for x' = f(t, x, z), 0 = g(t, x, z), with y = (x, z), u = (ux, uz),\n"
         "and g_x, g_z and g_t taken at (t0, y0):\n"
         "  t_i = t0 + alpha_sums_i dt,  Y_i = y0 + sum_{j<i} a_ij u_j\n"
         "  ux_i = gamma (dt f(t_i, Y_i) + sum_{j<i} c_ij ux_j)\n"
         "  -g_z uz_i = g(t_i, Y_i) + g_x ux_i + dt gamma_sums_i g_t\n"},
    [RS_LINEARISES_NONE] = {"One step of size dt for y' = f(t, y):\n"
                            "  k_i = dt f(t0 + alpha_sums_i dt, y0 + sum_j alpha_ij k_j)\n"}};

static const char *const result_formulas[RS_PART_COUNT][2] = {
    [RS_PART_WEIGHTS] = {"  y1 = y0 + sum_i b_i k_i\n", "  y1 = y0 + sum_i m_i u_i\n"},
    [RS_PART_EMBEDDED] = {"  embedded solution = y0 + sum_i bhat_i k_i\n",
                          "  error estimate = y1 - embedded solution = sum_i e_i u_i\n"},
    [RS_PART_DENSE] = {
        "  y(t0 + s dt) = (1 - s) y0 + s (y1 - (1 - s) (D_1 + s D_2 + s^2 D_3 + ...)),\n"
        "      D_r = sum_i dense_ri k_i\n",
        "  y(t0 + s dt) = (1 - s) y0 + s (y1 + (1 - s) (D_1 + s D_2 + s^2 D_3 + ...)),\n"
        "      D_r = sum_i h_ri u_i\n"}};

static const char pair_step_formulas[] =
    "One step of size dt for y' = fE(t, y) + fI(t, y), where fE is taken explicitly:\n"
    "  Y_i = y0 + sum_{j<i} explicit_alpha_ij kE_j + sum_j implicit_alpha_ij kI_j\n"
    "  kE_i = dt fE(t0 + explicit_alpha_sums_i dt, Y_i)\n"
    "  kI_i = dt fI(t0 + implicit_alpha_sums_i dt, Y_i)\n"
    "Below, b_i k_i stands for explicit_b_i kE_i + implicit_b_i kI_i, and so for all weights.\n";

/* Each line of `lines` after `label`, broken at a space where it is long. An indented line is code
 * or a formula, and gets neither the label nor a break. */
static void add_lines(rs_text *text, const rs_output_format *format, const char *label,
                      const char *lines) {
    const size_t room = (format->width ? (size_t)format->width - 3 : COMMENT_WIDTH) - strlen(label);
    for (bool broken = false; lines && *lines;) {
        const bool code = !broken && *lines == ' ';
        size_t length = strcspn(lines, "\n");
        if (!code && length > room)
            for (length = room; length > 1 && lines[length] != ' ';)
                length--;
        rs_text_printf(text, "%s %*s%.*s\n", format->comment, (int)strlen(label),
                       broken || code ? "" : label, (int)length, lines);
        broken = lines[length] == ' ';
        lines += length + (lines[length] != '\0');
    }
}

static void add_count(rs_text *text, const char *key, int count) {
    if (count)
        rs_text_printf(text, " %s=%d", key, count);
}

static void add_description(rs_text *text, const rs_emission *emission,
                            const rs_output_format *format) {
    const char *comment = format->comment;
    rs_text_printf(text, "%s rowsmith: scheme=%s form=%s", comment,
                   rs_scheme_name(emission->table->scheme), rs_form_name(emission->values.form));
    add_count(text, "stages", emission->stages);
    add_count(text, "order", emission->claims.ode);
    add_count(text, "embedded_order", emission->claims.embedded_ode);
    add_count(text, "dae_order", emission->claims.dae);
    add_count(text, "dense_order", emission->claims.dense);
    add_count(text, "digits", emission->digits);
    /* Sums computed from a wrong entry would vouch for it. */
    for (rs_part part = RS_PART_ALPHA_SUMS; part <= RS_PART_GAMMA_SUMS; part++)
        if (emission->fault && rs_emission_rows(emission, part) &&
            !rs_tableau_has(emission->table, part))
            rs_text_printf(text, " %s=computed", rs_part_key(part, emission->values.form));
    if (emission->prefix_ending)
        rs_text_printf(text, " prefix=%s%s", emission->name, emission->prefix_ending);
    rs_text_printf(text, "%s\n", format->long_line_mark ? format->long_line_mark : "");
}

static void add_quoted(rs_text *text, const rs_output_format *format, const char *key,
                       const char *string) {
    if (string && *string)
        rs_quote_comment(text, format->comment, key, string, format->width);
}

static void add_formulas(rs_text *text, const rs_emission *emission,
                         const rs_output_format *format) {
    const char *comment = format->comment;
    const rs_scheme_descriptor *scheme = rs_descriptor(emission->table);
    const bool transformed = emission->values.form == RS_FORM_TRANSFORMED;
    rs_text_printf(text, "%s\n", comment);
    add_lines(text, format, "",
              scheme->paired ? pair_step_formulas : step_formulas[scheme->linearises][transformed]);
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        if (rs_emission_rows(emission, part))
            add_lines(text, format, "", result_formulas[part][transformed]);
}

/* No user's text stands in the first two lines, where Python looks for an encoding. */
void rs_preamble_add(rs_text *text, const rs_emission *emission, const rs_output_format *format) {
    const char *comment = format->comment;
    rs_text_printf(text, "%s Written by Rowsmith. `rowsmith check` reads this file back.\n",
                   comment);
    add_description(text, emission, format);
    add_quoted(text, format, "name", emission->table->name);
    add_quoted(text, format, "source", emission->table->source);
    add_quoted(text, format, "command", emission->table->command);
    add_quoted(text, format, "parent", emission->table->parent);
    add_quoted(text, format, "FAULT, emitted by force", emission->fault);
    if (emission->usage.length || emission->notes.length)
        rs_text_printf(text, "%s\n", comment);
    add_lines(text, format, "", emission->usage.data);
    add_lines(text, format, "Note: ", emission->notes.data);
    if (!format->target)
        add_formulas(text, emission, format);
    rs_text_add_char(text, '\n');
}
