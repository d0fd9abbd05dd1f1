/* Drawing one panel: its frame, axes and traces. */
#ifndef RS_REPORT_PLOT_PANEL_H
#define RS_REPORT_PLOT_PANEL_H

#include "base/text.h"
#include "report/plot/plot.h"

/* Fills the box from the origin to (width, height), labels included. */
void rs_panel_draw(rs_text *out, const rs_panel *panel, double width, double height);

#endif
