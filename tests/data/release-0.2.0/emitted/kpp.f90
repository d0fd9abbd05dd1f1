! Written by Rowsmith. `rowsmith check` reads this file back.
! rowsmith: scheme=row form=transformed stages=5 order=3 embedded_order=2 dae_order=3 digits=16
! name: "Smith3P5"
! source: "Derived by Rowsmith from random numbers"
! command: "rowsmith derive recipe.json --seed 0 --first-start 1 --starts 1 --digits "
!          "20"
!
! In KPP's int/rosenbrock.f90, put this routine beside Rodas4. Add CASE (8) and CALL
! pinned_tableau to the SELECT CASE on ICNTRL(3), and set ICNTRL(3) = 8.
! The autoreduce integrator has its own copy of the methods, the arrays and that SELECT CASE, so
! make the same changes in int/rosenbrock_autoreduce.f90. When it reduces (ICNTRL(12) = 1), its
! stages do not update the rate constants, although its Jacobian and f_t do: set ICNTRL(15) =
! -1, and update them between calls.
! Note: KPP has no dense output, so the table's is left out.

SUBROUTINE pinned_tableau
  IMPLICIT NONE

  ros_Name = 'pinned'
  ros_S = 5
  ros_ELO = 3.0_dp

  ros_A(1) = 3.000027542008309_dp
  ros_A(2) = 3.3401117078823703_dp
  ros_A(3) = 0.9998780196632095_dp
  ros_A(4) = 2.8537801883903513_dp
  ros_A(5) = -0.40375150476460625_dp
  ros_A(6) = 0.2843725387597732_dp
  ros_A(7) = 2.8537801883903513_dp
  ros_A(8) = -0.40375150476460625_dp
  ros_A(9) = 0.2843725387597732_dp
  ros_A(10) = 1.0_dp

  ros_C(1) = -9.000082626024927_dp
  ros_C(2) = -18.62252075815077_dp
  ros_C(3) = -4.323024803396738_dp
  ros_C(4) = 2.405231644375125_dp
  ros_C(5) = 2.8159390055834606_dp
  ros_C(6) = -0.09749676647355873_dp
  ros_C(7) = 7.327456200027538_dp
  ros_C(8) = -1.9782427422340647_dp
  ros_C(9) = 6.1424635649196455_dp
  ros_C(10) = 3.0_dp

  ros_M(1) = 2.8537801883903513_dp
  ros_M(2) = -0.40375150476460625_dp
  ros_M(3) = 0.2843725387597732_dp
  ros_M(4) = 1.0_dp
  ros_M(5) = 1.0_dp

  ros_E(1) = 8.01743881458375e-21_dp
  ros_E(2) = 9.38646335194487e-21_dp
  ros_E(3) = -3.249892215785291e-22_dp
  ros_E(4) = -1e-20_dp
  ros_E(5) = 1.0_dp

  ros_Alpha(1) = 0.0_dp
  ros_Alpha(2) = 1.0000091806694364_dp
  ros_Alpha(3) = 0.44677604330240855_dp
  ros_Alpha(4) = 1.0_dp
  ros_Alpha(5) = 1.0_dp

  ros_Gamma(1) = 0.3333333333333333_dp
  ros_Gamma(2) = -0.6666758473361031_dp
  ros_Gamma(3) = -0.7751502318413601_dp
  ros_Gamma(4) = -6.6666666666666666e-21_dp
  ros_Gamma(5) = 1.3333333333333333e-20_dp

  ros_NewF(1) = .TRUE.
  ros_NewF(2) = .TRUE.
  ros_NewF(3) = .TRUE.
  ros_NewF(4) = .TRUE.
  ros_NewF(5) = .TRUE.
END SUBROUTINE pinned_tableau
