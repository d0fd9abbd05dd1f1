#!/bin/bash
# Runs emitted tables in their real consumers: run.sh BUILD_DIR FORMAT...
#
# Each driver solves y' = -y^2 cos t, y(0) = 1 on [0, 1], whose solution is 1 / (1 + sin t), with
# 4 to 128 steps. It prints lines "QUANTITY STEPS SIZE" for the largest error at the ends of the
# steps (main), the largest error estimate (estimate) and the largest error within them (dense).
# The tables in tests/data/emit have names that would break any format that let them loose.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
rowsmith=$(cd "$1" && pwd)/rowsmith
shift
row=$here/../data/emit/rodas-shape.json
sdirk=$here/../data/emit/sdirk.json
unequal=$here/../data/emit/unequal-diagonal.json
pair=$here/../data/emit/pair-dense.json
nodes=$here/../data/emit/pair-nodes.json
kutta=$here/../data/emit/explicit-dense.json
shared=$here/../../../shared/tableaus
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
strict='-Wall -Wextra -Werror'
skip=77 # the status of a format that cannot be tried here

emit() { # format, table, file, options
    table=$2 emitted=$3
    "$rowsmith" emit "$2" --format "$1" --name method -o "$3" "${@:4}" 2>notes ||
        { cat notes; return 1; }
}

# Holds a driver's output to the orders that the file last emitted states.
judge() { # the quantities that must be there
    awk -v table="$(basename "$table" .json)" -v wanted="$*" -f "$here/judge.awk" "$emitted" -
}

published() {
    for name; do
        if [ -r "$shared/$name.json" ]; then echo "$shared/$name.json"; fi
    done
}

test_petsc() {
    # One process, and no daemon or network for it.
    export OMPI_MCA_btl=self OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_pml=ob1
    build() { # table, driver
        emit petsc "$1" method.h
        ${CC:-cc} $strict -I. $(pkg-config --cflags petsc mpi | sed 's/\(^\| \)-I/\1-isystem /g') \
            -DORDER="$(sed -n '2s/.* order=\([0-9]*\).*/\1/p' method.h)" \
            -DHAS_DENSE="$(grep -c dense_order= method.h)" -DPAIR="$(grep -c scheme=ark method.h)" \
            -DTYPE="\"$(grep -q TSRKRegister method.h && echo rk || echo arkimex)\"" \
            "$here/${2:-petsc}.c" $(pkg-config --libs petsc mpi) -lm -o petsc
    }
    run() {
        build "$@"
        ./petsc | judge main estimate $(grep -q binterp method.h && echo dense)
    }
    "$rowsmith" convert "$pair" --table implicit -o esdirk.json
    for table in fehlberg45 "$kutta" "$sdirk" esdirk.json "$pair" "$nodes"; do
        run "$table" petsc_butcher
    done
    for table in $(published rodas4p ros34pw2) "$row"; do
        run "$table"
    done
    # What the notes say must be so.
    grep -q 'leaves out the term in f_t' notes
    ./petsc -plain_time >plain
    if judge main <plain >/dev/null; then return 1; fi
    echo "with t left in f, the order is lost, as noted"
    build smith4petsc
    ./petsc -plain_time | judge main
    build smith6p19
    grep -q 'PETSc holds 7 stages' notes
    if ./petsc >output 2>&1; then
        judge main estimate dense <output
    else
        grep -q 'Not implemented for 19 stages' output
        echo "19 stages are refused, as noted"
    fi
}

test_odeint() {
    for table in "$row" smith4p6 $(published rodas4); do
        emit odeint "$table" method.hpp
        ${CXX:-c++} -std=c++11 $strict -I. "$here/odeint.cpp" -o odeint
        ./odeint | judge main estimate dense
    done
}

