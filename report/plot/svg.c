#include "report/plot/svg.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { REPLACEMENT = 0xFFFD };

static bool printable(uint32_t code) {
    const bool control = (code < 0x20 && code != '\n') || (code >= 0x7F && code < 0xA0);
    const bool reorders = (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    const bool character =
        (code < 0xD800 || code > 0xDFFF) && code != 0xFFFE && code != 0xFFFF && code <= 0x10FFFF;
    return character && !control && !reorders;
}

/* Reads one character and returns its length in bytes. */
static size_t decode(uint32_t *code, const char *text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text, first = bytes[0];
    *code = REPLACEMENT;
    if ((first >= 0x80 && first < 0xC0) || first >= 0xF8)
        return 1;
    const size_t length = first < 0x80 ? 1 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    uint32_t value = length == 1 ? first : first & (0x7FU >> length);
    for (size_t k = 1; k < length; k++) {
        if ((bytes[k] & 0xC0) != 0x80)
            return k;
        value = value << 6 | (bytes[k] & 0x3FU);
    }
    if (value >= least[length] && printable(value))
        *code = value;
    return length;
}

/* In ems, for the widest of the common sans-serif fonts. */
static double character_width(uint32_t code) {
    if (code >= 0x80)
        return code < 0x2100 ? 0.66 : 1.05;
    if (strchr(" .,:;'|!ijlft()[]-", (int)code))
        return 0.36;
    if (strchr("mwMW@%", (int)code))
        return 0.98;
    return (code >= 'a' && code <= 'z') || (code >= '0' && code <= '9') ? 0.61 : 0.76;
}

double rs_svg_text_width(const char *text, double size) {
    double width = 0;
    while (*text) {
        uint32_t code;
        text += decode(&code, text);
        width += character_width(code);
    }
    return width * size;
}

static void escape(rs_text *out, const char *text, double ems) {
    while (*text) {
        uint32_t code;
        const size_t length = decode(&code, text);
        ems -= character_width(code);
        if (ems < 0) {
            rs_text_add(out, "…");
            return;
        }
        const char *entity = code == '<'           ? "&lt;"
                             : code == '>'         ? "&gt;"
                             : code == '&'         ? "&amp;"
                             : code == '"'         ? "&quot;"
                             : code == '\''        ? "&#39;"
                             : code == REPLACEMENT ? "\xEF\xBF\xBD"
                                                   : NULL;
        if (entity)
            rs_text_add(out, entity);
        else
            rs_text_append(out, text, length);
        text += length;
    }
}

void rs_svg_escape(rs_text *out, const char *text) {
    escape(out, text, INFINITY);
}

void rs_svg_escape_within(rs_text *out, const char *text, double size, double width) {
    escape(out, text, rs_svg_text_width(text, size) <= width ? INFINITY : width / size - 1);
}

void rs_svg_open(rs_text *out, double width, double height, const char *title) {
    rs_text_printf(out,
                   "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
                   "viewBox=\"0 0 %.0f %.0f\" role=\"img\" fill=\"" RS_SVG_INK "\" "
                   "font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\">\n<title>",
                   width, height, width, height);
    rs_svg_escape(out, title ? title : "Figure");
    rs_text_printf(out, "</title>\n<rect width=\"%.0f\" height=\"%.0f\" rx=\"6\" fill=\"#fff\"/>\n",
                   width, height);
}

void rs_svg_close(rs_text *out) {
    rs_text_add(out, "</svg>\n");
}

void rs_svg_text(rs_text *out, double x, double y, rs_svg_font font, const char *text) {
    if (!text)
        return;
    rs_text_printf(out, "<text x=\"%.1f\" y=\"%.1f\" font-size=\"%g\"%s%s>", x, y, font.size,
                   font.attributes ? " " : "", font.attributes ? font.attributes : "");
    rs_svg_escape_within(out, text, font.size, font.width > 0 ? font.width : INFINITY);
    rs_text_add(out, "</text>\n");
}
