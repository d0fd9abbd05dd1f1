! A host for the emitted routine with the variables of KPP's integrator, and a step that reads
! them by KPP's conventions. See run.sh.
program run_kpp
  implicit none
  integer, parameter :: dp = selected_real_kind(14, 300)
  include 'sizes.f90'
  real(dp) :: ros_A(packed), ros_C(packed), ros_M(most), ros_E(most)
  real(dp) :: ros_Alpha(most), ros_Gamma(most), ros_ELO
  logical :: ros_NewF(most)
  character(len=12) :: ros_Name
  integer :: ros_S
  real(dp) :: u(most), y, f, t, dt, error, estimate(2:7)
  integer :: power, steps, k, i, row

  call method_tableau
  if (ros_Name /= 'method' .or. .not. ros_NewF(1)) error stop 'name or first stage'
  estimate = 0
  f = 0
  do power = 2, 7
    steps = 2**power
    dt = 1.0_dp / steps
    y = 1; error = 0
    do k = 0, steps - 1
      t = k * dt
      do i = 1, ros_S
        row = (i - 1) * (i - 2) / 2
        if (ros_NewF(i)) f = -(y + dot_product(ros_A(row + 1:row + i - 1), u(:i - 1)))**2 &
                             * cos(t + ros_Alpha(i) * dt)
        u(i) = (f + dot_product(ros_C(row + 1:row + i - 1), u(:i - 1)) / dt &
                + dt * ros_Gamma(i) * y**2 * sin(t)) / (1 / (dt * ros_Gamma(1)) + 2 * y * cos(t))
      end do
      y = y + dot_product(ros_M(:ros_S), u(:ros_S))
      error = max(error, abs(y - 1 / (1 + sin(t + dt))))
      estimate(power) = max(estimate(power), abs(dot_product(ros_E(:ros_S), u(:ros_S))))
    end do
    print *, 'main', steps, error
    print *, 'estimate', steps, estimate(power)
  end do
  if (abs(log(estimate(5) / estimate(6)) / log(2.0_dp) - ros_ELO) > 0.5_dp) error stop 'ros_ELO'
contains
  include 'method.f90'
end program run_kpp
