// Written by Rowsmith. `rowsmith check` reads this file back.
// rowsmith: scheme=row form=transformed stages=5 order=3 embedded_order=2 dae_order=3 digits=16
// name: "Smith3P5"
// source: "Derived by Rowsmith from random numbers"
// command: "rowsmith derive recipe.json --seed 0 --first-start 1 --starts 1 --digits "
//          "20"
//
// In KPP's int/rosenbrock.c, put this function before Rosenbrock. There, add a case 6 to the
// switch on Method that calls pinned_tableau with the arguments of Rodas4, and raise the bound
// in the test (IPAR[3] > 5) to 6. Set IPAR[3] = 6 in INTEGRATE.
// Note: KPP has no dense output, so the table's is left out.

#include <string.h>

// KPP replaces this name in its own files. Elsewhere it may be defined as float.
#ifndef KPP_REAL
#define KPP_REAL double
#endif

void pinned_tableau(
    int *ros_S, KPP_REAL ros_A[], KPP_REAL ros_C[], KPP_REAL ros_M[], KPP_REAL ros_E[],
    KPP_REAL ros_Alpha[], KPP_REAL ros_Gamma[], char ros_NewF[], KPP_REAL *ros_ELO,
    char *ros_Name)
{
    strcpy(ros_Name, "pinned");
    *ros_S = 5;
    *ros_ELO = (KPP_REAL)3.0;

    ros_A[0] = (KPP_REAL)3.000027542008309;
    ros_A[1] = (KPP_REAL)3.3401117078823703;
    ros_A[2] = (KPP_REAL)0.9998780196632095;
    ros_A[3] = (KPP_REAL)2.8537801883903513;
    ros_A[4] = (KPP_REAL)-0.40375150476460625;
    ros_A[5] = (KPP_REAL)0.2843725387597732;
    ros_A[6] = (KPP_REAL)2.8537801883903513;
    ros_A[7] = (KPP_REAL)-0.40375150476460625;
    ros_A[8] = (KPP_REAL)0.2843725387597732;
    ros_A[9] = (KPP_REAL)1.0;

    ros_C[0] = (KPP_REAL)-9.000082626024927;
    ros_C[1] = (KPP_REAL)-18.62252075815077;
    ros_C[2] = (KPP_REAL)-4.323024803396738;
    ros_C[3] = (KPP_REAL)2.405231644375125;
    ros_C[4] = (KPP_REAL)2.8159390055834606;
    ros_C[5] = (KPP_REAL)-0.09749676647355873;
    ros_C[6] = (KPP_REAL)7.327456200027538;
    ros_C[7] = (KPP_REAL)-1.9782427422340647;
    ros_C[8] = (KPP_REAL)6.1424635649196455;
    ros_C[9] = (KPP_REAL)3.0;

    ros_M[0] = (KPP_REAL)2.8537801883903513;
    ros_M[1] = (KPP_REAL)-0.40375150476460625;
    ros_M[2] = (KPP_REAL)0.2843725387597732;
    ros_M[3] = (KPP_REAL)1.0;
    ros_M[4] = (KPP_REAL)1.0;

    ros_E[0] = (KPP_REAL)8.01743881458375e-21;
    ros_E[1] = (KPP_REAL)9.38646335194487e-21;
    ros_E[2] = (KPP_REAL)-3.249892215785291e-22;
    ros_E[3] = (KPP_REAL)-1e-20;
    ros_E[4] = (KPP_REAL)1.0;

    ros_Alpha[0] = (KPP_REAL)0.0;
    ros_Alpha[1] = (KPP_REAL)1.0000091806694364;
    ros_Alpha[2] = (KPP_REAL)0.44677604330240855;
    ros_Alpha[3] = (KPP_REAL)1.0;
    ros_Alpha[4] = (KPP_REAL)1.0;

    ros_Gamma[0] = (KPP_REAL)0.3333333333333333;
    ros_Gamma[1] = (KPP_REAL)-0.6666758473361031;
    ros_Gamma[2] = (KPP_REAL)-0.7751502318413601;
    ros_Gamma[3] = (KPP_REAL)-6.6666666666666666e-21;
    ros_Gamma[4] = (KPP_REAL)1.3333333333333333e-20;

    ros_NewF[0] = 1;
    ros_NewF[1] = 1;
    ros_NewF[2] = 1;
    ros_NewF[3] = 1;
    ros_NewF[4] = 1;
}
