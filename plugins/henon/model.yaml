name: henon
description: Henon's quadratic map of the plane
parameters: {a: 1.4, b: 0.3}
equations:
  x: 1 - a*x^2 + y
  y: b*x
start: {x: 0.6, y: 0.2}
