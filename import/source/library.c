#include "import/source/library.h"

#include <ctype.h>
#include <strings.h>

#include "base/memory.h"
#include "import/source/forget.h"
#include "import/source/locate.h"
#include "import/source/names.h"
#include "import/source/operators.h"
#include "import/source/types.h"

/* Keywords that change no value. */
#define HARMLESS_KEYWORDS "dtype device requires_grad copy like"

static const rs_builtin *const tables[] = {rs_number_builtins, rs_array_builtins,
                                           rs_algebra_builtins, rs_collection_builtins,
                                           rs_rearranging_builtins};

bool rs_is_known_module(const char *module) {
    return rs_among(
        module,
        "numpy np onp jnp jax torch math sympy sp sym mpmath mp fractions decimal scipy copy "
        "collections types tensorflow tf cupy gmpy2 autograd paddle sys builtins");
}

static bool is_listed(rs_machine *m, const char *name) {
    const int known = rs_map_get(&m->builtin_index, name);
    bool listed = known > 0;
    for (int t = 0; known < 0 && t < RS_COUNT(tables); t++)
        for (const rs_builtin *row = tables[t]; row->names; row++)
            listed |= RS_IN(m, row->languages) && rs_among(name, row->names);
    rs_map_put(m->arena, &m->builtin_index, name, listed);
    return listed;
}

static const rs_builtin *find_builtin(rs_machine *m, const rs_arguments *a, bool trusted) {
    const rs_builtin *found = NULL;
    if (!is_listed(m, rs_arena_name(m->arena, a->name)))
        return NULL;
    for (int t = 0; t < RS_COUNT(tables); t++)
        for (const rs_builtin *row = tables[t]; row->names; row++) {
            if (!RS_IN(m, row->languages) || a->positional < row->least ||
                a->positional > row->most || (row->flags & RS_ONLY_METHOD && !a->method) ||
                (row->flags & RS_ONLY_ARRAY && a->all[0].item->kind != RS_ITEM_ARRAY) ||
                !(trusted || row->flags & RS_ANY_MODULE) || !rs_among(a->name, row->names))
                continue;
            if (row->flags & RS_ONLY_METHOD || !a->method)
                return row;
            found = found ? found : row;
        }
    return found;
}

/* The argument that the function changes becomes an array if it has no value yet. */
static rs_actual *changed_argument(rs_machine *m, const rs_builtin *builtin, rs_arguments *a) {
    if (!(builtin->flags & (RS_CHANGES_FIRST | RS_CHANGES_THIRD)))
        return NULL;
    rs_actual *actual = &a->all[builtin->flags & RS_CHANGES_THIRD ? 2 : 0];
    const rs_syntax *node = actual->node;
    const bool empty = actual->item->kind == RS_ITEM_UNKNOWN ||
                       (actual->item->kind == RS_ITEM_NUMBER && actual->item->number->filled);
    if (empty && node && node->kind != RS_SYNTAX_CALL && rs_syntax_root(node) &&
        m->profile->declares) {
        const rs_reference target = rs_locate_target(m, node, m->unset);
        actual->item = target.doubt ? rs_fetch(m, &target, a->place)
                                    : rs_make_parts(m, target.cell, RS_ITEM_ARRAY, a->place);
    }
    return actual;
}

static const rs_item *with_numpy_type(rs_machine *m, const rs_item *result, const rs_arguments *a) {
    const rs_item *type = rs_given(a, -1, "dtype");
    const rs_numeric numeric = rs_numeric_of_item(m, type);
    if (result->kind != RS_ITEM_ARRAY || !result->object->elementwise)
        return result;
    if (type)
        return numeric == RS_INTEGER || numeric == RS_SINGLE ? rs_item_convert(m, result, numeric)
                                                             : result;
    for (int k = 0; k < a->count; k++)
        if (rs_holds_real_array(a->all[k].item))
            return result;
    return rs_among(a->name, "arange concatenate hstack vstack stack column_stack append diag "
                             "reshape transpose cumsum tril triu")
               ? rs_infer_integer_type(m, result)
               : result;
}

