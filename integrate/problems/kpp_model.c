#include "integrate/problems/kpp_model.h"

#include <math.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/path.h"
#include "base/suggest.h"
#include "integrate/problems/mechanism.h"
#include "integrate/problems/plain_text.h"

enum { SLOTS = 4 * RS_MOST_SPECIES, MOST_DEPTH = 10, MOST_FILES = 100, MOST_REACTANT_AMOUNT = 9 };

/* After a failure it stands at the end of the text. */
typedef struct {
    rs_kpp_model *model;
    const char *at;
    int file, line, depth;
    rs_status status;
    rs_error *error;
} parser;

RS_PRINTF(2) static void fail(parser *p, const char *format, ...) {
    if (p->status != RS_OK)
        return;
    rs_text message = {0};
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&message, format, arguments);
    va_end(arguments);
    p->status = rs_fail(p->error, RS_BAD_INPUT, "%s:%d: %s", p->model->files[p->file], p->line,
                        message.data);
    p->at = "";
    rs_text_clear(&message);
}

static void advance(parser *p, size_t length) {
    for (; length > 0; length--)
        p->line += *p->at++ == '\n';
}

/* Passes spaces and both kinds of comment, and gives the next character. */
static char peek(parser *p) {
    for (;;) {
        advance(p, strspn(p->at, " \t\n\f\v"));
        if (*p->at == '{' && !strchr(p->at, '}'))
            fail(p, "this comment has no closing '}'");
        else if (*p->at == '{')
            advance(p, strcspn(p->at, "}") + 1);
        else if (p->at[0] == '/' && p->at[1] == '/')
            advance(p, strcspn(p->at, "\n"));
        else
            return *p->at;
    }
}

static bool accept(parser *p, char wanted) {
    const bool found = peek(p) == wanted;
    p->at += found;
    return found;
}

static void fail_expecting(parser *p, const char *what) {
    const int length = (int)strcspn(p->at, "\n");
    if (*p->at)
        fail(p, "expected %s, not '%.*s'", what, length < 30 ? length : 30, p->at);
    else
        fail(p, "expected %s, but the file ends", what);
}

static void expect(parser *p, char wanted) {
    if (!accept(p, wanted))
        fail_expecting(p, (const char[]){'\'', wanted, '\'', '\0'});
}

static void skip_to(parser *p, const char *ends) {
    while (peek(p) && !strchr(ends, *p->at))
        p->at++;
}

typedef struct {
    const char *text;
    int length;
} word;

static word take(parser *p, size_t length) {
    p->at += length;
    return (word){p->at - length, (int)length};
}

static word read_name(parser *p) {
    if (!peek(p) || !rs_name_length(p->at))
        fail_expecting(p, "a name");
    return take(p, rs_name_length(p->at));
}

static bool is_word(word w, const char *name) {
    return strncasecmp(w.text, name, (size_t)w.length) == 0 && !name[w.length];
}

static int *slot_of(const rs_kpp_model *model, word name) {
    unsigned hash = 0;
    for (int k = 0; k < name.length; k++)
        hash = (hash * 131 + ((unsigned char)name.text[k] | 0x20U)) % SLOTS;
    while (model->slots[hash] && !is_word(name, model->species[model->slots[hash] - 1].name))
        hash = (hash + 1) % SLOTS;
    return model->slots + hash;
}

int rs_kpp_find_species(const rs_kpp_model *model, const char *name, size_t length) {
    return *slot_of(model, (word){name, (int)length}) - 1;
}

/* Returns its number, or -1 after a failure. */
static int declare(parser *p, word name, bool fixed) {
    rs_kpp_model *m = p->model;
    int *slot = slot_of(m, name);
    if (*slot)
        fail(p, "%.*s is declared twice; KPP ignores case", name.length, name.text);
    if (m->species_count == RS_MOST_SPECIES)
        fail(p, "more species than the limit of %d", RS_MOST_SPECIES);
    if (p->status != RS_OK)
        return -1;
    RS_GROW(rs_kpp_species, m->species, m->species_count);
    m->species[m->species_count] =
        (rs_kpp_species){rs_format("%.*s", name.length, name.text), fixed, false};
    *slot = ++m->species_count;
    return *slot - 1;
}

