/* Coefficient tables: their type, and loading them. */
#ifndef ROWSMITH_TABLEAU_H
#define ROWSMITH_TABLEAU_H

#include "rowsmith/import.h"
#include "rowsmith/tableau_type.h"

#endif
