/* The whole interface of librowsmith. Link with `pkg-config --cflags --libs rowsmith`. */
#ifndef ROWSMITH_ROWSMITH_H
#define ROWSMITH_ROWSMITH_H

#include "rowsmith/arrays.h"
#include "rowsmith/audit.h"
#include "rowsmith/audit_files.h"
#include "rowsmith/base.h"
#include "rowsmith/catalogue.h"
#include "rowsmith/check.h"
#include "rowsmith/compare.h"
#include "rowsmith/conditions.h"
#include "rowsmith/convergence.h"
#include "rowsmith/derive.h"
#include "rowsmith/emit.h"
#include "rowsmith/import.h"
#include "rowsmith/integrate.h"
#include "rowsmith/order_test.h"
#include "rowsmith/probe.h"
#include "rowsmith/probe_source.h"
#include "rowsmith/probe_step.h"
#include "rowsmith/problem.h"
#include "rowsmith/prove.h"
#include "rowsmith/race.h"
#include "rowsmith/report.h"
#include "rowsmith/report_text.h"
#include "rowsmith/residuals.h"
#include "rowsmith/solver.h"
#include "rowsmith/summary.h"
#include "rowsmith/tableau.h"
#include "rowsmith/tableau_type.h"
#include "rowsmith/tune.h"

#endif
