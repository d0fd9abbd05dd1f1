# @TITLE@
#
# Let your solver take one step of length 1 from t = 0 and y = 0, and print y:
#
#     include("equations.jl")
#     y = your_step(ProbeEquations.f, 0.0, zeros(ProbeEquations.SIZE), 1.0)
#     foreach(println, Float64.(y))
#
# Then pipe the output into: @COMMAND@
module ProbeEquations

# f of component i is the product of CHILDREN[FIRST[i]:FIRST[i + 1] - 1], in which 0 is t.
# An algebraic component also subtracts itself.
# @DATA@

const CALLS = Ref(0)

places(i::Int) = FIRST[i]:(FIRST[i + 1] - 1)
in_part(i::Int, implicit::Union{Bool, Nothing}) = implicit === nothing || IMPLICIT[i] == implicit

"The product for component i, without its child at `skipped`."
function product(i::Int, skipped::Int, t::Number, y::AbstractVector)
    value = one(t * y[1])
    for k in places(i)
        k == skipped || (value *= CHILDREN[k] == 0 ? t : y[CHILDREN[k]])
    end
    return value
end

"""
All of f, or the implicit or explicit part of a split problem. To recover a table, call k prints its
arguments and returns unit vector k.
"""
function f(t::Number, y::AbstractVector; implicit::Union{Bool, Nothing} = nothing)
    if RECOVER
        println(join(Float64[t; y], " "))
        CALLS[] += 1
        return eltype(y)[i == CALLS[] for i in 1:SIZE]
    end
    return [in_part(i, implicit) * (product(i, 0, t, y) - ALGEBRAIC[i] * y[i]) for i in 1:SIZE]
end

function jacobian(t::Number, y::AbstractVector; implicit::Union{Bool, Nothing} = nothing)
    RECOVER && println("jacobian")
    out = zeros(eltype(y), SIZE, SIZE)
    for i in filter(i -> in_part(i, implicit), 1:SIZE)
        out[i, i] = -ALGEBRAIC[i]
        for k in places(i)
            CHILDREN[k] == 0 || (out[i, CHILDREN[k]] += product(i, k, t, y))
        end
    end
    return out
end

dfdt(t::Number, y::AbstractVector) = [
    sum((product(i, k, t, y) for k in places(i) if CHILDREN[k] == 0); init = zero(t * y[1]))
    for i in 1:SIZE]

"The matrix M of M y' = f."
mass() = Float64[i == j && ALGEBRAIC[i] == 0 for i in 1:SIZE, j in 1:SIZE]

# The same with the arguments that SciML's ODEFunction takes as f, jac and tgrad.
f!(out, y, p, t) = (out .= f(t, y); nothing)
jacobian!(out, y, p, t) = (out .= jacobian(t, y); nothing)
dfdt!(out, y, p, t) = (out .= dfdt(t, y); nothing)

end
