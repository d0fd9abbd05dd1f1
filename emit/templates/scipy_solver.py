# SciPy ships no type information.
# mypy: disable-error-code=import, allow-subclassing-any
import math
import warnings
from typing import Any, Callable, List, NamedTuple, Optional, Tuple

import numpy as np
import numpy.typing
import scipy.integrate
import scipy.linalg
import scipy.sparse
import scipy.sparse.linalg

_Array = numpy.typing.NDArray[Any]
_Matrix = Any  # an array, or one of SciPy's sparse matrices
_Function = Callable[[float, _Array], Any]
_Solve = Callable[[_Array], _Array]

_EPS = float(np.finfo(float).eps)
_TINY = float(np.finfo(float).tiny)
_ROOT_EPS = math.sqrt(_EPS)
_NOT_FINITE = "`fun`, its derivatives or the step gave NaN or infinity."


class _StepFailure(ArithmeticError):
    """A step cannot be computed. A shorter one may succeed."""


class _Point(NamedTuple):
    """The start of a step, with f and its Jacobian there."""

    t: float
    y: _Array
    f: _Array
    jacobian: _Matrix


def _shortest_step(t: float) -> float:
    return max(10 * _EPS * abs(t), 1e-290)


def _norm(x: _Array, scale: _Array) -> float:
    scaled = x / scale
    return math.sqrt(np.vdot(scaled, scaled).real / len(x))


def _as_matrix(value: Any, y: _Array, name: str) -> _Matrix:
    if isinstance(value, np.ndarray) or not scipy.sparse.issparse(value):
        matrix = np.array(value, dtype=y.dtype, ndmin=2)
    else:
        matrix = scipy.sparse.csc_matrix(value, dtype=y.dtype)
    if matrix.shape != 2 * y.shape:
        raise ValueError(f"`{name}` is expected to have shape {2 * y.shape}, "
                         f"but has {matrix.shape}.")
    return matrix


def _dense(matrix: _Matrix) -> _Array:
    sparse = scipy.sparse.issparse(matrix)
    return np.asarray(matrix.toarray() if sparse else matrix)


def _factorize(matrix: _Matrix) -> _Solve:
    """Returns a function that solves with the matrix, or fails."""
    singular = "The matrix of a step is singular."
    if not isinstance(matrix, np.ndarray):
        try:
            solve: _Solve = scipy.sparse.linalg.splu(matrix.tocsc()).solve
        except RuntimeError:
            raise _StepFailure(singular) from None
        return solve
    # LAPACK itself: lu_solve spends ten times as long on a small system.
    lapack = scipy.linalg.lapack
    real = matrix.dtype.kind == "f"
    substitute = lapack.dgetrs if real else lapack.zgetrs
    factors, pivots, info = (lapack.dgetrf if real else lapack.zgetrf)(matrix)
    if info != 0:
        raise _StepFailure(singular)

    def solve_dense(right: _Array) -> _Array:
        x: _Array = substitute(factors, pivots, right)[0]
        return x
    return solve_dense


def _factorize_scaled(matrix: _Matrix, sizes: _Array) -> _Solve:
    """The same with each row divided by the size of its component.

    Otherwise a large component's equation may supply a pivot, and its
    round-off then breaks the conservation laws among the small ones.
    """
    exponents = np.frexp(sizes)[1]
    gaps = exponents[exponents.argmax()] - exponents  # faster than max
    if gaps[gaps.argmax()] < 14:
        return _factorize(matrix)
    scales = np.ldexp(1.0, np.minimum(gaps, 200))
    solve = _factorize(scales[:, None] * matrix
                       if isinstance(matrix, np.ndarray)
                       else scipy.sparse.diags(scales) @ matrix)
    return lambda right: solve(scales * right)


def _null_spaces(mass: _Matrix) -> Tuple[_Matrix, _Matrix]:
    """Sparse bases of the left and the right null space of a sparse M."""
    scales = []
    for axis in 1, 0:  # so that small capacities do not pass for zeros
        largest = _dense(abs(mass).max(axis=axis)).ravel()
        scales.append(scipy.sparse.diags(1 / np.where(largest, largest, 1)))
        mass = scales[0] @ mass if axis else mass @ scales[1]
    size = mass.shape[0]
    rows, columns = (_dense(abs(mass).sum(axis=axis)).ravel() > 0
                     for axis in (1, 0))
    try:
        block = mass.tocsr()[rows].tocsc()[:, columns]
        pivots = scipy.sparse.linalg.splu(block).U.diagonal()
        regular = bool(np.all(abs(pivots) > 8 * size * _EPS))
    except (RuntimeError, ValueError):  # singular, not square, or empty
        regular = not rows.any()
    if regular:
        unit = scipy.sparse.identity(size, format="csc")
        return unit[:, ~rows], unit[:, ~columns]
    left, values, right = np.linalg.svd(_dense(mass))
    null = values <= 8 * size * _EPS * values[0]
    return (scipy.sparse.csc_matrix(scales[0] @ left[:, null].conj()),
            scipy.sparse.csc_matrix(scales[1] @ right[null].conj().T))


