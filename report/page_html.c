/* The page's frame, and the pieces of HTML that its sections share. */
#include "report/page.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "report/plot/pen.h"
#include "report/plot/svg.h"

static const char style[] =
    "body{margin:0 auto;padding:24px 20px 48px;max-width:1000px;color:#1f2328;background:#fff;"
    "font:15px/1.5 system-ui,Helvetica,Arial,sans-serif;overflow-wrap:break-word}\n"
    "h1{font-size:26px;line-height:1.25;margin:8px 0}\n"
    "h2{font-size:20px;margin:44px 0 10px;padding-bottom:4px;border-bottom:1px solid #d1d9e0}\n"
    "a{color:#0b5cad}nav a{margin-right:14px;display:inline-block}p{margin:10px 0}\n"
    "figure{margin:18px 0}figure svg{display:block}\n"
    "figure .wide>svg{max-width:100%;min-width:560px;height:auto}\n"
    "figcaption,.small,footer,small{color:#59636e;font-size:13px}footer{margin-top:44px}\n"
    "figcaption a{white-space:nowrap}.small{margin:3px 0}.wide{overflow-x:auto}\n"
    "table{border-collapse:collapse;margin:14px 0;font-size:13.5px;"
    "font-variant-numeric:tabular-nums}\n"
    "th,td{padding:5px 14px 5px 0;text-align:left;white-space:nowrap;vertical-align:baseline;"
    "border-bottom:1px solid #e6e9ed}\n"
    "thead "
    "th{border-bottom-color:#8c959f;vertical-align:bottom;white-space:normal;line-height:1.25}\n"
    "td small{display:block;font-size:11px}.name{white-space:nowrap;font-weight:600}\n"
    ".name svg{margin-right:5px}sup,sub{line-height:0;font-size:72%}\n"
    ".sound{color:#0b5cad}.fault{color:#b3400a}.warning{color:#7d5a00}\n"
    ".finding{margin:8px 0;padding:6px 12px;border-left:4px solid #d4a72c;background:#fdf9ec}\n"
    ".finding.bad{border-color:#d55e00;background:#fdf1e9}.missed{background:#f1f3f5}\n"
    "pre{font-size:12.5px;line-height:1.4;padding:12px;background:#f6f8fa;overflow-x:auto}\n"
    "details{margin:6px 0}summary{cursor:pointer}\n"
    "@media print{nav,figcaption a{display:none}figure,tr{break-inside:avoid}"
    "h2{break-after:avoid}table{font-size:10px}}\n";

static const struct {
    const char *id, *title;
    void (*write)(rs_page *page);
} sections[] = {{"verdicts", "Verdicts", rs_page_verdicts},
                {"residuals", "Residuals", rs_page_residuals},
                {"stability", "Stability", rs_page_stability},
                {"prothero-robinson", "Prothero–Robinson error", rs_page_prothero_robinson},
                {"convergence", "Convergence", rs_page_convergence},
                {"work", "Work and precision", rs_page_race},
                {"audits", "Full audits", rs_page_audits}};

static void add_title(rs_page *page) {
    enum { MOST_NAMED = 4 };
    const int named = page->count <= MOST_NAMED ? page->count : MOST_NAMED - 1;
    for (int k = 0; k < named; k++) {
        rs_text_add(&page->html, k == 0 ? "" : k + 1 < page->count ? ", " : " and ");
        rs_svg_escape(&page->html, page->tables[k].label);
    }
    if (named < page->count)
        rs_text_printf(&page->html, " and %d more", page->count - named);
}

