/* The section on linear stability: verdicts, regions, and damping along the axes. */
#include <math.h>

#include "base/memory.h"
#include "report/page.h"
#include "report/page_joint.h"
#include "report/page_modulus.h"

/* Symmetric about the real axis. */
typedef struct {
    double left, right, top;
} box;

static double size_of(box b) {
    return fmax(b.right - b.left, 2 * b.top);
}

/* Around the origin and whichever of the stable and the unstable set is bounded. If neither is,
 * or the set is too small to find, a box that shows most methods' features. */
static box interesting_part(const rs_rounded_function *r) {
    enum { RAYS = 48, RINGS = 200 };
    const double farthest = 2e4, shrink = 0.93;
    const box fallback = {-8, 8, 8};
    const bool far = rs_is_stable_at(-farthest, 0, r);
    box b = {0};
    for (int ray = 0; ray <= RAYS; ray++)
        for (int ring = 0; ring < RINGS; ring++) {
            const double radius = farthest * pow(shrink, ring), angle = M_PI * ray / RAYS;
            const double x = radius * cos(angle), y = radius * sin(angle);
            if (rs_is_stable_at(x, y, r) == far)
                continue;
            if (ring == 0)
                return fallback;
            b = (box){fmin(b.left, x / shrink), fmax(b.right, x / shrink), fmax(b.top, y / shrink)};
            break;
        }
    return size_of(b) > 0 ? b : fallback;
}

/* The embedded region widens the view only while the main one stays large enough to read. */
static rs_panel *region_panel(rs_figure *figure, const char *title,
                              const rs_rounded_function *functions, int count) {
    box b = interesting_part(functions);
    if (count > 1) {
        const box other = interesting_part(functions + 1);
        const box both = {fmin(b.left, other.left), fmax(b.right, other.right),
                          fmax(b.top, other.top)};
        b = size_of(both) < 3 * size_of(b) ? both : b;
    }
    const double middle = (b.left + b.right) / 2, reach = 0.62 * size_of(b);
    rs_panel *panel = rs_figure_panel(
        figure, title, (rs_axis){.label = "Re z", .low = middle - reach, .high = middle + reach},
        (rs_axis){.label = "Im z", .low = -reach, .high = reach});
    panel->equal_scales = true;
    return panel;
}

/* A table has one part, and a pair has its explicit and its implicit table. */
static int count_parts(const rs_report *audit) {
    return audit->pair[RS_EXPLICIT] ? 2 : 1;
}

static const rs_report *part_of(const rs_report *audit, int part) {
    return count_parts(audit) > 1 ? audit->pair[part] : audit;
}

static bool linearises_algebraic_part(const rs_report *audit) {
    return rs_descriptor(audit->given->table)->linearises == RS_LINEARISES_ALGEBRAIC;
}

static rs_rounded_function drawn_function(const rs_stability *s) {
    return rs_round_function(s->is_explicit ? &s->explicit_r : &s->r);
}

static void init_square_panels(rs_figure *figure, const char *title, int panels) {
    rs_figure_init(figure, title, panels == 4 ? 4 : 3);
    figure->panel_width = figure->columns == 4 ? 245 : 320;
    figure->panel_height = figure->panel_width - 4;
}

static void add_region(rs_figure *figure, const rs_page *page, int k, int part) {
    const rs_report *audit = page->tables[k].audit;
    const rs_stability *s = part_of(audit, part)->stability;
    const int count = 1 + s[RS_WEIGHT_EMBEDDED].present;
    rs_rounded_function functions[2];
    for (int w = 0; w < count; w++)
        functions[w] = drawn_function(s + w);
    rs_panel *panel = region_panel(figure, page->tables[k].label, functions, count);
    for (int w = 0; w < count; w++)
        rs_panel_add_region(panel, (rs_pen){.style = k, .secondary = w}, rs_is_stable_at,
                            functions + w);
    if (count > 1)
        rs_figure_key(figure, (rs_pen){"edge of the embedded method's region", RS_STYLE_NEUTRAL,
                                       RS_MARK_PATH, true});
    if (count_parts(audit) > 1)
        rs_panel_note(panel, part == RS_EXPLICIT ? "explicit table" : "implicit table");
    else if (linearises_algebraic_part(audit))
        rs_panel_note(panel, "explicit part");
}

static void add_regions(rs_page *page) {
    int panels = 0;
    for (int k = 0; k < page->count; k++)
        panels += count_parts(page->tables[k].audit);
    rs_figure figure;
    init_square_panels(&figure, "Stability regions", panels);
    rs_figure_key(&figure, (rs_pen){"|R(z)| ≤ 1", RS_STYLE_NEUTRAL, RS_MARK_REGION, false});
    for (int k = 0; k < page->count; k++)
        for (int part = 0; part < count_parts(page->tables[k].audit); part++)
            add_region(&figure, page, k, part);
    rs_page_add_figure(
        page, &figure, "stability.svg",
        "A step on y′ = λy multiplies y by R(z), with z = hλ. Shaded is stable. Each "
        "panel has its own scale.");
}

static bool has_joint_region(const rs_page_table *table) {
    return table->method && rs_method_is_pair(table->method);
}

