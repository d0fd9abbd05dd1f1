# An emitted Julia constructor under a step of our own, in BigFloat. See run.sh.
#
# The two structs have the fields of OrdinaryDiffEq.jl's, in its order. The problem is posed as the
# DAE x' = z, 0 = z + x^2 cos t.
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

function print_errors(table, steps)
    h, y, theta = big(1.0) / steps, BigFloat[1, -1], big"0.3"
    main = estimate = dense = 0
    for t in (0:(steps - 1)) .* h
        k = zeros(BigFloat, 2, length(table.b))
        for i in axes(k, 2)
            k[:, i] = stage(table, i, t, y, h, k)
        end
        y1 = y + k * table.b
        bend = evalpoly(theta, table.H * k[1, :])
        within = (1 - theta) * y[1] + theta * (y1[1] + (1 - theta) * bend)
        main = max(main, abs(y1[1] - exact(t + h)))
        estimate = max(estimate, abs(dot(k[1, :], estimate_weights(table))))
        dense = max(dense, abs(within - exact(t + theta * h)))
        y = y1
    end
    for (quantity, size) in ("main" => main, "estimate" => estimate, "dense" => dense)
        println(quantity, " ", steps, " ", Float64(size))
    end
end

include(abspath("method.jl"))
precise, rounded = method_tableau(BigFloat, BigFloat), method_tableau(Float64, Float64)
for field in fieldnames(typeof(precise))
    @assert Float64.(getfield(precise, field)) == getfield(rounded, field)
end
for steps in (4, 8, 16, 32, 64, 128)
    print_errors(precise, steps)
end
