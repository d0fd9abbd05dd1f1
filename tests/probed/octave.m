% octave.m SOLVER: one step of one of Octave's solvers.
equations = probe_equations();
options = odeset('InitialStep', 1, 'MaxStep', 1, 'AbsTol', 1e30, 'Refine', 1);
if strcmp(argv(){1}, 'ode23s')
  options = odeset(options, 'Jacobian', equations.jacobian);
end
solution = feval(argv(){1}, equations.f, [0 1], zeros(equations.size, 1), options);
fprintf('%.17g\n', solution.y(:, end));
