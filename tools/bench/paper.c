/* Usage: paper FOLDER [SECTION...] */
#include "tools/bench/paper.h"

#include "base/file.h"
#include "base/memory.h"

#define PUBLISHED(name) "../shared/tableaus/" name ".json"

static const struct {
    const char *name, *source;
} sources[ALL_METHODS] = {{"Rodas3P", PUBLISHED("rodas3p")},
                          {"Rodas4P", PUBLISHED("rodas4p")},
                          {"Rodas5P", PUBLISHED("rodas5p")},
                          {"Rodas6P", PUBLISHED("rodas6p")},
                          {"Smith4DA", "smith4da"},
                          {"Tsit5DA", "tsit5da"},
                          {"Rodas4P2", PUBLISHED("rodas4p2")},
                          {"Smith6P19", "smith6p19"}};

static const struct {
    const char *name, *title;
    bool (*run)(const paper *p);
} sections[] = {{"orders", "The order tests in double", paper_orders},
                {"precise", "The order tests in MPFR, with refined tables", paper_precise},
                {"pde", "The parabolic and hyperbolic problems", paper_pde},
                {"pendulum", "The five-mass pendulum", paper_pendulum},
                {"deep", "Order 6 down to errors of 1e-40", paper_deep}};

bool paper_save(const paper *p, rs_figure *figure, const char *name) {
    char *path = rs_format("%s/%s", p->folder, name), *svg = rs_figure_svg(figure);
    rs_error error;
    const bool saved = rs_write_file(path, svg, &error) == RS_OK;
    printf("\n%s %s\n", saved ? "Figure:" : "FAILED:", saved ? path : error.message);
    free(path);
    free(svg);
    rs_figure_clear(figure);
    return saved;
}

/* Only a published table that is not there may be left out. */
static bool load_methods(paper *p) {
    for (int m = 0; m < ALL_METHODS; m++) {
        rs_error error;
        p->names[m] = sources[m].name;
        rs_status status = rs_tableau_load(&p->tables[m], sources[m].source, NULL, &error);
        if (status == RS_OK)
            status = rs_method_from_table(&p->methods[m], p->tables[m], &error);
        if (status == RS_OK)
            continue;
        printf("Without %s: %s\n", sources[m].name, error.message);
        if (p->tables[m] || !strchr(sources[m].source, '/'))
            return false;
    }
    return true;
}

static int section_named(const char *name) {
    for (int k = 0; k < RS_COUNT(sections); k++)
        if (strcmp(name, sections[k].name) == 0)
            return k;
    return -1;
}

int main(int argc, char **argv) {
    bool understood = argc >= 2;
    for (int k = 2; k < argc; k++)
        understood &= section_named(argv[k]) >= 0;
    if (!understood) {
        fputs("usage: paper FOLDER [orders|precise|pde|pendulum|deep]...\n", stderr);
        return 2;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    paper p = {.folder = argv[1]};
    const bool loaded = load_methods(&p);
    bool sound = loaded;
    puts("Smith4DA is our DA method on Fehlberg's pair. It is not RKF4DA, whose printed figures\n"
         "stand beside it for scale only. Smith6P19 is ours, to the design of Rodas6P.");
    for (int k = 0; loaded && k < (argc > 2 ? argc - 2 : RS_COUNT(sections)); k++) {
        const int section = argc > 2 ? section_named(argv[k + 2]) : k;
        printf("\n== %s ==\n", sections[section].title);
        sound &= sections[section].run(&p);
    }
    for (int m = 0; m < ALL_METHODS; m++) {
        rs_method_free(p.methods[m]);
        rs_tableau_free(p.tables[m]);
    }
    rs_thread_cleanup();
    puts(sound ? "\nEvery check passed." : "\nFAILED: see above.");
    return !sound;
}
