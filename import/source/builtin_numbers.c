/* Library functions on numbers: conversions, fractions and elementary functions. */
#include <ctype.h>

#include "import/source/builtin.h"
#include "import/source/operators.h"
#include "import/source/types.h"

/* A number in quotes keeps its digits. */
static const rs_item *unquoted(rs_machine *m, const rs_item *x) {
    if (x->kind != RS_ITEM_STRING)
        return x->kind == RS_ITEM_BOOLEAN ? rs_item_whole(m, x->truth, x->place) : x;
    const char *text = x->text + strspn(x->text, " +");
    const rs_place place = {x->place.line, x->place.column + 1};
    return rs_item_number(m, rs_scalar_parse(&m->calculator, text, RS_REAL, place), place);
}

static const rs_item *converted(rs_machine *m, const rs_item *x, rs_numeric type, rs_place place) {
    x = unquoted(m, x);
    return x->kind == RS_ITEM_NUMBER || x->kind == RS_ITEM_ARRAY ? rs_item_convert(m, x, type)
                                                                 : rs_unknown_from(m, x, place);
}

static const rs_item *convert(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item;
    if (x->kind == RS_ITEM_TYPE ||
        (x->symbol && rs_numeric_of_item(m, x) && rs_machine_in(m, RS_JULIA)))
        return rs_item_new(m, RS_ITEM_TYPE, a->place); /* float(T) */
    if (a->variant == RS_RATIONAL && x->kind == RS_ITEM_NUMBER && x->number->type > RS_RATIONAL)
        return x;
    return converted(m, x, (rs_numeric)a->variant, a->place);
}

/* convert(T, x), x.astype(T), real(x, dp); `variant` is the position of the value. */
static const rs_item *convert_to(rs_machine *m, const rs_arguments *a) {
    const rs_item *type = rs_given(a, !a->variant, "kind dtype");
    rs_numeric numeric = rs_machine_in(m, RS_FORTRAN)
                             ? (type ? rs_numeric_of_kind(type) : RS_SINGLE)
                             : rs_numeric_of_item(m, type);
    if (rs_same(a->name, "oftype") || (numeric == RS_INTEGER && rs_machine_in(m, RS_JULIA)))
        numeric = RS_UNTYPED;
    const rs_item *x = a->all[a->variant].item;
    return converted(m, x,
                     numeric                                                           ? numeric
                     : rs_item_is(x, RS_ITEM_NUMBER) && x->number->type == RS_RATIONAL ? RS_RATIONAL
                                                                                       : RS_REAL,
                     a->place);
}

/* T::from(x) */
static const rs_item *convert_by_module(rs_machine *m, const rs_arguments *a) {
    const rs_numeric type = rs_numeric_of_name(a->module);
    const rs_item *x = a->all[0].item;
    return x->kind == RS_ITEM_ARRAY ? x : converted(m, x, type ? type : RS_REAL, a->place);
}

static const rs_item *fraction(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = converted(m, a->all[0].item, RS_RATIONAL, a->place);
    if (a->positional == 1)
        return x;
    const rs_item *y = converted(m, a->all[1].item, RS_RATIONAL, a->place);
    return rs_operate(m, "//", x, y, true, a->place);
}

static const rs_item *elementary(rs_machine *m, const rs_arguments *a) {
    static const char *const plain =
        "sqrt cbrt exp log log10 log2 log1p expm1 sin cos tan asin acos atan sinh cosh "
        "tanh sinpi cospi abs floor ceil trunc round";
    static const char *const others[][2] = {
        {"squareroot", "sqrt"}, {"fabs", "abs"},    {"fabsl", "abs"},   {"iabs", "abs"},
        {"arcsin", "asin"},     {"arccos", "acos"}, {"arctan", "atan"}, {"ln", "log"},
        {"ceiling", "ceil"},    {"fix", "trunc"},   {"nint", "round"},  {"alog", "log"}};
    char name[16];
    snprintf(name, sizeof name, "%s", a->name);
    for (size_t k = 0; k < sizeof others / sizeof *others; k++)
        if (rs_same(a->name, others[k][0]))
            snprintf(name, sizeof name, "%s", others[k][1]);
    const rs_item *x = a->all[0].item;
    const char *stem = name + (!rs_among(name, plain) && rs_among(name + 1, plain)); /* dsqrt */
    if (!rs_among(stem, plain)) {                                                    /* sqrtl */
        x = name[strlen(name) - 1] == 'f' ? rs_item_convert(m, x, RS_SINGLE) : x;
        name[strlen(name) - 1] = '\0';
    }
    if (rs_machine_in(m, RS_C) && rs_same(a->name, "abs"))
        x = rs_item_convert(m, x, RS_INTEGER);
    return rs_apply_function(m, stem, x, a->place);
}

static const rs_item *operation(rs_machine *m, const rs_arguments *a) {
    static const char *const symbols[] = {"**", "mod", "%", "div", "floor", "+", "-", "*", "/"};
    const rs_item *x = a->all[0].item;
    if (a->variant == 0 && rs_machine_in(m, RS_C_FAMILY) && x->kind == RS_ITEM_NUMBER &&
        x->number->type < RS_SINGLE)
        x = rs_item_convert(m, x, RS_REAL);
    return rs_operate(m, symbols[a->variant], x, a->all[1].item, true, a->place);
}

