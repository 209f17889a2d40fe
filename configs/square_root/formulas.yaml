description: Proposition 3 as formulas, at the values of the stable example
model: square_root
parameters: {delta: 0.85, mu: 2.8, alpha: 1.5, beta: 1.999, gamma: 2.7}
bounds: {x: [0.01, 2], y: [0.01, 2]}
fixed_points: {period: 1}
symbolic: {parameter: mu}
