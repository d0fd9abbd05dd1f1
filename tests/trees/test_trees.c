#include "tests/support/support.h"
#include "trees/forest.h"

TEST(counts_match_up_to_order_ten) {
    const int counts[3][10] = {{1, 2, 4, 8, 17, 37, 85, 200, 486, 1205},
                               {1, 2, 5, 13, 40, 130, 465, 1731, 6737, 26921},
                               {1, 2, 6, 18, 63, 231, 924, 3836, 16577, 73447}};
    for (rs_tree_family family = RS_TREES_ODE; family <= RS_TREES_DA; family++) {
        rs_forest forest;
        rs_forest_init(&forest, family);
        rs_forest_grow(&forest, 10);
        assert_memory_equal(forest.end + 1, counts[family], sizeof counts[family]);
        rs_forest_clear(&forest);
    }
}

/* Cayley: n^(n-1) labelled rooted trees, of which (n-1)! are labelled in increasing order. */
TEST(symmetry_and_density_count_the_labellings) {
    rs_forest forest;
    rs_forest_init(&forest, RS_TREES_ODE);
    rs_forest_grow(&forest, 8);
    uint64_t labelled = 0, increasing = 0;
    for (int t = forest.end[7]; t < forest.end[8]; t++) {
        labelled += 40320 / forest.trees[t].symmetry;
        increasing += 40320 / forest.trees[t].symmetry / forest.trees[t].density;
    }
    assert_int_equal(labelled, 1 << 21);
    assert_int_equal(increasing, 5040);
    rs_forest_clear(&forest);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(counts_match_up_to_order_ten),
                                       cmocka_unit_test(symmetry_and_density_count_the_labellings)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
