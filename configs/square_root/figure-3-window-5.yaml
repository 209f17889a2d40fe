description: An enlargement of the second orbit diagram
model: square_root
parameters: {delta: 0.85, mu: 3.225, alpha: 0.001, beta: 0.01, gamma: 0.1}
start: {x: 0.55, y: 0.45}
sweep: {parameter: mu, range: [3.225, 3.25], points: 1000, transient: 20000, steps: 400}
