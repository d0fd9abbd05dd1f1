! The types of rowsmith/problem.h for plug-ins in Fortran. That header explains their members.
module rowsmith_plugin
  use, intrinsic :: iso_c_binding
  implicit none

  integer(c_int), parameter :: rs_plugin_version = 1
  integer(c_int), parameter :: rs_controller_rowsmith = 0, rs_controller_kpp = 1

  type, bind(c) :: rs_case_context
    integer(c_int) :: case_index, interval ! from 0
    type(c_ptr) :: data
  end type

  type, bind(c) :: rs_plugin
    integer(c_int) :: version, size
    type(c_ptr) :: name
    type(c_funptr) :: f, jacobian, time_derivative
    type(c_ptr) :: data
    integer(c_int) :: autonomous, thread_safe
    integer(c_int) :: banded, lower, upper, nonzeros
    type(c_ptr) :: rows, columns, mass
    integer(c_int) :: cases, intervals
    type(c_ptr) :: starts, times
    real(c_double) :: loosest_tolerance, tightest_tolerance
    type(c_ptr) :: absolute_tolerances, scales
    real(c_double) :: first_step
    integer(c_int) :: controller, carries_step
    type(c_ptr) :: first_steps
    integer(c_size_t) :: cells
    type(c_ptr) :: sites
    type(c_funptr) :: stiff_f, explicit_f, stiff_jacobian
    integer(c_size_t) :: reserved(2)
  end type
end module
