/* Threads, shards, checkpoints and merging. */
#include "tests/support/support.h"

#define DERIVE "rowsmith derive rodas3p --digits 20 --quiet --seed 3 "

static outcome expect(int status, const char *script) {
    const outcome result = run("cd $TMP; set -e; %s", script);
    if (result.status != status)
        fail_at(__FILE__, __LINE__, script, result.err);
    return result;
}

TEST(the_table_does_not_depend_on_threads_and_its_command_repeats_it) {
    expect(0, DERIVE "--threads 1 -o one.json;" DERIVE "--threads 4 | cmp - one.json;"
                     "$(sed -n 's/.*\"command\": \"\\(.*\\)\",/\\1/p' one.json) | cmp - one.json");
    expect(1, DERIVE "--seed 4 | cmp - one.json");
}

TEST(merged_shards_equal_one_search) {
    const outcome result =
        expect(0, DERIVE "--starts 20 -o whole.json; for i in 1 2 3; do " DERIVE
                         "--starts 20 --shard $i/3 --checkpoint s$i.jsonl >/dev/null; done;"
                         "rowsmith merge s3.jsonl s1.jsonl s2.jsonl | cmp - whole.json");
    assert_contains(result.err, "20 starts");
    assert_contains(expect(2, "rowsmith merge s1.jsonl s3.jsonl").err, "shard 2/3 is missing");
    assert_contains(expect(0, "rowsmith merge s1.jsonl s3.jsonl --partial").out, "Smith3P5");
    assert_contains(expect(2, "rowsmith merge s1.jsonl s1.jsonl").err, "shard 1/3 is also in");
    assert_contains(
        expect(2, "head -n 3 s2.jsonl > cut.jsonl; rowsmith merge s1.jsonl cut.jsonl s3.jsonl").err,
        "cut.jsonl: 5 of its 7 starts have not finished");
    assert_contains(expect(2, "sed '1s/\"seed\": 3/\"seed\": 4/' s2.jsonl > other.jsonl;"
                              "rowsmith merge s1.jsonl other.jsonl s3.jsonl")
                        .err,
                    "it has another seed");
    assert_contains(expect(1, "rowsmith merge s?.jsonl --rank 21").err, "no table of rank 21");
}

TEST(gnu_parallel_runs_the_shards) {
    if (run("command -v parallel").status != 0)
        skip();
    expect(0,
           DERIVE "--starts 20 -o whole.json; HOME=$TMP parallel --will-cite " DERIVE
                  "--starts 20 --threads 1 --shard {}/2 --checkpoint p{}.jsonl ::: 1 2 >/dev/null;"
                  "rowsmith merge p1.jsonl p2.jsonl | cmp - whole.json");
}

/* The manual's command line, as the tasks of an array run it, and then one task that is resubmitted
 * alone. */
TEST(the_slurm_command_survives_a_resubmitted_shard) {
    const outcome result = run(
        "sed -n '/^\\$ sbatch/,/null/p' docs/searching.md | sed \"s/.*--wrap '//; s/'$//;"
        "s/smith6p --starts 2000/rodas3p --starts 24 --digits 20 --seed 3/\" > $TMP/task; cd $TMP;"
        "for i in 1 2 3 4 5 6 7 8; do SLURM_ARRAY_TASK_ID=$i SLURM_ARRAY_TASK_COUNT=8 sh task; "
        "done;"
        "sed -i '3,$d' shard-3.jsonl; SLURM_ARRAY_TASK_ID=3 SLURM_ARRAY_TASK_COUNT=1 sh "
        "task;" DERIVE
        "--starts 24 -o single.json && rowsmith merge shard-*.jsonl | cmp - single.json");
    assert_int_equal(result.status, 0);
}

static void assert_resumes_after(const char *signal, int status) {
    char *script = rs_format(
        "rm -f k.jsonl;" DERIVE "--starts 1000000 --checkpoint k.jsonl & "
        "until test -e k.jsonl && test $(wc -l < k.jsonl) -gt 10; do sleep 0.02; done;"
        "kill -%s $!; s=0; wait $! || s=$?; test $s = %d;"
        "n=$(wc -l < k.jsonl); head -n $n k.jsonl > before; printf '{\"start\": 9' >> "
        "k.jsonl;" DERIVE "--starts $((n + 9)) --checkpoint k.jsonl -o resumed.json;" DERIVE
        "--starts $((n + 9)) | cmp - resumed.json;"
        "head -n $n k.jsonl | cmp - before;"
        "test -z \"$(grep -o '^{\"start\": [0-9]*' k.jsonl | sort | uniq -d)\"",
        signal, status);
    expect(0, script);
    free(script);
}

