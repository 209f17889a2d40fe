name: three_species
description: Two prey, one exponential and one logistic, and their common predator
reference: Raj, Selvam, Janagaraj and Pushparajan, "Dynamical Behavior in a Three Species Discrete Model of Prey-Predator Interactions"
parameters: {r: 1.65, a: 0.45, b: 0.93, c: 0.8, d: 0.45, e: 0.15, f: 2.25}
equations:
  x: (1 + a)*x - b*x*z
  y: r*y*(1 - y) - c*y*z
  z: (1 - d)*z + e*x*z + f*y*z
start: {x: 0.6, y: 0.16, z: 0.5}
