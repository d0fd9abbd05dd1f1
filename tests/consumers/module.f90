! The emitted module in a step of the transformed form. See run.sh.
program run_module
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use method_tableau
  implicit none
  real(dp) :: u(method_stages), y, next, t, dt, stage, within, error, estimate, dense
  integer :: power, steps, k, i

  do power = 2, 7
    steps = 2**power
    dt = 1.0_dp / steps
    y = 1; error = 0; estimate = 0; dense = 0
    do k = 0, steps - 1
      t = k * dt
      u = 0
      do i = 1, method_stages
        stage = y + dot_product(method_a(i, :), u)
        u(i) = (-stage**2 * cos(t + method_alpha_sums(i) * dt) &
                + dot_product(method_c(i, :), u) / dt + dt * method_gamma_sums(i) * y**2 * sin(t)) &
               / (1 / (dt * method_gamma) + 2 * y * cos(t))
      end do
      next = y + dot_product(method_m, u)
      within = sum([(0.3_dp**(i - 1) * dot_product(method_h(i, :), u), i = 1, size(method_h, 1))])
      within = 0.7_dp * y + 0.3_dp * (next + 0.7_dp * within)
      y = next
      error = max(error, abs(y - 1 / (1 + sin(t + dt))))
      estimate = max(estimate, abs(dot_product(method_e, u)))
      dense = max(dense, abs(within - 1 / (1 + sin(t + 0.3_dp * dt))))
    end do
    print *, 'main', steps, error
    print *, 'estimate', steps, estimate
    print *, 'dense', steps, dense
  end do
end program run_module
