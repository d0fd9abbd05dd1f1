// Written by Rowsmith. `rowsmith check` reads this file back.
// rowsmith: scheme=row form=transformed stages=5 order=3 embedded_order=2 dae_order=3 digits=16
// name: "Smith3P5"
// source: "Derived by Rowsmith from random numbers"
// command: "rowsmith derive recipe.json --seed 0 --first-start 1 --starts 1 --digits "
//          "20"
//
// Change the parameters of any of MICM's methods, and build the solver from them:
//   auto parameters = micm::RosenbrockSolverParameters::ThreeStageRosenbrockParameters();
//   pinned_tableau(parameters);
// Note: MICM has no dense output, so the table's is left out.

#ifndef PINNED_MICM_HPP
#define PINNED_MICM_HPP

template <class Parameters> void pinned_tableau(Parameters &parameters) {
    static_assert(sizeof parameters.m_ >= 5 * sizeof parameters.m_[0] &&
                      sizeof parameters.a_ >= 10 * sizeof parameters.a_[0],
                  "MICM's arrays are too short for this method");
    parameters.stages_ = 5;
    parameters.estimator_of_local_order_ = 3.0;

    parameters.a_[0] = 3.000027542008309;
    parameters.a_[1] = 3.3401117078823703;
    parameters.a_[2] = 0.9998780196632095;
    parameters.a_[3] = 2.8537801883903513;
    parameters.a_[4] = -0.40375150476460625;
    parameters.a_[5] = 0.2843725387597732;
    parameters.a_[6] = 2.8537801883903513;
    parameters.a_[7] = -0.40375150476460625;
    parameters.a_[8] = 0.2843725387597732;
    parameters.a_[9] = 1.0;

    parameters.c_[0] = -9.000082626024927;
    parameters.c_[1] = -18.62252075815077;
    parameters.c_[2] = -4.323024803396738;
    parameters.c_[3] = 2.405231644375125;
    parameters.c_[4] = 2.8159390055834606;
    parameters.c_[5] = -0.09749676647355873;
    parameters.c_[6] = 7.327456200027538;
    parameters.c_[7] = -1.9782427422340647;
    parameters.c_[8] = 6.1424635649196455;
    parameters.c_[9] = 3.0;

    parameters.m_[0] = 2.8537801883903513;
    parameters.m_[1] = -0.40375150476460625;
    parameters.m_[2] = 0.2843725387597732;
    parameters.m_[3] = 1.0;
    parameters.m_[4] = 1.0;

    parameters.e_[0] = 8.01743881458375e-21;
    parameters.e_[1] = 9.38646335194487e-21;
    parameters.e_[2] = -3.249892215785291e-22;
    parameters.e_[3] = -1e-20;
    parameters.e_[4] = 1.0;

    parameters.alpha_[0] = 0.0;
    parameters.alpha_[1] = 1.0000091806694364;
    parameters.alpha_[2] = 0.44677604330240855;
    parameters.alpha_[3] = 1.0;
    parameters.alpha_[4] = 1.0;

    parameters.gamma_[0] = 0.3333333333333333;
    parameters.gamma_[1] = -0.6666758473361031;
    parameters.gamma_[2] = -0.7751502318413601;
    parameters.gamma_[3] = -6.6666666666666666e-21;
    parameters.gamma_[4] = 1.3333333333333333e-20;

    parameters.new_function_evaluation_[0] = true;
    parameters.new_function_evaluation_[1] = true;
    parameters.new_function_evaluation_[2] = true;
    parameters.new_function_evaluation_[3] = true;
    parameters.new_function_evaluation_[4] = true;
}

#endif