class _Mass:
    """The constant matrix M, in the forms that a step needs."""

    def __init__(self, mass: Any, y: _Array) -> None:
        self.is_unit = mass is None or len(y) == 0
        self.null_spaces: Optional[Tuple[_Matrix, _Matrix]] = None
        self.dense: Optional[_Array] = None  # made for a dense Jacobian
        if self.is_unit:
            self.sparse = scipy.sparse.identity(len(y), format="csc")
            self.diagonal, self.is_diagonal = np.ones(len(y)), True
            return
        if callable(mass):
            raise ValueError("`mass` must be a constant matrix.")
        if not scipy.sparse.issparse(mass) and np.ndim(mass) == 1:
            mass = scipy.sparse.diags(np.asarray(mass, y.dtype))
        self.sparse = scipy.sparse.csc_matrix(_as_matrix(mass, y, "mass"))
        if not np.isfinite(self.sparse.data).all():
            raise ValueError("All entries of `mass` must be finite.")
        self.diagonal = self.sparse.diagonal()
        self.is_diagonal = (self.sparse.count_nonzero()
                            == np.count_nonzero(self.diagonal))
        left, right = _null_spaces(self.sparse)
        if left.shape[1]:
            self.null_spaces = left, right

    def times(self, x: _Array) -> _Array:
        if self.is_unit:
            return x
        product: _Array = (self.diagonal * x if self.is_diagonal else
                           self.sparse @ x if self.dense is None else
                           self.dense.dot(x))
        return product

    def solver(self, p: float, q: float, jacobian: _Matrix,
               sizes: _Array) -> _Solve:
        """Returns a function that solves with M / p - q J."""
        if not isinstance(jacobian, np.ndarray):
            matrix = self.sparse / p - q * jacobian
        else:
            if self.dense is None:
                self.dense = _dense(self.sparse)
            matrix = self.dense / p - (jacobian if q == 1 else q * jacobian)
        if self.is_diagonal and self.null_spaces is None:
            return _factorize_scaled(matrix, abs(self.diagonal) * sizes)
        return _factorize(matrix)

    def algebraic_solver(self, p: float, q: float,
                         jacobian: _Matrix) -> _Solve:
        """The same for a diagonal M, if only the algebraic rows of J count."""
        factors: _Array = p / np.where(self.diagonal, self.diagonal, np.inf)
        if self.null_spaces is None:
            return lambda right: np.asarray(factors * right)
        algebraic = np.flatnonzero(self.diagonal == 0)
        rows = q * jacobian[algebraic]
        solve_block = _factorize(-rows[:, algebraic])

        def solve(right: _Array) -> _Array:
            x: _Array = factors * right
            x[algebraic] = solve_block(right[algebraic] + rows @ x)
            return x
        return solve


