! Written by Rowsmith. `rowsmith check` reads this file back.
! rowsmith: scheme=row form=classical stages=5 order=3 embedded_order=2 dae_order=3 dense_order=3 digits=16 prefix=pinned_
! name: "Smith3P5"
! source: "Derived by Rowsmith from random numbers"
! command: "rowsmith derive tests/data/formats/recipe-1.json --seed 0 --first-start "
!          "1 --starts 1 --digits 20"
!
! One step of size dt for M y' = f(t, y), with f_y and f_t taken at (t0, y0):
!   (M - dt gamma_ii f_y) k_i = dt f(t0 + alpha_sums_i dt, y0 + sum_{j<i} alpha_ij k_j)
!       + dt f_y sum_{j<i} gamma_ij k_j + dt^2 gamma_sums_i f_t
!   y1 = y0 + sum_i b_i k_i
!   embedded solution = y0 + sum_i bhat_i k_i
!   y(t0 + s dt) = (1 - s) y0 + s (y1 - (1 - s) (D_1 + s D_2 + s^2 D_3 + ...)),
!       D_r = sum_i dense_ri k_i

module pinned_tableau
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none
  private :: real64

  integer, parameter :: pinned_stages = 5
  integer, parameter :: pinned_order = 3
  integer, parameter :: pinned_embedded_order = 2
  integer, parameter :: pinned_dae_order = 3
  integer, parameter :: pinned_dense_order = 3

  real(real64), parameter :: pinned_alpha(5, 5) = reshape([ &
    0.0_real64, 0.0_real64, 0.0_real64, 0.0_real64, 0.0_real64, &
    1.0000091807921803_real64, 0.0_real64, 0.0_real64, 0.0_real64, 0.0_real64, &
    0.11348269979472428_real64, 0.33329381960792537_real64, 0.0_real64, 0.0_real64, 0.0_real64, &
    1.1763880559100919_real64, -0.2711787732153318_real64, 0.09479071730523991_real64, &
    0.0_real64, 0.0_real64, &
    0.525394632994781_real64, 0.057314275939769327_real64, 0.08395775773211639_real64, &
    0.3333333333333333_real64, 0.0_real64], &
    [5, 5], order=[2, 1])

  real(real64), parameter :: pinned_gamma(5, 5) = reshape([ &
    0.3333333333333333_real64, 0.0_real64, 0.0_real64, 0.0_real64, 0.0_real64, &
    -1.0000091807921803_real64, 0.3333333333333333_real64, 0.0_real64, 0.0_real64, 0.0_real64, &
    -0.6281475073540819_real64, -0.48033743609696117_real64, 0.3333333333333333_real64, &
    0.0_real64, 0.0_real64, &
    -0.6509934229153109_real64, 0.32849304915510114_real64, -0.010832959573123524_real64, &
    0.3333333333333333_real64, 0.0_real64, &
    -0.4635340844837563_real64, -0.8747946440398414_real64, 0.6716620618569311_real64, &
    0.3333333333333333_real64, 0.3333333333333333_real64], &
    [5, 5], order=[2, 1])

  real(real64), parameter :: pinned_b(5) = [ &
    0.061860548511024606_real64, -0.8174803681000721_real64, 0.7556198195890474_real64, &
    0.6666666666666666_real64, 0.3333333333333333_real64]

  real(real64), parameter :: pinned_bhat(5) = [ &
    0.525394632994781_real64, 0.057314275939769327_real64, 0.08395775773211639_real64, &
    0.3333333333333333_real64, 0.0_real64]

  real(real64), parameter :: pinned_dense(2, 5) = reshape([ &
    -2.147763928687928_real64, -3.1190955300792145_real64, 2.2668594587671427_real64, &
    2.3034992531236274_real64, 0.6965007468763728_real64, &
    2.0859033801769034_real64, 3.9365758981792864_real64, -3.02247927835619_real64, &
    -2.782028835454881_real64, -0.21797116454511886_real64], &
    [2, 5], order=[2, 1])

  real(real64), parameter :: pinned_alpha_sums(5) = [ &
    0.0_real64, 1.0000091807921803_real64, 0.4467765194026496_real64, 1.0_real64, 1.0_real64]

  real(real64), parameter :: pinned_gamma_sums(5) = [ &
    0.3333333333333333_real64, -0.666675847458847_real64, -0.7751516101177097_real64, &
    3.3333333333333333e-21_real64, 3.3333333333333333e-21_real64]
end module pinned_tableau
