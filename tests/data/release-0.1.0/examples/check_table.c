/* Checks a table, given as a path or a bundled name: check_table tsit5da */
#include <stdio.h>

#include <rowsmith/rowsmith.h>

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: check_table TABLE\n", stderr);
        return 2;
    }
    rs_error error;
    rs_tableau *table = NULL;
    rs_report *report = NULL;
    if (rs_tableau_load(&table, argv[1], NULL, &error) != RS_OK ||
        rs_check(&report, table, NULL, &error) != RS_OK) {
        fprintf(stderr, "%s\n", error.message);
        rs_tableau_free(table);
        return 2;
    }

    const rs_summary *summary = rs_report_summary(report);
    const int faults = summary->faults;
    printf("%s: %d stages, order %d\n", rs_tableau_name(table), rs_tableau_stages(table),
           summary->ode_order);
    for (int k = 0; k < faults; k++)
        printf("fault: %s\n", rs_report_fault(report, k));

    rs_report_free(report);
    rs_tableau_free(table);
    return faults > 0;
}