class _Differences:
    """The Jacobian by forward differences.

    Columns that have no row in common share one evaluation of f.
    """

    def __init__(self, fun: _Function, size: int, sparsity: _Matrix) -> None:
        self.fun = fun  # takes one y in each column
        self.indices = np.arange(size)
        self.groups: _Array = np.arange(size)
        self.rows: _Array = self.indices[:, None]
        self.columns: _Array = self.indices
        self.sparse = sparsity is not None
        if not self.sparse:
            return
        pattern = scipy.sparse.csc_matrix(sparsity) != 0
        if pattern.shape != (size, size):
            raise ValueError(f"`jac_sparsity` is expected to have shape "
                             f"{(size, size)}, but has {pattern.shape}.")
        self.rows, self.columns = pattern.nonzero()
        taken = [0] * size  # the groups that have an entry in a row, as bits
        for j, rows in enumerate(np.split(pattern.indices,
                                          pattern.indptr[1:-1])):
            bits = 0
            for i in rows:
                bits |= taken[i]
            free = ~bits & (bits + 1)
            self.groups[j] = free.bit_length() - 1
            for i in rows:
                taken[i] |= free

    def matrix(self, entries: _Array) -> _Matrix:
        if not self.sparse:
            return entries
        return scipy.sparse.csc_matrix((entries, (self.rows, self.columns)),
                                       shape=(len(self.groups),) * 2)

    def quotients(self, t: float, y: _Array, f: _Array,
                  increments: _Array) -> _Array:
        shifted = y + np.where(y.real < 0, -increments, increments)
        points = np.repeat(y[:, None], self.groups.max() + 1, axis=1)
        points[self.indices, self.groups] = shifted
        points = self.fun(t, points)
        if self.sparse:
            points = points[self.rows, self.groups[self.columns]]
        entries: _Array = (points - f[self.rows]) / (shifted - y)[self.columns]
        return entries

    def jacobian(self, t: float, y: _Array, f: _Array, change: _Array,
                 atol: _Array, inertia: _Array) -> _Matrix:
        """`change` is that of y in a step, and `inertia` is diag(M) / h."""
        size = abs(y)
        floor = np.minimum(atol, size.max() or math.inf)
        increments = np.maximum(
            _ROOT_EPS * np.maximum(np.maximum(size, change), floor), _TINY)
        entries = self.quotients(t, y, f, increments)
        jacobian = self.matrix(entries)
        # An increment is lost where a small component is added to large
        # ones, as in a conservation law. A longer one is then tried, and is
        # believed where the two agree to within the rounding of the first.
        terms = abs(f) + abs(jacobian) @ size
        pivots = abs(jacobian.diagonal()) + abs(inertia)
        if (_ROOT_EPS * terms < np.maximum(atol, 1e-5 * size) * pivots).all():
            return jacobian
        longer = self.quotients(t, y, f, np.maximum(floor, 1e-3 * size))
        rounding = 4 * _EPS * terms[self.rows] / increments[self.columns]
        agree = (abs(longer - entries) <= rounding) | (
            (terms[self.rows] == 0) & (pivots[self.rows] == 0)
            & np.isfinite(longer))
        return self.matrix(np.where(agree, longer, entries))


class _Polynomial(scipy.integrate.DenseOutput):
    """(1 - s) y0 + s (y1 + (1 - s) (D[0] + s D[1] + ...)), 0 <= s <= 1."""

    def __init__(self, t_old: float, t: float, terms: _Array) -> None:
        super().__init__(t_old, t)
        self.terms = terms.T  # y0, y1 and D as columns

    def _call_impl(self, t: _Array) -> _Array:
        s = (np.asarray(t, float) - self.t_old) / (self.t - self.t_old)
        weights = [1 - s, s]
        for power in range(1, self.terms.shape[1] - 1):
            weights.append((1 - s) * s ** power)
        y: _Array = self.terms @ np.array(weights)
        return y


class _Piecewise(scipy.integrate.DenseOutput):
    """Several polynomials that together cover a step."""

    def __init__(self, pieces: List[_Polynomial]) -> None:
        super().__init__(pieces[0].t_old, pieces[-1].t)
        times = [self.t_old] + [piece.t for piece in pieces]
        self.solution = scipy.integrate.OdeSolution(times, pieces)

    def _call_impl(self, t: _Array) -> _Array:
        y: _Array = self.solution(t)
        return y


