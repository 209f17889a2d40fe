description: The stable example in equation (6), as the step size delta varies
model: square_root_rescaled
parameters: {delta: 0.85, mu: 2.8, alpha: 1.5, beta: 1.999, gamma: 2.7}
start: {X: 0.5, Y: 0.7}
continuation: {parameter: delta, range: [0.1, 2]}