TEST(a_stopped_search_resumes_and_repeats_no_finished_start) {
    assert_resumes_after("INT", 1);
    assert_resumes_after("KILL", 137);
}

TEST(a_signal_writes_the_best_table_so_far_and_says_how_to_resume) {
    /* `timeout` sends its signal twice. */
    static const char *const signals[] = {"INT", "TERM", "TERM $!; kill -INT $!; kill -TERM"};
    for (int k = 0; k < RS_COUNT(signals); k++) {
        char *script = rs_format(
            "rm -f best.json log; rowsmith derive rodas3p --starts 100000 -o best.json 2> log & "
            "until grep -qs 'refined, error norm [0-9.]*$' log; do sleep 0.02; done;"
            "kill -%s $!; s=0; wait $! || s=$?; test $s = 1; rowsmith check best.json; cat log",
            signals[k]);
        const outcome result = expect(0, script);
        assert_contains(result.out, "Smith3P5 has order 3(2)");
        assert_contains(result.out, "to resume the search, run the command with --first-start ");
        free(script);
    }
}

TEST(a_file_that_is_not_this_searchs_checkpoint_is_left_alone) {
    expect(0, DERIVE
           "--starts 8 --checkpoint c.jsonl >/dev/null; cp c.jsonl c.copy; printf notes > notes");
    assert_contains(expect(2, DERIVE "--seed 9 --checkpoint c.jsonl").err, "another seed");
    assert_contains(expect(2, "rowsmith derive rodas4p --checkpoint c.jsonl").err,
                    "another recipe");
    assert_contains(expect(2, DERIVE "--checkpoint notes").err, "notes:1: not a checkpoint");
    assert_contains(expect(2, "sed 3s/outcome/x/ c.jsonl > bad; " DERIVE "--checkpoint bad").err,
                    "bad:3: ");
    assert_contains(expect(2, "flock c.jsonl " DERIVE "--checkpoint c.jsonl").err,
                    "another search is using");
    expect(0, "cmp c.jsonl c.copy; test $(cat notes) = notes");
}

/* Files of the first formats must open in every later release. */
TEST(first_format_files_still_open) {
    const outcome result = run("rowsmith merge tests/data/formats/checkpoint-1.jsonl | cmp - "
                               "tests/data/formats/tableau-1.json &&"
                               "rowsmith check tests/data/formats/tableau-1.json &&"
                               "cp tests/data/formats/checkpoint-1.jsonl $TMP/old.jsonl &&"
                               "rowsmith derive tests/data/formats/recipe-1.json --digits 20 "
                               "--starts 9 --checkpoint $TMP/old.jsonl");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "order 3(2)");
}

TEST(a_checkpoint_of_an_earlier_release_resumes_with_its_own_solver) {
    const outcome result =
        run("cd $TMP && d='rowsmith derive rodas3p --digits 20 --quiet' &&"
            "$d --solver lm-penalty --starts 6 -o whole.json &&"
            "$d --solver lm-penalty --starts 2 --checkpoint new.jsonl -o /dev/null &&"
            "sed '1s/lm-penalty/lm/' new.jsonl >old.jsonl &&"
            "$d --starts 6 --checkpoint old.jsonl | cmp - whole.json");
    assert_int_equal(result.status, 0);
}

int main(void) {
    scratch_path("");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_checkpoint_of_an_earlier_release_resumes_with_its_own_solver),
        cmocka_unit_test(the_table_does_not_depend_on_threads_and_its_command_repeats_it),
        cmocka_unit_test(merged_shards_equal_one_search),
        cmocka_unit_test(gnu_parallel_runs_the_shards),
        cmocka_unit_test(the_slurm_command_survives_a_resubmitted_shard),
        cmocka_unit_test(a_stopped_search_resumes_and_repeats_no_finished_start),
        cmocka_unit_test(a_signal_writes_the_best_table_so_far_and_says_how_to_resume),
        cmocka_unit_test(a_file_that_is_not_this_searchs_checkpoint_is_left_alone),
        cmocka_unit_test(first_format_files_still_open)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
