# The plug-ins in Fortran that the tests build.
TEST_PACKAGES += gfortran