test_sundials() {
    for table in fehlberg45 "$sdirk" "$here/../data/emit/pair.json" "$nodes" \
        $(published cash-karp); do
        emit sundials "$table" method.h
        ${CC:-cc} -std=c99 -pedantic $strict -I. -DPAIR="$(grep -c scheme=ark method.h)" \
            "$here/sundials.c" -lsundials_arkode -lsundials_nvecserial -lm -o sundials
        ./sundials | judge main
    done
}

fortran() {
    gfortran -std=f2008 $strict -fcheck=all -I. "$@"
}

test_fortran() {
    for table in "$row" smith6p19; do
        emit fortran "$table" method.f90 --form transformed
        fortran method.f90 "$here/module.f90" -o module
        ./module | judge main estimate dense
    done
    for table in tsit5da "$sdirk" "$pair"; do
        emit fortran "$table" method.f90
        fortran -cpp -c method.f90
    done
}

test_kpp() {
    for table in "$row" smith6p19 $(published kpp-ros3 rodas3); do
        emit kpp "$table" method.f90
        # The arrays keep KPP's sizes unless the note says how to enlarge them.
        sizes=$(sed -n 's/.*ros_C to \([0-9]*\), .* to \([0-9]*\)\.$/packed = \1, most = \2/p' notes)
        echo "integer, parameter :: ${sizes:-packed = 15, most = 6}" >sizes.f90
        fortran "$here/kpp.f90" -o kpp
        ./kpp | judge main estimate
    done
}

test_kpp-c() {
    for table in "$row" smith6p19 $(published kpp-ros3); do
        emit kpp-c "$table" method.h
        most=$(sed -n 's/.*#define Smax \([0-9]*\)\.$/\1/p' notes)
        ${CXX:-c++} $strict -I. -DKPP -DMOST="${most:-6}" "$here/packed.cpp" -o packed
        ./packed | judge main estimate
    done
    ${CC:-cc} -std=c99 -pedantic $strict -fsyntax-only method.h
}

test_micm() {
    for table in "$row" smith6p19; do
        emit micm "$table" method.h
        most=$(sed -n 's/.*new_function_evaluation_ to \([0-9]*\)\.$/\1/p' notes)
        ${CXX:-c++} $strict -I. -DMOST="${most:-6}" "$here/packed.cpp" -o packed
        ./packed | judge main estimate
    done
    if ${CXX:-c++} -fsyntax-only -I. -DMOST=6 "$here/packed.cpp" 2>output; then return 1; fi
    grep -q 'arrays are too short' output
}

test_python() {
    run() {
        emit python "$1" method.py --form "$2"
        PYTHONPATH=. /usr/bin/python3 -B -W error "$here/formulas.py" | judge "${@:3}"
    }
    for table in "$row" smith6p19 tsit5da; do
        run "$table" classical main estimate dense
        run "$table" transformed main estimate dense
    done
    run fehlberg45 classical main estimate
    emit python "$pair" method.py
    PYTHONPATH=. /usr/bin/python3 -B -W error "$here/pair_formulas.py" | judge main estimate dense
}

# Sets `prefix` to one with these packages of conda-forge.
need_conda() { # name, packages
    prefix=$(sh "$here/../../tools/scripts/conda-prefix.sh" "$@") || exit $(($? == 3 ? skip : 1))
}

# The order is measured on a stiff form of the problem: see scipy_order.py.
test_scipy() {
    python=${1:-/usr/bin/python3}
    export OPENBLAS_NUM_THREADS=1 PYTHONPATH=. PYTHONDONTWRITEBYTECODE=1
    run() {
        emit scipy "$1" method.py --form "$2"
        "$python" -W error "$here/scipy_order.py" | judge "${@:3}"
    }
    run smith6p transformed main dense
    run smith6p10 classical main
    run tsit5da classical main dense
    run smith5da transformed main dense
    run "$kutta" classical main dense
    for table in "$row" smith6p smith6p10 smith7p tsit5da "$unequal" fehlberg45; do
        emit scipy "$table" "$(basename "$table" .json | tr - _).py"
    done
    "$python" -W error "$here/scipy_options.py" 2>output || { cat output; return 1; }
    grep '^Ran' output
}

