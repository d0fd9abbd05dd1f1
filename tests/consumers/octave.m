% The emitted function in a step of the transformed form. See run.sh.
m = method_tableau();
exact = @(t) 1 / (1 + sin(t));
for steps = 2 .^ (2:7)
  dt = 1 / steps;
  y = 1;
  largest = [0, 0, 0];
  for t = (0:steps - 1) * dt
    u = zeros(m.stages, 1);
    for i = 1:m.stages
      f = -(y + m.a(i, :) * u)^2 * cos(t + m.alpha_sums(i) * dt);
      u(i) = (f + m.c(i, :) * u / dt + dt * m.gamma_sums(i) * y^2 * sin(t)) ...
             / (1 / (dt * m.gamma) + 2 * y * cos(t));
    end
    next = y + m.m * u;
    within = 0.7 * y + 0.3 * (next + 0.7 * polyval(flipud(m.h * u), 0.3));
    y = next;
    largest = max(largest, abs([y - exact(t + dt), m.e * u, within - exact(t + 0.3 * dt)]));
  end
  fprintf('main %d %e\nestimate %d %e\ndense %d %e\n', [steps, steps, steps; largest]);
end
