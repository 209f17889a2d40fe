# The paper's equation (1) has a misplaced bracket. This is the form that its Jacobian belongs to.
name: prey_harvesting
description: Logistic prey, harvested at the rate h, and a predator
reference: Madhusudanan, Anitha, Vijaya and Gunasekaran, "Complex Effects in Discrete Time Prey-Predator Model with Harvesting On Prey"
parameters: {r: 2, a: 2, b: 3, c: 0.8, h: 0}
equations:
  x: r*x*(1 - x) - a*x*y - h*x
  y: (1 - c)*y + b*x*y
start: {x: 0.4, y: 0.3}
