#include "base/threads.h"
#include "tests/support/support.h"

static int quota(const char *membership, const char *files) {
    require(
        run("rm -rf $TMP/g; mkdir -p $TMP/g/job/step $TMP/g/cpu,cpuacct/job; cd $TMP/g; %s", files)
            .status == 0);
    return rs_cgroup_processors(scratch_file("membership", membership), scratch_path("g"));
}

TEST(the_least_quota_of_a_group_and_its_ancestors_is_rounded_up) {
    assert_int_equal(quota("0::/job/step\n", "echo max 100000 > job/step/cpu.max"), 0);
    assert_int_equal(
        quota("0::/job/step\n",
              "echo 800000 100000 > job/step/cpu.max; echo 250000 100000 > job/cpu.max"),
        3);
    assert_int_equal(quota("0::/\n", "echo 50000 100000 > cpu.max"), 1);
    assert_int_equal(
        quota("5:memory:/job\n4:cpu,cpuacct:/job\n",
              "cd cpu*; echo -1 > cpu.cfs_quota_us; echo 400000 > job/cpu.cfs_quota_us;"
              "echo 100000 | tee cpu.cfs_period_us > job/cpu.cfs_period_us"),
        4);
    assert_int_equal(quota("nonsense\n", "echo 1 0 > cpu.max"), 0);
}

/* The threads of a running search are its workers and the one that reports. */
TEST(a_search_bound_to_one_processor_has_one_worker) {
    if (run("command -v taskset").status != 0)
        skip();
    const outcome result =
        run("cpu=$(taskset -cp $$ | sed 's/.*: //; s/[-,].*//');"
            "taskset -c $cpu rowsmith derive rodas3p --time 60 --checkpoint $TMP/c >/dev/null & "
            "until grep -qs outcome $TMP/c; do sleep 0.02; done; ls /proc/$!/task | wc -l; kill "
            "$!; wait");
    assert_string_equal(result.out, "2\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_least_quota_of_a_group_and_its_ancestors_is_rounded_up),
        cmocka_unit_test(a_search_bound_to_one_processor_has_one_worker)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
