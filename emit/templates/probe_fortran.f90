! @TITLE@
!
! Let your solver take one step of length 1 from t = 0 and y = 0, and print y:
!
!     use probe_equations
!     real(probe_real) :: y(probe_size) = 0
!     call your_step(probe_f, probe_size, 0.0_probe_real, 1.0_probe_real, y)
!     call probe_print(y)
!
! Then pipe the output into: @COMMAND@
module probe_equations
  implicit none
  private
  public :: probe_real, probe_size, probe_print, probe_f, probe_part_f
  public :: probe_jacobian, probe_part_jacobian, probe_dfdt, probe_mass

  integer, parameter :: probe_real = kind(1.0d0)

  ! f of component i is the product of children(first(i):first(i + 1) - 1), in which 0 is t.
  ! An algebraic component also subtracts itself.
  ! @DATA@

contains

  subroutine probe_print(y)
    real(probe_real), intent(in) :: y(:)
    write (*, '(4es26.17e3)') y
  end subroutine

  ! The product for component i, without its child at `skipped`.
  pure function product_of(i, skipped, t, y) result(value)
    integer, intent(in) :: i, skipped
    real(probe_real), intent(in) :: t, y(probe_size)
    real(probe_real) :: value
    integer :: k
    value = 1
    do k = first(i), first(i + 1) - 1
      if (k == skipped) cycle
      if (children(k) == 0) then
        value = value * t
      else
        value = value * y(children(k))
      end if
    end do
  end function

  ! To recover a table, call k prints its arguments and returns unit vector k.
  subroutine probe_f(t, y, f)
    real(probe_real), intent(in) :: t, y(probe_size)
    real(probe_real), intent(out) :: f(probe_size)
    integer, save :: calls = 0
    integer :: i
    if (probe_recover) then
      call probe_print([t, y])
      calls = calls + 1
      f = 0
      if (calls <= probe_size) f(calls) = 1
      return
    end if
    do i = 1, probe_size
      f(i) = product_of(i, 0, t, y)
      if (algebraic(i) == 1) f(i) = f(i) - y(i)
    end do
  end subroutine

  ! The implicit or the explicit part of a split problem.
  subroutine probe_part_f(implicit_part, t, y, f)
    logical, intent(in) :: implicit_part
    real(probe_real), intent(in) :: t, y(probe_size)
    real(probe_real), intent(out) :: f(probe_size)
    call probe_f(t, y, f)
    where ((implicit == 1) .neqv. implicit_part) f = 0
  end subroutine

  subroutine probe_jacobian(t, y, jacobian)
    real(probe_real), intent(in) :: t, y(probe_size)
    real(probe_real), intent(out) :: jacobian(probe_size, probe_size)
    integer :: i, j, k
    if (probe_recover) write (*, *) 'jacobian'
    jacobian = 0
    do i = 1, probe_size
      if (algebraic(i) == 1) jacobian(i, i) = -1
      do k = first(i), first(i + 1) - 1
        j = children(k)
        if (j > 0) jacobian(i, j) = jacobian(i, j) + product_of(i, k, t, y)
      end do
    end do
  end subroutine

  subroutine probe_part_jacobian(implicit_part, t, y, jacobian)
    logical, intent(in) :: implicit_part
    real(probe_real), intent(in) :: t, y(probe_size)
    real(probe_real), intent(out) :: jacobian(probe_size, probe_size)
    integer :: i
    call probe_jacobian(t, y, jacobian)
    do i = 1, probe_size
      if ((implicit(i) == 1) .neqv. implicit_part) jacobian(i, :) = 0
    end do
  end subroutine

  subroutine probe_dfdt(t, y, dfdt)
    real(probe_real), intent(in) :: t, y(probe_size)
    real(probe_real), intent(out) :: dfdt(probe_size)
    integer :: i, k
    dfdt = 0
    do i = 1, probe_size
      do k = first(i), first(i + 1) - 1
        if (children(k) == 0) dfdt(i) = dfdt(i) + product_of(i, k, t, y)
      end do
    end do
  end subroutine

  ! The matrix M of M y' = f.
  subroutine probe_mass(mass)
    real(probe_real), intent(out) :: mass(probe_size, probe_size)
    integer :: i
    mass = 0
    do i = 1, probe_size
      if (algebraic(i) == 0) mass(i, i) = 1
    end do
  end subroutine
end module
