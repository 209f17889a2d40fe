description: Propositions 1 and 2 as formulas
model: square_root_rescaled
parameters: {delta: 0.85, mu: 3, alpha: 1.05, beta: 1.999, gamma: 1.467}
bounds: {X: [0, 2], Y: [0, 2]}
fixed_points: {period: 1}
symbolic: {parameter: mu}
