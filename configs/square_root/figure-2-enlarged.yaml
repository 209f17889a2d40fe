description: The first orbit diagram from period 4 to the chaotic bands
model: square_root
parameters: {delta: 0.85, mu: 3, alpha: 1.05, beta: 1.999, gamma: 1.467}
start: {x: 0.55, y: 0.45}
sweep: {parameter: mu, range: [4.2, 4.36], points: 1000, transient: 20000, steps: 600}
