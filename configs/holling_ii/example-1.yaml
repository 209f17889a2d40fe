description: Example 1, a spiral into the coexistence point
model: holling_ii
parameters: {r: 1.5, a: 0.3, b: 0.27, c: 0.02, d: 0.35}
start: {x: 0.2, y: 0.4}
bounds: {x: [0, 2], y: [0, 9]}
fixed_points: {period: 1}
orbit: {steps: 1000}