static int declared(parser *p, word name) {
    const int species = *slot_of(p->model, name) - 1;
    if (species >= 0 || p->status != RS_OK)
        return species;
    char *typed = rs_format("%.*s", name.length, name.text);
    rs_suggestion suggestion = {.typed = typed};
    for (int k = 0; k < p->model->species_count; k++)
        rs_suggest(&suggestion, p->model->species[k].name);
    fail(p, "the species %.60s is not under #DEFVAR or #DEFFIX%s", typed,
         p->model->species_count ? suggestion.hint
                                 : "; name the .kpp or .def file that includes the species");
    free(typed);
    return -1;
}

/* declaration = name ["=" atoms] */
static void read_declaration(parser *p, bool fixed) {
    declare(p, read_name(p), fixed);
    if (accept(p, '='))
        skip_to(p, ";#=");
}

static void read_variable(parser *p) {
    read_declaration(p, false);
}

static void read_fixed(parser *p) {
    read_declaration(p, true);
}

/* setting = name | "VAR_SPEC" | "FIX_SPEC" | "ALL_SPEC" */
static void read_setting(parser *p, bool fixed) {
    const word name = read_name(p);
    const bool all = is_word(name, "ALL_SPEC") || is_word(name, fixed ? "VAR_SPEC" : "FIX_SPEC");
    const int one = all || is_word(name, fixed ? "FIX_SPEC" : "VAR_SPEC") ? -1 : declared(p, name);
    for (int k = 0; k < p->model->species_count; k++)
        if (all || k == one)
            p->model->species[k].fixed = fixed;
}

static void set_variable(parser *p) {
    read_setting(p, false);
}

static void set_fixed(parser *p) {
    read_setting(p, true);
}

static rs_kpp_term *term_of(rs_kpp_equation *equation, int species) {
    for (int k = 0; k < equation->count; k++)
        if (equation->terms[k].species == species)
            return &equation->terms[k];
    RS_GROW(rs_kpp_term, equation->terms, equation->count);
    equation->terms[equation->count] = (rs_kpp_term){.species = species};
    return &equation->terms[equation->count++];
}

/* sum = ["+" | "-"] term {("+" | "-") term}      term = [number] name
 * The names hv and PROD stand for no species. */
static void read_sum(parser *p, rs_kpp_equation *equation, bool left) {
    do {
        const double sign = !accept(p, '+') && accept(p, '-') ? -1 : 1;
        double amount = 1;
        peek(p);
        p->at += rs_scan_real(&amount, p->at, false);
        const word name = read_name(p);
        if (!isfinite(amount))
            fail(p, "the coefficient of %.*s is too large", name.length, name.text);
        const int species = is_word(name, "hv") || is_word(name, "PROD") ? -1 : declared(p, name);
        if (species >= 0) {
            rs_kpp_term *term = term_of(equation, species);
            *(left ? &term->left : &term->right) += sign * amount;
        }
    } while (peek(p) == '+' || *p->at == '-');
}

/* equation = ["<" tag ">"] sum "=" sum ":" rate */
static void read_equation(parser *p) {
    rs_kpp_model *m = p->model;
    RS_GROW(rs_kpp_equation, m->equations, m->equation_count);
    rs_kpp_equation *equation = &m->equations[m->equation_count++];
    *equation = (rs_kpp_equation){.file = p->file, .line = p->line};
    if (accept(p, '<')) {
        skip_to(p, ">;#");
        expect(p, '>');
    }
    read_sum(p, equation, true);
    expect(p, '=');
    read_sum(p, equation, false);
    expect(p, ':');
    for (const rs_kpp_term *t = equation->terms; t < equation->terms + equation->count; t++) {
        m->species[t->species].used = true;
        if (t->left < 0 || t->left > MOST_REACTANT_AMOUNT || t->left != floor(t->left))
            fail(p, "the reactant %s has the coefficient %g, but needs a whole one from 1 to %d",
                 m->species[t->species].name, t->left, MOST_REACTANT_AMOUNT);
    }
    /* A second colon would be that of the next equation, after a missing semicolon. */
    for (int brackets = 0; peek(p) && !strchr(brackets ? ";#" : ";#:", *p->at); p->at++)
        brackets += (*p->at == '(') - (*p->at == ')');
}

