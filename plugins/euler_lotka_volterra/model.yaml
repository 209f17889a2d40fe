name: euler_lotka_volterra
description: Logistic prey and a Lotka-Volterra predator, by Euler steps of size delta
reference: Singh, "Discrete dynamics of prey-predator system"
parameters: {delta: 0.3, a: 2, b: 2, m: 0.8, d: 0.5}
equations:
  x: x + delta*(a*x*(1 - x) - b*x*y)
  y: y + delta*(m*b*x*y - d*y)
start: {x: 0.3, y: 0.7}
