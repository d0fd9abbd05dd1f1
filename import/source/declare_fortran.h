/* Fortran's declarations, which add to each other and may reshape a dummy argument. */
#ifndef RS_IMPORT_SOURCE_DECLARE_FORTRAN_H
#define RS_IMPORT_SOURCE_DECLARE_FORTRAN_H

#include "import/source/machine.h"

/* A DECLARE node, also of ALLOCATE or ASSOCIATE. */
const rs_item *rs_evaluate_fortran_declaration(rs_machine *m, const rs_syntax *node);

#endif
