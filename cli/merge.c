#include "derive/merge.h"
#include "base/memory.h"
#include "cli/table_output.h"

static void print_ranking(const rs_search_log *all, const rs_record *ranking, int found) {
    enum { SHOWN = 20 };
    fprintf(stderr, "%d starts, %d tables\n", all->count, found);
    if (found)
        fprintf(stderr, "%4s %10s  %s\n", "rank", "start", "score (lower is better)");
    for (int k = 0; k < found && k < SHOWN; k++)
        fprintf(stderr, "%4d %10d  %.4g\n", k + 1, ranking[k].start.number, ranking[k].start.score);
}

static rs_status write_ranked(const cli_arguments *arguments, const rs_search_log *all, int rank,
                              rs_error *error) {
    int found;
    rs_record *ranking = rs_search_log_ranking(all, &found);
    print_ranking(all, ranking, found);
    rs_tableau *table = NULL;
    rs_status status = rank <= found ? rs_record_table(&table, &ranking[rank - 1], error)
                                     : rs_fail(error, RS_NOT_FOUND, "no table of rank %d", rank);
    if (status == RS_OK)
        status = cli_write_table(arguments, table, error);
    rs_tableau_free(table);
    free(ranking);
    return status;
}

static int run(const cli_arguments *arguments) {
    rs_error error;
    rs_search_log all = {0};
    rs_text gaps = {0};
    int rank = 1;
    rs_status status = cli_integer(&rank, arguments, "rank", 1, RS_MAX_STARTS, &error);
    if (status == RS_OK)
        status = rs_merge(&all, &gaps, (const char *const *)arguments->operands,
                          arguments->operand_count, &error);
    if (status == RS_OK)
        fputs(rs_text_string(&gaps), stderr);
    if (status == RS_OK && gaps.length && !cli_value(arguments, "partial"))
        status =
            rs_fail(&error, RS_BAD_INPUT,
                    "the search is incomplete: finish it, or merge what there is with --partial");
    if (status == RS_OK)
        status = write_ranked(arguments, &all, rank, &error);
    rs_text_clear(&gaps);
    rs_search_log_clear(&all);
    return cli_finish(status, &error);
}

const cli_command cli_merge = {
    .name = "merge",
    .operands = "CHECKPOINT...",
    .summary = "rank the tables in the checkpoints of a search, write the best",
    .example = "rowsmith merge shard-*.jsonl -o best.json",
    .least_operands = 1,
    .most_operands = CLI_ANY_NUMBER,
    .options = {{"rank", "N", "write the Nth best table instead"},
                {"partial", NULL, "go on although shards or starts are missing"},
                CLI_OUTPUT_OPTION},
    .run = run};
