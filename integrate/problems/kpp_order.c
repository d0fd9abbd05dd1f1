#include "integrate/problems/kpp_order.h"

#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/path.h"
#include "integrate/problems/plain_text.h"

/* Takes over the path, and keeps the first that exists. */
static void consider(rs_kpp_order *order, char *path) {
    if (!order->path && access(path, F_OK) == 0)
        order->path = path;
    else
        free(path);
}

static void find_file(rs_kpp_order *order, const char *model, const char *cells) {
    static const char *const languages[] = {"F90", "f90", "c"};
    char *beside = rs_path_folder(model);
    consider(order, rs_format("%s/SPC_NAMES.txt", cells));
    consider(order, rs_format("%s/../SPC_NAMES.txt", cells));
    consider(order, rs_format("%s/SPC_NAMES.txt", beside));
    for (int k = 0; k < RS_COUNT(languages); k++)
        consider(order, rs_format("%.*s_Monitor.%s", (int)(strrchr(model, '.') - model), model,
                                  languages[k]));
    free(beside);
}

static const char *add_name(rs_kpp_order *order, const char *at) {
    const size_t length = rs_name_length(at);
    if (length) {
        RS_GROW(char *, order->names, order->count);
        order->names[order->count++] = rs_format("%.*s", (int)length, at);
    }
    return at + (length ? length : *at != '\0');
}

/* The quoted words of each array whose name begins with SPC_NAMES, in Fortran or in C. */
static void read_monitor(rs_kpp_order *order, const char *text) {
    const char *at = text;
    while ((at = strstr(at, "SPC_NAMES")))
        while (*(at += strcspn(at, "'\")}")) == '\'' || *at == '"') {
            at = add_name(order, at + 1);
            at += strspn(at, " ");
            at += *at != '\0';
        }
}

rs_status rs_read_kpp_order(rs_kpp_order *order, const char *model, const char *cells,
                            rs_error *error) {
    *order = (rs_kpp_order){0};
    find_file(order, model, cells);
    if (!order->path)
        return rs_fail(error, RS_BAD_INPUT,
                       "this sample numbers its species in KPP's order; put the Monitor file that "
                       "KPP generates beside the model, or list the names in SPC_NAMES.txt there");
    char *text = rs_read_plain_text(order->path, error);
    if (!text)
        return RS_BAD_INPUT;
    if (rs_has_extension(order->path, "txt"))
        for (const char *at = text; *at;)
            at = add_name(order, at);
    else
        read_monitor(order, text);
    free(text);
    return RS_OK;
}

void rs_kpp_order_clear(rs_kpp_order *order) {
    free(order->path);
    rs_free_strings(order->names, order->count);
}
