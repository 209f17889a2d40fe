description: The interior branch of equation (6) at the second diagram's values
model: square_root_rescaled
parameters: {delta: 0.85, mu: 2.2, alpha: 0.001, beta: 0.01, gamma: 0.1}
start: {X: 1, Y: 10}
continuation: {parameter: mu, range: [2.2, 3.5]}
