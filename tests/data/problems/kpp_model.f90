! Our own stand-in for the modules that KPP generates, with their names and arguments:
! A + light -> B, and B + M -> A with the fixed species M.
module box_Parameters
  integer, parameter :: NVAR = 2, NSPEC = 3, LU_NONZERO = 4
end module

module box_Global
  double precision :: C(3), RCONST(2), TIME, TEMP, TSTART, SUN
end module

module box_JacobianSP
  integer, parameter :: LU_IROW(4) = [1, 1, 2, 2], LU_ICOL(4) = [1, 2, 1, 2]
end module

module box_Function
contains
  subroutine Fun(V, F, RCT, Vdot)
    double precision :: V(2), F(1), RCT(2), Vdot(2)
    Vdot = [-1, 1] * (RCT(1) * V(1) - RCT(2) * V(2) * F(1))
  end subroutine
end module

module box_Jacobian
contains
  subroutine Jac_SP(V, F, RCT, JVS)
    double precision :: V(2), F(1), RCT(2), JVS(4)
    JVS = [-RCT(1), RCT(2) * F(1), RCT(1), -RCT(2) * F(1)]
  end subroutine
end module

module box_Rates
  use box_Global
contains
  subroutine Update_SUN()
    double precision :: x
    x = (2 * mod(TIME / 3600, 24d0) - 24) / 15
    SUN = merge((1 + cos(acos(-1d0) * x**2)) / 2, 0d0, abs(x) < 1)
  end subroutine

  subroutine Update_RCONST()
    RCONST = [1d-3 * SUN, 1d-22 * TEMP / 300]
  end subroutine
end module

module box_Initialize
  use box_Global
contains
  subroutine Initialize()
    C = [1d10, 0d0, 2d19]
    TSTART = 12 * 3600
  end subroutine
end module