test_numpy2() {
    need_conda numpy2 'numpy>=2' scipy
    test_scipy "$prefix/bin/python"
}

test_gsl() {
    for table in smith6p tsit5da "$unequal" "$kutta"; do
        emit gsl "$table" method.h
        ${CXX:-c++} -std=c++11 -pedantic $strict -fsyntax-only -x c++ method.h
        ${CC:-cc} -std=c99 -pedantic $strict -Wconversion -Wshadow -fsanitize=address,undefined \
            -fno-sanitize-recover=all -I. "$here/gsl.c" $(pkg-config --libs gsl) -o gsl
        ./gsl | judge main $(grep -q 'HAS_EMBEDDED 1' method.h && echo estimate)
    done
}

# Our own Python, and two emitted solvers. The probe's template is a fragment, and its own tests lint
# the whole file.
test_linters() {
    "$rowsmith" emit smith6p --format scipy -o smith6p.py
    emit scipy "$row" method.py --form classical
    files=$(find "$here"/../../{tools,emit} "$here" -name '*.py' ! -name probe_python.py)
    /usr/bin/python3 -m flake8 $files smith6p.py method.py
    /usr/bin/python3 -m mypy --strict $files smith6p.py method.py
}

test_matlab() {
    for table in "$row" smith6p19; do
        emit matlab "$table" method_tableau.m --form transformed
        octave-cli --norc --no-history --quiet --path . "$here/octave.m" | judge main estimate dense
    done
    emit matlab "$pair" method_tableau.m
    octave-cli --norc --no-history --quiet --path . \
        --eval 'm = method_tableau(); assert(m.implicit_alpha(end, :), m.implicit_b)'
}

test_rust() {
    cp "$here/main.rs" .
    for table in "$row" smith6p19; do
        emit rust "$table" method.rs --form transformed
        /usr/bin/rustc -D warnings main.rs
        ./main | judge main estimate dense
    done
    emit rust "$pair" method.rs
    /usr/bin/rustc -D warnings --crate-type lib method.rs
}

test_julia() {
    need_conda julia julia
    run() {
        emit julia "$1" method.jl
        "$prefix/bin/julia" --startup-file=no --history-file=no -O0 --compile=min \
            "$here/tableau.jl" | judge "${@:2}"
    }
    for table in smith6p smith5da "$kutta"; do
        run "$table" main estimate dense
    done
    run "$sdirk" main estimate
    run "$here/../data/emit/gauss.json" main
}

test_latex() {
    run() {
        emit latex "$1" method.tex "${@:2}"
        pdflatex -interaction=nonstopmode -halt-on-error -no-shell-escape method.tex >output ||
            { tail output; return 1; }
        if grep 'Overfull' method.log; then return 1; fi
        echo "$(basename "$1" .json): compiled"
    }
    run "$row" --form transformed
    run "$sdirk"
    run fehlberg45
    run "$pair"
    run "$nodes"
    run "$pair" --digits 80
    run smith3air
    run tsit5da --digits 8
    run smith6p19 --digits 100
}

passed=0 failed=0 skipped=0
for format; do
    mkdir "$work/$format"
    # In the background, because the shell ignores -e in whatever `if` tests.
    (cd "$work/$format" && "test_$format") >"$work/$format.log" 2>&1 &
    if wait $!; then
        passed=$((passed + 1))
    elif [ $? -eq $skip ]; then
        skipped=$((skipped + 1))
    else
        failed=$((failed + 1))
        echo FAILED >>"$work/$format.log"
    fi
    sed "s/^/$format: /" "$work/$format.log"
done
echo "consumers: $passed passed, $failed failed, $skipped skipped"
[ $failed -eq 0 ]
