/* A LaTeX document with the table as a Butcher array. What has no place there, and all of a table
 * that is too wide, is listed entry by entry, as in the appendix of a paper. */
#include "emit/latex_number.h"
#include "emit/layout.h"
#include "emit/quote.h"

/* Widths are in digits. */
enum {
    DEFAULT_DIGITS = 20,
    GUARD_DIGITS = 2,
    LINE_CHARACTERS = 92, /* across the page in the normal size */
    SMALL_LINE_CHARACTERS = 118,
    LANDSCAPE_CHARACTERS = 168, /* in the small size */
    WIDEST_PAGE_CHARACTERS = 3900,
    MOST_ARRAY_STAGES = 20, /* down a landscape page */
    MOST_COLUMNS = 6,
    SYMBOL_CHARACTERS = 14,
    GAP_CHARACTERS = 3
};

static const char *const symbols[RS_PART_COUNT][2] = {
    {"\\alpha", "a"},  {"\\gamma", "c"},         {NULL, "\\gamma"},      {"b", "m"},
    {"\\hat{b}", "e"}, {"\\mathrm{dense}", "h"}, {"\\alpha", "\\alpha"}, {"\\gamma", "\\gamma"}};

static int entry_width(rs_emission *emission, rs_position at) {
    rs_text text = {0};
    const int width = rs_latex_add_entry(&text, emission, at);
    rs_text_clear(&text);
    return width;
}

/* The widest entry in columns `first` to `last` of a part, as far as it has them. */
static int widest(rs_emission *emission, rs_part part, int first, int last) {
    int width = 0;
    for (int i = 0; i < rs_emission_rows(emission, part); i++)
        for (int j = first; j <= last && j < fmpq_mat_ncols(rs_emission_part(emission, part));
             j++) {
            const int own = entry_width(emission, (rs_position){part, i, j});
            width = FLINT_MAX(width, own);
        }
    return width;
}

static int widest_in_part(rs_emission *emission, rs_part part) {
    return widest(emission, part, 0, emission->stages - 1);
}

static void list_part(rs_emission *emission, rs_part part) {
    rs_text *body = &emission->body;
    const fmpq_mat_struct *values = rs_emission_part(emission, part);
    const rs_part kind = rs_part_within(part);
    if (!fmpq_mat_nrows(values))
        return;
    const int fitting = LINE_CHARACTERS / (widest_in_part(emission, part) + SYMBOL_CHARACTERS);
    const int columns = FLINT_MAX(1, FLINT_MIN(MOST_COLUMNS, fitting));
    int written = 0;
    rs_text_printf(body, "%% %s\n\\begin{align*}", rs_part_key(kind, emission->values.form));
    for (int i = 0; i < fmpq_mat_nrows(values); i++)
        for (int j = 0; j < fmpq_mat_ncols(values); j++) {
            const bool last = i == fmpq_mat_nrows(values) - 1 && j == fmpq_mat_ncols(values) - 1;
            if (rs_part_is_matrix(kind) && fmpq_is_zero(fmpq_mat_entry(values, i, j)) &&
                (written || !last))
                continue;
            rs_text_add(body, written == 0 ? "\n" : written % columns ? " &\n" : " \\\\\n");
            rs_text_add(body, symbols[kind][emission->values.form == RS_FORM_TRANSFORMED]);
            if (rs_part_is_matrix(kind))
                rs_text_printf(body, "_{%d,%d}", i + 1, j + 1);
            else if (kind != RS_PART_DIAGONAL)
                rs_text_printf(body, "_{%d}", j + 1);
            rs_text_add(body, " &= ");
            rs_latex_add_entry(body, emission, (rs_position){part, i, j});
            written++;
        }
    rs_text_add(body, "\n\\end{align*}\n");
}

static void list_table(rs_emission *emission) {
    rs_text_printf(&emission->body,
                   "\\noindent Coefficients in the %s form. Entries of a matrix that are not "
                   "listed are zero. A Greek letter with one index is a row sum of the classical "
                   "form.\n",
                   rs_form_name(emission->values.form));
    list_part(emission, RS_PART_DIAGONAL);
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        if (part != RS_PART_DIAGONAL)
            list_part(emission, part);
}