/* A type such as bool, 'f' or int8, in which values are not what they would be as doubles. */
static bool names_odd_type(const rs_item *item) {
    const char *name = !item ? NULL : item->kind == RS_ITEM_STRING ? item->text : item->symbol;
    name = name ? rs_last_part(name) : "";
    return rs_among(name, "bool bool_ i l f e i1 i2 i4 i8 f2 f4 <f4 float16 half bfloat16 Float16 "
                          "int8 int16 Int8 Int16") ||
           rs_mentions(name, "uint");
}

static bool is_understood(rs_machine *m, const rs_builtin *builtin, const rs_arguments *a) {
    for (int k = a->positional; k < a->count; k++) {
        const char *keyword = a->all[k].keyword;
        if (*builtin->keywords != '*' && !rs_among(keyword, builtin->keywords) &&
            !rs_among(keyword, HARMLESS_KEYWORDS))
            return false;
        if ((rs_same(keyword, "dtype") && names_odd_type(a->all[k].item)) ||
            (rs_same(keyword, "copy") && rs_item_truth(a->all[k].item) != RS_TRUE))
            return false;
    }
    /* MATLAB's integers round and saturate. */
    const rs_item *last = a->positional > 1 ? a->all[a->positional - 1].item : m->unset;
    if (rs_among(a->name, "array asarray astype zeros ones cast") &&
        (RS_IN(m, RS_MATLAB) ? last->kind == RS_ITEM_STRING && !rs_same(last->text, "double")
                             : names_odd_type(last)))
        return false;
    return builtin->function && !a->incomplete;
}

static const rs_item *call_builtin(rs_machine *m, const rs_builtin *builtin, rs_arguments *a) {
    const bool understood = is_understood(m, builtin, a);
    const rs_actual *changed = changed_argument(m, builtin, a);
    a->variant = builtin->variant;
    const rs_item *result = understood && (!changed || rs_item_has_parts(changed->item))
                                ? builtin->function(m, a)
                                : NULL;
    if (rs_item_is(result, RS_ITEM_ARRAY) && rs_among(a->name, m->profile->iterators) && !a->module)
        result->object->iterator = true;
    if (result)
        return RS_HAS(m, RS_INTEGER_ARRAYS) && !changed ? with_numpy_type(m, result, a) : result;
    const rs_item *unknown = RS_UNKNOWN(m, a->place, "the call to %s is not understood", a->name);
    if (changed && changed->item->kind == RS_ITEM_ARRAY && a->method)
        rs_array_lose(m, changed->item->object, unknown);
    else if (changed || rs_given(a, -1, "out"))
        rs_forget_parts(m, changed ? changed->item : rs_given(a, -1, "out"), unknown);
    if (rs_same(a->name, "swap"))
        return NULL; /* it changes its arguments, as any call may that is not followed */
    if (builtin->function && RS_IN(m, RS_RUST | RS_JAVA) && !a->method && !changed &&
        !(builtin->flags & RS_ANY_MODULE))
        return NULL; /* names such as `new` and `of` belong to every type */
    for (int k = a->positional - 1; k >= 0; k--)
        if (a->all[k].item->kind == RS_ITEM_UNKNOWN && builtin->function)
            unknown = rs_unknown_from(m, a->all[k].item, a->place);
    /* What it returns may be a part of its argument. */
    rs_item *part = rs_item_copy(m, unknown);
    part->object =
        a->positional && a->all[0].item->kind != RS_ITEM_FUNCTION && !RS_HAS(m, RS_FRESH_RESULTS)
            ? a->all[0].item->object
            : NULL;
    return part;
}

static bool ends_with(const char *name, const char *end) {
    return strlen(name) >= strlen(end) && strcmp(name + strlen(name) - strlen(end), end) == 0;
}

/* Whether a name of another file is that of a real type, or of a macro that types a literal. */
static bool keeps_value(const char *name, const rs_scalar *x) {
    if (rs_among(name,
                 "Real real Scalar scalar Number Float Double T FT RealT realtype sunrealtype") ||
        (rs_numeric_of_name(name) == RS_REAL &&
         (ends_with(name, "_t") || ends_with(name, "_type") || ends_with(name, "Type"))))
        return true;
    bool capitals = true;
    for (const char *at = name; *at; at++)
        capitals &= !islower((unsigned char)*at);
    if (!x->literal ||
        rs_mentions(name,
                    "sq exp log inv neg half sin cos abs pow cub root recip twice scale rad deg") ||
        (rs_mentions(name, "tan") && !rs_mentions(name, "constant")))
        return false;
    return rs_mentions(name, "const literal") ||
           (capitals &&
            (rs_mentions(name, "real float double dbl prec lit val num fp scalar quad") ||
             ends_with(name, "_C") || rs_among(name, "RC R RT RCT WP DP")));
}

