#!/bin/bash
# Probes real solvers through their own interfaces: run.sh BUILD_DIR SOLVER...
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
top=$here/../..
PATH=$(cd "$1" && pwd):$PATH
shift
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
skip=77
export OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=1

equations() { # format, file, the flags that `expect` then uses
    flags=("${@:3}")
    rowsmith probe "${flags[@]}" --format "$1" -o "$2"
}

compile() {
    ${CC:-cc} -Wall -Wextra -Werror -I. "$@" -lm -o solver
}

# Reads a state. The orders are those of the report, in its sequence.
expect() { # name, orders, a kind of cause or "", further flags
    rowsmith probe - "${flags[@]}" "${@:4}" --json >report || [ $? = 1 ]
    found=$(grep '^  "order"' report | grep -oE '[0-9]+' | xargs)
    echo "$1: $found $(grep -oE '"kind": "[a-z_]+"' report | cut -d'"' -f4 | xargs)"
    [ "$found" = "$2" ] && { [ -z "$3" ] || grep -q "\"kind\": \"$3\"" report; } &&
        ! grep -q '"verdict": "undecided"' report || { cat report; return 1; }
}

# Reads a recording of the calls of f.
expect_table() { # name, stages, order
    rowsmith probe - --recover --order "$3" -o table.json
    rowsmith check table.json --json >report
    grep -q "\"stages\": $2," report && grep -q "\"order\": {\"ode\": $3}" report
    echo "$1: a sound table of $2 stages and order $3"
}

scipy() {
    PYTHONPATH=. /usr/bin/python3 "$here/solve_ivp.py" "$@"
}

test_scipy() {
    equations python equations.py --order 6
    /usr/bin/python3 -m flake8 equations.py
    /usr/bin/python3 -m mypy --strict --no-error-summary equations.py
    scipy scipy.integrate RK45 1 | expect RK45 '5 5' ''
    scipy scipy.integrate RK45 1 0.4 | expect 'RK45, dense' '4 4' '' --step 0.4
    scipy scipy.integrate Radau 0.25 | expect Radau '5 5' '' --step 0.25
    scipy scipy.integrate Radau 0.25 0.125 | expect 'Radau, dense' '3 3' '' --step 0.125
    equations python equations.py --order 9
    scipy scipy.integrate DOP853 1 | expect DOP853 '8 8' ''
    scipy scipy.integrate DOP853 1 0.6 | expect 'DOP853, dense' '7 7' '' --step 0.6
    equations python equations.py --recover
    scipy scipy.integrate DOP853 1 | expect_table DOP853 12 8
}

gsl() {
    equations c equations.h "$@"
    rowsmith emit smith6p --format gsl -o smith6p_gsl.h 2>/dev/null
    compile "$here/gsl.c" -lgsl
}

test_gsl() {
    gsl --order 9
    ./solver rkf45 | expect rkf45 '5 5' ''
    ./solver rkf45 embedded | expect 'rkf45, embedded' '4 4' ''
    ./solver rk8pd | expect rk8pd '8 8' ''
    ./solver rk8pd embedded | expect 'rk8pd, embedded' '7 7' ''
    gsl --recover
    ./solver rk8pd | expect_table rk8pd 13 8
}

# Boost's d4 has had the wrong sign since its first release; a later one may mend that.
test_odeint() {
    equations c equations.h --order 5
    ${CXX:-c++} -I. "$here/odeint.cpp" -o solver
    header=/usr/include/boost/numeric/odeint/stepper/rosenbrock4.hpp
    if grep -q 'd4 *(.*-0.362' $header; then
        ./solver | expect rosenbrock4 '4 4' ''
    else
        ./solver | expect rosenbrock4 '4 1' time_derivative
        ./solver embedded | expect 'rosenbrock4, embedded' '3 1' time_derivative
    fi
}

