! Probes the classical Runge-Kutta method, whose coefficients stand inside its formulas.
!
!   rowsmith probe --order 4 --format fortran -o equations.f90
!   gfortran equations.f90 rk4.f90 -o rk4 && ./rk4 | rowsmith probe - --order 4
program rk4
  use probe_equations
  implicit none
  real(probe_real), parameter :: t = 0, h = 1
  real(probe_real), dimension(probe_size) :: y, k1, k2, k3, k4

  y = 0
  call probe_f(t, y, k1)
  call probe_f(t + h / 2, y + h / 2 * k1, k2)
  call probe_f(t + h / 2, y + h / 2 * k2, k3)
  call probe_f(t + h, y + h * k3, k4)
  call probe_print(y + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4))
end program
