/* Library functions on numbers: conversions, fractions and elementary functions. */
#include <ctype.h>
#include <strings.h>

#include "import/source/builtin.h"
#include "import/source/operators.h"
#include "import/source/types.h"

static const rs_item *converted(rs_machine *m, const rs_item *x, rs_numeric type,
                                const rs_arguments *a) {
    if (x->kind == RS_ITEM_STRING)
        x = rs_item_unquoted(m, x, a->name);
    else if (x->kind == RS_ITEM_BOOLEAN)
        x = rs_item_whole(m, x->truth, x->place);
    return x->kind == RS_ITEM_NUMBER || x->kind == RS_ITEM_ARRAY ? rs_item_convert(m, x, type)
                                                                 : rs_unknown_from(m, x, a->place);
}

/* Converting an array to the type that it has gives the same array, not a copy. */
static bool is_kept_by_conversion(rs_machine *m, const rs_item *x) {
    rs_grid grid;
    if (!RS_HAS(m, RS_SHARED_ARRAYS) || !rs_grid_of_array(m, &grid, x) ||
        (RS_HAS(m, RS_PLAIN_LISTS) && !x->object->elementwise))
        return false;
    for (int k = 0; k < grid.count; k++) {
        const rs_item *entry = grid.cells[k]->item;
        if (entry && entry->kind == RS_ITEM_NUMBER && entry->number->type == RS_REAL)
            return true;
    }
    return false;
}

static const rs_item *convert(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item;
    if (x->kind == RS_ITEM_TYPE ||
        (x->symbol && rs_numeric_of_item(m, x) && RS_HAS(m, RS_TYPES_AS_VALUES)))
        return rs_item_new(m, RS_ITEM_TYPE, a->place); /* float(T) */
    if (a->variant == RS_RATIONAL && x->kind == RS_ITEM_NUMBER && x->number->type > RS_RATIONAL)
        return rs_same(a->name, "Integer") ? NULL : x;
    if (a->method && rs_same(a->name, "float")) /* PyTorch's */
        return converted(m, x, RS_SINGLE, a);
    if (a->variant == RS_REAL && is_kept_by_conversion(m, x))
        return x;
    if (rs_same(a->name, "Int32") && x->kind == RS_ITEM_NUMBER)
        return rs_item_narrow(m, converted(m, x, RS_INTEGER, a), 32);
    return converted(m, x, (rs_numeric)a->variant, a);
}

/* convert(T, x), x.astype(T), real(x, dp); `variant` is the position of the value. */
static const rs_item *convert_to(rs_machine *m, const rs_arguments *a) {
    const rs_item *type = rs_given(a, !a->variant, "kind dtype");
    rs_numeric numeric = RS_HAS(m, RS_KINDS) ? (type ? rs_numeric_of_kind(type) : RS_SINGLE)
                                             : rs_numeric_of_item(m, type);
    if (rs_same(a->name, "oftype") || (numeric == RS_INTEGER && RS_IN(m, RS_JULIA)))
        numeric = RS_UNTYPED;
    const rs_item *x = a->all[a->variant].item;
    if (numeric == RS_REAL && rs_same(a->name, "convert") && is_kept_by_conversion(m, x))
        return x;
    const bool rational = x->kind == RS_ITEM_NUMBER && x->number->type == RS_RATIONAL;
    return converted(m, x, numeric ? numeric : rational ? RS_RATIONAL : RS_REAL, a);
}

/* T::from(x) */
static const rs_item *convert_by_module(rs_machine *m, const rs_arguments *a) {
    const rs_numeric type =
        rs_same(a->module, "Integer") ? RS_INTEGER : rs_numeric_of_name(a->module);
    const rs_item *x = a->all[0].item;
    return x->kind == RS_ITEM_ARRAY ? x : converted(m, x, type ? type : RS_REAL, a);
}

