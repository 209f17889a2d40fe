name: square_root
description: Logistic prey and a predator with a square-root response, by Euler steps of size delta
reference: 'Selvam, Janagaraj and Ak Gumus, "Stability and Bifurcation: Discrete Differential Algebraic Planar Model with Square Root Response", equation (2)'
parameters: {delta: 0.85, mu: 2.8, alpha: 1.5, beta: 1.999, gamma: 2.7}
let:
  meet: sqrt(x*y)
equations:
  x: x + delta*(mu*x*(1 - x) - alpha*meet)
  y: y + delta*(gamma*meet - beta*y)
start: {x: 0.55, y: 0.45}
