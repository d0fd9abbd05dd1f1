/* Textbook tables with implicit stages, as text. */
#ifndef RS_TESTS_IMPLICIT_TABLES_H
#define RS_TESTS_IMPLICIT_TABLES_H

#define RK_TABLE(members) "{\"scheme\": \"rk\", \"form\": \"classical\", " members "}"

/* The trapezoidal rule and BDF2, with the usual estimate of order 3. */
#define TR_BDF2                                                                                    \
    RK_TABLE("\"name\": \"TR-BDF2\", \"alpha\": [[0, 0, 0], "                                      \
             "[\"1-sqrt(2)/2\", \"1-sqrt(2)/2\", 0], "                                             \
             "[\"sqrt(2)/4\", \"sqrt(2)/4\", \"1-sqrt(2)/2\"]], "                                  \
             "\"b\": [\"sqrt(2)/4\", \"sqrt(2)/4\", \"1-sqrt(2)/2\"], "                            \
             "\"bhat\": [\"(1-sqrt(2)/4)/3\", \"(3*sqrt(2)/4+1)/3\", \"(1-sqrt(2)/2)/3\"]")

/* Of order 3, with its collocation polynomial and an embedded method of order 1. */
#define RADAU_IIA                                                                                  \
    RK_TABLE("\"alpha\": [[\"5/12\", \"-1/12\"], [\"3/4\", \"1/4\"]], \"b\": [\"3/4\", \"1/4\"], " \
             "\"bhat\": [\"1/2\", \"1/2\"], \"dense\": [[\"-3/4\", \"3/4\"]]")

/* Of order 4, with an explicit stage before the block. */
#define LOBATTO_IIIA                                                                               \
    RK_TABLE(                                                                                      \
        "\"alpha\": [[0, 0, 0], [\"5/24\", \"1/3\", \"-1/24\"], [\"1/6\", \"2/3\", \"1/6\"]], "    \
        "\"b\": [\"1/6\", \"2/3\", \"1/6\"], \"bhat\": [\"1/2\", 0, \"1/2\"]")

/* Of order 2, with two different entries on the diagonal. */
#define UNEQUAL_DIRK                                                                               \
    RK_TABLE("\"alpha\": [[\"1/3\", 0], [\"3/4\", \"1/4\"]], \"b\": [\"3/4\", \"1/4\"], "          \
             "\"bhat\": [1, 0]")

#define PAIR(more, explicit_table, implicit_table)                                                 \
    "{\"scheme\": \"ark\", " more                                                                  \
    "\"explicit\": " RK_TABLE(explicit_table) ", \"implicit\": " RK_TABLE(implicit_table) "}"

/* Ascher, Ruuth and Spiteri's pair of order 3, with the midpoint rule embedded. */
#define ARS_443                                                                                    \
    PAIR("\"name\": \"ARS443\", ",                                                                 \
         "\"alpha\": [[0, 0, 0, 0, 0], [0.5, 0, 0, 0, 0], [\"11/18\", \"1/18\", 0, 0, 0], "        \
         "[\"5/6\", \"-5/6\", 0.5, 0, 0], [0.25, 1.75, 0.75, -1.75, 0]], "                         \
         "\"b\": [0.25, 1.75, 0.75, -1.75, 0], \"bhat\": [0, 0, 0, 1, 0]",                         \
         "\"alpha\": [[0, 0, 0, 0, 0], [0, 0.5, 0, 0, 0], [0, \"1/6\", 0.5, 0, 0], "               \
         "[0, -0.5, 0.5, 0.5, 0], [0, 1.5, -1.5, 0.5, 0.5]], "                                     \
         "\"b\": [0, 1.5, -1.5, 0.5, 0.5], \"bhat\": [0, 0, 0, 1, 0]")

#endif