static const rs_item *fraction(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = converted(m, a->all[0].item, RS_RATIONAL, a);
    if (a->positional == 1)
        return x;
    const rs_item *y = converted(m, a->all[1].item, RS_RATIONAL, a);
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
        x = rs_item_convert(m, x, name[strlen(name) - 1] == 'f' ? RS_SINGLE : RS_REAL);
        name[strlen(name) - 1] = '\0';
    } else if (RS_HAS(m, RS_DOUBLE_FUNCTIONS) && !rs_among(stem, "abs round")) {
        x = rs_item_convert(m, x, RS_REAL);
    }
    if (rs_among(stem, "floor ceil trunc") && x->number && x->number->rounded &&
        rs_scalar_is_whole(x->number))
        return rs_unknown(m, a->place, "the integer depends on how doubles are rounded");
    if (rs_mentions(a->name, "fabs"))
        x = rs_item_convert(m, x, RS_REAL);
    if (RS_IN(m, RS_C) && rs_same(a->name, "abs"))
        x = rs_item_convert(m, x, RS_INTEGER);
    return rs_apply_function(m, stem, x, a->place);
}

static const rs_item *operation(rs_machine *m, const rs_arguments *a) {
    static const char *const symbols[] = {"**", "mod", "%", "div", "floor", "+", "-", "*", "/"};
    const rs_item *x = a->all[0].item;
    const rs_item *y = a->all[1].item;
    if (RS_HAS(m, RS_PROMOTION) && x->number && y->number) {
        const bool overload = !RS_HAS(m, RS_DOUBLE_FUNCTIONS) && x->number->type == RS_SINGLE &&
                              y->number->type == RS_SINGLE;
        const rs_numeric type = overload || rs_same(a->name, "powf") ? RS_SINGLE : RS_REAL;
        x = rs_item_convert(m, x, type);
        y = y->number->type > type ? rs_item_convert(m, y, type) : y;
    }
    return rs_operate(m, symbols[a->variant], x, y, true, a->place);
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
    rs_numeric type = *a->name == 'f' ? RS_REAL : RS_UNTYPED;
    if (RS_IN(m, RS_PYTHON) && a->module && !rs_among(a->module, "sympy builtins") &&
        *a->name != 'f')
        return NULL; /* NumPy's second argument is an axis */
    for (int k = 1; k < a->positional; k++) {
        const rs_item *x = a->all[k].item;
        if (best->kind != RS_ITEM_NUMBER || x->kind != RS_ITEM_NUMBER)
            return NULL;
        best = fmpq_cmp(x->number->value, best->number->value) * a->variant > 0 ? x : best;
        type = FLINT_MAX(type, FLINT_MAX(x->number->type, a->all[0].item->number->type));
    }
    return m->profile->declares ? rs_item_convert(m, best, type) : best;
}

/* zero(T), one(T), and Fortran's kind(x) and selected_real_kind(p), as bytes. */
static const rs_item *constant(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = rs_given(a, 0, "p");
    int digits = 0;
    if (rs_same(a->name, "kind"))
        return rs_item_is(x, RS_ITEM_NUMBER)
                   ? rs_item_whole(m, x->number->type == RS_REAL ? 8 : 4, a->place)
                   : NULL;
    if (*a->name == 's' && !rs_item_get_int(&digits, x))
        return NULL;
    if (*a->name == 's')
        return rs_item_whole(m, digits <= 6 ? 4 : digits <= 15 ? 8 : 16, a->place);
    if (rs_item_has_parts(x) || (a->method && x->kind != RS_ITEM_UNKNOWN))
        return NULL;
    const rs_item *value = rs_item_whole(m, a->variant, a->place);
    return rs_numeric_of_item(m, x) == RS_INTEGER ? value : rs_item_convert(m, value, RS_REAL);
}

static const rs_item *type_of(rs_machine *m, const rs_arguments *a) {
    return rs_item_new(m, RS_ITEM_TYPE, a->place);
}

static const rs_item *size_of(rs_machine *m, const rs_arguments *a) {
    rs_grid grid;
    const rs_item *x = a->all[0].item;
    long bytes = 0;
    if (x->kind == RS_ITEM_NUMBER || rs_numeric_of_item(m, x))
        bytes = rs_bytes_of(x->number ? x->number->type : rs_numeric_of_item(m, x));
    else if (rs_grid_of_array(m, &grid, x) && grid.count && a->all[0].cell &&
             !a->all[0].cell->alias)
        bytes = (long)grid.count * rs_bytes_of(grid.cells[0]->type);
    return bytes ? rs_item_narrow(m, rs_item_whole(m, bytes, a->place), m->profile->size_width)
                 : NULL;
}

static const rs_item *change_case(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item;
    if (x->kind != RS_ITEM_STRING)
        return NULL;
    char copy[200] = "";
    for (size_t k = 0; x->text[k] && k + 1 < sizeof copy; k++)
        copy[k] = (char)(a->variant ? toupper : tolower)((unsigned char)x->text[k]);
    return rs_item_string(m, rs_arena_name(m->arena, copy), x->place);
}

