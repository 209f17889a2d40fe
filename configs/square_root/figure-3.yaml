description: The second orbit diagram and its Lyapunov exponents, with the exact branches
model: square_root
parameters: {delta: 0.85, mu: 2.2, alpha: 0.001, beta: 0.01, gamma: 0.1}
start: {x: 0.55, y: 0.45}
continuation: {parameter: mu, range: [2.2, 3.5], max_period: 16}
certify: {digits: 30}
sweep: {parameter: mu, range: [2.2, 3.5], points: 1000, transient: 20000, steps: 600}
