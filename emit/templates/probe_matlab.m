% @TITLE@
%
% Save this as probe_equations.m, let your solver take one step of length 1 from t = 0 and y = 0,
% and print y:
%
%     equations = probe_equations();
%     y = your_step(equations.f, 0, zeros(equations.size, 1), 1);
%     fprintf('%.17g\n', y);
%
% Then pipe the output into: @COMMAND@
function equations = probe_equations()
  % f of component i is the product of children(first(i):first(i + 1) - 1), in which 0 is t.
  % An algebraic component also subtracts itself.
  % @DATA@

  whole = ones(data.size, 1);
  implicit = data.implicit(:);
  equations.size = data.size;
  equations.f = @(t, y) part_f(data, whole, t, y);
  equations.jacobian = @(t, y) derivatives(data, whole, t, y, 2:data.size + 1);
  equations.dfdt = @(t, y) derivatives(data, whole, t, y, 1);
  equations.mass = diag(1 - data.algebraic);
  % The parts of a split problem.
  equations.f_explicit = @(t, y) part_f(data, 1 - implicit, t, y);
  equations.f_implicit = @(t, y) part_f(data, implicit, t, y);
  equations.jacobian_implicit = @(t, y) derivatives(data, implicit, t, y, 2:data.size + 1);
end

% To recover a table, call k prints its arguments and returns unit vector k.
function out = part_f(data, rows, t, y)
  persistent calls
  values = [t; y(:)];
  out = zeros(data.size, 1, class(y));
  if data.recover
    fprintf('%s\n', sprintf(' %.17g', values));
    calls = sum(calls) + 1;
    out(:) = (1:data.size) == calls;
    return
  end
  for i = find(rows)'
    places = 1 + data.children(data.first(i):data.first(i + 1) - 1);
    out(i) = prod(values(places)) - data.algebraic(i) * y(i);
  end
end

% Some columns of the matrix [df/dt, df/dy].
function out = derivatives(data, rows, t, y, columns)
  if data.recover
    fprintf('jacobian\n');
  end
  values = [t; y(:)];
  out = zeros(data.size, data.size + 1, class(y));
  for i = find(rows)'
    places = 1 + data.children(data.first(i):data.first(i + 1) - 1);
    out(i, i + 1) = -data.algebraic(i);
    for k = 1:numel(places)
      out(i, places(k)) = out(i, places(k)) + prod(values(places([1:k - 1, k + 1:end])));
    end
  end
  out = out(:, columns);
end
