#include "tests/support/spoil.h"

#include "base/file.h"

rs_tableau *table_from(const char *format, ...) {
    rs_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    rs_text_vprintf(&text, format, arguments);
    va_end(arguments);
    for (size_t k = 0; k < text.length; k++)
        if (text.data[k] == '\'')
            text.data[k] = '"';
    rs_tableau *table;
    rs_error error;
    if (rs_tableau_load_text(&table, text.data, text.length, "test", NULL, &error) != RS_OK)
        fail_at(__FILE__, __LINE__, "the table loads", error.message);
    rs_text_clear(&text);
    return table;
}

rs_report *audit(rs_tableau *table) {
    rs_report *report;
    require(rs_check(&report, table, NULL, NULL) == RS_OK);
    rs_tableau_free(table);
    return report;
}

void set_entry(rs_tableau *table, rs_position position, const char *text) {
    require(rs_number_parse(&rs_tableau_at(table, position)->number, text, NULL) == RS_OK);
}

rs_tableau *rounded(rs_tableau *table, rs_form form, int digits) {
    rs_tableau *result;
    require(rs_tableau_convert(&result, table, form, NULL) == RS_OK);
    rs_tableau_free(table);
    result->digits = 0;
    for (rs_part part = 0; part < RS_PART_COUNT; part++)
        for (int k = 0; k < result->parts[part].rows * result->parts[part].columns; k++) {
            rs_number *number = &result->parts[part].entries[k].number;
            rs_number_set_rounded(number, number->value, digits);
        }
    return result;
}

double distance(const char *first, const char *second) {
    rs_number x, y;
    rs_number_init(&x);
    rs_number_init(&y);
    require(rs_number_parse(&x, first, NULL) == RS_OK &&
            rs_number_parse(&y, second, NULL) == RS_OK);
    fmpq_sub(x.value, x.value, y.value);
    const double result = fabs(rs_number_get_d(&x));
    rs_number_clear(&x);
    rs_number_clear(&y);
    return result;
}

void read_shared_json(rs_json *json, const char *name) {
    need_shared();
    char *path = rs_format(SHARED "%s", name);
    rs_text bytes = {0};
    require(rs_read_file(&bytes, path, NULL) == RS_OK);
    require(rs_json_parse(json, rs_text_string(&bytes), name, NULL) == RS_OK);
    rs_text_clear(&bytes);
    free(path);
}
