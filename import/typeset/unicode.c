#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "import/notation.h"

static const struct {
    const char *symbol, *plain;
} spellings[] = {
    {"α", "alpha"},      {"β", "beta"},     {"γ", "gamma"},   {"ß", "beta"},     {"δ", "delta"},
    {"ᵢ", "_i"},         {"ₗ", "_l"},       {"Γ", "Gamma"},   {"\u0302", "hat"}, {"\u02C6", "hat"},
    {"\u0303", "tilde"}, {"\u0304", "bar"}, {"ϵ", "epsilon"}, {"ε", "epsilon"},  {"′", "prime"},
    {"√", "sqrt"},       {"×", "*"},        {"·", "*"},       {"⋅", "*"},        {"∗", "*"},
    {"⁄", "/"},          {"∕", "/"},        {"÷", "/"},       {"\u2010", "-"},   {"\u2011", "-"},
    {"\u2012", "-"},     {"\u2013", "-"},   {"\u2014", "-"},  {"“", "\""},       {"”", "\""},
    {"½", "1/2"},        {"⅓", "1/3"},      {"⅔", "2/3"},     {"¼", "1/4"},      {"¾", "3/4"},
    {"⅙", "1/6"},        {"⅛", "1/8"},      {"⅜", "3/8"},     {"│", "|"},        {"┃", "|"},
    {"║", "|"},          {"─", "-"},        {"━", "-"},       {"═", "-"},        {"┼", "+"},
    {"╋", "+"},          {"₀", "0"},        {"₁", "1"},       {"₂", "2"},        {"₃", "3"},
    {"₄", "4"},          {"₅", "5"},        {"₆", "6"},       {"₇", "7"},        {"₈", "8"},
    {"₉", "9"},          {"⁰", "^0"},       {"¹", "^1"},      {"²", "^2"},       {"³", "^3"},
    {"⁴", "^4"},         {"⁵", "^5"},       {"⁶", "^6"},      {"⁷", "^7"},       {"⁸", "^8"},
    {"⁹", "^9"},         {"⁻", "^-"},       {"ᵀ", ""}};

static int spelling_at(const char *at) {
    for (int k = 0; k < RS_COUNT(spellings) && (unsigned char)*at >= 0xC0; k++)
        if (at[1] == spellings[k].symbol[1] &&
            strncmp(at, spellings[k].symbol, strlen(spellings[k].symbol)) == 0)
            return k;
    return -1;
}

char *rs_plain_from_unicode(const char *text) {
    rs_text plain = {0};
    bool raised = false;
    while (*text) {
        const int k = spelling_at(text);
        if (k < 0) {
            rs_text_add_char(&plain, *text++);
            raised = false;
            continue;
        }
        const char *spelling = spellings[k].plain;
        text += strlen(spellings[k].symbol);
        rs_text_add(&plain, spelling + (raised && *spelling == '^'));
        const size_t radicand = strcmp(spelling, "sqrt") == 0 ? strspn(text, "0123456789") : 0;
        if (radicand)
            rs_text_printf(&plain, "(%.*s)", (int)radicand, text);
        text += radicand;
        raised = *spelling == '^';
    }
    return rs_text_take(&plain);
}