test_arkode() {
    equations c equations.h --order 5 --split
    compile "$here/arkode.c" -lsundials_arkode
    ./solver 1e-13 | expect 'ARK4(3)6L[2]SA' '4 4 4 4' ''
    ./solver 1e-13 0.5 | expect 'ARK4(3)6L[2]SA, dense' '3 3 3 3' '' --step 0.5
    ./solver 1e3 | expect 'ARK4(3)6L[2]SA, unconverged' '3 3 4 3' stages
}

test_petsc() {
    # One process, and no daemon or network for it.
    export OMPI_MCA_btl=self OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_pml=ob1
    equations c equations.h --order 4 --dae
    compile $(pkg-config --cflags petsc mpi | sed 's/\(^\| \)-I/\1-isystem /g') "$here/petsc.c" \
        $(pkg-config --libs petsc mpi)
    options='-ts_type rosw -ts_adapt_type none -ksp_type preonly -pc_type lu'
    ./solver $options -ts_rosw_type rodas3 | expect 'TSROSW rodas3' '3 1 3 1' time_derivative
    ./solver $options -ts_rosw_type ra34pw2 | expect 'TSROSW ra34pw2' '3 3 3 3' ''
}

test_octave() {
    equations matlab probe_equations.m --order 3
    octave-cli --no-history --path . "$here/octave.m" ode23s | expect ode23s '2 2' ''
    equations matlab probe_equations.m --order 6
    octave-cli --no-history --path . "$here/octave.m" ode45 | expect ode45 '5 5' ''
    equations matlab probe_equations.m --recover
    octave-cli --no-history --path . "$here/octave.m" ode45 | expect_table ode45 6 5
}

test_desolve() {
    equations json equations.json --order 6
    Rscript "$here/desolve.R" equations.json rk45dp7 | expect rk45dp7 '5 5' ''
    Rscript "$here/desolve.R" equations.json rk45ck | expect rk45ck '5 5' ''
}

test_julia() {
    prefix=$(sh "$top/tools/scripts/conda-prefix.sh" julia julia) || return $(($? == 3 ? skip : 1))
    equations julia equations.jl --order 3 --dae
    "$prefix/bin/julia" --startup-file=no "$here/rosenbrock.jl" equations.jl |
        expect ROS2 '2 2 2 2' ''
}

test_examples() {
    equations c equations.h --order 4
    compile "$top/examples/probe/low_storage.c"
    ./solver | expect 'low storage' '3 3' ''
    equations fortran equations.f90 --order 5
    gfortran -std=f2008 -Wall -Wextra -Werror equations.f90 "$top/examples/probe/rk4.f90" -o solver
    ./solver | expect RK4 '4 4' ''
    equations fortran equations.f90 --recover
    gfortran equations.f90 "$top/examples/probe/rk4.f90" -o solver
    ./solver | expect_table RK4 4 4
}

test_emitted() {
    gsl --order 7
    ./solver smith6p | expect 'Smith6P in GSL' '6 6' ''
    equations python equations.py --order 6 --dae
    rowsmith emit smith6p --format scipy --name Method -o emitted.py
    scipy emitted Method 1 | expect 'Smith6P in SciPy' '6 6 6 6' ''
    scipy emitted Method 1 0.7 | expect 'Smith6P in SciPy, dense' '5 5 5 5' '' --step 0.7
    rowsmith emit tsit5da --format scipy --name Method -o emitted.py
    scipy emitted Method 1 | expect 'Tsit5DA in SciPy' '5 5 5 5' ''
}

failed=0
for name; do
    mkdir "$work/$name"
    # In the background, because the shell ignores -e in whatever `if` tests.
    (cd "$work/$name" && "test_$name") >"$work/log" 2>&1 &
    status=0
    wait $! || status=$?
    sed "s/^/$name: /" "$work/log"
    case $status in
    0) ;;
    "$skip") echo "$name: skipped" ;;
    *) echo "$name: FAILED" && failed=1 ;;
    esac
done
exit $failed