/* `variant` is 1 to ignore case. */
static const rs_item *compare_strings(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item, *y = a->all[1].item;
    if (x->kind != RS_ITEM_STRING || y->kind != RS_ITEM_STRING)
        return NULL;
    const int order = (a->variant ? strcasecmp : strcmp)(x->text, y->text);
    return RS_IN(m, RS_C_OR_CPP) ? rs_item_whole(m, (order > 0) - (order < 0), a->place)
                                 : rs_item_boolean(m, !order, a->place);
}

/* Fortran's sign(x, y) and C's copysign. */
static const rs_item *with_sign(rs_machine *m, const rs_arguments *a) {
    const rs_item *x = a->all[0].item, *y = a->all[1].item;
    if (x->kind != RS_ITEM_NUMBER || y->kind != RS_ITEM_NUMBER || fmpq_is_zero(y->number->value))
        return NULL;
    x = RS_IN(m, RS_FORTRAN) ? x : rs_item_convert(m, x, RS_REAL);
    return fmpq_sgn(a->all[0].item->number->value) == fmpq_sgn(y->number->value)
               ? x
               : rs_apply_function(m, "-", x, a->place);
}

static const rs_item *factorial(rs_machine *m, const rs_arguments *a) {
    enum { LARGEST = 200 };
    int n;
    if (!rs_item_get_int(&n, a->all[0].item) || n < 0 || n > LARGEST)
        return NULL;
    const rs_item *product =
        rs_item_convert(m, rs_item_whole(m, 1, a->place), a->all[0].item->number->type);
    for (int k = 2; k <= n; k++)
        product = rs_operate(m, "*", product, rs_item_whole(m, k, a->place), false, a->place);
    return product;
}

/* x * y + z */
static const rs_item *multiply_add(rs_machine *m, const rs_arguments *a) {
    const rs_item *x =
        RS_HAS(m, RS_PROMOTION) ? rs_item_convert(m, a->all[0].item, RS_REAL) : a->all[0].item;
    return rs_operate(m, "+", rs_operate(m, "*", x, a->all[1].item, false, a->place),
                      a->all[2].item, false, a->place);
}

static const rs_item *is_nothing(rs_machine *m, const rs_arguments *a) {
    return rs_operate(m, "is", a->all[0].item, m->nothing, false, a->place);
}