static const rs_item *taken_for(rs_machine *m, const rs_arguments *a, const char *function,
                                const rs_item *value) {
    return rs_remarked(m, value, RS_REMARK_ASSUMPTION, a->place,
                       rs_arena_format(m->arena, "%s is taken to be %s", a->name, function));
}

/* Libraries for C wrap sqrt, pow and literals in macros that choose a precision. */
static const rs_item *call_wrapper(rs_machine *m, const rs_arguments *a) {
    static const char *const functions[][2] = {
        {"sqrt", "sqrt"}, {"cbrt", "cbrt"}, {"cosreal", "cos"}, {"sinreal", "sin"}};
    const rs_item *x = a->positional ? a->all[0].item : m->unset;
    if (x->kind != RS_ITEM_NUMBER || a->method)
        return NULL;
    const rs_item *real = rs_item_convert(m, x, RS_REAL);
    const bool inverted = rs_mentions(a->name, "inv acos asin _rsqrt _isqrt") ||
                          strncasecmp(a->name + 1, "sqrt", 4) == 0;
    for (int k = 0; k < RS_COUNT(functions) && a->count == 1 && !inverted; k++)
        if (rs_mentions(a->name, functions[k][0]))
            return taken_for(m, a, functions[k][1],
                             rs_apply_function(m, functions[k][1], real, a->place));
    if (a->count == 1 &&
        (ends_with(a->name, "Sqr") || ends_with(a->name, "SQR") || ends_with(a->name, "Square")))
        return taken_for(m, a, "the square", rs_operate(m, "*", x, x, false, a->place));
    if (a->count == 2 && rs_mentions(a->name, "pow"))
        return taken_for(m, a, "pow", rs_operate(m, "**", real, a->all[1].item, false, a->place));
    if (a->count != 1 || !keeps_value(a->name, x->number))
        return NULL;
    return rs_remarked(m, real, RS_REMARK_FOREIGN_MACRO, a->place, a->name);
}

/* C libraries store an entry with x_matrix_set(A, i, j, value) or x_vector_set(v, i, value). */
static bool sets_entry(const rs_arguments *a) {
    return (a->count == 4 && ends_with(a->name, "_matrix_set")) ||
           (a->count == 3 && ends_with(a->name, "_vector_set"));
}

const rs_item *rs_call_library(rs_machine *m, rs_arguments *a) {
    const bool trusted = !RS_IN(m, RS_PYTHON) || !a->module || rs_is_known_module(a->module);
    if (trusted && a->positional >= 1 &&
        (a->positional == 1 || (a->method && rs_among(a->name, "expect evalf"))) &&
        rs_among(a->name, m->profile->wrappers) &&
        (a->all[0].item->kind != RS_ITEM_UNKNOWN || RS_IN(m, RS_RUST)))
        return a->all[0].item;
    if (RS_IN(m, RS_C_OR_CPP) && !a->method && sets_entry(a))
        a->name = "matrix_set";
    const rs_builtin *builtin = find_builtin(m, a, trusted);
    const bool on_object = a->method && a->all[0].item->kind != RS_ITEM_ARRAY &&
                           a->all[0].item->kind != RS_ITEM_NUMBER &&
                           a->all[0].item->kind != RS_ITEM_STRING;
    /* An unknown object's methods are its own, but for those that make it a list. */
    if (builtin && on_object && a->count > 1 && !rs_same(a->name, "get") && builtin->function &&
        !(builtin->flags & RS_CHANGES_FIRST && m->profile->declares &&
          a->all[0].item->kind == RS_ITEM_UNKNOWN))
        builtin = NULL;
    if (builtin)
        return call_builtin(m, builtin, a);
    return RS_IN(m, RS_C_OR_CPP | RS_FRAGMENT) ? call_wrapper(m, a) : NULL;
}
