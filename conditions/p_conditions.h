/* The nine P conditions of the Rodas family, as reconstructed in docs/mathematics.md.
 *
 * P7, P8 and P9 ask that the Prothero-Robinson error function
 *     C_q(z) = b . (I - zB)^-1 (r_q - z c^q) - 1,   q = 2, 3, 4,
 * vanish for all z. With one gamma on the diagonal and H = z / (1 - gamma z), it is the polynomial
 *     (b . r_q - 1) + sum_k H^(k+1) b . N^k v_q,   v_q = B r_q - c^q. */
#ifndef RS_CONDITIONS_P_CONDITIONS_H
#define RS_CONDITIONS_P_CONDITIONS_H

#include "conditions/program.h"

enum { RS_P_COUNT = 9, RS_FIRST_SCHOLZ = 7 };

typedef struct {
    const char *purpose, *text, *latex;
} rs_p_description;

/* `number` is 1 to 9. */
const rs_p_description *rs_p_describe(int number);

static inline int rs_scholz_degree(int number) {
    return number - RS_FIRST_SCHOLZ + 2;
}

/* r_2 = 2 B 1, and r_q = q c^(q-1) otherwise. */
int rs_node_scholz_r(rs_program *program, int q);
int rs_node_scholz_v(rs_program *program, int q);

/* Appends the coefficients of H^0 to H^terms in C_q, for any q >= 2. With `terms` equal to the
 * number of stages that is all of them. */
void rs_require_scholz(rs_program *program, int q, int weight, int terms);

/* Appends one condition for P1 to P6, which ignore `terms`, or terms + 1 for P7 to P9. */
void rs_require_p(rs_program *program, int number, int weight, int terms);

/* Appends weight . N^power = 0 on the first `stages` stages. It ends every C_q, and R(z), after
 * `power` terms. Asking for the later terms themselves would make the roots singular, since they
 * are products of subdiagonal entries. */
void rs_require_cut(rs_program *program, int weight, int power, int stages);

#endif
