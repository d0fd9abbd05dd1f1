# rosenbrock.jl EQUATIONS.jl: one step of the two-stage method ROS2, to try the equations in Julia.
using LinearAlgebra
include(abspath(ARGS[1]))
using .ProbeEquations: SIZE, f, jacobian, dfdt, mass

y, gamma = zeros(SIZE), 1 + sqrt(2) / 2
matrix = mass() - gamma * jacobian(0.0, y)
k1 = matrix \ (f(0.0, y) + gamma * dfdt(0.0, y))
k2 = matrix \ (f(1.0, y + k1) - 2 * gamma * jacobian(0.0, y) * k1 - gamma * dfdt(0.0, y))
foreach(println, y + (k1 + k2) / 2)
