#include "base/cursor.h"

#include <ctype.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

char rs_cursor_peek(rs_cursor *cursor) {
    if (cursor->status != RS_OK)
        return '\0';
    cursor->at += strspn(cursor->at, " \t");
    return *cursor->at;
}

bool rs_cursor_accept(rs_cursor *cursor, const char *token) {
    const size_t length = strlen(token);
    if (!rs_cursor_peek(cursor) || strncmp(cursor->at, token, length) != 0)
        return false;
    if (isalpha((unsigned char)token[0]) && isalpha((unsigned char)cursor->at[length]))
        return false;
    cursor->at += length;
    return true;
}

void rs_cursor_fail(rs_cursor *cursor, const char *wanted) {
    if (cursor->status != RS_OK)
        return;
    if (rs_cursor_peek(cursor))
        cursor->status =
            rs_fail(cursor->error, RS_BAD_INPUT, "expected %s at '%.16s'", wanted, cursor->at);
    else
        cursor->status = rs_fail(cursor->error, RS_BAD_INPUT, "expected %s at the end", wanted);
}

void rs_cursor_expect(rs_cursor *cursor, const char *token) {
    if (rs_cursor_accept(cursor, token))
        return;
    char quoted[16];
    snprintf(quoted, sizeof quoted, "'%s'", token);
    rs_cursor_fail(cursor, quoted);
}

void rs_cursor_expect_end(rs_cursor *cursor) {
    if (rs_cursor_peek(cursor))
        rs_cursor_fail(cursor, "nothing more");
}

static const char *skip_decimal(const char *at) {
    at += strspn(at, "0123456789");
    if (at[0] == '.' && is_digit(at[1]))
        at += 1 + strspn(at + 1, "0123456789");
    if (at[0] != 'e' && at[0] != 'E')
        return at;
    const char *exponent = at + 1 + (at[1] == '-' || at[1] == '+');
    return is_digit(*exponent) ? exponent + strspn(exponent, "0123456789") : at;
}

bool rs_cursor_number(fmpq_t value, rs_cursor *cursor) {
    enum { MOST_BITS = 1024 }; /* formulas multiply their numbers, so keep each one small */
    if (!is_digit(rs_cursor_peek(cursor)))
        return false;
    const char *end = skip_decimal(cursor->at);
    if (end[0] == '/' && is_digit(end[1]))
        end = skip_decimal(end + 1);
    char *text = rs_format("%.*s", (int)(end - cursor->at), cursor->at);
    rs_number number;
    rs_number_init(&number);
    cursor->status = rs_number_parse(&number, text, cursor->error);
    if (fmpq_height_bits(number.value) > MOST_BITS)
        rs_cursor_fail(cursor, "a number within the limit of 300 digits");
    else
        fmpq_set(value, number.value);
    rs_number_clear(&number);
    free(text);
    cursor->at = end;
    return true;
}

int rs_cursor_integer(rs_cursor *cursor, int most) {
    char *end = NULL;
    const long value = is_digit(rs_cursor_peek(cursor)) ? strtol(cursor->at, &end, 10) : -1;
    if (value < 0 || value > most) {
        char wanted[48];
        snprintf(wanted, sizeof wanted, "a whole number up to %d", most);
        rs_cursor_fail(cursor, wanted);
        return 0;
    }
    cursor->at = end;
    return (int)value;
}

int rs_cursor_stage(rs_cursor *cursor) {
    int stage = cursor->last_stage;
    if (!rs_cursor_accept(cursor, "s"))
        stage = rs_cursor_integer(cursor, RS_MAX_STAGES);
    else if (rs_cursor_accept(cursor, "-"))
        stage -= rs_cursor_integer(cursor, RS_MAX_STAGES);
    else if (rs_cursor_accept(cursor, "+"))
        stage += rs_cursor_integer(cursor, RS_MAX_STAGES);
    if (cursor->status == RS_OK && (stage < 1 || stage > cursor->stages))
        cursor->status =
            rs_fail(cursor->error, RS_BAD_INPUT, "there is no stage %d: they run from 1 to %d",
                    stage, cursor->stages);
    return cursor->status == RS_OK ? stage - 1 : 0;
}

rs_range rs_cursor_range(rs_cursor *cursor) {
    const int first = rs_cursor_stage(cursor);
    const int last = rs_cursor_accept(cursor, "..") ? rs_cursor_stage(cursor) : first;
    if (cursor->status == RS_OK && last < first)
        cursor->status =
            rs_fail(cursor->error, RS_BAD_INPUT, "the range %d..%d is empty", first + 1, last + 1);
    return cursor->status == RS_OK ? (rs_range){first, last} : (rs_range){0, 0};
}