static double net_gain(const rs_kpp_equation *equation, const rs_kpp_equation *members) {
    double gain = 0;
    for (const rs_kpp_term *t = equation->terms; t < equation->terms + equation->count; t++)
        for (int k = 0; k < members->count; k++)
            if (members->terms[k].species == t->species)
                gain += members->terms[k].left * (fmax(t->right, 0) - t->left);
    return gain;
}

/* family = name ":" sum
 * One that begins with P is made by each equation in which its members gain, and one with L by each
 * in which they lose. KPP rounds the amount to six decimals. */
static void read_family(parser *p) {
    rs_kpp_model *m = p->model;
    const word name = read_name(p);
    if (*name.text != 'P' && *name.text != 'L')
        fail(p, "the name of a family begins with P for production, or with L for loss");
    expect(p, ':');
    rs_kpp_equation members = {0};
    read_sum(p, &members, true);
    const int known = *slot_of(m, name) - 1, family = known >= 0 ? known : declare(p, name, false);
    for (int k = 0; k < m->equation_count && p->status == RS_OK; k++) {
        const double amount = (*name.text == 'P' ? 1 : -1) * net_gain(&m->equations[k], &members);
        if (amount > 0) {
            term_of(&m->equations[k], family)->right = round(1e6 * amount) / 1e6;
            m->species[family].used = true;
        }
    }
    free(members.terms);
}

static void read_file(parser *outer, char *path);

/* The first that exists: beside the including file, in the working folder, or among KPP's models.
 */
static char *find_file(const parser *p, word name, const char *extension) {
    char *beside = rs_path_folder(p->model->files[p->file]), *path = NULL;
    const char *const folders[][2] = {
        {*name.text == '/' ? NULL : beside, "/"}, {"", ""}, {getenv("KPP_HOME"), "/models/"}};
    for (int k = 0; k < RS_COUNT(folders) && !path; k++) {
        if (!folders[k][0])
            continue;
        path = rs_format("%s%s%.*s%s", folders[k][0], folders[k][1], name.length, name.text,
                         extension);
        if (access(path, F_OK) != 0) {
            free(path);
            path = NULL;
        }
    }
    free(beside);
    return path;
}

/* KPP's own list of atoms holds nothing that is needed here. */
static void include(parser *p, const char *extension) {
    peek(p);
    const word name = take(p, strcspn(p->at, " \t\n{#;"));
    if (!name.length)
        fail_expecting(p, "the name of a file");
    if (p->depth == MOST_DEPTH || p->model->file_count == MOST_FILES)
        fail(p, "files include each other more than %d deep, or number more than %d", MOST_DEPTH,
             MOST_FILES);
    char *path = p->status == RS_OK ? find_file(p, name, extension) : NULL;
    if (path)
        read_file(p, path);
    else if (!is_word(name, "atoms") && !is_word(name, "atoms.kpp"))
        fail(p, "cannot find %.*s%s; put it beside this file, or set KPP_HOME", name.length,
             name.text, extension);
}

static void skip_inline_code(parser *p) {
    static const char end[] = "#ENDINLINE";
    const char *at = p->at;
    while (*at && strncasecmp(at, end, strlen(end)) != 0)
        at++;
    if (*at)
        advance(p, (size_t)(at - p->at) + strlen(end));
    else
        fail(p, "this #INLINE has no %s", end);
}

static void skip_section(parser *p) {
    skip_to(p, "#");
}

typedef void item_reader(parser *p);

/* These decide how KPP writes its code, or hold what the cells replace. */
static bool is_passed_over(word command) {
    static const char *const names[] = {
        "ATOMS",      "AUTOREDUCE", "CHECK",      "CHECKALL",     "DECLARE",      "DOUBLE",
        "DRIVER",     "DUMMYINDEX", "EQNTAGS",    "FLUX",         "FUNCTION",     "GRAPH",
        "HESSIAN",    "INITVALUES", "INTEGRATOR", "INTFILE",      "JACOBIAN",     "LANGUAGE",
        "LOOKAT",     "LOOKATALL",  "MEX",        "MINVERSION",   "MONITOR",      "REORDER",
        "STOCHASTIC", "STOICMAT",   "TRANSPORT",  "TRANSPORTALL", "UPPERCASEF90", "USE",
        "USES",       "WRITE_ATM",  "WRITE_MAT",  "WRITE_OPT",    "WRITE_SPC"};
    for (int k = 0; k < RS_COUNT(names); k++)
        if (is_word(command, names[k]))
            return true;
    return false;
}

