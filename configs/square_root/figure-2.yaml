description: The first orbit diagram, with the exact branches of its cascade
model: square_root
parameters: {delta: 0.85, mu: 3.6, alpha: 1.05, beta: 1.999, gamma: 1.467}
start: {x: 0.55, y: 0.45}
continuation: {parameter: mu, range: [3.6, 4.43], max_period: 16}
certify: {digits: 30}
sweep: {parameter: mu, range: [3.6, 4.43], points: 1000, transient: 20000, steps: 600}