static void add_joint_regions(rs_page *page) {
    static const struct {
        double degrees;
        const char *note;
    } sectors[] = {{0, "stiff z negative real"},
                   {60, "stiff z within 60°"},
                   {90, "stiff z in the left half-plane"}};
    rs_figure figure;
    init_square_panels(&figure, "Joint stability regions", RS_COUNT(sectors));
    rs_figure_key(&figure,
                  (rs_pen){"stable with every stiff z", RS_STYLE_NEUTRAL, RS_MARK_REGION, false});
    rs_figure_key(&figure, (rs_pen){"edge of the explicit table's region", RS_STYLE_NEUTRAL,
                                    RS_MARK_PATH, true});
    for (int k = 0; k < page->count; k++) {
        const rs_page_table *table = &page->tables[k];
        for (int n = 0; has_joint_region(table) && n < RS_COUNT(sectors); n++) {
            const rs_rounded_function alone =
                drawn_function(table->audit->pair[RS_EXPLICIT]->stability);
            rs_panel *panel = region_panel(&figure, table->label, &alone, 1);
            rs_panel_add_region(
                panel, (rs_pen){.style = k}, rs_is_jointly_stable_at,
                &(rs_joint_stability){table->method, sectors[n].degrees * M_PI / 180});
            rs_panel_add_region(panel, (rs_pen){.style = k, .secondary = true}, rs_is_stable_at,
                                &alone);
            rs_panel_note(panel, sectors[n].note);
        }
    }
    rs_page_add_figure(
        page, &figure, "joint-stability.svg",
        "A pair takes λy explicitly and μy implicitly in y′ = λy + μy. Shaded are the "
        "z = hλ at which the step is stable for every stiff value hμ in a sector "
        "around the negative real axis. A panel without shading has no such z.");
}

static void add_damping(rs_page *page) {
    const rs_axis y = {.label = "|R(z)|", .low = -0.02, .high = 1.25};
    rs_figure figure;
    rs_figure_init(&figure, "Damping of stiff components", 2);
    figure.panel_height = 290;
    for (int imaginary = 0; imaginary < 2; imaginary++) {
        const rs_axis x = {.label = "|z|", .log = true, .low = 0.1, .high = 1e4};
        rs_panel *panel =
            rs_figure_panel(&figure, imaginary ? "Imaginary axis" : "Negative real axis", x, y);
        for (int k = 0; k < page->count; k++) {
            const rs_stability *s = rs_page_stiff_audit(page, k)->stability;
            if (s->is_explicit)
                continue;
            rs_panel_add_modulus(panel, rs_page_pen(page, k, RS_MARK_CURVE), &s->r, imaginary, 0);
            if (!s[RS_WEIGHT_EMBEDDED].present)
                continue;
            rs_panel_add_modulus(panel, (rs_pen){NULL, k, RS_MARK_CURVE, true},
                                 &s[RS_WEIGHT_EMBEDDED].r, imaginary, 0);
            rs_figure_key(&figure, (rs_pen){"embedded", RS_STYLE_NEUTRAL, RS_MARK_CURVE, true});
        }
    }
    rs_page_add_figure(
        page, &figure, "damping.svg",
        "An A-stable method stays at or below 1, and an L-stable one also falls to 0.");
}

static void add_class(rs_text *html, const rs_stability *s) {
    if (s->is_explicit) {
        rs_text_add(html, "explicit, stable on [−");
        rs_text_add_floor(html, s->real_interval, 2);
        rs_text_add(html, ", 0]");
        if (s->imaginary_interval >= 0.01) {
            rs_text_add(html, "<small>and on the imaginary axis to ");
            rs_text_add_floor(html, s->imaginary_interval, 2);
            rs_text_add(html, "</small>");
        }
    } else if (s->a_stable == RS_YES) {
        rs_text_add(html, s->l_stable == RS_YES  ? "L-stable"
                          : s->l_stable == RS_NO ? "A-stable"
                                                 : "A-stable, L undecided");
    } else if (isnan(s->angle)) {
        rs_text_add(html, s->a_stable == RS_NO ? "not A-stable" : "undecided");
    } else {
        rs_text_printf(html, "A(%g°)-stable%s", s->angle,
                       s->a_stable == RS_NO ? "" : ", A undecided");
    }
    if (isfinite(s->log10_dropped))
        rs_text_add(html, "<small>without terms of R that are taken for rounding</small>");
}

static void add_cells(rs_page *page, const rs_report *audit, int weight) {
    static const char *const answers[] = {"–", "no", "yes", "undecided"};
    const rs_stability *s = &audit->stability[weight];
    if (!s->present) {
        rs_text_add(&page->html, "<td>–</td><td>–</td><td>–</td>");
        return;
    }
    const bool applies = !s->is_explicit || linearises_algebraic_part(audit);
    rs_text_add(&page->html, "<td>");
    add_class(&page->html, s);
    rs_text_add(&page->html, "</td>");
    rs_page_add_number(page,
                       !applies                   ? NAN
                       : weight == RS_WEIGHT_MAIN ? audit->summary.r_infinity
                                                  : audit->summary.embedded_r_infinity,
                       3);
    rs_text_printf(&page->html, "<td>%s</td>",
                   answers[applies ? audit->structure.stiffly_accurate[weight] : 0]);
}

void rs_page_stability(rs_page *page) {
    bool implicit = false, joint = false;
    rs_page_open_table(page, "Table|Main method|R(∞)|Stiffly accurate|Embedded method|R(∞)|"
                             "Stiffly accurate");
    for (int k = 0; k < page->count; k++) {
        const rs_report *audit = page->tables[k].audit;
        for (int part = 0; part < count_parts(audit); part++) {
            rs_page_open_part_row(page, k, count_parts(audit) > 1 ? rs_pair_key(part) : NULL);
            add_cells(page, part_of(audit, part), RS_WEIGHT_MAIN);
            add_cells(page, part_of(audit, part), RS_WEIGHT_EMBEDDED);
            rs_text_add(&page->html, "</tr>\n");
        }
        implicit |= !rs_page_stiff_audit(page, k)->stability->is_explicit;
        joint |= has_joint_region(&page->tables[k]);
    }
    rs_page_close_table(page);
    add_regions(page);
    if (joint)
        add_joint_regions(page);
    if (implicit)
        add_damping(page);
}