static const rs_item *choose(rs_machine *m, const rs_arguments *a) {
    const rs_truth truth = rs_item_truth(a->all[a->variant].item);
    (void)m;
    if (rs_item_has_parts(a->all[!a->variant].item) !=
        rs_item_has_parts(a->all[!a->variant + 1].item))
        return NULL;
    return truth == RS_MAYBE ? NULL : a->all[!a->variant + (truth == RS_FALSE)].item;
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
     elementary, RS_ANY_LANGUAGE, 0, 1, 1, "", RS_ANY_MODULE},
    {"sqrtf sqrtl sqrtq cbrtf cbrtl cbrtq cosf sinf cosl sinl tanl cosq sinq expl logl acosl atanl "
     "fabsl",
     elementary, RS_C_OR_CPP, 0, 1, 1, "", 0},
    {"dsqrt qsqrt dcos dsin dtan datan dacos dasin dexp dlog alog dabs iabs ceiling nint",
     elementary, RS_FORTRAN | RS_FRAGMENT, 0, 1, 1, "", 0},
    {"ln fix", elementary, RS_RUST | RS_MATLAB, 0, 1, 1, "", 0},
    {"pow powl powq powi powf power", operation, RS_ANY_LANGUAGE, 0, 2, 2, "", 0},
    {"mod", operation, RS_FORTRAN, 2, 2, 2, "", 0},
    {"mod modulo", operation, RS_ANY_LANGUAGE, 1, 2, 2, "", 0},
    {"rem fmod", operation, RS_ANY_LANGUAGE, 2, 2, 2, "", 0},
    {"div", operation, RS_JULIA, 3, 2, 2, "", 0},
    {"fld", operation, RS_JULIA, 4, 2, 2, "", 0},
    {"add", operation, RS_PYTHON, 5, 2, 2, "", 0},
    {"subtract", operation, RS_PYTHON, 6, 2, 2, "", 0},
    {"multiply", operation, RS_PYTHON, 7, 2, 2, "", 0},
    {"divide true_divide", operation, RS_PYTHON, 8, 2, 2, "", 0},
    {"nthroot root", nth_root, RS_MATLAB | RS_PYTHON, 0, 2, 2, "", 0},
    {"sqr square abs2", square, RS_CPP | RS_DYNAMIC, 0, 1, 1, "", 0},
    {"max fmax dmax1 max0", extreme, RS_ANY_LANGUAGE, 1, 2, 99, "", 0},
    {"min fmin dmin1 min0", extreme, RS_ANY_LANGUAGE, -1, 2, 99, "", 0},
    {"real", convert_to, RS_FORTRAN, 0, 1, 2, "kind", 0},
    {"float sngl", convert, RS_FORTRAN, RS_SINGLE, 1, 1, "", 0},
    {"float double dble dfloat qext Float64 BigFloat Double64 Float128 float64 float128 longdouble "
     "float_ mpf mpfr Decimal "
     "Float vpa str2double str2num str2sym real parseDouble atof",
     convert, RS_ANY_LANGUAGE, RS_REAL, 1, 1, "", 0},
    {"vpa Float BigFloat mp strtod strtold", convert, RS_ANY_LANGUAGE, RS_REAL, 1, 2, "precision",
     0},
    {"Float32 float32 single", convert, RS_DYNAMIC, RS_SINGLE, 1, 1, "", 0},
    {"int Int Int64 Int32 int64 ifix idint", convert, RS_PYTHON | RS_JULIA | RS_FORTRAN, RS_INTEGER,
     1, 1, "", 0},
    {"big BigInt Int128 int128 sym S sympify Integer rationalize", convert, RS_DYNAMIC, RS_RATIONAL,
     1, 1, "", 0},
    {"Fraction Rational mpq fraction", fraction, RS_DYNAMIC, 0, 1, 2, "", 0},
    {"convert parse oftype", convert_to, RS_JULIA | RS_FRAGMENT, 1, 2, 2, "", 0},
    {"astype to cast type", convert_to, RS_PYTHON | RS_MATLAB, 0, 2, 2, "", 0},
    {"from from_f64 from_f32 from_usize from_i32 from_i64 from_u32 from_subset cast convert "
     "valueOf",
     convert_by_module, RS_RUST | RS_JAVA, 0, 1, 1, "", 0},
    {"zero getZero", constant, RS_BRACED | RS_JULIA | RS_FRAGMENT, 0, 0, 1, "", 0},
    {"one oneunit getOne", constant, RS_BRACED | RS_JULIA | RS_FRAGMENT, 1, 0, 1, "", 0},
    {"kind selected_real_kind", constant, RS_FORTRAN, 0, 0, 2, "p r", 0},
    {"eltype typeof promote_type", type_of, RS_JULIA, 0, 1, 9, "", 0},
    {"sizeof", size_of, RS_C_OR_CPP, 0, 1, 1, "", 0},
    {"lower lowercase toLowerCase", change_case, RS_ANY_LANGUAGE, 0, 1, 1, "", 0},
    {"upper uppercase toUpperCase", change_case, RS_ANY_LANGUAGE, 1, 1, 1, "", 0},
    {"strcmp equals", compare_strings, RS_ANY_LANGUAGE, 0, 2, 2, "", 0},
    {"strcmpi strcasecmp equalsIgnoreCase", compare_strings, RS_ANY_LANGUAGE, 1, 2, 2, "", 0},
    {"sign dsign copysign", with_sign, RS_ANY_LANGUAGE, 0, 2, 2, "", 0},
    {"factorial", factorial, RS_DYNAMIC, 0, 1, 1, "", 0},
    {"fma muladd mul_add", multiply_add, RS_BRACED | RS_JULIA, 0, 3, 3, "", 0},
    {"isnothing", is_nothing, RS_JULIA, 0, 1, 1, "", 0},
    {"ifelse where", choose, RS_JULIA | RS_PYTHON, 0, 3, 3, "", 0},
    {"merge", choose, RS_FORTRAN, 2, 3, 3, "", 0},
    {"error throw", stop, RS_JULIA | RS_MATLAB, 0, 0, 99, "", 0},
    {"exit abort", stop, RS_C_FAMILY | RS_PYTHON, 0, 0, 1, "", 0},
    {0}};