class _Stepper:
    """The stages u_i of one step, which in either form of a table solve

    (M / (h p) - q_i J) u_i = f(t_i, Y_i) + h gamma_sums_i f_t + coupling.

    The transformed form has p = gamma, q_i = 1 and the coupling
    M sum_j c_ij u_j / h. The classical form has p = 1, q_i = gamma_ii and the
    coupling J sum_j gamma_ij u_j. A method of scheme "da" takes zeros for the
    differential rows of J and f_t, and one of scheme "rk" has no other rows.
    """

    # Near the places where the errors of interpolants have their extremes.
    NODES = 0.15, 0.5, 0.87

    start: _Point  # of the step in hand

    def __init__(self, solver: "_Rosenbrock", mass: _Mass,
                 dfdt: Optional[_Function]) -> None:
        """`solver` gives the table and f, and counts the work."""
        self.solver, self.mass, self.dfdt = solver, mass, dfdt
        self.da = solver.scheme != "row"
        self.explicit = self.da and mass.null_spaces is None
        self.transformed = solver.form == "transformed"
        count = len(solver.alpha_sums)
        if self.transformed:
            points, self.coupling, weights = solver.a, solver.c, solver.m
            estimate, dense = solver.e, solver.h
            self.p, self.q = float(solver.gamma), [1.0] * count
        else:
            points, weights = solver.alpha, solver.b
            # Without G, q only weighs the defect of the dense output.
            gamma = (np.eye(count) / 4 if solver.scheme == "rk"
                     else solver.gamma)
            self.coupling = np.tril(gamma, -1)
            estimate = None if solver.bhat is None else weights - solver.bhat
            dense = None if solver.dense is None else -solver.dense
            self.p, self.q = 1.0, np.diagonal(gamma).tolist()
        self.has_dense = dense is not None
        self.results = np.array(
            [weights, 0 * weights if estimate is None else estimate])
        self.dense = np.zeros((0, count)) if dense is None else dense
        self.step_stages = 1 + max(  # the others serve only dense output
            np.flatnonzero(self.results.any(axis=0)), default=0)

        # One product with the rows y0, h f_t, u_1, u_2, ... of `work` gives
        # both Y_i and the sum on the right side.
        self.work = np.zeros((count + 2, solver.n), solver.y.dtype)
        self.sums = np.zeros((count, 2, count + 2))
        self.sums[:, 0, 0], self.sums[:, 0, 2:] = 1, points
        self.sums[:, 1, 2:] = self.coupling
        self.plain = mass.is_unit and self.transformed and not self.da
        if self.plain:  # that sum is then all of the right side but f
            self.sums[:, 1, 1] = solver.gamma_sums
        self.stages = [
            (i, self.sums[i, :, :i + 2], self.work[:i + 2],
             float(solver.alpha_sums[i]),
             i > 0 and not np.array_equal(points[i], points[i - 1]))
            for i in range(count)]

        # The weights of the dense output at the nodes, then of its derivative.
        k = np.arange(1, len(self.dense) + 1)
        self.at_nodes = np.array(
            [[s, *(s ** k * (1 - s))] for s in self.NODES]
            + [[1, *(s ** (k - 1) * (k - (k + 1) * s))] for s in self.NODES]
        ) @ np.vstack([weights, self.dense])

        self.h, self.stages_done = 0.0, 0
        self.zeros: _Array = np.zeros_like(solver.y)
        self.last_f = self.zeros
        self.solves: List[_Solve] = []

    def time_derivative(self) -> _Array:
        """By a difference of second order that stays within the step."""
        (t, y, f, _), h = self.start, self.h
        if self.dfdt is not None:
            return np.asarray(self.dfdt(t, y), y.dtype)
        share = min((1000 * _EPS * max(abs(t / h), 1)) ** (1 / 3), 0.5)
        near, far = (t + share * h) - t, (t + 2 * share * h) - t
        first: _Array = self.solver.fun_single(t + near, y) - f
        if far == near or not first.any():
            return self.zeros
        second: _Array = self.solver.fun_single(t + far, y) - f
        slope: _Array = (first * (far / near)
                         - second * (near / far)) / (far - near)
        return slope

    def right_side(self, stage: int, coupled: _Array) -> _Array:
        """All but f on the right side of a stage, in the general case."""
        if self.transformed:
            coupled = self.mass.times(coupled)
        elif self.explicit:
            return self.zeros
        else:
            coupled = self.start.jacobian @ coupled
            if self.da:
                coupled *= self.mass.diagonal == 0
        total: _Array = coupled + self.solver.gamma_sums[stage] * self.work[1]
        return total

    def compute_stages(self, count: int) -> None:
        t, h, f = self.start.t, self.h, self.last_f
        solver, zeros, work = self.solver, self.zeros, self.work
        for i, sums, earlier, node, new_point in self.stages[
                self.stages_done:count]:
            both = sums.dot(earlier)
            if new_point:
                solver.nfev += 1
                f = solver.fun_single(t + node * h, both[0])
            u = self.solves[i](f + (
                both[1] if self.plain else self.right_side(i, both[1])))
            if u.dot(zeros) != 0:  # the quickest test for NaN and infinity
                raise _StepFailure(_NOT_FINITE)
            work[i + 2] = u
        if count > self.stages_done:
            self.stages_done, self.last_f = count, f.copy()

    def advance(self, start: _Point, h: float) -> Tuple[_Array, _Array]:
        """One step: its result, and the embedded estimate of its error."""
        self.start, self.h = start, h
        self.stages_done, self.last_f = 0, start.f
        self.work[0] = start.y
        if not self.explicit:
            self.work[1] = h * self.time_derivative()
            self.solver.nlu += len(set(self.q))
        if self.da:
            self.work[1] *= self.mass.diagonal == 0
        if self.transformed:
            np.divide(self.coupling, h, out=self.sums[:, 1, 2:])
        p = h * self.p
        sizes = self.solver.atol + self.solver.rtol * abs(start.y)
        solves = {q: self.mass.algebraic_solver(p, q, start.jacobian)
                  if self.da else self.mass.solver(p, q, start.jacobian, sizes)
                  for q in set(self.q)}
        self.solves = [solves[q] for q in self.q]
        count = self.step_stages
        self.compute_stages(count)
        both = self.results[:, :count].dot(self.work[2:count + 2])
        return start.y + both[0], both[1]

    def interpolation_error(self, scale: _Array) -> float:
        """The defect of the dense output, turned into an error by a solve.

        A stiff or algebraic component can be right at both ends of a step
        and wrong in between, which the embedded estimate does not show.
        """
        (t, y, _, _), h = self.start, self.h
        self.compute_stages(len(self.stages))
        q = max(self.q, key=abs)
        solve, fun = self.solves[self.q.index(q)], self.solver.fun_single
        both = self.at_nodes.dot(self.work[2:]).reshape(2, -1, len(y))
        errors = np.array([
            solve(fun(t + s * h, value) - self.mass.times(rate))
            for s, value, rate in zip(self.NODES, y + both[0], both[1] / h)])
        self.solver.nfev += len(self.NODES)
        worst = float((abs(errors / scale) ** 2).sum(axis=1).max())
        return abs(q) * math.sqrt(worst / len(y)) if worst >= 0 else math.inf

    def polynomial(self, t: float, y: _Array) -> _Polynomial:
        """The dense output up to (t, y), after `interpolation_error`."""
        return _Polynomial(self.start.t, t, np.vstack(
            [self.start.y, y, self.dense.dot(self.work[2:])]))


