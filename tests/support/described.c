#include "tests/support/described.h"

static void describe_number(rs_text *text, const rs_source_number *x) {
    rs_text_printf(text, "%s%s", x->number.text,
                   !x->single_error ? ""
                   : x->wide        ? "f in a double"
                                    : "f");
    if (x->meant)
        rs_text_printf(text, " (meant %s)", x->meant->text);
}

static void describe_value(rs_text *text, const rs_value *value) {
    switch (value->kind) {
    case RS_VALUE_UNSET:
        rs_text_add(text, "_");
        return;
    case RS_VALUE_UNKNOWN:
        rs_text_printf(text, "?%s", value->symbol ? value->symbol : "");
        return;
    case RS_VALUE_NUMBER:
        describe_number(text, value->number);
        return;
    case RS_VALUE_BOOLEAN:
        rs_text_add(text, value->truth ? "true" : "false");
        return;
    case RS_VALUE_STRING:
        rs_text_printf(text, "'%.40s'", value->text);
        return;
    case RS_VALUE_NOTHING:
        rs_text_add(text, "nothing");
        return;
    default:
        break;
    }
    rs_text_printf(text, "%s%c", value->text ? value->text : "",
                   value->kind == RS_VALUE_ARRAY ? '[' : '{');
    for (int k = 0; k < value->count; k++) {
        rs_text_add(text, k ? ", " : "");
        if (value->kind == RS_VALUE_RECORD)
            rs_text_printf(text, "%s: ", value->fields[k].name);
        describe_value(text,
                       value->kind == RS_VALUE_ARRAY ? value->items[k] : value->fields[k].value);
    }
    rs_text_add(text, value->kind == RS_VALUE_RECORD ? "}" : value->open ? " ...]" : "]");
}

static void describe_line(rs_text *text, int indent, const char *name, const rs_value *value) {
    rs_text_printf(text, "%*s%s = ", indent, "", name);
    describe_value(text, value);
    if (value->kind == RS_VALUE_UNKNOWN && !value->symbol)
        rs_text_printf(text, " line %d: %s", value->place.line, value->text);
    rs_text_add_char(text, '\n');
}

static void describe_call(rs_text *text, int indent, const rs_call *call) {
    rs_text_printf(text, "%*scall %s(", indent, "", call->callee);
    for (int k = 0; k < call->count; k++) {
        const rs_argument *argument = &call->arguments[k];
        const char *name = argument->keyword     ? argument->keyword
                           : argument->parameter ? argument->parameter
                                                 : argument->name;
        rs_text_printf(text, "%s%s%s", k ? ", " : "", name ? name : "", name ? ": " : "");
        describe_value(text, argument->value);
    }
    rs_text_printf(text, ")%s%s\n", call->target ? " -> " : "", call->target ? call->target : "");
}

void describe_source(rs_text *text, const rs_source *source) {
    static const char *const kinds[] = {"file",     "namespace", "class",
                                        "function", "block",     "variant"};
    for (int s = 0; s < source->scope_count; s++) {
        const rs_scope *scope = source->scopes[s];
        int indent = 2;
        for (const rs_scope *outer = scope->parent; outer; outer = outer->parent)
            indent += 2;
        rs_text_printf(text, "%*s%s%s%s, line %d\n", indent - 2, "", kinds[scope->kind],
                       *scope->name ? " " : "", scope->name, scope->place.line);
        for (int k = 0; k < scope->count; k++)
            describe_line(text, indent, scope->variables[k].name, scope->variables[k].value);
        for (int k = 0; k < scope->call_count; k++)
            describe_call(text, indent, scope->calls[k]);
        if (scope->returned)
            describe_line(text, indent, "return", scope->returned);
    }
    for (int k = 0; k < source->gap_count; k++) {
        const rs_gap *gap = &source->gaps[k];
        rs_text_printf(text, "%s, lines %d to %d, %d numbers: %s\n",
                       gap->runaway ? "runaway" : "gap", gap->place.line, gap->last_line,
                       gap->numbers, gap->cause);
    }
}