void rs_page_write(rs_page *page) {
    rs_text *html = &page->html;
    rs_text_add(html, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
                      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n"
                      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                      "style-src 'unsafe-inline'\"/>\n<title>");
    add_title(page);
    rs_text_printf(html, " · Rowsmith report</title>\n<style>\n%s</style>\n</head>\n<body>\n<h1>",
                   style);
    add_title(page);
    rs_text_add(html, "</h1>\n<nav>\n");
    for (int k = 0; k < RS_COUNT(sections); k++)
        rs_text_printf(html, "<a href=\"#%s\">%s</a>\n", sections[k].id, sections[k].title);
    rs_text_add(html, "</nav>\n<main>\n");
    for (int k = 0; k < RS_COUNT(sections); k++) {
        rs_text_printf(html, "<h2 id=\"%s\">%s</h2>\n", sections[k].id, sections[k].title);
        sections[k].write(page);
    }
    rs_text_add(html, "</main>\n<footer>Made by Rowsmith " RS_VERSION ". Verdicts and bounds come "
                      "from ball arithmetic; curves and regions are sampled.</footer>\n"
                      "</body>\n</html>\n");
}

void rs_page_add_name(rs_page *page, int table) {
    rs_text_printf(&page->html,
                   "<span class=\"name\"><svg width=\"%d\" height=\"10\" aria-hidden=\"true\">",
                   RS_PEN_SAMPLE_WIDTH);
    rs_pen_sample(&page->html, &(rs_pen){.style = table}, 0, 5);
    rs_text_add(&page->html, "</svg><bdi>");
    rs_svg_escape(&page->html, page->tables[table].label);
    rs_text_add(&page->html, "</bdi></span>");
}

void rs_page_add_remark(rs_page *page, int table, const char *remark) {
    rs_text_add(&page->html, "<p class=\"small\">");
    rs_page_add_name(page, table);
    rs_text_add(&page->html, ": ");
    rs_svg_escape(&page->html, remark);
    rs_text_add(&page->html, ".</p>\n");
}

void rs_page_open_table(rs_page *page, const char *headings) {
    rs_text_add(&page->html, "<div class=\"wide\"><table>\n<thead><tr><th>");
    for (; *headings; headings++)
        if (*headings == '|')
            rs_text_add(&page->html, "</th><th>");
        else
            rs_text_add_char(&page->html, *headings);
    rs_text_add(&page->html, "</th></tr></thead>\n<tbody>\n");
}

void rs_page_close_table(rs_page *page) {
    rs_text_add(&page->html, "</tbody></table></div>\n");
}

void rs_page_open_row(rs_page *page, int table) {
    rs_page_open_part_row(page, table, NULL);
}

void rs_page_open_part_row(rs_page *page, int table, const char *part) {
    rs_text_add(&page->html, "<tr><th scope=\"row\">");
    rs_page_add_name(page, table);
    if (part)
        rs_text_printf(&page->html, " <small>%s</small>", part);
    rs_text_add(&page->html, "</th>");
}

void rs_page_add_number(rs_page *page, double value, int digits) {
    if (fabs(value) >= 999 && fabs(value) < 1e6)
        digits = (int)log10(fabs(value) + 0.5) + 1;
    if (isfinite(value))
        rs_text_printf(&page->html, "<td>%s%.*g</td>", value < 0 ? "−" : "", digits, fabs(value));
    else
        rs_text_printf(&page->html, "<td>%s</td>", isnan(value) ? "–" : "∞");
}

static void add_percent_encoded(rs_text *out, const char *text) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
                                "-._/=:,()";
    while (*text) {
        const size_t length = strspn(text, plain);
        rs_text_append(out, text, length);
        text += length;
        if (*text)
            rs_text_printf(out, "%%%02X", (unsigned char)*text++);
    }
}

void rs_page_add_figure(rs_page *page, rs_figure *figure, const char *file_name,
                        const char *caption) {
    char *svg = rs_figure_svg(figure);
    rs_figure_clear(figure);
    RS_GROW(rs_page_drawing, page->drawings, page->drawing_count);
    page->drawings[page->drawing_count++] = (rs_page_drawing){file_name, svg};
    rs_text_printf(&page->html,
                   "<figure>\n<div class=\"wide\">%s</div>\n<figcaption>%s\n"
                   "<a download=\"%s\" href=\"data:image/svg+xml,",
                   svg, caption, file_name);
    add_percent_encoded(&page->html, svg);
    rs_text_add(&page->html, "\">Download SVG</a></figcaption>\n</figure>\n");
}
