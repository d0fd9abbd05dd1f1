/* Telling a file's language from its extension, or from marks in its text. */
#include <ctype.h>

#include "base/memory.h"
#include "import/source/arena.h"
#include "import/source/profile.h"
#include "import/source/source.h"

/* In a pattern ^ is the start of a line, a space any run of blanks, 9 a digit, @ a name, and ~ any
 * text within the line. A pattern that starts with a letter starts a word. */
typedef struct {
    int languages;
    int weight; /* of each: 2 settles the language unless another has more; 1 only adds to that */
    const char *patterns; /* separated by | */
} mark;

static const mark marks[] = {
    {RS_CPP, 4, "^#include"},
    {RS_CPP, 3, "^#pragma|^typedef |^template|^namespace @|constexpr "},
    {RS_CPP, 2,
     "^#define @|^static |^const @ @~=|^const struct |^@ @[~] = {|std::|^long double |^@->@~="},
    {RS_CPP | RS_JAVA, 2, "^void @(|^double @~;|^double @~=|^float @~=|^for (~;~;"},
    {RS_JAVA, 9, "^import java|^package @~;"},
    {RS_JAVA, 6, "double[]|static final |^public class "},
    {RS_RUST, 6, "^pub @|^fn @|^impl~{|vec![|[f64|: f64"},
    {RS_RUST, 2, "^let @~=~;"},
    {RS_FORTRAN, 9, "^double precision"},
    {RS_FORTRAN, 6,
     "^subroutine @|^end subroutine|^end module|^end program|^end do|^implicit @|^block "
     "data|^real~::|^real*9|^integer~::|^parameter (|^select case|= (/"},
    {RS_FORTRAN, 2, "^data @~/|= .true.|= .false.|9_dp|9_wp"},
    {RS_PYTHON, 9, "^import numpy|^from ~ import |^def @("},
    {RS_PYTHON, 6, "^class @~:$|^for ~ in ~:$|np.@(|torch.@("},
    {RS_PYTHON, 4, "^import @ as "},
    {RS_PYTHON, 2, "Fraction("},
    {RS_JULIA | RS_MATLAB, 2, "^function @"},
    {RS_JULIA, 6, "^function @(~::|convert(T|zeros(T|= T[|big\""},
    {RS_JULIA, 4, "^using @$|Float64|BigFloat"},
    {RS_JULIA, 3, "^function @(T|^const @ = [|^for @ in ~:9"},
    {RS_JULIA, 2, "^struct @$"},
    {RS_MATLAB, 9, "^classdef |^endfunction"},
    {RS_MATLAB, 6, "^function @ = @|^function [|^otherwise"},
    {RS_MATLAB, 1, "^%"}};

static bool is_name_part(char c) {
    return isalnum((unsigned char)c) || c == '_' || (unsigned char)c >= 0x80;
}

static bool matches(const char *at, const char *pattern, bool any_case) {
    enum { MAX_SKIPPED = 60 };
    for (; *pattern && *pattern != '|'; pattern++) {
        const char *start = at;
        if (*pattern == '~') {
            for (; *at && *at != '\n' && at - start < MAX_SKIPPED; at++)
                if (matches(at, pattern + 1, any_case))
                    return true;
            return false;
        }
        if (*pattern == '$')
            return strchr("\r\n", at[strspn(at, " \t")]) != NULL;
        if (*pattern == ' ') {
            at += strspn(at, " \t");
            if (at == start && is_name_part(at[-1]) && is_name_part(*at))
                return false;
        } else if (*pattern == '@') {
            while (is_name_part(*at))
                at++;
            if (at == start || isdigit((unsigned char)*start))
                return false;
        } else if (*pattern == '9' ? isdigit((unsigned char)*at)
                                   : (any_case ? tolower((unsigned char)*at) : *at) == *pattern) {
            at++;
        } else {
            return false;
        }
    }
    return true;
}

