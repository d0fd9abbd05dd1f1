# An emitted Julia constructor under a step of our own, in BigFloat. See run.sh.
#
# The structs take the arguments of OrdinaryDiffEq.jl's. For ROW and DA tables the problem is posed
# as the DAE x' = z, 0 = z + x^2 cos t.
using LinearAlgebra

struct RodasTableau{T, T2}
    A::Matrix{T}
    C::Matrix{T}
    gamma::T2
    c::Vector{T2}
    d::Vector{T}
    H::Matrix{T}
    b::Vector{T}
    btilde::Union{Vector{T}, Nothing}
end

struct Tsit5DATableau{T, T2}
    A::Matrix{T}
    C::Matrix{T}
    gamma::T2
    b::Vector{T}
    bhat::Vector{T}
    c::Vector{T2}
    d::Vector{T}
    H::Matrix{T}
end

struct RKTableau{M, V, C}
    A::M
    c::C
    α::V
    αEEst::V
    B_interp::M
end

function ImplicitRKTableau(A, c, α, order; adaptiveorder = 0, αEEst = similar(α, 0))
    return RKTableau(A, c, α, αEEst, similar(A, 0, 0))
end

function ExplicitRKTableau(A, c, α, order; adaptiveorder = 0, αEEst = similar(α, 0),
                           fsal = false, B_interp = similar(A, 0, 0))
    @assert istril(A, -1) && fsal == (A[end, :] == α)
    return RKTableau(A, c, α, αEEst, B_interp)
end

const MASS = [1 0; 0 0]
f(t, y) = [y[2], y[2] + y[1]^2 * cos(t)]
f_y(t, y) = [0 1; 2y[1] * cos(t) 1]
f_t(t, y) = [0, -y[1]^2 * sin(t)]
exact(t) = 1 / (1 + sin(t))

# Stage i, from the earlier columns of k; the later ones are still zero.
function stage(table::RodasTableau, i, t, y, h, k)
    right = f(t + table.c[i] * h, y + k * table.A[i, :]) + MASS * k * table.C[i, :] / h +
            h * table.d[i] * f_t(t, y)
    return (MASS / (h * table.gamma) - f_y(t, y)) \ right
end

function stage(table::Tsit5DATableau, i, t, y, h, k)
    slope, g = f(t + table.c[i] * h, y + k * table.A[i, :])
    coupled = k * table.C[i, :] + [table.C[i, i] * h * slope, 0]
    right = g + (f_y(t, y) * coupled + h * table.d[i] * f_t(t, y))[2]
    return [h * slope, -right / table.gamma]
end

estimate_weights(table::RodasTableau) = table.btilde
estimate_weights(table::Tsit5DATableau) = table.b - table.bhat

# One step: its result, its error estimate, and the value at theta.
function take_step(table, t, y, h, theta)
    k = zeros(BigFloat, 2, length(table.b))
    for i in axes(k, 2)
        k[:, i] = stage(table, i, t, y, h, k)
    end
    y1 = y + k * table.b
    bend = evalpoly(theta, table.H * k[1, :])
    within = (1 - theta) * y[1] + theta * (y1[1] + (1 - theta) * bend)
    return y1, dot(k[1, :], estimate_weights(table)), within
end

function take_step(table::RKTableau, t, y, h, theta)
    k, cosines = zero(table.α), cos.(t .+ h * table.c)
    for _ in 1:30 # a fixed-point iteration on all stages
        k = -h * (y[1] .+ table.A * k) .^ 2 .* cosines
    end
    estimate = isempty(table.αEEst) ? 0 : dot(k, table.α - table.αEEst)
    within = isempty(table.B_interp) ? 0 : y[1] + evalpoly(theta, table.B_interp' * k)
    return [y[1] + dot(k, table.α)], estimate, within
end

function print_errors(table, steps)
    h, y, theta = big(1.0) / steps, BigFloat[1, -1], big"0.3"
    sizes = zeros(3)
    for t in (0:(steps - 1)) .* h
        y, estimate, within = take_step(table, t, y, h, theta)
        sizes = max.(sizes, abs.([y[1] - exact(t + h), estimate, within - exact(t + theta * h)]))
    end
    for (quantity, size) in zip(("main", "estimate", "dense"), sizes)
        println(quantity, " ", steps, " ", Float64(size))
    end
end

include(abspath("method.jl"))
precise = method_tableau(BigFloat, BigFloat)
for (T, T2) in ((Float64, Float64), (Float32, Float32), (Float32, Float64),
                (Float64, Rational{Int}), (BigFloat, Rational{BigInt}))
    table = method_tableau(T, T2)
    for field in fieldnames(typeof(table))
        wanted, found = getfield(precise, field), getfield(table, field)
        type = field in (:c, :gamma) ? T2 : T
        @assert eltype(found) == type
        @assert type <: Rational ? all(abs.(found .- wanted) .< 1e-15) : found == type.(wanted)
    end
    @assert eltype(T2(999 // 1000) .+ table.c * T2(1 // 1000)) == T2 # and does not overflow
end
for steps in (4, 8, 16, 32, 64, 128)
    print_errors(precise, steps)
end
