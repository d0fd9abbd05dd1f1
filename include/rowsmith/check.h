/* Auditing a table, and its report as text and as JSON. */
#ifndef ROWSMITH_CHECK_H
#define ROWSMITH_CHECK_H

#include "rowsmith/audit.h"
#include "rowsmith/report_text.h"
#include "rowsmith/residuals.h"

#endif