static bool occurs(const char *text, const char *pattern, bool any_case) {
    for (const char *line = text; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        const char *at = line + strspn(line, " \t");
        if (pattern[0] == '^') {
            if (matches(at, pattern + 1, any_case))
                return true;
            continue;
        }
        for (; *at && !strchr("\n#%", *at) && !(at[0] == '/' && at[1] == '/'); at++)
            if ((*at == *pattern || *pattern == '9') && matches(at, pattern, any_case))
                return true;
    }
    return false;
}

/* The lines that only fixed form explains, less those that it forbids. */
static int fixed_form_evidence(const char *text) {
    int evidence = 0;
    for (const char *line = text; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        const size_t indent = strspn(line, " "), length = strcspn(line, "\r\n");
        const char after = line[length ? 1 + strspn(line + 1, " ") : 0];
        if (length == indent || strchr("!#\t", line[indent]))
            continue;
        const bool comment =
            strchr("cC*", *line) && !isalnum((unsigned char)line[1]) && !strchr("=(_", after);
        if (comment || (indent == 5 && strchr("&$+*123456789", line[5])))
            evidence++;
        else if ((indent < 5 && !isdigit((unsigned char)line[indent]) && !strchr("cC", *line)) ||
                 (line[length - 1] == '&' && length < 73))
            return -1;
    }
    return evidence;
}

static rs_language language_of_text(const char *text) {
    int scores[RS_LANGUAGE_COUNT] = {0};
    for (int k = 0; k < RS_COUNT(marks); k++)
        for (const char *at = marks[k].patterns; *at; at += strcspn(at, "|"), at += *at == '|')
            if (occurs(text, at, marks[k].languages == RS_FORTRAN))
                for (int language = 0; language < RS_LANGUAGE_COUNT; language++)
                    scores[language] += marks[k].languages >> language & 1 ? marks[k].weight : 0;
    scores[RS_LANGUAGE_FRAGMENT] = 1;
    int best = RS_LANGUAGE_FRAGMENT;
    for (int language = 0; language < RS_LANGUAGE_COUNT; language++)
        if (scores[language] > scores[best])
            best = language;
    if (best == RS_LANGUAGE_JULIA && scores[best] == scores[RS_LANGUAGE_MATLAB])
        best = RS_LANGUAGE_FRAGMENT;
    if (best == RS_LANGUAGE_FORTRAN_FIXED && fixed_form_evidence(text) <= 0)
        best = RS_LANGUAGE_FORTRAN;
    if (best == RS_LANGUAGE_FRAGMENT && fixed_form_evidence(text) > 0 && strstr(text, "\n      ") &&
        !strchr(text, '['))
        best = RS_LANGUAGE_FORTRAN_FIXED;
    return (rs_language)best;
}

static const char *extension_of(const char *path) {
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot ? dot + 1 : "";
}

rs_language rs_language_of_path(const char *path) {
    for (rs_language language = 0; language < RS_LANGUAGE_COUNT; language++)
        if (rs_among(extension_of(path), rs_profile_of(language)->extensions))
            return language;
    return rs_same(extension_of(path), "inc") ? RS_LANGUAGE_CPP : RS_LANGUAGE_FRAGMENT;
}

rs_language rs_language_of(const char *path, const char *text) {
    const rs_language named = rs_language_of_path(path);
    if (named == RS_LANGUAGE_FORTRAN_FIXED && fixed_form_evidence(text) < 0 &&
        (strstr(text, "&\n") || !strstr(text, "\n     ")))
        return RS_LANGUAGE_FORTRAN;
    /* Fortran programs include files with these extensions too. */
    if (named != RS_LANGUAGE_FRAGMENT && !rs_among(extension_of(path), "inc h def"))
        return named;
    const rs_language told = language_of_text(text);
    if (named == RS_LANGUAGE_FRAGMENT || (1 << told & RS_FORTRAN))
        return told;
    return told == RS_LANGUAGE_FRAGMENT && !strchr(text, ';') && !strchr(text, '{') ? told : named;
}

const char *rs_language_name(rs_language language) {
    return rs_profile_of(language)->name;
}
