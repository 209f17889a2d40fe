name: ricker
description: Ricker's stock and recruitment map
parameters: {r: 1.5, K: 1}
equations:
  x: x*exp(r*(1 - x/K))
start: {x: 0.8}