/* The width of the Butcher array of the table that starts at part `first`, or of its G if more. */
static int array_width(rs_emission *emission, rs_part first) {
    int butcher = widest_in_part(emission, first + RS_PART_ALPHA_SUMS) + GAP_CHARACTERS;
    int coupling = SYMBOL_CHARACTERS;
    for (int j = 0; j < emission->stages; j++) {
        const int stage = widest(emission, first + RS_PART_STAGE, j, j);
        const int weight = widest(emission, first + RS_PART_WEIGHTS, j, j);
        const int embedded = widest(emission, first + RS_PART_EMBEDDED, j, j);
        butcher += FLINT_MAX(stage, FLINT_MAX(weight, embedded)) + GAP_CHARACTERS;
        coupling += widest(emission, first + RS_PART_COUPLING, j, j) + GAP_CHARACTERS;
    }
    return FLINT_MAX(butcher, coupling);
}

/* The zeros of a triangle's other half are left blank, unless too little would remain. */
static int row_length(const rs_emission *emission, rs_part part, int row) {
    int excess = 0; /* the farthest that a non-zero entry lies beyond the strict lower triangle */
    for (int i = 0; i < emission->stages; i++)
        for (int j = i; j < emission->stages; j++)
            if (!fmpq_is_zero(rs_emission_entry(emission, part, i, j)))
                excess = FLINT_MAX(excess, j - i + 1);
    return excess > 1 || emission->stages <= 2 ? emission->stages : row + excess;
}

static void add_cells(rs_emission *emission, rs_part part, int row, int count) {
    for (int j = 0; j < count; j++) {
        rs_text_add(&emission->body, j ? " & " : "");
        rs_latex_add_entry(&emission->body, emission, (rs_position){part, row, j});
    }
}

static void add_butcher_array(rs_emission *emission, rs_part first) {
    rs_text *body = &emission->body;
    rs_text_printf(body, "\\[\n\\begin{array}{c|*{%d}{c}}\n", emission->stages);
    for (int i = 0; i < emission->stages; i++) {
        rs_latex_add_entry(body, emission, (rs_position){first + RS_PART_ALPHA_SUMS, 0, i});
        rs_text_add(body, " & ");
        add_cells(emission, first, i, row_length(emission, first, i));
        rs_text_add(body, " \\\\\n");
    }
    rs_text_add(body, "\\hline\n");
    for (rs_part part = first + RS_PART_WEIGHTS; part <= first + RS_PART_EMBEDDED; part++)
        if (rs_emission_rows(emission, part)) {
            rs_text_printf(body, "%s & ", symbols[rs_part_within(part)][0]);
            add_cells(emission, part, 0, emission->stages);
            rs_text_add(body, " \\\\\n");
        }
    rs_text_add(body, "\\end{array}\n\\]\n");
}

static void add_coupling_matrix(rs_emission *emission) {
    rs_text *body = &emission->body;
    rs_text_printf(body, "\\[\n\\Gamma = \\left(\\begin{array}{*{%d}{c}}\n", emission->stages);
    for (int i = 0; i < emission->stages; i++) {
        add_cells(emission, RS_PART_COUPLING, i, emission->stages);
        rs_text_add(body, i + 1 < emission->stages ? " \\\\\n" : "\n");
    }
    rs_text_add(body, "\\end{array}\\right)\n\\]\n");
}

static void draw_table(rs_emission *emission, rs_part first) {
    if (rs_tableau_is_pair(emission->table))
        rs_text_printf(&emission->body, "\n%s table\n", first ? "Implicit" : "Explicit");
    add_butcher_array(emission, first);
    if (rs_emission_rows(emission, first + RS_PART_COUPLING))
        add_coupling_matrix(emission);
    list_part(emission, first + RS_PART_DENSE);
    if (rs_tableau_has(emission->table, first + RS_PART_GAMMA_SUMS))
        list_part(emission, first + RS_PART_GAMMA_SUMS);
}