static const rs_item *nth_root(rs_machine *m, const rs_arguments *a) {
    return rs_operate(m, "**", a->all[0].item, rs_matrix_inverse(m, a->all[1].item, a->place), true,
                      a->place);
}

static const rs_item *square(rs_machine *m, const rs_arguments *a) {
    return rs_operate(m, "*", a->all[0].item, a->all[0].item, true, a->place);
}

static const rs_item *extreme(rs_machine *m, const rs_arguments *a) {
    const rs_item *best = a->all[0].item;
    (void)m;
    for (int k = 1; k < a->positional; k++) {
        const rs_item *x = a->all[k].item;
        if (best->kind != RS_ITEM_NUMBER || x->kind != RS_ITEM_NUMBER)
            return NULL;
        best = fmpq_cmp(x->number->value, best->number->value) * a->variant > 0 ? x : best;
    }
    return best;
}

/* zero(T), one(T), and Fortran's kind(x) and selected_real_kind(p), as bytes. */
static const rs_item *constant(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = rs_given(a, 0, "p");
    int digits;
    if (rs_same(a->name, "kind"))
        return rs_item_is(x, RS_ITEM_NUMBER)
                   ? rs_item_whole(m, x->number->type == RS_REAL ? 8 : 4, a->place)
                   : NULL;
    if (*a->name == 's')
        return rs_item_get_int(&digits, x) ? rs_item_whole(m,
                                                           digits <= 6    ? 4
                                                           : digits <= 15 ? 8
                                                                          : 16,
                                                           a->place)
                                           : NULL;
    if (rs_item_has_parts(x) || (a->method && x->kind != RS_ITEM_UNKNOWN))
        return NULL;
    const rs_item *value = rs_item_whole(m, a->variant, a->place);
    return rs_numeric_of_item(m, x) == RS_INTEGER ? value : rs_item_convert(m, value, RS_REAL);
}

static const rs_item *type_of(rs_machine *m, const rs_arguments *a) {
    return rs_item_new(m, RS_ITEM_TYPE, a->place);
}

static const rs_item *size_of(rs_machine *m, const rs_arguments *a) {
    enum { BYTES = 8 }; /* the same for every type, since only ratios are of use */
    rs_grid grid;
    const rs_item *x = a->all[0].item;
    if (x->kind == RS_ITEM_NUMBER || rs_numeric_of_item(m, x))
        return rs_item_whole(m, BYTES, a->place);
    return rs_grid_of_array(m, &grid, x) && a->all[0].cell && !a->all[0].cell->alias
               ? rs_item_whole(m, (long)grid.count * BYTES, a->place)
               : NULL;
}

static const char *folded(rs_machine *m, const char *text, int (*fold)(int)) {
    char *copy = (char *)rs_arena_format(m->arena, "%s", text);
    for (char *at = copy; *at; at++)
        *at = (char)fold((unsigned char)*at);
    return copy;
}

static const rs_item *change_case(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item;
    return x->kind == RS_ITEM_STRING
               ? rs_item_string(m, folded(m, x->text, a->variant ? toupper : tolower), x->place)
               : NULL;
}

/* `variant` is 1 to ignore case. */
static const rs_item *compare_strings(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item, *y = a->all[1].item;
    if (x->kind != RS_ITEM_STRING || y->kind != RS_ITEM_STRING)
        return NULL;
    const int order = a->variant ? strcmp(folded(m, x->text, tolower), folded(m, y->text, tolower))
                                 : strcmp(x->text, y->text);
    return rs_machine_in(m, RS_C_OR_CPP) ? rs_item_whole(m, (order > 0) - (order < 0), a->place)
                                         : rs_item_boolean(m, !order, a->place);
}

static const rs_item *is_nothing(rs_machine *m, const rs_arguments *a) {
    return rs_operate(m, "is", a->all[0].item, m->nothing, false, a->place);
}

static const rs_item *choose(rs_machine *m, const rs_arguments *a) {
    const rs_truth truth = rs_item_truth(a->all[a->variant].item);
    (void)m;
    return truth == RS_MAYBE ? NULL : a->all[!a->variant + (truth == RS_NO)].item;
}

static const rs_item *stop(rs_machine *m, const rs_arguments *a) {
    if (a->method)
        return NULL;
    m->flow = RS_FLOW_NONE;
    return m->nothing;
}

