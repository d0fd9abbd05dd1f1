#include <stdio.h>

#include "cli/table_output.h"
#include "rowsmith/derive.h"

static void print_ranking(const rs_ranking *ranking) {
    enum { SHOWN = 20 };
    const int found = rs_ranking_count(ranking);
    fprintf(stderr, "%d starts, %d tables\n", rs_ranking_starts(ranking), found);
    if (found)
        fprintf(stderr, "%4s %10s  %s\n", "rank", "start", "score (lower is better)");
    for (int rank = 1; rank <= found && rank <= SHOWN; rank++)
        fprintf(stderr, "%4d %10d  %.4g\n", rank, rs_ranking_start(ranking, rank),
                rs_ranking_score(ranking, rank));
}

static rs_status write_ranked(const cli_arguments *arguments, const rs_ranking *ranking, int rank,
                              rs_error *error) {
    fputs(rs_ranking_gaps(ranking), stderr);
    if (*rs_ranking_gaps(ranking) && !cli_value(arguments, "partial"))
        return rs_fail(
            error, RS_BAD_INPUT,
            "the search is incomplete: finish it, or merge what there is with --partial");
    print_ranking(ranking);
    rs_tableau *table;
    rs_status status = rs_ranking_table(&table, ranking, rank, error);
    if (status == RS_OK)
        status = cli_write_table(arguments, table, error);
    rs_tableau_free(table);
    return status;
}

static int run(const cli_arguments *arguments) {
    rs_error error;
    rs_ranking *ranking = NULL;
    int rank = 1;
    rs_status status = cli_integer(&rank, arguments, "rank", 1, RS_MAX_STARTS, &error);
    if (status == RS_OK)
        status = rs_merge_checkpoints(&ranking, (const char *const *)arguments->operands,
                                      arguments->operand_count, &error);
    if (status == RS_OK)
        status = write_ranked(arguments, ranking, rank, &error);
    rs_ranking_free(ranking);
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
