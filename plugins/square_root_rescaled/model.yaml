name: square_root_rescaled
description: The square-root model's flow in X = sqrt(x) and Y = sqrt(y), by Euler steps
reference: 'Selvam, Janagaraj and Ak Gumus, "Stability and Bifurcation: Discrete Differential Algebraic Planar Model with Square Root Response", equation (6)'
parameters: {delta: 0.85, mu: 2.8, alpha: 1.5, beta: 1.999, gamma: 2.7}
equations:
  X: X + delta*(mu*X - mu*X^3 - alpha*Y)/2
  Y: Y + delta*(gamma*X - beta*Y)/2
start: {X: 0.55, Y: 0.7}
