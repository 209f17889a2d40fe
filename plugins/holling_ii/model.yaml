# The paper's equation (1) lacks the factor d, which its fixed points and examples need.
name: holling_ii
description: Logistic prey and a predator with a Holling type II response
reference: Selvam and Vignesh, "Qualitative behavior of a discrete prey-predator model with Holling type II response"
parameters: {r: 1.5, a: 0.3, b: 0.27, c: 0.02, d: 0.35}
let:
  eaten: a*x*y/(b + x)
equations:
  x: r*x*(1 - x) - eaten
  y: (1 - c)*y + d*eaten
start: {x: 0.2, y: 0.4}
