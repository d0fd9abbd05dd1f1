/* The parser and evaluator of source code. A first line such as "#.jl" picks the language by its
 * extension; any other input is told by its content. */
#include "import/source/source.h"
#include "tests/fuzz/fuzz.h"

static void check_value(const rs_value *value) {
    promise(value, "a value is there");
    promise(value->kind != RS_VALUE_UNKNOWN || value->text, "an unknown has a cause");
    for (int k = 0; k < value->count; k++) {
        promise(value->items || value->fields[k].name, "a field has a name");
        check_value(value->items ? value->items[k] : value->fields[k].value);
    }
    if (value->kind != RS_VALUE_NUMBER || strlen(value->number->number.text) > 200)
        return;
    const rs_number *shown = &value->number->number;
    rs_number again;
    rs_error error;
    rs_number_init(&again);
    if (rs_number_parse(&again, shown->text, &error) == RS_OK)
        promise(shown->irrational || fmpq_equal(again.value, shown->value), shown->text);
    else
        promise(shown->irrational, error.message);
    rs_number_clear(&again);
}

static void check_scope(const rs_scope *scope) {
    promise(scope->name && (scope->parent || scope->kind == RS_SCOPE_FILE), "a scope has a parent");
    for (int k = 0; k < scope->count; k++) {
        promise(scope->variables[k].name, "a variable has a name");
        check_value(scope->variables[k].value);
    }
    for (int k = 0; k < scope->call_count; k++)
        for (int j = 0; j < scope->calls[k]->count; j++)
            check_value(scope->calls[k]->arguments[j].value);
    if (scope->returned)
        check_value(scope->returned);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = calloc(size + 1, 1), path[8] = "";
    promise(text, "memory");
    memcpy(text, data, size);
    const size_t header = strcspn(text, "\n");
    const bool named = strncmp(text, "#.", 2) == 0 && header < sizeof path;
    memcpy(path, text, named ? header : 0);
    const char *code = text + (named ? header : 0);
    rs_source *source = rs_source_evaluate(code, rs_language_of(path, code));
    free(text);
    promise(source->scope_count > 0, "the file is a scope");
    for (int k = 0; k < source->scope_count; k++)
        check_scope(source->scopes[k]);
    for (int k = 0; k < source->gap_count; k++)
        promise(source->gaps[k].cause, "a gap has a cause");
    rs_source_free(source);
    return 0;
}
