/* The conditions as a LaTeX document that needs no packages: each sum beside its tree. */
#include <inttypes.h>

#include "base/memory.h"
#include "conditions/p_conditions.h"
#include "report/listing.h"
#include "report/tree_drawing.h"
#include "report/tree_formula.h"

static const char preamble[] =
    "\\documentclass{article}\n"
    "\\addtolength{\\textwidth}{4cm}\\addtolength{\\oddsidemargin}{-2cm}\n"
    "\\addtolength{\\textheight}{4cm}\\addtolength{\\topmargin}{-2.5cm}\n"
    "% \\condition{number}{tree}{equation}\n"
    "\\newcommand{\\condition}[3]{\\noindent\\makebox[4em][r]{#1\\quad}%\n"
    "  \\parbox[c]{8em}{\\centering #2}\\quad\n"
    "  \\parbox[c]{\\dimexpr\\textwidth-14em}{\\raggedright$#3$}\\par\\medskip}\n"
    "\\begin{document}\n";

static void open_latex(rs_listing *listing) {
    char *title = rs_listing_title(listing);
    rs_text_printf(&listing->piece, "%s\\section*{%s}\nEvery index runs over all stages.\n",
                   preamble, title);
    const rs_scheme_descriptor *scheme = rs_scheme_of(listing->request.scheme);
    rs_text_printf(&listing->piece, "%s\n", rs_tree_legend(listing->forest.family));
    if (scheme->paired)
        rs_text_add(&listing->piece, "$E$ marks the explicit table and $I$ the implicit one.\n");
    else if (scheme->coupled)
        rs_text_add(&listing->piece,
                    "Here $\\beta_{ij} = \\alpha_{ij} + \\gamma_{ij}$, the diagonal included, "
                    "and $(w_{ij}) = (\\beta_{ij})^{-1}$.\n");
    free(title);
}

static void add_heading(rs_listing *listing, int order) {
    rs_text_printf(&listing->piece, "\n\\subsection*{Order %d}\n", order);
}

static void add_tree(rs_listing *listing, int tree) {
    const uint64_t density = listing->forest.trees[tree].density;
    rs_text *out = &listing->piece;
    rs_text_printf(out, "\\condition{%d}{%% %s\n", tree + 1, rs_tree_text(&listing->forest, tree));
    rs_tree_draw_latex(out, &listing->forest, tree);
    rs_text_add(out, "}\n{");
    rs_tree_sum(out, &listing->forest, tree, listing->request.scheme);
    if (density == 1)
        rs_text_add(out, " = 1}\n");
    else
        rs_text_printf(out, " = \\frac{1}{%" PRIu64 "}}\n", density);
}

static void add_p_conditions(rs_listing *listing) {
    rs_text_add(&listing->piece,
                "\n\\subsection*{P conditions}\n" RS_P_CAVEAT "\n"
                "Here $A = (\\alpha_{ij})$, $B = (\\beta_{ij})$, $W = B^{-1}$ and "
                "$c = A \\mathbf{1}$; $\\circ$ and powers of $c$ act element by element.\n"
                "\\par\\medskip\n");
    for (int p = 1; p <= RS_P_COUNT; p++)
        rs_text_printf(&listing->piece, "\\condition{P%d}{%s}{%s}\n", p, rs_p_describe(p)->purpose,
                       rs_p_describe(p)->latex);
}

static void close_latex(rs_listing *listing) {
    rs_text_add(&listing->piece, "\\end{document}\n");
}

const rs_listing_format rs_listing_latex = {"latex",  open_latex,       add_heading,
                                            add_tree, add_p_conditions, close_latex};
