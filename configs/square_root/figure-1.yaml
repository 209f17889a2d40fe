description: The stable example, a spiral into the interior point
model: square_root
parameters: {delta: 0.85, mu: 2.8, alpha: 1.5, beta: 1.999, gamma: 2.7}
start: {x: 0.55, y: 0.45}
bounds: {x: [0, 2], y: [0, 5]}
fixed_points: {period: 1}
orbit: {steps: 150}
