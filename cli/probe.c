#include "rowsmith/probe.h"

#include "base/limits.h"
#include "cli/table_output.h"

static rs_status write_and_free(const cli_arguments *arguments, char *text, rs_error *error) {
    const rs_status status = cli_write(arguments, text, error);
    rs_free(text);
    return status;
}

static rs_status write_equations(const cli_arguments *arguments, const rs_probe *probe,
                                 rs_error *error) {
    char *text;
    const rs_status status = rs_probe_source(&text, probe, cli_value(arguments, "format"), error);
    return status == RS_OK ? write_and_free(arguments, text, error) : status;
}

static rs_status write_table(const cli_arguments *arguments, const rs_probe *probe,
                             const rs_probe_state *calls, rs_error *error) {
    rs_tableau *table;
    rs_status status = rs_probe_recover(&table, probe, calls, error);
    if (status == RS_OK)
        status = cli_write_table(arguments, table, error);
    rs_tableau_free(table);
    return status;
}

static rs_status write_verdict(bool *passed, const cli_arguments *arguments, const rs_probe *probe,
                               const rs_probe_state *state, rs_error *error) {
    rs_probe_result *result;
    rs_status status = rs_probe_judge(&result, probe, state, error);
    if (status != RS_OK)
        return status;
    *passed = rs_probe_passed(result);
    status = write_and_free(
        arguments, cli_value(arguments, "json") ? rs_probe_json(result) : rs_probe_text(result),
        error);
    rs_probe_result_free(result);
    return status;
}

static rs_status read_options(rs_probe_options *options, rs_probe_state *state,
                              const cli_arguments *arguments, rs_error *error) {
    *options = (rs_probe_options){.dae = cli_value(arguments, "dae"),
                                  .split = cli_value(arguments, "split"),
                                  .recover = cli_value(arguments, "recover")};
    *state = (rs_probe_state){.path = arguments->operand_count ? arguments->operands[0] : NULL};
    if (!state->path == !cli_value(arguments, "format"))
        return rs_fail(
            error, RS_BAD_INPUT,
            "probe needs either --format, to write the equations, or a STATE to judge, as in: %s",
            arguments->command->example);
    if (!options->recover && !cli_value(arguments, "order"))
        return rs_fail(error, RS_BAD_INPUT, "probe needs --order, as in: %s",
                       arguments->command->example);
    const bool failed = cli_integer(&options->order, arguments, "order", 1, RS_MAX_ORDER, error) ||
                        cli_integer(&state->digits, arguments, "digits", 1, 16, error) ||
                        cli_positive(&state->step, arguments, "step", error);
    return failed ? RS_BAD_INPUT : RS_OK;
}

static int run(const cli_arguments *arguments) {
    rs_error error;
    rs_probe_options options;
    rs_probe_state state;
    rs_probe *probe;
    if (read_options(&options, &state, arguments, &error) != RS_OK ||
        rs_probe_create(&probe, &options, &error) != RS_OK)
        return cli_finish(RS_BAD_INPUT, &error);
    bool passed = true;
    const rs_status status = !state.path ? write_equations(arguments, probe, &error)
                             : options.recover
                                 ? write_table(arguments, probe, &state, &error)
                                 : write_verdict(&passed, arguments, probe, &state, &error);
    rs_probe_free(probe);
    return status == RS_OK && !passed ? CLI_FAULT : cli_finish(status, &error);
}

const cli_command cli_probe = {
    .name = "probe",
    .operands = "[STATE]",
    .summary = "find the order of a running solver from one step on the tree equations",
    .example = "rowsmith probe --order 5 --format c -o equations.h",
    .most_operands = 1,
    .options =
        {{"order", "P", "test the conditions up to order P; at most 12 (--dae, --split: 8)"},
         {"format", "json|c|fortran|python|julia|matlab",
          "write the equations, instead of judging a STATE"},
         {"dae", NULL, "add the trees of index-1 DAEs"},
         {"split", NULL, "split f into an explicit and an implicit part, for an IMEX solver"},
         {"recover", NULL, "recover the table of an explicit method from its calls of f"},
         {"step", "H",
          "the time of the state, which is within the step for an interpolant; 1 by default"},
         {"digits", "N", "the digits that the state is good for; by default its text tells"},
         {"json", NULL, "print the verdict as JSON"},
         CLI_OUTPUT_OPTION},
    .run = run};
