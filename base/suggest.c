#include "base/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST = 48 };

static int smaller(int a, int b) {
    return a < b ? a : b;
}

/* Edits from a to b, where swapping two neighbours counts as one. */
static int edit_distance(const char *a, int m, const char *b, int n) {
    int cost[LONGEST + 1][LONGEST + 1] = {{0}};
    for (int i = 0; i <= m; i++)
        for (int j = 0; j <= n; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const int differs =
                tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            int best = smaller(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = smaller(best, cost[i - 1][j - 1] + differs);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = smaller(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    return cost[m][n];
}

void rs_suggest(rs_suggestion *suggestion, const char *candidate) {
    const size_t typed = strlen(suggestion->typed), offered = strlen(candidate);
    if (typed > LONGEST || offered > LONGEST)
        return;
    const int distance = edit_distance(suggestion->typed, (int)typed, candidate, (int)offered);
    if (distance > 1 + (int)typed / 4 || (suggestion->hint[0] && distance >= suggestion->distance))
        return;
    suggestion->distance = distance;
    snprintf(suggestion->hint, sizeof suggestion->hint, "; did you mean '%s'?", candidate);
}
