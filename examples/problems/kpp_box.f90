! A plug-in around the Fun and Jac_SP that KPP generates in Fortran 90, for a model named box.
! It runs a day in intervals of 20 minutes, with the sun frozen at the middle of each, and has a
! case for each temperature. docs/problems.md gives the commands that build it.
module kpp_box
  use rowsmith_plugin
  use box_Parameters, only: NVAR, NSPEC, LU_NONZERO
  use box_Global, only: C, RCONST, TIME, TEMP, TSTART
  use box_Function, only: Fun
  use box_Jacobian, only: Jac_SP
  use box_JacobianSP, only: LU_IROW, LU_ICOL
  use box_Rates, only: Update_SUN, Update_RCONST
  use box_Initialize, only: Initialize
  implicit none
  private

  integer, parameter :: intervals = 72
  real(c_double), parameter :: interval_length = 1200, temperatures(*) = [300]
  real(c_double), target :: starts(NVAR, size(temperatures)), times(0:intervals)
  real(c_double), target :: absolute_tolerances(NVAR) = 1, scales(NVAR) = 1d6
  integer(c_int), target :: rows(LU_NONZERO), columns(LU_NONZERO)
  integer :: current(2) = -1

contains

  ! KPP keeps the rate constants in a module, so the plug-in must not claim to be thread-safe.
  ! They are set at the first call in each interval, whose y is the state at its start. Rate laws
  ! read that state from C, as MCM's sum of peroxy radicals does.
  subroutine update_rates(y, context)
    real(c_double), intent(in) :: y(NVAR)
    type(rs_case_context), intent(in) :: context
    if (all(current == [context%case_index, context%interval])) return
    current = [context%case_index, context%interval]
    C(1:NVAR) = y
    TEMP = temperatures(context%case_index + 1)
    TIME = times(context%interval) + interval_length / 2
    call Update_SUN()
    call Update_RCONST()
  end subroutine

  integer(c_int) function f(t, y, out, context) bind(c, name="")
    real(c_double), value :: t
    real(c_double) :: y(NVAR), out(NVAR)
    type(rs_case_context), intent(in) :: context
    call update_rates(y, context)
    call Fun(y, C(min(NVAR + 1, NSPEC):), RCONST, out)
    f = 0
  end function

  integer(c_int) function jacobian(t, y, out, context) bind(c, name="")
    real(c_double), value :: t
    real(c_double) :: y(NVAR), out(LU_NONZERO)
    type(rs_case_context), intent(in) :: context
    call update_rates(y, context)
    call Jac_SP(y, C(min(NVAR + 1, NSPEC):), RCONST, out)
    jacobian = 0
  end function

  integer(c_int) function describe(plugin) bind(c, name="rowsmith_problem")
    type(rs_plugin), intent(inout) :: plugin
    integer :: k
    call Initialize()
    starts = spread(C(1:NVAR), 2, size(temperatures))
    times = [(TSTART + k * interval_length, k = 0, intervals)]
    rows = LU_IROW - 1
    columns = LU_ICOL - 1

    plugin%version = rs_plugin_version
    plugin%size = NVAR
    plugin%f = c_funloc(f)
    plugin%jacobian = c_funloc(jacobian)
    plugin%nonzeros = LU_NONZERO
    plugin%rows = c_loc(rows)
    plugin%columns = c_loc(columns)
    plugin%autonomous = 1
    plugin%cases = size(temperatures)
    plugin%starts = c_loc(starts)
    plugin%intervals = intervals
    plugin%times = c_loc(times)
    plugin%loosest_tolerance = 1d-1
    plugin%tightest_tolerance = 3d-5
    plugin%absolute_tolerances = c_loc(absolute_tolerances)
    plugin%scales = c_loc(scales)
    plugin%controller = rs_controller_kpp
    plugin%first_step = 1d-5
    plugin%carries_step = 1
    describe = 0
  end function
end module