/* Returns what reads the items that follow it. */
static item_reader *read_command(parser *p) {
    static const struct {
        const char *name;
        item_reader *read;
    } sections[] = {{"DEFVAR", read_variable},    {"DEFFIX", read_fixed},
                    {"SETVAR", set_variable},     {"SETFIX", set_fixed},
                    {"EQUATIONS", read_equation}, {"FAMILIES", read_family}};
    const word name = read_name(p);
    for (int k = 0; k < RS_COUNT(sections); k++)
        if (is_word(name, sections[k].name))
            return sections[k].read;
    if (is_word(name, "INCLUDE") || is_word(name, "MODEL"))
        include(p, is_word(name, "MODEL") ? ".def" : "");
    else if (is_word(name, "INLINE"))
        skip_inline_code(p);
    else if (is_word(name, "FLUX") && is_word(read_name(p), "on"))
        fail(p, "#FLUX is not supported; save the cells from a model without it");
    else if (is_passed_over(name))
        return skip_section;
    else
        fail(p, "#%.*s is no command of KPP that Rowsmith knows", name.length, name.text);
    return NULL;
}

/* file = {"#" command {item ";"}}
 * It takes over the path. */
static void read_file(parser *outer, char *path) {
    rs_kpp_model *m = outer->model;
    RS_GROW(char *, m->files, m->file_count);
    m->files[m->file_count++] = path;
    char *text = rs_read_plain_text(path, outer->error);
    parser p = {m,           text ? text : "", m->file_count - 1,
                1,           outer->depth + 1, text ? RS_OK : RS_BAD_INPUT,
                outer->error};
    for (item_reader *read = NULL; peek(&p);) {
        if (accept(&p, '#')) {
            read = read_command(&p);
        } else if (!read) {
            fail_expecting(&p, "a command such as #EQUATIONS");
        } else if (!accept(&p, ';')) {
            read(&p);
            if (read != skip_section)
                expect(&p, ';');
        }
    }
    free(text);
    outer->status = p.status;
    if (p.status != RS_OK)
        outer->at = "";
}

bool rs_is_kpp_path(const char *path) {
    return rs_has_extension(path, "kpp") || rs_has_extension(path, "def") ||
           rs_has_extension(path, "eqn");
}

static rs_status read_from(rs_kpp_model *model, const char *species, const char *path,
                           rs_error *error) {
    *model = (rs_kpp_model){.slots = RS_NEW(int, SLOTS)};
    parser p = {.model = model, .error = error};
    if (species)
        read_file(&p, rs_copy_string(species));
    if (p.status == RS_OK)
        read_file(&p, rs_copy_string(path));
    if (p.status == RS_OK && !model->equation_count)
        return rs_fail(error, RS_BAD_INPUT, "%s: the model has no #EQUATIONS", path);
    return p.status;
}

/* Equations that declare no species have them in the .spc file of the same name. */
rs_status rs_read_kpp_model(rs_kpp_model *model, const char *path, rs_error *error) {
    rs_status status = read_from(model, NULL, path, error);
    if (model->species_count || !rs_has_extension(path, "eqn"))
        return status;
    char *species = rs_format("%.*sspc", (int)(strlen(path) - strlen("eqn")), path);
    if (access(species, F_OK) == 0) {
        rs_kpp_model_clear(model);
        status = read_from(model, species, path, error);
    }
    free(species);
    return status;
}

void rs_kpp_model_clear(rs_kpp_model *model) {
    for (int k = 0; k < model->species_count; k++)
        free(model->species[k].name);
    for (int k = 0; k < model->equation_count; k++)
        free(model->equations[k].terms);
    rs_free_strings(model->files, model->file_count);
    free(model->species);
    free(model->equations);
    free(model->slots);
}
