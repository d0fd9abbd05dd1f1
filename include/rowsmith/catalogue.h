/* The tables and recipes that are compiled into the library. */
#ifndef ROWSMITH_CATALOGUE_H
#define ROWSMITH_CATALOGUE_H

#include "rowsmith/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The name of table or recipe 0, 1, ... in alphabetical order, or NULL past the last. */
RS_API const char *rs_catalogue_name(rs_bundled_kind kind, int index);

/* Its JSON, which is never freed. A file of the same name does not hide it. */
RS_API rs_status rs_catalogue_json(const char **json, rs_bundled_kind kind, const char *name,
                                   rs_error *error);

/* One line about it. Release the string with rs_free. */
RS_API rs_status rs_catalogue_description(char **line, rs_bundled_kind kind, const char *name,
                                          rs_error *error);

#ifdef __cplusplus
}
#endif
#endif