static int default_digits(const rs_emission *emission) {
    if (!emission->digits)
        return DEFAULT_DIGITS;
    const int given = FLINT_MAX(rs_tableau_written_digits(emission->table), emission->digits);
    const bool converted = emission->values.form != emission->table->form;
    return FLINT_MIN(given + (converted ? GUARD_DIGITS : 0), DEFAULT_DIGITS);
}

static void add_command(rs_text *body, const char *command, const char *string) {
    rs_text_printf(body, "\\newcommand{\\%s}{", command);
    rs_quote_latex(body, string);
    rs_text_add(body, "}\n");
}

/* A pair is never listed, since its two tables have the same symbols. Its page grows instead. */
static int drawn_width(rs_emission *emission) {
    const int first = array_width(emission, 0);
    if (rs_tableau_is_pair(emission->table)) {
        const int second = array_width(emission, RS_PART_IMPLICIT);
        return FLINT_MAX(first, second);
    }
    if (emission->values.form == RS_FORM_TRANSFORMED ||
        rs_emission_rows(emission, RS_PART_COUPLING) == 1)
        return 0;
    if (first <= LANDSCAPE_CHARACTERS && emission->stages <= MOST_ARRAY_STAGES)
        return first;
    rs_emission_note(
        emission, "A Butcher array would not fit the page, so the entries are listed.%s",
        emission->stages <= MOST_ARRAY_STAGES ? " It may fit with fewer --digits." : "");
    return 0;
}

/* A small digit is 4 points wide. */
static void add_geometry(rs_emission *emission, int drawn, int listed) {
    rs_text *body = &emission->body;
    rs_text_add(body, "\\usepackage[margin=2cm");
    if (drawn > LANDSCAPE_CHARACTERS)
        rs_text_printf(body, ",paperwidth=%dpt",
                       4 * FLINT_MIN(drawn, WIDEST_PAGE_CHARACTERS) + 120);
    else if (drawn > SMALL_LINE_CHARACTERS)
        rs_text_add(body, ",landscape");
    rs_text_add(body, "]{geometry}\n");
    if (drawn > WIDEST_PAGE_CHARACTERS || listed > FLINT_MAX(drawn, SMALL_LINE_CHARACTERS))
        rs_emission_note(emission, "Numbers of %d digits are wider than the page.",
                         emission->string_digits);
}

static void write_latex(rs_emission *emission) {
    rs_text *body = &emission->body;
    if (!emission->asked_digits)
        emission->string_digits = default_digits(emission);
    const int drawn = drawn_width(emission);
    int listed = 0;
    for (rs_part part = 0; part < RS_PAIR_PART_COUNT; part++) {
        const int width = widest_in_part(emission, part) + SYMBOL_CHARACTERS;
        listed = FLINT_MAX(listed, width);
    }
    rs_text_add(body, "\\documentclass{article}\n\\usepackage{amsmath}\n");
    add_geometry(emission, drawn, listed);
    add_command(body, "methodname", emission->table->name);
    add_command(body, "methodsource", emission->table->source);
    rs_text_printf(body,
                   "\\renewcommand{\\arraystretch}{1.4}\n\\allowdisplaybreaks\n\\begin{document}\n"
                   "\\section*{\\methodname}\n\\methodsource\n\n%s%s",
                   emission->fault ? "\\noindent This table has a fault.\n\n" : "",
                   FLINT_MAX(drawn, listed) > LINE_CHARACTERS ? "\\scriptsize\n" : "");
    if (!drawn)
        list_table(emission);
    for (rs_part first = 0; drawn && first < rs_tableau_part_count(emission->table);
         first += RS_PART_IMPLICIT)
        draw_table(emission, first);
    rs_text_add(body, "\\end{document}\n");
}

const rs_output_format rs_format_latex = {
    .name = "latex", .comment = "%", .any_magnitude = true, .write = write_latex};