class _Rosenbrock(scipy.integrate.OdeSolver):
    """A Rosenbrock-type method for M y' = fun(t, y).

    Pass the class to `scipy.integrate.solve_ivp` as its `method`.

    Parameters
    ----------
    fun, t0, y0, t_bound, max_step, rtol, atol, vectorized, first_step
        As for `scipy.integrate.Radau`. `y0` may be complex.
    jac : callable, array_like, sparse matrix or None
        The Jacobian of `fun`. Unlike Radau, this method has its order only
        with the true Jacobian, so pass a matrix only if that is constant.
        None takes differences in every step, which `nfev` does not count.
    jac_sparsity : array_like, sparse matrix or None
        Where the Jacobian may be nonzero, if `jac` is None.
    mass : array_like, sparse matrix or None
        The constant matrix M, or its diagonal. It may be singular if the
        system has index 1. A method of scheme "da" needs a diagonal M, and
        one of scheme "rk" a diagonal M that is regular.
    make_consistent : bool
        Solve the algebraic equations at `t0`, keeping M y0. Otherwise a start
        that misses them by more than ten tolerances is a failure. The first
        column of the result of `solve_ivp` is `y0` as it was given.
    dfdt : callable or None
        The derivative `dfdt(t, y)` of `fun` with respect to t. It does not
        receive `args`. None takes differences.
    control_interpolation : bool
        Keep steps so short that the table's dense output meets the
        tolerances. If False, steps are cheaper and may pass over a pair of
        events, and dense output takes further steps where it has to.
    """

    # The table, which a subclass sets in one of the two forms.
    scheme: str
    form: str
    order: int
    error_orders: Tuple[int, int]  # of the error estimate, on ODEs and DAEs
    halves_steps = False  # to estimate the error without an embedded method
    gamma: Any
    alpha_sums: _Array
    gamma_sums: _Array
    a: _Array
    c: _Array
    m: _Array
    e: Optional[_Array] = None
    h: Optional[_Array] = None
    alpha: _Array
    b: _Array
    bhat: Optional[_Array] = None
    dense: Optional[_Array] = None

    t: float
    y: _Array
    _accepted: _Point  # the start of the last step

    def __init__(self, fun: _Function, t0: float, y0: Any, t_bound: float,
                 max_step: float = math.inf, rtol: Any = 1e-3,
                 atol: Any = 1e-6, jac: Any = None, jac_sparsity: Any = None,
                 vectorized: bool = False, first_step: Optional[float] = None,
                 mass: Any = None, make_consistent: bool = False,
                 dfdt: Optional[_Function] = None,
                 control_interpolation: bool = True,
                 **extraneous: Any) -> None:
        if extraneous:
            names = ", ".join(f"`{name}`" for name in extraneous)
            warnings.warn("The following arguments have no effect for a "
                          f"chosen solver: {names}.", stacklevel=3)
        # Under NumPy 2, one float32 among these would make all times float32.
        t0, t_bound, max_step = float(t0), float(t_bound), float(max_step)
        first_step = None if first_step is None else float(first_step)
        super().__init__(fun, t0, y0, t_bound, vectorized,
                         support_complex=True)
        if not np.isfinite(self.y).all():
            raise ValueError("All components of `y0` must be finite.")
        if not max_step > 0:
            raise ValueError("`max_step` must be positive.")
        if first_step is not None and not first_step > 0:
            raise ValueError("`first_step` must be positive.")
        if first_step is not None and first_step > abs(t_bound - t0):
            raise ValueError("`first_step` exceeds bounds.")
        self.max_step = max_step
        self._set_tolerances(rtol, atol)
        self._mass = _Mass(mass, self.y)
        if self.scheme != "row" and not self._mass.is_diagonal:
            raise ValueError(f"{type(self).__name__} is explicit in the "
                             "differential equations, so `mass` must be "
                             "diagonal.")
        self._is_dae = self._mass.null_spaces is not None
        if self.scheme == "rk" and self._is_dae:
            raise ValueError(f"{type(self).__name__} is explicit, so `mass` "
                             "must not be singular.")
        self._exponent = 1 / self.error_orders[self._is_dae]
        self._stepper = _Stepper(self, self._mass, dfdt)
        self._jac = (jac if jac is None or callable(jac)
                     else _as_matrix(jac, self.y, "jac"))
        self._differences = _Differences(
            self.fun_vectorized, self.n, jac_sparsity if jac is None else None)
        self._make_consistent = make_consistent
        self._control = control_interpolation and self._stepper.has_dense
        self._zeros = np.zeros_like(self.y)
        self._change: _Array = np.zeros(self.n)
        self._f: _Array = np.array(self.fun(self.t, self.y), ndmin=1)
        if self.n and self._f.shape not in ((1,), self.y.shape):
            raise ValueError(f"`fun` is expected to return shape "
                             f"{self.y.shape}, but gave {self._f.shape}.")
        self._f = self._f + self._zeros
        self._next_step = first_step
        self._last_step = self._last_error = 0.0
        self._within = math.inf  # the interpolation error of the last try

    def _set_tolerances(self, rtol: Any, atol: Any) -> None:
        for name, value in ("rtol", rtol), ("atol", atol):
            if np.ndim(value) > 0 and np.shape(value) != (self.n,):
                raise ValueError(f"`{name}` has wrong shape.")
        rtol, atol = np.asarray(rtol, float), np.asarray(atol, float)
        if not np.all(atol >= 0):
            raise ValueError("`atol` must be positive.")
        if not np.all(rtol >= 100 * _EPS):
            warnings.warn("At least one element of `rtol` is too small. "
                          f"Setting `rtol = np.maximum(rtol, {100 * _EPS})`.",
                          stacklevel=4)
        self.rtol = np.fmax(rtol, np.full(self.n, 100 * _EPS))
        self.atol = np.maximum(atol, np.full(self.n, _TINY))

    def _scale(self, y0: _Array, y1: _Array) -> _Array:
        scale: _Array = self.atol + self.rtol * np.maximum(abs(y0), abs(y1))
        return scale

    def _choose_first_step(self) -> float:
        """Each of y' and y'' gives a time in which y changes by its own size.
        If higher derivatives follow the shorter, the error is 0.01 tolerances.
        """
        t, y, f = self.t, self.y, self._f
        span: float = abs(self.t_bound - t)
        span = span if math.isfinite(span) else max(abs(t), 1)
        if not self._mass.is_unit:
            return 1e-6 * span
        rtol = float(self.rtol.min())
        size = self._scale(y, y) / rtol
        share: float = (0.01 * rtol) ** self._exponent
        rate = _norm(f, size)
        if not 1e-5 * rtol < rate * span < math.inf:
            return 1e-4 * span
        h = self.direction * min(share / rate, span / 2)
        try:
            curvature = _norm(self.fun(t + h, y + h * f) - f, size * h)
        except OverflowError:
            curvature = math.inf
        if not math.isfinite(curvature):
            return min(share / rate, 1e-4 * span)
        return share / max(rate, math.sqrt(curvature))

    def _linearize(self, t: float, y: _Array, f: _Array, h: float) -> _Point:
        if f.dot(self._zeros) != 0:
            raise _StepFailure(_NOT_FINITE)
        if self._stepper.explicit:
            return _Point(t, y, f, None)
        if self._jac is None:
            self.njev += 1
            jacobian = self._differences.jacobian(
                t, y, f, self._change, self.atol, self._mass.diagonal / h)
        elif callable(self._jac):
            self.njev += 1
            jacobian = _as_matrix(self._jac(t, y), y, "jac")
        else:
            jacobian = self._jac
        dense = isinstance(jacobian, np.ndarray)
        if not np.isfinite(jacobian if dense else jacobian.data).all():
            raise _StepFailure(_NOT_FINITE)
        return _Point(t, y, f, jacobian)

    def _point_at(self, t: float, y: _Array, h: float) -> _Point:
        return self._linearize(t, y, self.fun(t, y) + self._zeros, h)

    def _attempt(self, start: _Point, h: float) -> Tuple[_Array, float]:
        """One step: its result, and its error in units of the tolerance."""
        advance = self._stepper.advance
        if not self.halves_steps:
            y, estimate = advance(start, h)
        else:  # Richardson's estimate, from two steps of half the size
            middle = advance(start, h / 2)[0]
            halves = advance(self._point_at(start.t + h / 2, middle, h),
                             h / 2)[0]
            y = advance(start, h)[0]
            estimate = (y - halves) / (1 - 0.5 ** self.order)
        scale = self._scale(start.y, y)
        error = _norm(estimate, scale)
        if error <= 1 and self._control:
            within = self._stepper.interpolation_error(scale)
            # A shorter step removes neither the error that a stiff unknown
            # had at the start, nor a jump in an algebraic one.
            inherited = self._within / 1.2 < within < 5
            if not inherited and abs(h) > 100 * _shortest_step(start.t):
                error = max(within, error)
            self._within = within
        if math.isnan(error):
            raise _StepFailure(_NOT_FINITE)
        return y, error

    def _algebraic_newton(self, jacobian: _Matrix) -> _Solve:
        """Returns a function from f to Newton's correction that keeps M y."""
        assert self._mass.null_spaces is not None
        left, right = self._mass.null_spaces
        self.nlu += 1
        solve = _factorize(left.T @ jacobian @ right)
        return lambda f: -np.asarray(right @ solve(left.T @ f))

    def _project(self, point: _Point, h: float) -> _Point:
        """Solves the algebraic equations by a damped Newton's method."""
        for _ in range(800):  # far up an exponential, each gains a factor e
            t, y, f, jacobian = point
            correct = self._algebraic_newton(jacobian)
            scale, correction = self._scale(y, y), correct(f)
            size = _norm(correction, scale)
            if size <= 1e-2:
                return self._point_at(t, y + correction, h)
            for damping in 0.5 ** np.arange(60):
                trial = y + damping * correction
                try:
                    f = self.fun(t, trial) + self._zeros
                except OverflowError:
                    continue
                if _norm(correct(f), scale) <= (1 - damping / 2) * size:
                    break
            else:
                break
            point = self._linearize(t, trial, f, h)
        raise _StepFailure("Newton's method did not converge.")

    def _consistent_start(self, start: _Point, h: float) -> _Point:
        if self._make_consistent:
            try:
                return self._project(start, h)
            except _StepFailure as failure:
                raise _StepFailure("The initial values could not be made "
                                   f"consistent. {failure}") from None
        assert self._mass.null_spaces is not None
        scale = self._scale(start.y, start.y)
        try:
            correction = self._algebraic_newton(start.jacobian)(start.f)
            misses = abs(correction) / scale
            detail = (f"by the algebraic equations, y0[{misses.argmax()}] is "
                      f"about {misses.max():.3g} tolerances off")
        except _StepFailure:  # as at index 2
            left = self._mass.null_spaces[0].T
            misses = abs(left @ start.f) / (abs(left @ start.jacobian) @ scale)
            detail = "they miss the algebraic equations"
        if (misses > 10).any():
            raise _StepFailure(f"The initial values are inconsistent: {detail}"
                               ". Try `make_consistent=True`.")
        return start

    def _step_impl(self) -> Tuple[bool, Optional[str]]:
        with np.errstate(all="ignore"):  # a trial step may overflow
            try:
                self._take_step()
            except _StepFailure as failure:
                return False, str(failure)
        return True, None

    def _take_step(self) -> None:
        t, direction = float(self.t), float(self.direction)
        shortest = _shortest_step(t)
        step = self._next_step or self._choose_first_step()
        step = min(max(step, shortest), self.max_step)
        start = self._linearize(t, self.y, self._f, step)
        if self._is_dae and self.t_old is None:
            start = self._consistent_start(start, step)
        rejections, failures, cause = 0, 0, self.TOO_SMALL_STEP
        self._within = math.inf
        while step >= shortest and failures < 20:
            t_next = t + direction * step
            if direction * (t_next - self.t_bound) > 0:
                t_next = self.t_bound
            step = abs(t_next - t)
            try:
                y, error = self._attempt(start, t_next - t)
                if error <= 1:
                    f = self.fun(t_next, y) + self._zeros
                    if f.dot(self._zeros) != 0:
                        raise _StepFailure(_NOT_FINITE)
                    self._propose_step(step, error, rejections > 0)
                    self._change = abs(y - start.y)
                    self._accepted = start
                    self.t, self.y, self._f = t_next, y, f
                    return
                cause = self.TOO_SMALL_STEP
            except (_StepFailure, OverflowError) as failure:
                ours = isinstance(failure, _StepFailure)
                cause = str(failure) if ours else _NOT_FINITE
                error, failures = math.inf, failures + 1
            factor = max(0.2, 0.9 * error ** -self._exponent)
            step *= min(factor, 0.5) if rejections else factor
            rejections += 1
            if rejections == 3 and self._is_dae:
                # No step is short enough if the last one ended too far from
                # the solution of the algebraic equations.
                try:
                    start = self._project(start, step)
                except _StepFailure:
                    continue
        raise _StepFailure(cause)

    def _propose_step(self, step: float, error: float, rejected: bool) -> None:
        """With Gustafsson's prediction: a growing error goes on growing."""
        error = max(error, 1e-30)
        factor = 0.9 * error ** -self._exponent
        if self._last_step:
            growth = (self._last_error / error) ** self._exponent
            factor *= min(1, step / self._last_step * growth)
        greatest = 1 if rejected else 6 if self._last_step else 100
        self._last_step, self._last_error = step, max(error, 1e-2)
        self._next_step = step * min(max(factor, 0.2), greatest)

    def _dense_output_impl(self) -> Any:
        if self._control:
            return self._stepper.polynomial(self.t, self.y)
        with np.errstate(all="ignore"):
            if self._stepper.has_dense and self._passes_late_check():
                return self._stepper.polynomial(self.t, self.y)
            return self._sampled_output()

    def _passes_late_check(self) -> bool:
        """Whether the stepper still holds the last step, and its dense output
        meets the tolerances."""
        start, stepper = self._accepted, self._stepper
        try:
            return (stepper.start is start and stepper.h == self.t - start.t
                    and stepper.interpolation_error(
                        self._scale(start.y, self.y)) <= 1)
        except (_StepFailure, OverflowError):
            return False

    def _sampled_output(self) -> _Piecewise:
        """Polynomials through the results of shorter steps.

        A piece is halved until its last Chebyshev coefficient is within the
        tolerances. That one may vanish by symmetry, so the one before it
        counts too.
        """
        degree = max(self.order, 3)
        angles = np.linspace(0, np.pi, degree + 1)
        nodes = (1 - np.cos(angles[1:-1])) / 2
        basis = np.vander(nodes, increasing=True) * (
            nodes * (1 - nodes))[:, None]
        last_two = np.linalg.inv(np.cos(
            np.outer(angles, np.arange(degree + 1))))[-2:, 1:-1]
        start, ends, advance = self._accepted, [self.t], self._stepper.advance
        pieces: List[_Polynomial] = []
        while ends:
            end, h = ends[-1], ends[-1] - start.t
            y, error = self.y, math.inf
            terms = np.zeros((1, self.n))
            try:
                if len(ends) > 1:
                    y = advance(start, h)[0]
                bends = np.array([
                    advance(start, s * h)[0] - (1 - s) * start.y - s * y
                    for s in nodes])
                terms = np.linalg.solve(basis, bends)
                error = _norm(np.dot([0.1, 1], abs(last_two @ bends)),
                              self._scale(start.y, y))
            except (_StepFailure, OverflowError):
                y = start.y + h / (self.t - start.t) * (self.y - start.y)
            middle = start.t + h / 2
            if error > 1:
                if len(pieces) < 4096 and len(ends) < 40 and (
                        start.t != middle != end):
                    ends.append(middle)
                    continue
                warnings.warn("Dense output misses the tolerances in a step; "
                              "set `max_step`.", stacklevel=4)
            pieces.append(_Polynomial(start.t, ends.pop(),
                                      np.vstack([start.y, y, terms])))
            if ends:
                start = self._point_at(end, y, h)
        return _Piecewise(pieces)
