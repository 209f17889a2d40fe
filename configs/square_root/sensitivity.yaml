description: Chaos, and the effect of adding 1e-4 to each initial value
model: square_root
parameters: {delta: 0.85, mu: 3.3, alpha: 0.001, beta: 0.01, gamma: 0.1}
start: {x: 0.55, y: 0.45}
orbit: {steps: 120, perturb: 1e-4}
