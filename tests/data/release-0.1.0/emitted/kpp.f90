! Written by Rowsmith. `rowsmith check` reads this file back.
! rowsmith: scheme=row form=transformed stages=5 order=3 embedded_order=2 dae_order=3 digits=16
! name: "Smith3P5"
! source: "Derived by Rowsmith from random numbers"
! command: "rowsmith derive tests/data/formats/recipe-1.json --seed 0 --first-start "
!          "1 --starts 1 --digits 20"
!
! Put this routine beside Rodas4 in KPP's int/rosenbrock.f90, and call it from a new branch of
! the SELECT CASE on ICNTRL(3).
! Note: KPP has no dense output, so the table's is left out.

SUBROUTINE pinned_tableau
  IMPLICIT NONE

  ros_Name = 'pinned'
  ros_S = 5
  ros_ELO = 3.0_dp

  ros_A(1) = 3.0000275423765412_dp
  ros_A(2) = 3.340120014967136_dp
  ros_A(3) = 0.999881458823776_dp
  ros_A(4) = 2.8537783767850446_dp
  ros_A(5) = -0.40375254860027826_dp
  ros_A(6) = 0.28437215191571974_dp
  ros_A(7) = 2.8537783767850446_dp
  ros_A(8) = -0.40375254860027826_dp
  ros_A(9) = 0.28437215191571974_dp
  ros_A(10) = 1.0_dp

  ros_C(1) = -9.000082627129624_dp
  ros_C(2) = -18.622557407515476_dp
  ros_C(3) = -4.323036924872651_dp
  ros_C(4) = 2.405240713631829_dp
  ros_C(5) = 2.815943589675113_dp
  ros_C(6) = -0.09749663615811172_dp
  ros_C(7) = 7.327476207770033_dp
  ros_C(8) = -1.9782357027028517_dp
  ros_C(9) = 6.142455192870492_dp
  ros_C(10) = 3.0_dp

  ros_M(1) = 2.8537783767850446_dp
  ros_M(2) = -0.40375254860027826_dp
  ros_M(3) = 0.28437215191571974_dp
  ros_M(4) = 1.0_dp
  ros_M(5) = 1.0_dp

  ros_E(1) = 8.01746904543943e-21_dp
  ros_E(2) = 9.386478632250376e-21_dp
  ros_E(3) = -3.2498878719370573e-22_dp
  ros_E(4) = -1e-20_dp
  ros_E(5) = 1.0_dp

  ros_Alpha(1) = 0.0_dp
  ros_Alpha(2) = 1.0000091807921803_dp
  ros_Alpha(3) = 0.4467765194026496_dp
  ros_Alpha(4) = 1.0_dp
  ros_Alpha(5) = 1.0_dp

  ros_Gamma(1) = 0.3333333333333333_dp
  ros_Gamma(2) = -0.666675847458847_dp
  ros_Gamma(3) = -0.7751516101177097_dp
  ros_Gamma(4) = 3.3333333333333333e-21_dp
  ros_Gamma(5) = 3.3333333333333333e-21_dp

  ros_NewF(1) = .TRUE.
  ros_NewF(2) = .TRUE.
  ros_NewF(3) = .TRUE.
  ros_NewF(4) = .TRUE.
  ros_NewF(5) = .TRUE.
END SUBROUTINE pinned_tableau
