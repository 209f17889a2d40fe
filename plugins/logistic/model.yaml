name: logistic
description: The logistic map
parameters: {r: 2.5}
equations:
  x: r*x*(1 - x)
start: {x: 0.4}
