description: The stable example, as the step size delta varies
model: square_root
parameters: {delta: 0.85, mu: 2.8, alpha: 1.5, beta: 1.999, gamma: 2.7}
start: {x: 0.3, y: 0.5}
continuation: {parameter: delta, range: [0.1, 2]}
