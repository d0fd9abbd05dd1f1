#include "tests/support/markup.h"

void assert_well_formed(const char *document) {
    const outcome result =
        run("xmllint --noout --nonet --huge %s", scratch_file("document.xml", document));
    if (result.status != 0)
        fail_at(__FILE__, __LINE__, "xmllint", result.err);
}

int count_occurrences(const char *text, const char *part) {
    int count = 0;
    for (const size_t length = strlen(part); *text; text++)
        count += *text == *part && strncmp(text, part, length) == 0;
    return count;
}
