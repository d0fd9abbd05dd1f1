/* Telling a file's language from its extension, or from marks in its text. */
#include <ctype.h>
#include <strings.h>

#include "base/memory.h"
#include "import/source/arena.h"
#include "import/source/profile.h"
#include "import/source/source.h"

/* In a pattern ^ is the start of a line, a space any run of blanks, 9 a digit, @ a name, and ~ any
 * text within the line. A pattern that starts with a letter starts a word. */
typedef struct {
    const char *pattern;
    int languages;
    int weight; /* 2 settles the language unless another has more; 1 only adds to that */
} mark;

static const mark marks[] = {{"^#include", RS_CPP, 4},
                             {"^#define @", RS_CPP, 2},
                             {"^#pragma", RS_CPP, 3},
                             {"^static ", RS_CPP, 2},
                             {"^typedef ", RS_CPP, 3},
                             {"^template", RS_CPP, 3},
                             {"^namespace @", RS_CPP, 3},
                             {"^void @(", RS_CPP | RS_JAVA, 2},
                             {"^const @ @~=", RS_CPP, 2},
                             {"^const struct ", RS_CPP, 2},
                             {"^@ @[~] = {", RS_CPP, 2},
                             {"constexpr ", RS_CPP, 3},
                             {"std::", RS_CPP, 2},
                             {"^double @~;", RS_CPP | RS_JAVA, 2},
                             {"^double @~=", RS_CPP | RS_JAVA, 2},
                             {"^float @~=", RS_CPP | RS_JAVA, 2},
                             {"^long double ", RS_CPP, 2},
                             {"^@->@~=", RS_CPP, 2},
                             {"^for (~;~;", RS_CPP | RS_JAVA, 2},
                             {"double[]", RS_JAVA, 6},
                             {"^import java", RS_JAVA, 9},
                             {"^package @~;", RS_JAVA, 9},
                             {"static final ", RS_JAVA, 6},
                             {"^public class ", RS_JAVA, 6},
                             {"^pub @", RS_RUST, 6},
                             {"^fn @", RS_RUST, 6},
                             {"^impl~{", RS_RUST, 6},
                             {"^let @~=~;", RS_RUST, 2},
                             {"vec![", RS_RUST, 6},
                             {"[f64", RS_RUST, 6},
                             {": f64", RS_RUST, 6},
                             {"^subroutine @", RS_FORTRAN, 6},
                             {"^end subroutine", RS_FORTRAN, 6},
                             {"^end module", RS_FORTRAN, 6},
                             {"^end program", RS_FORTRAN, 6},
                             {"^end do", RS_FORTRAN, 6},
                             {"^implicit @", RS_FORTRAN, 6},
                             {"^block data", RS_FORTRAN, 6},
                             {"^double precision", RS_FORTRAN, 9},
                             {"^real~::", RS_FORTRAN, 6},
                             {"^real*9", RS_FORTRAN, 6},
                             {"^integer~::", RS_FORTRAN, 6},
                             {"^parameter (", RS_FORTRAN, 6},
                             {"^data @~/", RS_FORTRAN, 2},
                             {"^select case", RS_FORTRAN, 6},
                             {"= (/", RS_FORTRAN, 6},
                             {"= .true.", RS_FORTRAN, 2},
                             {"= .false.", RS_FORTRAN, 2},
                             {"9_dp", RS_FORTRAN, 2},
                             {"9_wp", RS_FORTRAN, 2},
                             {"^import numpy", RS_PYTHON, 9},
                             {"^import @ as ", RS_PYTHON, 4},
                             {"^from ~ import ", RS_PYTHON, 9},
                             {"^def @(", RS_PYTHON, 9},
                             {"^class @~:$", RS_PYTHON, 6},
                             {"^for ~ in ~:$", RS_PYTHON, 6},
                             {"np.@(", RS_PYTHON, 6},
                             {"torch.@(", RS_PYTHON, 6},
                             {"Fraction(", RS_PYTHON, 2},
                             {"^function @", RS_JULIA | RS_MATLAB, 2},
                             {"^function @(~::", RS_JULIA, 6},
                             {"^function @(T", RS_JULIA, 3},
                             {"^using @$", RS_JULIA, 4},
                             {"^struct @$", RS_JULIA, 2},
                             {"^const @ = [", RS_JULIA, 3},
                             {"convert(T", RS_JULIA, 6},
                             {"zeros(T", RS_JULIA, 6},
                             {"= T[", RS_JULIA, 6},
                             {"big\"", RS_JULIA, 6},
                             {"Float64", RS_JULIA, 4},
                             {"BigFloat", RS_JULIA, 4},
                             {"^for @ in ~:9", RS_JULIA, 3},
                             {"^function @ = @", RS_MATLAB, 6},
                             {"^function [", RS_MATLAB, 6},
                             {"^classdef ", RS_MATLAB, 9},
                             {"^endfunction", RS_MATLAB, 9},
                             {"^otherwise", RS_MATLAB, 6},
                             {"^%", RS_MATLAB, 1}};

static bool is_name_part(char c) {
    return isalnum((unsigned char)c) || c == '_' || (unsigned char)c >= 0x80;
}

static bool matches(const char *at, const char *pattern, bool any_case) {
    enum { MAX_SKIPPED = 60 };
    for (; *pattern; pattern++) {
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

static bool occurs(const char *text, const mark *m) {
    const bool any_case = m->languages == RS_FORTRAN;
    for (const char *line = text; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        const char *at = line + strspn(line, " \t");
        if (m->pattern[0] == '^') {
            if (matches(at, m->pattern + 1, any_case))
                return true;
            continue;
        }
        for (; *at && !strchr("\n#%", *at) && !(at[0] == '/' && at[1] == '/'); at++)
            if ((*at == *m->pattern || *m->pattern == '9') && matches(at, m->pattern, any_case))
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
        if (occurs(text, &marks[k]))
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
