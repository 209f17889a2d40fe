name: delayed_logistic
description: The logistic map with the crowding of one step before
parameters: {r: 1.8}
equations:
  x: r*x*(1 - y)
  y: x
start: {x: 0.4, y: 0.4}
