description: The attractor of period 3 in the second orbit diagram
model: square_root
parameters: {delta: 0.85, mu: 3.345, alpha: 0.001, beta: 0.01, gamma: 0.1}
start: {x: 0.55, y: 0.45}
orbit: {transient: 20000, steps: 64}
