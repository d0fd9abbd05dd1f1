! A plug-in in Fortran: the Brusselator, with a value of B for each case.
!
!   gfortran -shared -fPIC rowsmith_plugin.f90 brusselator.f90 -o brusselator.so
!   rowsmith race smith5p smith6p --problem brusselator.so
module brusselator
  use rowsmith_plugin
  implicit none
  private

  real(c_double), parameter :: b(0:1) = [3, 20]
  real(c_double), target :: starts(2, 2) = reshape([1.5d0, 3d0, 1d0, 1d0], [2, 2])
  real(c_double), target :: times(2) = [0, 20]

contains

  integer(c_int) function f(t, y, out, context) bind(c, name="")
    real(c_double), value :: t
    real(c_double), intent(in) :: y(2)
    real(c_double), intent(out) :: out(2)
    type(rs_case_context), intent(in) :: context
    out(2) = b(context%case_index) * y(1) - y(1)**2 * y(2)
    out(1) = 1 - y(1) - out(2)
    f = 0
  end function

  integer(c_int) function jacobian(t, y, out, context) bind(c, name="")
    real(c_double), value :: t
    real(c_double), intent(in) :: y(2)
    real(c_double), intent(inout) :: out(2, 2)
    type(rs_case_context), intent(in) :: context
    out(2, :) = [b(context%case_index) - 2 * y(1) * y(2), -y(1)**2]
    out(1, :) = [-1, 0] - out(2, :)
    jacobian = 0
  end function

  integer(c_int) function describe(plugin) bind(c, name="rowsmith_problem")
    type(rs_plugin), intent(inout) :: plugin
    plugin%version = rs_plugin_version
    plugin%size = 2
    plugin%f = c_funloc(f)
    plugin%jacobian = c_funloc(jacobian)
    plugin%autonomous = 1
    plugin%thread_safe = 1
    plugin%cases = 2
    plugin%starts = c_loc(starts)
    plugin%times = c_loc(times)
    describe = 0
  end function
end module