const rs_builtin rs_number_builtins[] = {
    {"sqrt cbrt exp log log10 log2 log1p expm1 sin cos tan asin acos atan sinh cosh tanh sinpi "
     "cospi abs floor ceil trunc round "
     "squareroot fabs arcsin arccos arctan",
     RS_ANY_LANGUAGE, elementary, 0, 1, 1, "", RS_ANY_MODULE},
    {"sqrtf sqrtl sqrtq cbrtf cbrtl cbrtq cosl sinl tanl cosq sinq expl logl acosl atanl fabsl",
     RS_C_OR_CPP, elementary, 0, 1, 1, "", 0},
    {"dsqrt qsqrt dcos dsin dtan datan dacos dasin dexp dlog alog dabs iabs ceiling nint",
     RS_FORTRAN | RS_FRAGMENT, elementary, 0, 1, 1, "", 0},
    {"ln fix", RS_RUST | RS_MATLAB, elementary, 0, 1, 1, "", 0},
    {"pow powl powq powi powf power", RS_ANY_LANGUAGE, operation, 0, 2, 2, "", 0},
    {"mod", RS_FORTRAN, operation, 2, 2, 2, "", 0},
    {"mod modulo", RS_ANY_LANGUAGE, operation, 1, 2, 2, "", 0},
    {"rem fmod", RS_ANY_LANGUAGE, operation, 2, 2, 2, "", 0},
    {"div", RS_JULIA, operation, 3, 2, 2, "", 0},
    {"fld", RS_JULIA, operation, 4, 2, 2, "", 0},
    {"add", RS_PYTHON, operation, 5, 2, 2, "", 0},
    {"subtract", RS_PYTHON, operation, 6, 2, 2, "", 0},
    {"multiply", RS_PYTHON, operation, 7, 2, 2, "", 0},
    {"divide true_divide", RS_PYTHON, operation, 8, 2, 2, "", 0},
    {"nthroot root", RS_MATLAB | RS_PYTHON, nth_root, 0, 2, 2, "", 0},
    {"sqr square abs2", RS_CPP | RS_DYNAMIC, square, 0, 1, 1, "", 0},
    {"max fmax dmax1 max0", RS_ANY_LANGUAGE, extreme, 1, 2, 99, "", 0},
    {"min fmin dmin1 min0", RS_ANY_LANGUAGE, extreme, -1, 2, 99, "", 0},
    {"real", RS_FORTRAN, convert_to, 0, 1, 2, "kind", 0},
    {"float sngl", RS_FORTRAN, convert, RS_SINGLE, 1, 1, "", 0},
    {"float double dble dfloat qext Float64 BigFloat Double64 Float128 float64 float128 longdouble "
     "float_ mpf mpfr Decimal "
     "Float vpa str2double str2num str2sym real parseDouble atof",
     RS_ANY_LANGUAGE, convert, RS_REAL, 1, 1, "", 0},
    {"vpa Float BigFloat mp strtod strtold", RS_ANY_LANGUAGE, convert, RS_REAL, 1, 2, "precision",
     0},
    {"Float32 float32 single", RS_DYNAMIC, convert, RS_SINGLE, 1, 1, "", 0},
    {"int Int Int64 Int32 int64 ifix idint", RS_PYTHON | RS_JULIA | RS_FORTRAN, convert, RS_INTEGER,
     1, 1, "", 0},
    {"big BigInt Int128 int128 sym S sympify Integer rationalize", RS_DYNAMIC, convert, RS_RATIONAL,
     1, 1, "", 0},
    {"Fraction Rational mpq fraction", RS_DYNAMIC, fraction, 0, 1, 2, "", 0},
    {"convert parse oftype", RS_JULIA | RS_FRAGMENT, convert_to, 1, 2, 2, "", 0},
    {"astype to cast type", RS_PYTHON | RS_MATLAB, convert_to, 0, 2, 2, "", 0},
    {"from from_f64 from_f32 from_usize from_i32 from_i64 from_u32 from_subset cast convert "
     "valueOf",
     RS_RUST | RS_JAVA, convert_by_module, 0, 1, 1, "", 0},
    {"zero getZero", RS_BRACED | RS_JULIA | RS_FRAGMENT, constant, 0, 0, 1, "", 0},
    {"one oneunit getOne", RS_BRACED | RS_JULIA | RS_FRAGMENT, constant, 1, 0, 1, "", 0},
    {"kind selected_real_kind", RS_FORTRAN, constant, 0, 0, 2, "p r", 0},
    {"eltype typeof promote_type", RS_JULIA, type_of, 0, 1, 9, "", 0},
    {"sizeof", RS_C_OR_CPP, size_of, 0, 1, 1, "", 0},
    {"lower lowercase toLowerCase", RS_ANY_LANGUAGE, change_case, 0, 1, 1, "", 0},
    {"upper uppercase toUpperCase", RS_ANY_LANGUAGE, change_case, 1, 1, 1, "", 0},
    {"strcmp equals", RS_ANY_LANGUAGE, compare_strings, 0, 2, 2, "", 0},
    {"strcmpi strcasecmp equalsIgnoreCase", RS_ANY_LANGUAGE, compare_strings, 1, 2, 2, "", 0},
    {"isnothing", RS_JULIA, is_nothing, 0, 1, 1, "", 0},
    {"ifelse where", RS_JULIA | RS_PYTHON, choose, 0, 3, 3, "", 0},
    {"merge", RS_FORTRAN, choose, 2, 3, 3, "", 0},
    {"error throw", RS_JULIA | RS_MATLAB, stop, 0, 0, 99, "", 0},
    {"exit abort", RS_C_FAMILY | RS_PYTHON, stop, 0, 0, 1, "", 0},
    {0}};
